import { hasOpponentEye, type Anatomy } from '../brain/anatomy.js';
import { PHASE_BINS, type Area, type BrainState, type Conditions, type Intent, type Snapshot } from '../brain/brain.js';
import { Eye } from '../brain/senses/eye.js';
import { COASTING_EVERY_MS } from '../calibration/bursts.js';
import { UNCALIBRATED, type Calibration } from '../calibration/calibration.js';
import { Corrector } from '../calibration/corrector.js';
import type { Protocol } from '../experiments/experiment.js';
import { markerAlone } from '../experiments/seeker/lesson.js';
import type { WheelDuties } from '../drivers/devices.js';
import type { Pose, World } from '../simulator/world.js';
import type { Entry, Topics } from '../recording/journal.js';
import type { Outline } from '../recording/manifest.js';
import type { Robot } from '../controller/robot/robot.js';
import { EmbodiedRun } from '../controller/run/embodied-run.js';
import { IsolatedRun } from '../controller/run/isolated-run.js';
import type { Pilot } from '../controller/run/pilot.js';
import type { Run } from '../controller/run/run.js';
import { bodyView, feltBy, type Samples } from './body-view.js';
import { legendOf } from './legend.js';
import { Listening } from './listening.js';
import { Projections } from './projections.js';
import {
  HISTORY_CYCLES,
  type Activity,
  type AreaShape,
  type BodyView,
  type Legend,
  type LogEntry,
  type ProjectionView,
  type Tick,
  type View,
} from './wire.js';

const MOST_LOG_ENTRIES = 50;
/** In wall time. Learning is slow, and measuring it takes about a millisecond. */
const MEASURE_EVERY_MS = 1000;

/** Live parts of a run, for what no journal holds. They are only read. */
export interface Insides {
  readonly weights?: BrainState['weights'];
  readonly pilot?: Pick<Pilot, 'state'>;
  readonly world?: World;
  readonly snapshot?: () => Snapshot | undefined;
}

export function insidesOf(run: Run): Insides {
  if (run instanceof IsolatedRun) return { snapshot: () => run.snapshot() };
  if (!(run instanceof EmbodiedRun)) return {};
  const { brain, pilot, platform } = run;
  return { weights: brain.state?.weights ?? brain.weightSamples, pilot, world: platform.world };
}

/** What there is to see, gathered from a journal. Its costly parts are made only when a viewer is ready for them. */
export class Scene {
  /** The number of cycles so far, over all runs. */
  tickCount = 0;
  private ticks: Tick[] = [];
  private areas: readonly Area[] = [];
  private calibration: Calibration = UNCALIBRATED;
  /** A second eye, to show what the brain's sees, since that may be on another thread. An eye has no memory. */
  private eye: Eye | undefined;
  private protocol: Protocol | undefined;
  /** The last drives, kept only for the seeker, whose marker is drawn from them. */
  private intent: Intent | undefined;
  private insides: Insides = {};
  private outline: Outline | undefined;
  private projections: Projections | undefined;
  /** In their place, for a network alone. */
  private links: readonly ProjectionView[] = [];
  private measured: { readonly atMs: number; readonly tickCount: number } | undefined;
  private listening: Listening | undefined;
  private conditions: Conditions | undefined;
  /** Undefined when it is to be made again. */
  private legend: Legend | null | undefined;
  private soundCycle = 0;
  private drivenMs = -Infinity;
  private samples: Samples = {};
  private pose: Pose | null = null;
  private position: Omit<Activity, 'areas'> | undefined;
  private activity: Activity | undefined;
  private body: BodyView | undefined;
  private parts: Pick<View, 'subject' | 'arena' | 'scores'> = { subject: null, arena: null, scores: null };
  private happenings: readonly LogEntry[] = [];

  /** `areas` must show the last completed cycle whenever the event loop turns. */
  begin(outline: Outline, areas: readonly Area[], protocol?: Protocol, insides: Insides = {}): void {
    const { experiment, seed, brain, body } = outline;
    const shapes = areas.map(shapeOf);
    const model = body && { name: body.model, cycleMs: body.cycleMs };
    this.parts = { subject: { experiment, seed, size: brain, model, areas: shapes }, arena: null, scores: null };
    this.areas = areas;
    this.protocol = protocol;
    this.calibration = body?.calibration ?? UNCALIBRATED;
    this.eye = hasOpponentEye(body?.anatomy) ? (this.eye ?? new Eye('opponent')) : undefined;
    this.outline = outline;
    this.insides = insides;
    this.projections = body ? new Projections(body.model, body.anatomy as Anatomy, insides.weights) : undefined;
    this.listening = body ? new Listening(body.model, body.anatomy as Anatomy, areas) : undefined;
    this.links = [];
    this.measured = this.conditions = this.legend = undefined;
    this.samples = {};
    this.ticks = [];
    this.pose = null;
    this.position = this.activity = this.body = this.intent = undefined;
  }

  /** The gains that a user has given to projections, by name. They last until the next run begins. */
  showGains(gains: ReadonlyMap<string, number>): void {
    if (this.projections) this.projections.gains = gains;
  }

  add({ topic, cycle, timeMs, data }: Entry): void {
    const { samples } = this;
    if (topic === 'camera') samples.picture = data;
    else if (topic === 'sound') [samples.sound, this.soundCycle] = [data, cycle];
    else if (topic === 'senses') this.beginCycle(cycle, data.conditions);
    else if (topic === 'reading') samples.reading = data;
    else if (topic === 'intent' && this.parts.subject?.model?.name === 'seeker') this.intent = data as Intent;
    else if (topic === 'pose') this.pose = data;
    else if (topic === 'arena') [this.parts, this.legend] = [{ ...this.parts, arena: data }, undefined];
    else if (topic === 'scores') this.parts = { ...this.parts, scores: data };
    else if (topic === 'events') this.note(data.level, data.text, cycle);
    else if (topic === 'cycle') this.endCycle(cycle, data);
    else if (topic === 'status') samples.duties = undefined;
    else if (topic === 'commands') {
      samples.duties = this.throughBursts(data.wheels, timeMs);
      samples.felt = this.insides.pilot && feltBy(this.insides.pilot);
      samples.panRad = data.servosRad.pan ?? samples.panRad;
      samples.gripperRad = data.servosRad.gripper ?? samples.gripperRad;
    }
    this.body = undefined;
  }

  /** Between cycles a real robot still sees and hears, which helps to set it up. */
  glanceAt({ body, board, camera, microphones, calibration, duties }: Robot): void {
    const nowMs = body.clock.nowMs();
    // As in a run, the opponent eye gets no gain of colour.
    const corrector = new Corrector({
      ...calibration,
      camera: { ...calibration.camera, ...(this.eye && { colourGain: 1 }) },
    });
    this.calibration = calibration;
    const [frame, sound] = [camera?.fresh(nowMs), microphones?.fresh(nowMs)];
    this.samples = {
      picture: frame && corrector.picture(frame),
      sound: sound && corrector.sound(sound),
      reading: board.fresh(nowMs),
      duties: this.throughBursts(duties, nowMs),
      gripperRad: this.samples.gripperRad,
    };
    this.body = undefined;
  }

  /** The same words often come both as a notice and as the reason for a pause. */
  note(level: LogEntry['level'], text: string, cycle: number | null = null): void {
    const repeated = this.happenings.at(-1)?.text === text;
    const earlier = this.happenings.slice(1 - MOST_LOG_ENTRIES, repeated ? -1 : undefined);
    this.happenings = [...earlier, { level, text, cycle }];
  }

  /** For a replay that starts again, since the events so far then lie in its future. */
  forgetEvents(): void {
    this.happenings = [];
  }

  view(): Omit<View, 'setup'> {
    this.body ??= bodyView(this.samples, this.calibration, this.eye);
    this.activity ??= this.position && { ...this.position, areas: this.areasNow().map(bytesOf) };
    const { arena } = this.parts;
    const legend = (this.legend ??=
      arena && legendOf(arena, this.insides.world, this.outline?.options.room, this.conditions?.numb === true));
    const { parts, activity = null, body, pose, happenings } = this;
    const guidance = this.protocol?.guidance?.() ?? (this.intent ? markerAlone(this.intent) : null);
    return { ...parts, projections: this.projectionsNow(), legend, activity, body, pose, happenings, guidance };
  }

  /** Those after the first `count`, as far as they are still kept. */
  ticksAfter(count: number): Tick[] {
    return this.ticks.slice(Math.max(0, this.ticks.length - (this.tickCount - count)));
  }

  /** A network alone makes its areas only when it is asked. */
  private areasNow(): readonly Area[] {
    const [snapshot, { subject }] = [this.insides.snapshot?.(), this.parts];
    if (snapshot && subject?.areas.length === 0) {
      this.parts = { ...this.parts, subject: { ...subject, areas: snapshot.areas.map(shapeOf) } };
      const { learner } = snapshot;
      this.projections = learner && new Projections(learner.model, learner.anatomy as Anatomy, learner.weights);
      this.links = snapshot.links.map(({ from, to, inhibits = false, cut }) => {
        return {
          from,
          to,
          name: `${from} → ${to}`,
          learns: false,
          inhibits,
          gain: cut ? 0 : 1,
          stronger: 0,
          weaker: 0,
        };
      });
    }
    return snapshot?.areas ?? this.areas;
  }

  private projectionsNow(): readonly ProjectionView[] {
    const { projections, measured, tickCount } = this;
    const atMs = performance.now();
    const ended = this.position?.progress === 1;
    if (!measured || (measured.tickCount !== tickCount && (ended || atMs - measured.atMs >= MEASURE_EVERY_MS))) {
      projections?.measure();
      this.measured = { atMs, tickCount };
    }
    return projections?.view() ?? this.links;
  }

  /** A kit's motors rest between bursts, while the kit is still on its way. */
  private throughBursts(duties: WheelDuties, nowMs: number): WheelDuties | undefined {
    if (duties.left !== 0 || duties.right !== 0) this.drivenMs = nowMs;
    else if (this.calibration.wheels.bursts && nowMs - this.drivenMs < COASTING_EVERY_MS.drive)
      return this.samples.duties;
    return duties;
  }

  private beginCycle(cycle: number, conditions: Conditions): void {
    if (conditions.numb !== this.conditions?.numb) this.legend = undefined;
    this.conditions = conditions;
    if (this.projections) this.projections.lesioned = conditions.lesioned;
    if (this.soundCycle !== cycle) this.samples.sound = undefined;
  }

  private endCycle(cycle: number, { workMs, late, stage, progress }: Topics['cycle']): void {
    this.position = { cycle, stage, progress };
    this.activity = undefined;
    this.listening?.listen(this.conditions);
    this.samples.heard = this.listening?.heard;
    this.tickCount++;
    const tick = { cycle, workMs, late, pose: this.pose, spread: spreadOf(this.areas) };
    if (this.ticks.push(tick) > HISTORY_CYCLES) this.ticks.shift();
  }
}

const shapeOf = ({ name, rows, columns, phases }: Area): AreaShape => ({ name, rows, columns, phased: !!phases });

function bytesOf({ rates, phases }: Area): Activity['areas'][number] {
  const bytes = new Uint8Array(rates.length);
  for (let unit = 0; unit < rates.length; unit++) bytes[unit] = Math.min(255, 255 * rates[unit] + 0.5);
  return { rates: bytes, phases: phases?.slice() };
}

const totals = new Float64Array(PHASE_BINS);

/** Bins hold the square root of the rate, which keeps the few units of a sparse area visible in one byte. */
function spreadOf(areas: readonly Area[]): Uint8Array {
  const spread = new Uint8Array(areas.reduce((bins, { phases }) => bins + (phases ? PHASE_BINS : 1), 0));
  let at = 0;
  for (const { rates, phases } of areas) {
    totals.fill(0);
    for (let unit = 0; unit < rates.length; unit++) {
      if (rates[unit] > 0) totals[phases ? phases[unit] : 0] += rates[unit];
    }
    for (let bin = 0; bin < (phases ? PHASE_BINS : 1); bin++) {
      spread[at++] = Math.min(255, 255 * Math.sqrt(totals[bin] / rates.length) + 0.5);
    }
  }
  return spread;
}
