/** All that passes between a brain and the rest of the robot. */
import { InputError } from '../common/errors.js';

export interface Picture {
  readonly width: number;
  readonly height: number;
  /** Three bytes a pixel, in rows from the top left. */
  readonly rgb: Uint8Array;
}

export interface StereoSound {
  readonly sampleRateHz: number;
  readonly left: Float32Array;
  readonly right: Float32Array;
}

/** The newest sample of each sense. A sense that the robot lacks is undefined. */
export interface Senses {
  readonly picture?: Picture;
  readonly sound?: StereoSound;
  /** Single numbers, such as a block's conductivity, by name. */
  readonly touch: Readonly<Record<string, number>>;
}

/** What the experimenter does to the nervous system in this cycle. */
export interface Conditions {
  readonly plastic: boolean;
  readonly lesioned: boolean;
  readonly [name: string]: number | boolean;
}

/** What the motor areas ask for. An area that a user has given `drive: 'rates'` adds a list, which no built-in reflex reads. */
export interface Intent {
  /** From −1, hard right, to 1, hard left. */
  readonly turn: number;
  readonly [drive: string]: number;
}

export const PHASE_BINS = 32;

/** A live view of one area, in rows from the top left. */
export interface Area {
  readonly name: string;
  readonly rows: number;
  readonly columns: number;
  /** From 0 to 1. */
  readonly rates: Float32Array;
  /** From 0 to PHASE_BINS − 1, in models that have phase. A silent unit's phase means nothing. */
  readonly phases?: Uint8Array;
}

/** Live views, by name, of everything that stepping changes. Writing saved bytes into a new brain, or back into the same, restores it. */
export interface BrainState {
  readonly weights: Readonly<Record<string, ArrayBufferView>>;
  readonly activity: Readonly<Record<string, ArrayBufferView>>;
}

export interface NervousSystem {
  readonly areas: readonly Area[];
  readonly synapses: number;
}

/** A network that runs alone, as a page shows it: its areas just now, and what joins them. */
export interface Snapshot {
  readonly areas: readonly Area[];
  readonly links: readonly {
    readonly from: string;
    readonly to: string;
    readonly inhibits?: boolean;
    readonly cut?: boolean;
  }[];
  /** In place of `links`, for a built-in brain that learns: its model's name, its tables, and its live weights. */
  readonly learner?: { readonly model: string; readonly anatomy: unknown; readonly weights: BrainState['weights'] };
}

/** One projection as it was wired. Source unit j's synapses are numbers `starts[j]` to `starts[j + 1]`. */
export interface Tract {
  readonly from: string;
  readonly to: string;
  /** Also says how it differs from others between the same areas. */
  readonly name: string;
  readonly learns: boolean;
  readonly starts: Uint32Array;
  readonly targets: Uint16Array;
  /** A live view. Only those that learn may be written to. */
  readonly weights: Float32Array;
  /** Call it after writing to `weights`, so that they decay: an engine passes over those that it has never seen move. */
  afterWrite?: () => void;
  /** Multiplies what it delivers, and is no part of a saved brain. At 0 it is cut, and learns nothing. Set it between steps. */
  gain: number;
}

export interface Brain extends NervousSystem {
  readonly tracts: readonly Tract[];
  readonly state: BrainState;
  /** Where a sense writes for an area before a step. */
  inputOf(area: string): Float32Array;
  /** One cycle. The next step may reuse the object that it returns. */
  step(senses: Senses, conditions: Conditions): Intent;
}

/** A kind of brain. Its `Anatomy` is plain data, and the same anatomy and seed always build the same brain. */
export interface Model<Anatomy = unknown> {
  readonly name: string;
  readonly cycleMs: number;
  build(anatomy: Anatomy, seed: number): Brain;
}

export interface BrainSize {
  readonly areas: number;
  readonly units: number;
  readonly synapses: number;
}

export function sizeOf({ areas, synapses }: NervousSystem): BrainSize {
  return { areas: areas.length, units: areas.reduce((units, area) => units + area.rates.length, 0), synapses };
}

export function areaNamed<A extends { readonly name: string }>(areas: readonly A[], name: string): A {
  const area = areas.find((candidate) => candidate.name === name);
  if (!area) throw new InputError(`The brain has no area "${name}". It has ${areas.map((a) => a.name).join(', ')}.`);
  return area;
}
