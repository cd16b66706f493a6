/** A brain as users write it, in code or in YAML. docs/extend/brains.md has examples. */
import type { Engine, Port } from '../anatomy.js';
import type { BuiltInBrain } from '../models.js';

/** One area, a family such as `V4` for all of `V4-red`, `V4-green` and so on, or a list of these. */
export type AreaNames = string | readonly string[];

/**
 * The rate engine updates areas in turn: new ones with a sense first, and other new ones last. The phase engine updates all at once.
 * There an area with a sense takes no projections, and no settings but its size, and `V1` and `Mic` cannot be changed.
 */
export interface AreaSettings {
  /** `rows` and `columns` are 1 by default. An area has at most 65,536 units. */
  readonly rows?: number;
  readonly columns?: number;
  /** g, 1 by default. The next rate is tanh(gain × (input + persistence × rate)). */
  readonly gain?: number;
  /** σ, 0.1 by default: a lower rate is 0. */
  readonly threshold?: number;
  /** ω, 0.3 by default: the share of its rate that a unit carries into the next cycle. */
  readonly persistence?: number;
  /** Phase engine: σ-phase, 0.2 by default. Only input above this shapes the next phase. */
  readonly phaseThreshold?: number;
  /** Phase engine: σ-vdep, 0.1 by default. Voltage-dependent synapses need this much other input. */
  readonly gateThreshold?: number;
  /** Phase engine: g while reentry is lesioned. The default is `gain`. */
  readonly lesionedGain?: number;
  /** Rate engine: between two such areas, an arbor that passes one edge comes in at the opposite one. */
  readonly wraps?: boolean;
  /** Rate engine: by area, one weight from each of its units to each of these. It costs no synapses. */
  readonly pooled?: Readonly<Record<string, number>>;
}

export interface AreaDescription extends AreaSettings, Port {}

/** The patch of the target that one source unit reaches, counted in target units from the place that matches its own. */
export type ArborDescription =
  /** The whole target, or one half of it. */
  | 'everywhere'
  | 'left'
  | 'right'
  /** Up to `[rows, columns]` away. On the rate engine, give at least 0.5 between areas of different sizes. */
  | { readonly box: readonly number[] }
  /** From `[inner, outer]` away. */
  | { readonly ring: readonly number[] }
  /** Two opposite sides of a box: its first and last row, or its first and last column. */
  | { readonly flanks: readonly number[]; readonly sides: 'rows' | 'columns' }
  /** Each target unit takes `inputs`, or else 1, from each of `pick` of the `from` areas, within the middle `band` of their rows. */
  | { readonly pick: number; readonly inputs?: number; readonly band?: number };

/**
 * In each plastic cycle, once the areas have updated, a weight changes by `rate` × the modulator × the pairing of its two units, or
 * its trace. `{}` takes the defaults. In a `change`, a key that is left out keeps its value.
 */
export interface PlasticityDescription {
  /**
   * The pairing: pre × post for `hebb`, which needs a `ceiling` or a `decay`; post × (pre − post × w) for `oja`; and pre for
   * `delta`. The default, `bcm` (Bienenstock, Cooper and Munro), goes by the target's rate on the rate engine, and by how well the
   * two phases agree on the phase engine. The other three ignore phase.
   */
  readonly rule?: 'bcm' | 'hebb' | 'oja' | 'delta';
  /** η: by default 0.1, or 0.125 on the rate engine. */
  readonly rate?: number;
  /** An area whose mean rate scales the change, or `[plus, minus]` for the difference of two, or `none`. */
  readonly modulator?: string | readonly string[];
  /**
   * How long a pairing stays eligible: each cycle takes 1 / traceCycles of its trace away, and adds the new pairing. The default, 1,
   * is no trace. A steady pairing counts this many times, so lower `rate` to match. A cycle that is not plastic empties every trace,
   * which keeps two trials apart. `--resume` keeps the traces, and `--brain` starts without them.
   */
  readonly traceCycles?: number;
  /** ε, 0 by default: the share of the way back to its first value that a weight goes in each cycle, before it learns. */
  readonly decay?: number;
  /**
   * The least weight, 0 by default. If some first weights are negative, `hebb`, `oja` and `delta` have no floor, and `ceiling: 0`
   * keeps them inhibitory. Under `bcm`, give the floor yourself, or they jump to 0.
   */
  readonly floor?: number | 'none';
  /** The largest weight, `none` by default. A rule that diverges stops at ±10²⁰ and gives no NaN: lower its `rate`. */
  readonly ceiling?: number | 'none';
  /**
   * BCM: depression between `theta1` and `theta2`, with slope `k1`, and potentiation above, with slope `k2`. The defaults of the
   * four keys below are 0, 0.866, 0.9 and 0.45 on the phase engine, and 0.1, 0.25, 0.45 and 0.45 on the rate engine.
   */
  readonly theta1?: number;
  readonly theta2?: number;
  readonly k1?: number;
  readonly k2?: number;
  /**
   * The value system: the area whose mean rate scales the change, or `none`. On the phase engine, under `bcm` with no trace, the
   * target must also be in phase with it. The rate engine has one such area, which a lesion silences. See also `valueAtRest`.
   */
  readonly value?: string;
  /**
   * Phase engine: it learns only while one of `areas` fires. Each weight then also goes the share `forgetting` of the way to the
   * mean of the first weights.
   */
  readonly reward?: { readonly areas: AreaNames; readonly forgetting?: number } | 'none';
  /**
   * Rate engine: while the area `by` fires, active synapses weaken instead, by `rate` × its mean rate × the brain's value. `reset`
   * speeds the decay if the target fires too.
   */
  readonly opposed?: { readonly by: string; readonly rate: number; readonly reset?: number } | 'none';
  /** Darwin VII: the share of `rate` and `decay` that is left in each stage of `visualStage` or `auditoryStage`. */
  readonly maturing?: { readonly by: string; readonly shares: readonly number[] } | 'none';
}

export interface ProjectionSettings {
  /**
   * The default is `everywhere`. On the rate engine, a fixed `box`, `ring` or `flanks` between two equal grids is fastest if it has
   * one weight and a `chance` of 1, reaches at most 8 units, and the columns are a multiple of 4.
   */
  readonly arbor?: ArborDescription;
  /** Of a synapse with each unit in the arbor. The default is 1. */
  readonly chance?: number;
  /** It reaches only the target's rows between these two shares of the way down. */
  readonly band?: readonly number[];
  /** The first weights: one number, or the two ends of a range to draw from. Negative weights inhibit. */
  readonly weights?: number | readonly number[];
  /** The default is `none`. */
  readonly plasticity?: PlasticityDescription | 'none';
  /** Phase engine: whether the lesion cuts it. */
  readonly reentrant?: boolean;
  /** Phase engine: whether `--shuffle-phases` shuffles the phases that it carries. */
  readonly shuffled?: boolean;
}

/**
 * Phase engine. Phase-independent `PI` acts alike at every phase. Voltage-independent `VI` gives its input near its source's phase.
 * Voltage-dependent `VD` does so only if the target has other input, so it can strengthen activity but cannot start it.
 */
export type SynapseKind = 'PI' | 'VI' | 'VD';

/**
 * Makes one projection from each `from` area to each `to` area. Two between the same areas must differ in `synapse`, in their
 * arbor's shape, or, if they do not learn, in `band`. Each may have up to 100 million synapses.
 */
export interface ProjectionDescription extends ProjectionSettings {
  readonly from: AreaNames;
  readonly to: AreaNames;
  readonly weights: number | readonly number[];
  /** The default is `VI`. To alter it, cut the projection and add a new one. */
  readonly synapse?: SynapseKind;
}

/**
 * Either `area`, or the projections that fit all of the other keys that are given. It must fit something that the brain already has.
 */
export interface Selection {
  readonly area?: AreaNames;
  readonly from?: AreaNames;
  readonly to?: AreaNames;
  readonly synapse?: SynapseKind;
  readonly shape?: 'everywhere' | 'left' | 'right' | 'box' | 'ring' | 'pick' | 'flanks' | 'shared';
}

export interface Change extends Selection, AreaSettings, ProjectionSettings, Pick<Port, 'drive'> {}

/**
 * It has `extends` or `engine`. The other keys take effect in the order in which they stand here. A brain is refused before it is
 * wired if its arrays would pass 2 GB, or building and saving it would take over three quarters of the computer's memory.
 */
export interface BrainDescription {
  /**
   * Starts from the default brain of `binding`, `conditioning` or `follow`, or from the one that options such as `--network` choose.
   * A script in the `ideal` room starts from another: see `room` in `ExperimentDefinition`.
   */
  readonly extends?: BuiltInBrain;
  /** Starts with no areas. Only in code, and not in YAML. */
  readonly engine?: Engine;
  /**
   * Rate engine: `value` then acts through Darwin VII's value term. Any activity in the value area starts an episode of nine cycles,
   * in which the term is 1 or more. Between episodes it has this size: 0 in the gated network, and 1 in the ungated one, which
   * therefore learns while that area is silent.
   */
  readonly valueAtRest?: number;
  /** To cut an area is to cut every projection to and from it. */
  readonly cut?: readonly Selection[];
  readonly change?: readonly Change[];
  /** New areas, by name: up to 1,000. */
  readonly areas?: Readonly<Record<string, AreaDescription>>;
  /** New projections. A brain may have 5,000 in all. */
  readonly projections?: readonly ProjectionDescription[];
}
