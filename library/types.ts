/** The types of the library's own functions. Like all that index.ts exports, they need neither Node's types nor zod's. */
import type { Area, BrainSize, Picture, StereoSound } from '../brain/brain.js';
import type { BrainDescription } from '../brain/description/description.js';
import type { Weighted } from '../brain/weights.js';
import type { BodyDefinition } from '../drivers/own/definition.js';
import type { AnyScore, Inputs } from '../experiments/own/definition.js';
import type { Drives } from '../reflexes/behaviour.js';

/** What a brain gets in one cycle. What is left out is dark, silent or 0. */
export interface Stimulus {
  readonly picture?: Picture;
  readonly sound?: StereoSound;
  /** For the areas that `feel` these names: one number for all units, or one for each. */
  readonly inputs?: Inputs;
  /** The default is true. */
  readonly plastic?: boolean;
  readonly lesioned?: boolean;
}

/** What one area did, with an entry for each cycle that was sampled. */
export interface Probe {
  readonly cycles: readonly number[];
  readonly means: readonly number[];
  readonly rates: readonly Float32Array[];
  /** Empty on the rate engine. */
  readonly phases: readonly Uint8Array[];
  /** Samples no more. */
  stop(): void;
}

export interface Network extends Weighted {
  readonly size: BrainSize;
  /** Live views, which show the last cycle. */
  readonly areas: readonly Area[];
  /** How many steps it has taken. */
  readonly cycles: number;
  step(stimulus?: Stimulus): Drives;
  area(name: string): Area;
  /** Samples an area after each step from now on, or after every so many. It changes nothing in the brain. */
  probe(area: string, settings?: { readonly every?: number }): Probe;
}

export interface RunSettings {
  /** The experiment's options, by name in camel case. */
  readonly options?: Readonly<Record<string, string | number | boolean>>;
  readonly seed?: number;
  /** Ends the run early. */
  readonly cycles?: number;
  /** A description that extends the experiment's brain, or the path of a brain table or a brain.bin. */
  readonly brain?: BrainDescription | string;
  /** In place of our simulator. */
  readonly body?: BodyDefinition;
  /** A folder for result.json, report.html, brain.bin and run.mcap. Without one, nothing is written. */
  readonly out?: string;
  /** Ends the run after its present cycle. */
  readonly signal?: { readonly aborted: boolean };
  readonly afterCycle?: (
    moment: Weighted & { readonly cycles: number; readonly stage: string; readonly area: (name: string) => Area },
  ) => unknown;
}

/** What `reentry run --json` prints. */
export interface RunSummary<Score extends object = AnyScore> {
  readonly experiment: string;
  readonly seed: number;
  readonly options: Readonly<Record<string, string | number | boolean | null>>;
  readonly cycles: number;
  readonly completed: boolean;
  readonly brain: BrainSize;
  readonly cycleMs: { readonly median: number | null; readonly p99: number | null };
  /** What `score` returned, as JSON holds it: NaN and Infinity become null. */
  readonly result: Score;
  /** The sentence that heads the report. */
  readonly answer?: string;
}
