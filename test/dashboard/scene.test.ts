import { compile, described } from '../../brain/description/compile.js';
import { CONJUNCTIVE_ANATOMY } from '../../brain/darwin-viii/conjunctive.js';
import { PAPER_ANATOMY } from '../../brain/darwin-viii/anatomy.js';
import { FEATURES_ANATOMY } from '../../brain/darwin-viii/features.js';
import type { Anatomy } from '../../brain/anatomy.js';
import { MODELS } from '../../brain/models.js';
import { sampleWeights } from '../../brain/weights.js';
import { dutiesFor, IDEAL_UNCALIBRATED, UNCALIBRATED_KIT } from '../../calibration/calibration.js';
import { packagePath } from '../../common/files.js';
import { EmbodiedRun, simulate } from '../../controller/run/embodied-run.js';
import { IsolatedRun } from '../../controller/run/isolated-run.js';
import { resolveRun } from '../../controller/run/resolve.js';
import { bodyView, feltBy } from '../../dashboard/body-view.js';
import { legendOf } from '../../dashboard/legend.js';
import { earInWords, hearingInWords, motionInWords, readingsInWords } from '../../dashboard/page/panels/body-words.js';
import { Projections } from '../../dashboard/projections.js';
import { insidesOf, Scene } from '../../dashboard/scene.js';
import { CATALOG } from '../../experiments/catalog.js';
import { journal } from '../../recording/journal.js';
import { outlineOf } from '../../recording/manifest.js';
import { RecordingReader } from '../../recording/mcap/reader.js';
import { replayerFor } from '../../recording/replayer.js';
import { Arena } from '../../simulator/arena/arena.js';
import { floorPlanOf } from '../../simulator/world.js';

/** `look` gets the view after each cycle. Without it nobody watches. */
async function watch(name: string, options: object, cycles: number, look?: (view: ReturnType<Scene['view']>) => void) {
  const listing = CATALOG.find((each) => each.name === name)!;
  const { plan, experiment } = await resolveRun({ listing, options, seed: 1, cycles } as never);
  const run =
    experiment.kind === 'isolated'
      ? new IsolatedRun(plan, experiment)
      : await EmbodiedRun.prepare(plan, experiment, await simulate(plan, experiment));
  const scene = new Scene();
  scene.begin(outlineOf(run), run.areas, undefined, insidesOf(run));
  if (look) journal(run).subscribe((entry) => scene.add(entry));
  async function perform() {
    await run.perform(() => look?.(scene.view()));
    if (run instanceof EmbodiedRun) await run.platform.robot.disconnect();
  }
  return { run, scene, perform };
}

const cutIn = (projections: Projections) =>
  projections.view().flatMap(({ from, to, gain }) => (gain === 0 ? `${from} ${to}` : []));
const tabled = (description: object) => {
  const { model, anatomy } = compile(described(description));
  return new Projections(model.name, anatomy);
};

describe('projections', () => {
  test('no built-in brain has a cut', () => {
    const variants: [string, Anatomy][] = [
      ...Object.values(MODELS).flatMap(({ model, anatomy, forIdealRoom = anatomy }) =>
        [anatomy, forIdealRoom].map((each): [string, Anatomy] => [model.name, each]),
      ),
      ...[PAPER_ANATOMY, CONJUNCTIVE_ANATOMY, FEATURES_ANATOMY].map((each): [string, Anatomy] => ['darwin-viii', each]),
    ];
    for (const [model, anatomy] of variants) expect(cutIn(new Projections(model, anatomy))).toEqual([]);
  });

  test.each([
    [{ extends: 'darwin-viii', cut: [{ from: 'IT', to: 'C' }] }, ['IT C']],
    [{ extends: 'darwin-viii', cut: [{ from: 'A-left', to: 'C', shape: 'right' }] }, ['A-left C']],
    [{ extends: 'darwin-viii', change: [{ from: 'C', to: 'C', weights: 0 }] }, ['C C']],
    [{ extends: 'darwin-viii', change: [{ from: 'C', to: 'C', arbor: { box: [1, 1] } }] }, []],
    [{ extends: 'darwin-vii', cut: [{ from: 'IT', to: 'Mave' }] }, ['IT Mave']],
    [{ extends: 'seeker', cut: [{ from: 'LIP', to: 'C' }] }, ['LIP C']],
  ])('the table %j cuts %j', (description, cuts) => expect(cutIn(tabled(description))).toEqual(cuts));

  test('a lesion and a gain show for as long as they last', () => {
    const projections = tabled({ extends: 'darwin-vii' });
    const before = projections.view();
    expect(projections.view()).toBe(before);
    projections.lesioned = true;
    expect(cutIn(projections)).toEqual(['So S', 'Si S']);
    projections.lesioned = false;
    projections.gains = new Map([[before[0].name, 0.5]]);
    expect([cutIn(projections), projections.view()[0].gain, projections.view().at(-1)!.gain]).toEqual([[], 0.5, 1]);
  });

  test('learning is measured from birth, and an inhibition that deepens is stronger', () => {
    const { model, anatomy } = compile(
      described({
        engine: 'rate',
        areas: { a: { columns: 4 }, b: { columns: 1 } },
        projections: [{ from: 'a', to: 'b', weights: -0.5, plasticity: { rule: 'hebb', rate: 0.1, floor: -1 } }],
      }),
    );
    const { tracts, state } = model.build(anatomy, 1);
    tracts[0].weights.set([-0.9, -0.8, -0.1, -0.5]);
    const projections = new Projections(model.name, anatomy, state.weights);
    projections.measure();
    expect(projections.view()).toMatchObject([{ learns: true, inhibits: true, stronger: 0.5, weaker: 0.25 }]);
  });

  test('a sample of a large projection is small, and is not misled by its rows', () => {
    const sample = sampleWeights(Float32Array.from({ length: 4096 * 64 }, (_, i) => Number(i % 64 === 0)));
    expect(sample).toHaveLength(4096);
    expect(sample.reduce((total, weight) => total + weight) / 4096).toBeCloseTo(1 / 64, 2);
  });
});

describe('a run', () => {
  test('of Darwin VIII shows its lesion and its shapes, and no ear is quiet while the brain hears a pulsed tone', async () => {
    const seen: { words: string[]; firing: boolean }[] = [];
    const { run, scene, perform } = await watch('binding', { lesion: 'both', beacon: 'pulsed' }, 25, ({ body }) => {
      const firing = run.areas.some(({ name, rates }) => name.startsWith('Mic') && rates[0] > 0);
      const ears = Object.values(body.ears!).map((ear) => earInWords(ear, body.heard));
      seen.push({ firing, words: [hearingInWords(body.heard!), ...ears] });
    });
    const world = (run as EmbodiedRun).platform.world!;
    world.tones = () =>
      run.cycles < 5 ? [] : [{ xM: 0, yM: 1, frequencyHz: 3200, amplitude: 0.5, pulsed: true, raised: true }];
    await perform();
    expect(seen[2].words[0]).toBe('The brain hears nothing.');
    const hearing = seen.filter(({ firing }) => firing);
    expect(hearing.length).toBeGreaterThan(10);
    for (const { words } of hearing) expect(words.join()).toMatch(/^The brain hears the tone(?!.*quiet)/);

    const { projections, legend } = scene.view();
    const gainOf = (from: string, to: string) => projections.find((each) => each.from === from && each.to === to)!.gain;
    expect([gainOf('V4-red', 'V2-red'), gainOf('V2-red', 'V4-red')]).toEqual([0, 1]);
    expect(legend!.names).toEqual(expect.arrayContaining(['line on the floor', 'red diamond']));
    // A replay's world has no room, and must still give this seed's lens.
    const { experiment, plan } = run as EmbodiedRun;
    const replayed = legendOf(floorPlanOf(world), experiment.world(plan.options, plan.seed), plan.options.room);
    expect(replayed).toEqual(legend);
  });

  test('of Darwin VII starts with nothing learnt, and ends with the same bits whether or not it is watched', async () => {
    const [watched, alone] = [
      await watch('conditioning', { room: 'ideal' }, 40, () => {}),
      await watch('conditioning', { room: 'ideal' }, 40),
    ];
    const learnt = () => watched.scene.view().projections.filter(({ stronger, weaker }) => stronger + weaker > 0);
    expect(learnt()).toEqual([]);
    await watched.perform();
    await alone.perform();
    expect(learnt().map(({ to }) => to)).toContain('IT');
    const weightsOf = async ({ run }: typeof alone) => Buffer.concat(Object.values((await run.save()).weights));
    expect((await weightsOf(watched)).equals(await weightsOf(alone))).toBe(true);
    expect(new Set(watched.scene.view().legend!.names)).toEqual(new Set(['stripes: good taste', 'blobs: bad taste']));
  });

  test('gives no block a taste while the robot can taste nothing', async () => {
    const { scene, perform } = await watch('categorization', { room: 'ideal' }, 2, () => {});
    await perform();
    expect(new Set(scene.view().legend!.names)).toEqual(new Set(['stripes: no taste', 'blobs: no taste']));
  });

  test.each([
    ['contours', { coupling: 'none' }, ['Fast Fast']],
    ['contours', {}, []],
    ['segmentation', {}, []],
    ['three-units', { lesion: 'both' }, ['n1 n2', 'n2 n1', 'n3 n1', 'n3 n2']],
  ])('of %s with %j shows active areas, and the cuts %j', async (name, options, cuts) => {
    const { scene, perform } = await watch(name, options, 3, () => {});
    await perform();
    const { subject, activity, projections } = scene.view();
    expect(activity!.areas.map(({ rates }) => rates.length)).toEqual(
      subject!.areas.map((area) => area.rows * area.columns),
    );
    expect(activity!.areas.some(({ rates }) => rates.some(Boolean))).toBe(true);
    expect(projections.length).toBeGreaterThan(3);
    expect(projections.flatMap(({ from, to, gain }) => (gain === 0 ? `${from} ${to}` : []))).toEqual(cuts);
  });
});

test('a replay shows the lesion that it is given, and not the one that was recorded', async () => {
  const reader = new RecordingReader(packagePath('test/fixtures/release-2/binding.mcap'));
  const opening = (await reader.opening())!;
  const [replayer, scene] = [await replayerFor(opening, 'run.mcap', 'both'), new Scene()];
  scene.begin(opening.manifest, replayer.areas, undefined, replayer);
  for await (const entry of reader.entries()) scene.add(replayer.redo(entry));
  const { projections, legend } = scene.view();
  expect(projections.find(({ from, to }) => from === 'IT' && to === 'V4-red')!.gain).toBe(0);
  expect(legend!.names).toContain('red diamond');
});

test("a script's things, walls and zones go by their names", () => {
  const arena = new Arena(
    {
      things: [
        { name: 'cheese', form: 'box', sizeM: 0.2, xM: 1, yM: 0 },
        { form: 'ball', colour: 'blue', sizeM: 0.2, xM: 1, yM: 1 },
      ],
      walls: [{ from: [-1, -1], to: [-1, 1], colour: 'orange' }],
      zones: { home: { xM: 0, yM: 1, radiusM: 0.3 }, platform: { xM: 0, yM: -1, radiusM: 0.3 } },
    },
    { seed: 1, body: 'kit' },
  );
  const { names, robot } = legendOf(floorPlanOf(arena), arena, 'ideal')!;
  expect([names, robot.build]).toEqual([['cheese', 'blue ball', 'orange wall', 'home', 'platform'], 'kit']);
});

describe('the body', () => {
  const reading = {
    timeMs: 0,
    ringVolts: Array(8).fill(null),
    floorVolts: null,
    beamVolts: null,
    conductivityVolts: null,
  };

  test('a pulse is measured wherever in the cycle it falls', () => {
    for (const first of [100, 800, 1500]) {
      const left = Float32Array.from({ length: 1600 }, (_, i) =>
        i >= first && i < first + 48 ? 0.5 * Math.sin(0.4 * Math.PI * i) : 0,
      );
      const { ears } = bodyView(
        { sound: { sampleRateHz: 16_000, left, right: new Float32Array(1600) } },
        IDEAL_UNCALIBRATED,
      );
      expect([earInWords(ears!.left, null), earInWords(ears!.right, null)]).toEqual([
        expect.stringMatching(/^3[12]\d\d Hz/),
        'quiet',
      ]);
    }
  });

  test('the way is blocked while the reflexes hold it to be, whatever the newest reading says', () => {
    const clear = { obstacles: Array(8).fill(false), onBoundary: false, blockInGripper: false, conductive: false };
    const belief = { surroundings: { ...clear, obstacles: clear.obstacles.with(0, true) } };
    const felt = feltBy({ state: { surroundings: clear, belief } as never });
    const way = (samples: object) =>
      readingsInWords(bodyView({ reading: { ...reading, sonar: 2 } as never, ...samples }, UNCALIBRATED_KIT))[1];
    expect([way({}), way({ felt })]).toEqual([
      ['Way', 'clear'],
      ['Way', 'blocked ahead'],
    ]);
  });

  test.each([
    [0, 0, 'Standing still'],
    [0.05, 0, 'Driving straight ahead'],
    [-0.05, 0, 'Backing up'],
    [0, 0.5, 'Turning left on the spot'],
    [0.08, -0.3, 'Driving ahead, and turning right'],
  ])('%d m/s and %d rad/s on crossed, unequal motors is "%s"', (forwardMps, turnRadPerS, words) => {
    const { wheels } = IDEAL_UNCALIBRATED;
    const calibration = {
      ...IDEAL_UNCALIBRATED,
      wheels: { ...wheels, swapped: true, left: { reversed: true, deadBand: 0.3, trim: 0.7 } },
    };
    const duties = dutiesFor({ forwardMps, turnRadPerS }, calibration);
    expect(motionInWords(bodyView({ duties }, calibration).speeds)).toBe(words);
  });

  test('a kit is not said to stand still between its bursts', () => {
    const scene = new Scene();
    const body = { model: 'rate', anatomy: MODELS.rate.anatomy, calibration: UNCALIBRATED_KIT };
    scene.begin({ body, options: {} } as never, []);
    const said = [
      [0, 0.5],
      [200, 0],
      [600, 0],
    ].map(([timeMs, duty]) => {
      const data = { wheels: { left: duty, right: duty }, servosRad: {} };
      scene.add({ topic: 'commands', cycle: 1, timeMs, data } as never);
      return motionInWords(scene.view().body.speeds);
    });
    expect(said).toEqual(['Driving straight ahead', 'Driving straight ahead', 'Standing still']);
  });
});
