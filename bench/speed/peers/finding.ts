/** One lesson and one set of views, which the seeker and OpenCV's back-projection are both given. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Conditions } from '../../../brain/brain.js';
import { PICTURE } from '../../../brain/seeker/anatomy.js';
import { packagePath } from '../../../common/files.js';
import { mean } from '../../../common/numbers.js';
import { between, randomStream, type Random } from '../../../common/random.js';
import { EmbodiedRun, simulate } from '../../../controller/run/embodied-run.js';
import { resolveRun } from '../../../controller/run/resolve.js';
import { findExperiment } from '../../../experiments/catalog.js';
import type { EmbodiedExperiment } from '../../../experiments/experiment.js';
import { markerOf } from '../../../experiments/seeker/lesson.js';
import { polar, type Scene } from '../../../experiments/seeker/scene.js';
import { output } from '../programs.js';
import type { Moment, Workload } from '../workload.js';

/** A view lasts until the camera has caught up, and only its last picture is scored. Every third lacks the thing. */
const VIEWS = { count: 30, cycles: 8, nearestM: 0.7, farthestM: 1.5, apartRad: 0.36 };
/** The robot stands still, so that no contestant chooses what the other sees. */
const STANDING: Conditions = { plastic: false, lesioned: false, orderedRadPerS: 0 };
/** A choice is on the thing within half of its width and this many pixels. */
const SLACK_PIXELS = 3;

/** The peer's names for its histograms. */
export const HISTOGRAMS = { hs: 'hue and saturation', hsv: 'HSV', rgb: 'RGB' };

export interface Subject extends Workload {
  /** The cycles that are scored, and where the thing then is, if it is in the room. */
  readonly views: readonly { readonly cycle: number; readonly truth: ReturnType<Scene['sighting']> }[];
}

/** What a contestant made of one picture. `x` and `y` are in pixels, and `sureness` has a scale of its own. */
export interface Look {
  readonly tookMs: number;
  readonly x: number;
  readonly y: number;
  readonly sureness: number;
}

/** The default lesson of `follow`, and then the views. */
export async function recordSubject(seed: number): Promise<Subject> {
  const listing = findExperiment('follow');
  const experiment = (await listing.load()) as EmbodiedExperiment;
  const { plan } = await resolveRun({ listing, options: {}, seed });
  const platform = await simulate(plan, experiment);
  const scene = platform.world as Scene;
  const random = randomStream(seed, 'views');
  const moments: Moment[] = [];
  const views: Subject['views'][number][] = [];
  try {
    const run = await EmbodiedRun.prepare(plan, experiment, platform);
    run.cycles$.subscribe(({ senses, conditions }) => moments.push(structuredClone({ senses, conditions })));
    let shownCycles = 0;
    await run.perform(() => {
      if (!run.stage().startsWith('trial') || shownCycles++ % VIEWS.cycles > 0) return;
      if (shownCycles === 1) Object.assign(run.protocol, { conditions: () => STANDING, observe: () => undefined });
      else views.push({ cycle: moments.length - 1, truth: scene.sighting() });
      if (views.length < VIEWS.count) arrangeView(scene, random, views.length % 3 < 2);
      else run.stop();
    });
    return { title: 'The seeker', model: experiment.model, anatomy: run.blueprint.anatomy, seed, moments, views };
  } finally {
    await platform.robot.disconnect();
  }
}

/** The robot faces any way, with the things side by side before it. */
function arrangeView(scene: Scene, random: Random, withThing: boolean): void {
  const anyRad = (): number => between(random, -Math.PI, Math.PI);
  const yawRad = anyRad();
  const first = Math.floor(between(random, 0, 3));
  const things = [scene.thing, ...scene.others].map((thing, i) => {
    const asideRad = VIEWS.apartRad * (((first + i) % 3) - 1 + between(random, -0.2, 0.2));
    return {
      ...thing,
      ...polar(between(random, VIEWS.nearestM, VIEWS.farthestM), yawRad + asideRad),
      yawRad: anyRad(),
    };
  });
  scene.arrange({ robot: { xM: 0, yM: 0, yawRad }, things: things.slice(withThing ? 0 : 1) });
}

export function playSeeker({ model, anatomy, seed, moments }: Subject): Look[] {
  const brain = model.build(anatomy, seed);
  return moments.map(({ senses, conditions }) => {
    const beganMs = performance.now();
    const intent = brain.step(senses, conditions);
    const tookMs = performance.now() - beganMs;
    const { x, y, found } = markerOf(intent);
    return { tookMs, x: x * PICTURE.width, y: y * PICTURE.height, sureness: found };
  });
}

/** Returns the program's path. */
export async function compileBackProjection(folder: string): Promise<string> {
  const [source, program] = [packagePath('bench/peers/back-projection.cpp'), join(folder, 'back-projection')];
  const libraries = ['-lopencv_video', '-lopencv_imgproc', '-lopencv_core'];
  await output('g++', ['-std=c++17', '-O2', '-I/usr/include/opencv4', source, '-o', program, ...libraries]);
  return program;
}

/** With each of `HISTOGRAMS`, in their order. */
export async function playBackProjection(program: string, { moments, views }: Subject): Promise<Look[][]> {
  const [IDLE, ROOM, THING, SEARCH] = [0, 1, 2, 3];
  const firstView = views[0].cycle - VIEWS.cycles + 1;
  const pictures = moments.flatMap(({ senses: { picture }, conditions: { plastic, reward } }, cycle) => {
    const purpose = !picture ? IDLE : plastic ? (reward ? THING : ROOM) : cycle >= firstView ? SEARCH : IDLE;
    return [Uint8Array.of(purpose), picture?.rgb ?? new Uint8Array(3 * PICTURE.width * PICTURE.height)];
  });
  writeFileSync(`${program}.pictures`, Buffer.concat(pictures));
  const looks: Look[][] = [];
  for (const histogram of Object.keys(HISTOGRAMS)) {
    const lines = (await output(program, [`${program}.pictures`, histogram])).trim().split('\n');
    looks.push(
      lines.map((line) => {
        const [tookMs, x, y, sureness] = line.split(' ').map(Number);
        return { tookMs, x, y, sureness };
      }),
    );
  }
  return looks;
}

export interface Score {
  readonly findingMs: readonly number[];
  readonly learningMs: readonly number[];
  /** Of the views with the thing, the share in which the choice lies on it, however unsure. */
  readonly marked: number;
  /** The chance of being surer in a view with the thing than in one without: the area under the ROC curve. */
  readonly told: number;
}

/** Neither accuracy needs a threshold, which would have to be tuned for each contestant. */
export function score({ moments, views }: Subject, looks: readonly Look[]): Score {
  const present = views.flatMap(({ cycle, truth }) => (truth ? { ...looks[cycle], truth } : []));
  const absent = views.filter(({ truth }) => !truth).map(({ cycle }) => looks[cycle]);
  const hits = present.map(({ x, y, truth }) => {
    const awayPixels = Math.hypot(x - truth.x * PICTURE.width, y - truth.y * PICTURE.height);
    return Number(awayPixels <= (truth.size * PICTURE.width) / 2 + SLACK_PIXELS);
  });
  return {
    findingMs: looks.slice(-VIEWS.count * VIEWS.cycles).map(({ tookMs }) => tookMs),
    learningMs: looks.filter((_, cycle) => moments[cycle].conditions.plastic).map(({ tookMs }) => tookMs),
    marked: mean(hits),
    told: mean(present.flatMap((a) => absent.map((b) => (1 + Math.sign(a.sureness - b.sureness)) / 2))),
  };
}
