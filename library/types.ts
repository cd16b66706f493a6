/** The types of the library's own functions. Like all that index.ts exports, they need neither Node's types nor zod's. */
import type { Area, BrainSize, Picture, StereoSound } from '../brain/brain.js';
import type { BrainDescription } from '../brain/description/description.js';
import type { Weighted } from '../brain/weights.js';
import type { BodyDefinition } from '../drivers/own/definition.js';
import type { AnyScore, Inputs } from '../experiments/own/definition.js';
import type { Drives } from '../reflexes/behaviour.js';

/** What a brain gets in one cycle. What is left out is dark, silent or 0. */
export interface Stimulus {
  /** Three bytes for each pixel. */
  readonly picture?: Picture;
  /** Samples from −1 to 1. */
  readonly sound?: StereoSound;
  /**
   * For the areas that `feel` these names, and a built-in brain's own inputs, as in `Conditions`. `headingRad` places the bump in an
   * area that feels `heading`. An area of yours that feels `reward` takes it away from Darwin VIII.
   */
  readonly inputs?: Inputs;
  /** The default is true, but the seeker learns only if it is given this or one of its inputs. */
  readonly plastic?: boolean;
  readonly lesioned?: boolean;
}

/** What one area did, with an entry for each cycle that was sampled. It holds up to 1 GB. */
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
  /** Runs one cycle. Add `as Drives<'Motor'>` if the area `Motor` has `drive: 'rates'`, and so gives a list. */
  step(stimulus?: Stimulus): Drives;
  area(name: string): Area;
  /** Samples an area after each step from now on, or after every so many. It changes nothing in the brain. */
  probe(area: string, settings?: { readonly every?: number }): Probe;
}

/** `runExperiment` reads no robot file or calibration, serves no dashboard, and handles none of the process's signals. */
export interface RunSettings {
  /** The experiment's options, by name in camel case, including `room` and `noise`. */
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
  /** An `AbortSignal`, which ends the run after its present cycle. With a real robot as `body`, abort it on Ctrl-C. */
  readonly signal?: { readonly aborted: boolean };
  /** The next cycle waits for a promise that it returns. */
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
