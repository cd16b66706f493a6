import type {
  Area,
  BrainSize,
  BrainState,
  Conditions,
  Intent,
  Model,
  Picture,
  Senses,
  Snapshot,
} from '../brain/brain.js';
import type { Weighted } from '../brain/weights.js';
import type { Part } from '../drivers/devices.js';
import type { PolledSensor } from '../drivers/polled-sensor.js';
import type { Behaviour } from '../reflexes/behaviour.js';
import type { Cutouts } from '../simulator/arena/cutout.js';
import type { Scenery } from '../simulator/scenery.js';
import type { World } from '../simulator/world.js';
import type { Guidance } from './guidance.js';
import type { Options, OptionSpecs } from './options.js';
import type { Wording } from './wording.js';
import type { Draft } from './report/answer.js';

/** The scores, as they go into result.json. One that the run did not reach is null. */
export type Result = Readonly<Record<string, unknown>>;

export interface Outcome {
  readonly result: Result;
  readonly report: Draft;
}

/** What the experimenter does and notes, cycle by cycle. Unlike the brain, it may know the truth. */
export interface Protocol {
  /** All that changes, as JSON, so that a run can be saved and resumed. */
  readonly state: object;
  /** From 0 to 1. The run ends at 1. */
  progress(): number;
  /** About how long the whole run lasts on a robot, unless only its teacher can say. */
  readonly usualCycles?: number;
  /** A word or two for the progress bar. */
  stage(): string;
  conditions(): Conditions;
  /** After `conditions`: the touch that the experimenter gives the brain in this cycle. */
  inputs?(): Senses['touch'];
  /** On a real floor: what the operator must set up before the start. */
  briefing(): string;
  /** After each cycle. On a real floor it may return an instruction, and the robot then waits for the operator. */
  observe(senses: Senses, intent: Intent): string | undefined;
  /** What `observe` measured in the last cycle, for the recording. Null stands for no value. */
  readonly measured?: Readonly<Record<string, number | null>>;
  outcome(): Outcome;
  /** Likely mistakes in a user's experiment, which its report shows too. */
  warnings?(): readonly string[];
  /** It cannot end without a person at the dashboard, even in the simulator. */
  readonly attended?: boolean;
  /** Only in an experiment that a person teaches. */
  guidance?(): Guidance;
  /** Rewards the brain for a moment, through `conditions`, so that a recording holds it. */
  reward?(): void;
  /** "Yes" or "not that", of what the brain marks now. It too acts through `conditions`. */
  correct?(right: boolean): void;
  /** The teacher ends the stage, as `guidance` offers. */
  proceed?(): void;
  /** Only where phones are the speakers: the wall whose tone should sound now, or null for silence. */
  speaker?(): 1 | 2 | null;
}

export interface Setting<O, W> {
  readonly options: O;
  readonly seed: number;
  /** They show the last completed cycle. */
  readonly areas: readonly Area[];
  /** Live, unless the brain is on another thread. */
  readonly weights?: BrainState['weights'];
  /** On any thread. What is set through it is recorded. */
  readonly weightAccess: Weighted;
  /** Undefined on a real floor, where nothing knows the truth. */
  readonly world: W | undefined;
  /** On a real robot: the newest values of one of the experiment's `sensors`, while they are fresh. */
  readonly sensed?: (name: string) => readonly number[] | undefined;
  /** The robot has no microphones. */
  readonly deaf?: boolean;
  /** The run starts from a saved brain, which `isTaught` does not deny. */
  readonly taught?: boolean;
  /** The state of the protocol that such a brain was saved in, which may be another experiment's. */
  readonly earlier?: object;
}

/** An experiment on a robot, simulated or real. */
export interface EmbodiedExperiment<O = Options, W extends World = World> {
  readonly kind: 'embodied';
  readonly model: Model;
  /** The experiment that its brain is taught for. */
  readonly leadsTo?: string;
  needs(options: O, deaf?: boolean): readonly Part[];
  /** Devices of its own, by name, which a real robot reads and watches for as long as the run lasts. */
  sensors?(): Readonly<Record<string, PolledSensor>>;
  /** `inIdealRoom` is true only in our own simulator. */
  anatomy(options: O, inIdealRoom?: boolean): unknown;
  /** By the state of the protocol that a brain was saved in, which may be another experiment's. */
  isTaught?(state: object): boolean;
  /** Whether its options include `roomOptions`. Only then does `world` get any scenery. */
  readonly hasRooms?: true;
  /** The paths of the pictures that its arena shows. A run reads them for `world`, and keeps a copy. */
  pictures?(options: O): readonly string[];
  /** The same for a script: each one's path, by the name that it has there. A real robot does without them. */
  scriptPictures?(options: O, seed: number): Readonly<Record<string, string>>;
  world(options: O, seed: number, scenery?: Scenery, pictures?: Cutouts): W;
  begin(setting: Setting<O, W>): { readonly behaviour: Behaviour; readonly protocol: Protocol };
}

export interface Trial {
  readonly size: BrainSize;
  readonly cycles: number;
  step(): void;
  /** For a page to show. It changes nothing. */
  snapshot?(): Snapshot | undefined;
  /** Also after fewer steps than `cycles`. */
  outcome(): Outcome;
}

/** An experiment on a network alone, which moves nothing and keeps nothing that it learns. */
export interface IsolatedExperiment<O = Options> {
  readonly kind: 'isolated';
  /** `picture` comes only to one that has an `image` option: from that file, or from a robot's camera. */
  begin(options: O, seed: number, picture?: Picture): Trial;
}

export type Experiment = EmbodiedExperiment | IsolatedExperiment;

/** All that can be said of an experiment without loading its code. */
export interface Listing {
  readonly name: string;
  readonly summary: string;
  readonly options: OptionSpecs;
  readonly wording: Wording;
  /** If it is a brain table: the built-in experiment that it takes part in, and the name of its file. */
  readonly variant?: { readonly experiment: string; readonly table: string };
  /** From the button or the console, it goes on with the last brain that was taught there. */
  readonly keepsBrain?: true;
  /** The options that a saved brain brings to this experiment, besides its room. Any that are `given` outrank them. */
  broughtBy?(brain: BrainHistory, given: Options): Partial<Options>;
  load(): Promise<Experiment>;
}

/** A saved brain, and the run that saved it, which may have been of another experiment. */
export interface BrainHistory {
  readonly anatomy: unknown;
  /** What the brain was wired from. */
  readonly seed: number;
  readonly experiment: string;
  readonly options: Partial<Options>;
  readonly simulated: boolean;
}

export function listing<Specs extends OptionSpecs>(
  name: string,
  summary: string,
  options: Specs,
  wording: Wording,
  load: () => Promise<EmbodiedExperiment<Options<Specs>> | IsolatedExperiment<Options<Specs>>>,
  forSavedBrains?: Pick<Listing, 'broughtBy' | 'keepsBrain'>,
): Listing {
  return { name, summary, options, wording, load, ...forSavedBrains };
}
