/** Reads and sets a brain's weights, by the areas that they join. */
import { InputError } from '../common/errors.js';
import { sum } from '../common/numbers.js';
import type { Area, Tract } from './brain.js';
import { familyOf } from './families.js';

/** As in a brain table. Sums of larger numbers could pass the range of single precision. */
const LARGEST_WEIGHT = 1e6;
/** A message with more pairs of areas names their families instead. */
const MOST_PAIRS_LISTED = 12;

/** A copy of some weights. Number i is from unit `pre[i]` to unit `post[i]`, and units count in rows from the top left. */
export interface Weights extends Float32Array {
  readonly pre: Uint32Array;
  readonly post: Uint32Array;
}

/** One number for all synapses, one for each in the order of `Weights`, or a function that gives each its new weight. */
export type NewWeights = number | ArrayLike<number> | ((pre: number, post: number, weight: number) => number);

export interface Weighted {
  /**
   * The projections from one area or family to another: those that are plastic, or if none is, the others. A family's units count on
   * through its areas. Each call makes a copy, so on a robot read a large projection only now and then.
   */
  readonly weights: (from: string, to: string) => Weights;
  /**
   * Only plastic projections can be set, since a saved brain holds no other weights: `plasticity: { rate: 0 }` makes one that never
   * learns. A run saves and records what is set. A `decay` still leads back to the weights that were wired.
   */
  readonly setWeights: (from: string, to: string, weights: NewWeights) => void;
}

/** One projection's weights, as they were set between two cycles. */
export interface SetWeights {
  readonly projection: string;
  readonly weights: Float32Array;
}

/** A brain's tracts, by number, on this thread or another. It gives copies. */
export interface TractStore {
  readonly labels: readonly (Pick<Tract, 'from' | 'to' | 'name' | 'learns'> & { readonly synapses: number })[];
  wiring(tract: number): Pick<Tract, 'starts' | 'targets'>;
  read(tract: number): Float32Array;
  write(tract: number, weights: Float32Array): void;
}

export function storeOf(tracts: readonly Tract[]): TractStore {
  return {
    labels: tracts.map(({ from, to, name, learns, weights }) => ({ from, to, name, learns, synapses: weights.length })),
    wiring: (tract) => ({ starts: tracts[tract].starts.slice(), targets: tracts[tract].targets.slice() }),
    read: (tract) => tracts[tract].weights.slice(),
    write(tract, weights) {
      tracts[tract].weights.set(weights);
      tracts[tract].afterWrite?.();
    },
  };
}

/** Enough to give a share of a projection's synapses to within about 0.01. */
const MOST_SAMPLED = 4096;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Always the same ones, or all if they are few. Steps of the golden ratio fall in with no pattern of rows. */
export function sampleWeights(weights: Float32Array): Float32Array {
  if (weights.length <= MOST_SAMPLED) return weights;
  const sample = new Float32Array(MOST_SAMPLED);
  for (let i = 0; i < MOST_SAMPLED; i++) sample[i] = weights[Math.floor(weights.length * ((i * GOLDEN_RATIO) % 1))];
  return sample;
}

/** The synapses from one area or family to another. A family's units count on through its areas. */
export interface Bundle {
  /** As the brain spells them. */
  readonly from: string;
  readonly to: string;
  readonly learns: boolean;
  /** Each projection's synapses lie from `first` up to `end`. */
  readonly parts: readonly {
    readonly tract: number;
    readonly name: string;
    readonly first: number;
    readonly end: number;
  }[];
  readonly pre: Uint32Array;
  readonly post: Uint32Array;
  read(): Float32Array;
}

export class WeightAccess implements Weighted {
  private readonly bundles = new Map<string, Bundle>();
  private readonly changes = new Map<string, SetWeights>();

  constructor(
    private readonly areas: readonly Area[],
    private readonly store: TractStore,
  ) {}

  readonly weights = (from: string, to: string): Weights => {
    const bundle = this.bundle(from, to);
    // Not enumerable, so that the result still compares and prints as a plain Float32Array.
    return Object.defineProperties(bundle.read(), { pre: copied(bundle.pre), post: copied(bundle.post) }) as Weights;
  };

  readonly setWeights = (from: string, to: string, given: NewWeights): void => {
    const bundle = this.bundle(from, to);
    if (!bundle.learns) {
      throw new InputError(
        `${from} → ${to} is not plastic, so a saved brain would lose weights that you set. Give it \`plasticity: { rate: 0 }\`.`,
      );
    }
    const all = checked(given, bundle);
    for (const { tract, name, first, end } of bundle.parts) {
      const weights = all.slice(first, end);
      this.store.write(tract, weights);
      this.changes.set(name, { projection: name, weights });
    }
  };

  /** What has been set since the last call. A recording needs it, since no replay could work it out. */
  takeChanges(): SetWeights[] {
    if (this.changes.size === 0) return [];
    const changes = [...this.changes.values()];
    this.changes.clear();
    return changes;
  }

  bundle(from: string, to: string): Bundle {
    const key = `${from} → ${to}`;
    const bundle = this.bundles.get(key) ?? this.gather(from, to);
    this.bundles.set(key, bundle);
    return bundle;
  }

  private gather(from: unknown, to: unknown): Bundle {
    const { areas, store } = this;
    if (typeof from !== 'string' || typeof to !== 'string')
      throw new InputError("Name the two areas that the weights join, as in weights('IT', 'C').");
    const [sources, targets] = [groupCalled(from, areas), groupCalled(to, areas)];
    const joining = store.labels.flatMap((label, tract) => {
      const [firstPre, firstPost] = [sources.firstUnits.get(label.from), targets.firstUnits.get(label.to)];
      return firstPre === undefined || firstPost === undefined ? [] : { ...label, tract, firstPre, firstPost };
    });
    if (joining.length === 0) throw new InputError(`There is no projection ${from} → ${to}. ${choicesIn(store)}`);
    const learns = joining.some((label) => label.learns);
    const chosen = joining.filter((label) => label.learns === learns);
    const count = sum(chosen.map(({ synapses }) => synapses));
    const [pre, post] = [new Uint32Array(count), new Uint32Array(count)];
    let end = 0;
    const parts = chosen.map(({ tract, name, synapses, firstPre, firstPost }) => {
      const first = end;
      end += synapses;
      // A weight that all units share has no wiring, and keeps these.
      pre.fill(firstPre, first, end);
      post.fill(firstPost, first, end);
      const wiring = store.wiring(tract);
      for (let unit = 0; unit < wiring.starts.length - 1; unit++) {
        for (let synapse = wiring.starts[unit]; synapse < wiring.starts[unit + 1]; synapse++) {
          pre[first + synapse] += unit;
          post[first + synapse] += wiring.targets[synapse];
        }
      }
      return { tract, name, first, end };
    });
    function read(): Float32Array {
      const weights = new Float32Array(count);
      for (const { tract, first } of parts) weights.set(store.read(tract), first);
      return weights;
    }
    return { from: sources.name, to: targets.name, learns, parts, pre, post, read };
  }
}

/** A property that is copied when it is first read. */
function copied(indices: Uint32Array): PropertyDescriptor {
  let copy: Uint32Array | undefined;
  return { get: () => (copy ??= indices.slice()) };
}

/** An area, or else a family, with the number at which each of its areas' units begin. Letter case only breaks ties. */
function groupCalled(typed: string, areas: readonly Area[]): { name: string; firstUnits: Map<string, number> } {
  const names = areas.map((area) => area.name);
  const known = [...names, ...names.map(familyOf)];
  const name = known.includes(typed) ? typed : (known.find((each) => each.toLowerCase() === typed.toLowerCase()) ?? '');
  const firstUnits = new Map<string, number>();
  let units = 0;
  for (const area of areas) {
    if (name !== (names.includes(name) ? area.name : familyOf(area.name))) continue;
    firstUnits.set(area.name, units);
    units += area.rates.length;
  }
  return { name, firstUnits };
}

function choicesIn({ labels }: TractStore): string {
  const [plastic, fixed] = [true, false].map((learns) => {
    const pairs = (nameOf: (area: string) => string): string[] => [
      ...new Set(labels.filter((row) => row.learns === learns).map((row) => `${nameOf(row.from)} → ${nameOf(row.to)}`)),
    ];
    const exact = pairs((area) => area);
    return (exact.length > MOST_PAIRS_LISTED ? pairs(familyOf) : exact).join(', ');
  });
  if (plastic && fixed) return `The brain has ${plastic} with plasticity, and ${fixed} without.`;
  return `The brain has ${plastic || fixed || 'none'}.`;
}

/** All of the new weights, so that none is set unless all are sound. */
function checked(given: unknown, bundle: Bundle): Float32Array {
  const { from, to, pre, post } = bundle;
  const weights = bundle.read();
  const list = Array.isArray(given) || ArrayBuffer.isView(given) ? (given as ArrayLike<unknown>) : undefined;
  if (list && list.length !== weights.length) {
    throw new InputError(
      `${from} → ${to} has ${weights.length} synapses, and you gave ${list.length} weights. Give one for each, one number for all, or a function (pre, post, weight) => weight.`,
    );
  }
  const rule = typeof given === 'function' ? (given as (...synapse: number[]) => unknown) : undefined;
  for (let i = 0; i < weights.length; i++) {
    const weight = rule ? rule(pre[i], post[i], weights[i]) : list ? list[i] : given;
    if (typeof weight !== 'number' || !(Math.abs(weight) <= LARGEST_WEIGHT)) {
      const shown = typeof weight === 'number' || weight === undefined ? String(weight) : `of type ${typeof weight}`;
      throw new InputError(
        `The weight for ${from} → ${to} from unit ${pre[i]} to unit ${post[i]} is ${shown}. Give a number from ${-LARGEST_WEIGHT} to ${LARGEST_WEIGHT}.`,
      );
    }
    weights[i] = weight;
  }
  return weights;
}
