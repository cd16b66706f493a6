/** An experiment as users write it. docs/extend/experiments.md has examples. */
import type { Area } from '../../brain/brain.js';
import type { BrainDescription } from '../../brain/description/description.js';
import type { Weighted } from '../../brain/weights.js';
import type { Action, Drives, Surroundings } from '../../reflexes/behaviour.js';
import type { Arena, Place, Thing } from './arena.js';

/**
 * By name in camel case, each option's default. A list gives its choices, of which the first is the default. `topSpeed` becomes the
 * flag `--top-speed`.
 */
export type OptionDefaults = Readonly<Record<string, number | boolean | readonly string[]>>;
/** Write the options `as const`, and give `OptionValues<typeof OPTIONS>` to `Moment`, `Situation`, `Tally` or `Sensor`. */
export type OptionValues<Defaults extends OptionDefaults> = {
  readonly [Name in keyof Defaults]: Defaults[Name] extends readonly (infer Choice)[]
    ? Choice
    : Defaults[Name] extends number
      ? number
      : boolean;
};

/** What a page's form says of an option. */
export interface OptionLabel {
  readonly label?: string;
  /** Of a true or false option: what happens while it is true. */
  readonly hint?: string;
  /** What happens while it is false. */
  readonly unticked?: string;
  /** Other words for any of a list's choices. */
  readonly choices?: Readonly<Record<string, string>>;
}

export type { Arena, Place };

export type SensorValue = number | readonly number[];

/** A device of your own. An area takes its value with `feels`, so keep its numbers from 0 to 1. They are recorded with the run. */
export interface Sensor<Options = unknown> {
  /** On a robot. It is called again 20 ms after each answer. If it throws, the wheels stop until it answers again. */
  read?(): SensorValue | Promise<SensorValue>;
  /** After a failure and at the end of a run. A later `read` must open the device afresh. */
  close?(): unknown;
  /** The wheels stop if the newest answer is older. The default is 400. */
  readonly maximumAgeMs?: number;
  /** In the simulator, once a cycle, after `conditions`. `random` is seeded, and gives a number from 0 to 1. */
  simulate?(truth: {
    readonly pose: Place;
    readonly options: Options;
    readonly cycle: number;
    readonly notes: Notes;
    readonly random: () => number;
  }): SensorValue;
}

/** Yours to write in. It is saved with the run, so it must hold only what JSON can. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- users keep what they like here, without casts
export type Notes = Record<string, any>;

/** What the reflexes know: only what a robot can sense. */
export interface Situation<Options = unknown> extends Surroundings {
  readonly options: Options;
  /** Since the last call. */
  readonly elapsedMs: number;
  readonly memory: Notes;
  /**
   * As the robot reckons it, anticlockwise from where it faced at the start, from −π to π. It comes from odometry, or else from the
   * wheels' commands, so it drifts as they slip. A sensor named `headingRad`, such as a compass, replaces it in a `heading` ring.
   */
  readonly headingRad: number;
  /** Seeded, from 0 to 1. */
  readonly random: () => number;
}

/** What the experimenter knows. */
export interface Moment<Options = unknown> extends Weighted {
  readonly options: Options;
  /** How many cycles came before this one. */
  readonly cycle: number;
  /** Undefined on a real floor. */
  readonly pose: Place | undefined;
  /**
   * What the robot reckons. `arrange` does not change it: to undo its drift, put the robot down facing this plus its first `yawRad`.
   */
  readonly headingRad: number;
  readonly notes: Notes;
  readonly random: () => number;
  /** It shows the last completed cycle. */
  readonly area: (name: string) => Area;
  /**
   * Replaces the parts of the arena that it is given, except `sizeM`. From `conditions` the change is sensed in that cycle, and from
   * `observe` in the next. What is put where the robot stands moves it aside, but to put the robot into something is an error. On a
   * real floor it does nothing.
   */
  readonly arrange: (arena: Arena) => void;
  /**
   * Whether the robot's middle is in that zone. False for one that was taken away, and an error for one that never was. Undefined on
   * a real floor, as `pose` is.
   */
  readonly inZone: (name: string) => boolean | undefined;
  /** The thing that the robot tasted in the last completed cycle, if it is still before it. Undefined on a real floor. */
  readonly tasting: Thing | undefined;
}

/** By name: one number for all of an area's units, or one for each. True counts as 1, and what is left out as 0. */
export type Inputs = Readonly<Record<string, number | boolean | ArrayLike<number> | undefined>>;

/** What the experimenter does in one cycle. Nothing carries over to the next. */
export interface Conditions {
  /**
   * For the areas that `feel` these names. A name that nothing feels is an error, and one that is never given gets a warning at the
   * end. Darwin VII takes `goodTaste` and `badTaste`. Darwin VIII hears a `reward` above 0 as its tone, from `rewardLeftward`: −1 is
   * right and 1 left. The seeker learns only with `reward`, `verdict` or `plastic: true`. A press of the reward button gives a
   * `reward` of at least 1 for a second.
   */
  readonly inputs?: Inputs;
  /** A word or two for the progress bar, the dashboard, the recording and the report. The default is `running`. */
  readonly stage?: string;
  /** This cycle is the last, and the run counts as completed. */
  readonly done?: boolean;
  /** The default is true. */
  readonly plastic?: boolean;
  readonly lesioned?: boolean;
}

/** By name. One that is undefined or NaN does not count in that cycle, and true counts as 1. */
export type Measures = Readonly<Record<string, number | boolean | undefined>>;

export interface Tally<Options = unknown> {
  readonly options: Options;
  readonly notes: Notes;
  readonly mean: Readonly<Record<string, number | null>>;
  readonly last: Readonly<Record<string, number | null>>;
}

export type AnyScore = Readonly<Record<string, unknown>>;

/**
 * A script's default export, or its `module.exports`. Its functions share a thread with the reflexes, so they must return at once.
 * If one throws, the robot stops and the brain is saved. What they log goes to standard error.
 */
export interface ExperimentDefinition<
  Defaults extends OptionDefaults = OptionDefaults,
  Options = OptionValues<Defaults>,
  Score extends object = AnyScore,
> {
  /** Up to 40 small letters, digits and hyphens. The console and studies know it by this name. */
  readonly name: string;
  /** The report's title. */
  readonly summary?: string;
  /** A plain name, for the list of experiments on a page. */
  readonly title?: string;
  /** What the experiment asks. It heads the page and the report. */
  readonly question?: string;
  readonly options?: Defaults;
  /** A form shows the first three options, and those with labels come first. */
  readonly labels?: { readonly [Name in keyof NoInfer<Defaults>]?: OptionLabel };
  /** The length of a run, unless `conditions` ends it sooner. */
  readonly cycles: number;
  /** A multiple of 20, up to 1,000. The default is 100, or 200 for Darwin VII. */
  readonly cycleMs?: number;
  readonly brain: BrainDescription | ((options: Options) => BrainDescription);
  readonly sensors?: Readonly<Record<string, Sensor<Options>>>;
  /**
   * Where it is simulated, unless `--room` says otherwise. An option of your own named `room` or `noise` takes that choice away. The
   * default is `ideal`. There, `extends` starts from the brains that scripts for that room were tuned on: Darwin VIII as in `run
   * binding --senses fixed`, and the ungated Darwin VII with the fixed senses.
   */
  readonly room?: 'ordinary' | 'black' | 'ideal';
  readonly arena?: Arena | ((options: Options, random: () => number) => Arena);
  /** Those that only `arrange` names. All pictures are read as the run begins. */
  readonly pictures?: readonly string[];
  /**
   * Which robot is simulated. The default, `full`, is described at `Arena`. A `kit` moves in bursts, has its camera 0.13 m up, and
   * has no jaws and no tape. Its one sonar misses a low thing that is near, a thin one that is far, and a wall that it meets aslant.
   * It does not drive forward while it hears no echo.
   */
  readonly body?: 'full' | 'kit';
  /** What the operator of a real robot must set up. */
  readonly briefing?: string;
  /** Turns the brain's drives into motion, about 60 times a second. The stop rules have the last word. */
  act(drives: Drives, situation: Situation<Options>): Action;
  /** Before each cycle. By default the brain is plastic and not lesioned. */
  // eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- one that only arranges returns nothing
  conditions?(moment: Moment<Options>): Conditions | void;
  /** After each cycle. The report plots each measure. */
  // eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- one that only writes notes returns nothing
  observe?(moment: Moment<Options> & { readonly drives: Drives }): Measures | void;
  /** The run's `result`. By default, the mean of each measure. The dashboard also calls it during the run. */
  score?(tally: Tally<Options>): Score;
  /** One sentence, best with chance beside the result. It is asked for only once a run has reached its end. */
  answer?(tally: Tally<Options> & { readonly result: AnyScore }): string | undefined;
}
