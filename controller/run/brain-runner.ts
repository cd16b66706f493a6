import type { Anatomy } from '../../brain/anatomy.js';
import type { BrainState, Conditions, Intent, Model, NervousSystem, Senses, Tract } from '../../brain/brain.js';
import { assemble } from '../../brain/models.js';
import { storeOf, WeightAccess } from '../../brain/weights.js';
import { InputError } from '../../common/errors.js';

/** Copies of a `BrainState`'s bytes, by name. */
export type Arrays = Readonly<Record<string, Uint8Array>>;

export interface BrainArrays {
  readonly weights: Arrays;
  readonly activity: Arrays;
}

/** Everything that a brain is built from. */
export interface Blueprint extends Partial<BrainArrays> {
  readonly anatomy: unknown;
  readonly seed: number;
}

/** A brain on this thread or another. `areas` show the last completed cycle. */
export interface BrainRunner extends NervousSystem {
  /** Only on this thread. */
  readonly state?: BrainState;
  /** In its place on another thread: a recent sample of each projection's learnt weights, by name. */
  readonly weightSamples?: BrainState['weights'];
  /** For use between steps. */
  readonly weightAccess: WeightAccess;
  step(senses: Senses, conditions: Conditions): Intent | Promise<Intent>;
  /** The brain as it is at the call, whatever is stepped before the answer comes. */
  copy(): BrainArrays | Promise<BrainArrays>;
  close(): Promise<void>;
}

export interface LocalBrain extends BrainRunner {
  readonly state: BrainState;
  readonly tracts: readonly Tract[];
  inputOf(area: string): Float32Array;
  step(senses: Senses, conditions: Conditions): Intent;
  copy(): BrainArrays;
}

export function localBrain(model: Model, { anatomy, seed, weights, activity }: Blueprint): LocalBrain {
  const brain = assemble(model, anatomy as Anatomy, seed);
  if (weights) restore(brain.state.weights, weights);
  if (activity) restore(brain.state.activity, activity);
  return {
    areas: brain.areas,
    synapses: brain.synapses,
    tracts: brain.tracts,
    state: brain.state,
    weightAccess: new WeightAccess(brain.areas, storeOf(brain.tracts)),
    inputOf: (area) => brain.inputOf(area),
    step: (senses, conditions) => brain.step(senses, conditions),
    copy: () => ({ weights: copyOf(brain.state.weights), activity: copyOf(brain.state.activity) }),
    close: () => Promise.resolve(),
  };
}

type Views = Readonly<Record<string, ArrayBufferView>>;

const bytesIn = (view: ArrayBufferView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

function copyOf(views: Views): Arrays {
  return Object.fromEntries(Object.entries(views).map(([name, view]) => [name, bytesIn(view).slice()]));
}

function restore(views: Views, saved: Partial<Arrays>): void {
  for (const [name, view] of Object.entries(views)) {
    const bytes = saved[name];
    if (bytes?.length !== view.byteLength) {
      throw new InputError(`The saved brain's "${name}" does not fit its own anatomy. Use another brain file.`);
    }
    bytesIn(view).set(bytes);
  }
}
