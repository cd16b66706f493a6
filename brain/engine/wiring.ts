// Saved brains hold their anatomy and seed, not their wiring. What this file makes of those must never change.
import { below, between, randomStream, shuffled, uniform, type Random } from '../../common/random.js';
import type { Tract } from '../brain.js';
import type { Arbor, PickArbor } from './arbor.js';
import type { Heap } from './heap.js';

export interface Grid {
  readonly name: string;
  readonly rows: number;
  readonly columns: number;
}

/** The columns that every model's table of projections has. */
export interface Connectivity {
  readonly from: string;
  readonly to: string;
  readonly arbor: Arbor;
  /** P: the chance of a synapse with each unit in the arbor. */
  readonly chance: number;
  /** c(0): starting weights are drawn evenly from this range. */
  readonly weights: readonly [number, number];
  /** It reaches only the target's rows between these two shares of the way down. */
  readonly band?: readonly [number, number];
}

export type Pair = readonly [from: string, to: string];

/** Each of some areas to each of others. */
export const all = (from: string[], to: string[]): Pair[] => from.flatMap((a) => to.map((b): Pair => [a, b]));

/** How far a target unit lies from a source unit along one axis, in target units. The papers differ on this. */
export type Offset = (source: number, sources: number, target: number, targets: number) => number;

export interface Layout {
  readonly source: Grid;
  readonly target: Grid;
  readonly offset: Offset;
}

/** Source unit j's synapses are numbers `starts[j]` to `starts[j + 1]`. */
export interface Synapses {
  readonly starts: Uint32Array;
  readonly targets: Uint16Array;
  readonly weights: Float32Array;
}

export const unitsOf = ({ rows, columns }: Grid): number => rows * columns;

/** `name` gives the projection a random stream of its own, so that changing one projection changes no other. */
export function wire(projection: Connectivity, layout: Layout, seed: number, name: string): Synapses {
  const random = randomStream(seed, name);
  const { arbor } = projection;
  const starts = new Uint32Array(unitsOf(layout.source) + 1);
  const reach = arbor.shape === 'pick' ? picks(arbor, layout, seed) : neighbours(projection, layout, random);
  const targets: number[] = [];
  for (let unit = 0; unit < starts.length - 1; unit++) {
    reach(unit, targets);
    starts[unit + 1] = targets.length;
  }
  const weights = new Float32Array(targets.length);
  const [low, high] = projection.weights;
  for (let i = 0; i < weights.length; i++) weights[i] = between(random, low, high);
  return { starts, targets: new Uint16Array(targets), weights };
}

export function tractOf(
  { from, to, plasticity }: Connectivity & { readonly plasticity?: object },
  name: string,
  { starts, targets, weights }: Synapses,
): Tract {
  return { from, to, name, learns: plasticity !== undefined, starts, targets, weights, gain: 1 };
}

/** A brain's `state.weights`. */
export function learntWeights(tracts: readonly Tract[]): Record<string, Float32Array> {
  return Object.fromEntries(tracts.filter(({ learns }) => learns).map(({ name, weights }) => [name, weights]));
}

/** The bytes that these synapses take in a heap, with room for its padding. */
export function bytesOf({ starts, targets, weights }: Synapses): number {
  return starts.byteLength + targets.byteLength + weights.byteLength + 1024;
}

export function copyTo(heap: Heap, { starts, targets, weights }: Synapses): Synapses {
  const copy = {
    starts: heap.indices(starts.length),
    targets: heap.shorts(targets.length + 3).subarray(0, targets.length), // kernels take four at a time
    weights: heap.floats(weights.length),
  };
  copy.starts.set(starts);
  copy.targets.set(targets);
  copy.weights.set(weights);
  return copy;
}

/** Appends one source unit's targets. */
type Reach = (unit: number, targets: number[]) => void;

interface Place {
  readonly index: number;
  readonly distanceSquared: number;
}

function neighbours(
  { arbor, chance, band: [first, end] = [0, 1] }: Connectivity,
  { source, target, offset }: Layout,
  random: Random,
): Reach {
  const [inner, outer] = arbor.shape === 'ring' ? [arbor.inner, arbor.outer] : [0, Infinity];
  const [halfRows, halfColumns] = 'halfRows' in arbor ? [arbor.halfRows, arbor.halfColumns] : [outer, outer];
  const onSide = ({ index }: Place): boolean => arbor.shape !== (index < target.columns / 2 ? 'right' : 'left');
  const sides = arbor.shape === 'flanks' ? arbor.sides : undefined;
  const rows = placesWithin(halfRows, sides === 'rows', source.rows, target.rows, offset).map((places) =>
    places.filter(({ index }) => index >= first * target.rows && index < end * target.rows),
  );
  const columns = placesWithin(halfColumns, sides === 'columns', source.columns, target.columns, offset).map((places) =>
    places.filter(onSide),
  );

  return (unit, targets) => {
    const self = source.name === target.name ? unit : -1;
    for (const row of rows[Math.floor(unit / source.columns)]) {
      for (const column of columns[unit % source.columns]) {
        const distanceSquared = row.distanceSquared + column.distanceSquared;
        if (distanceSquared < inner * inner || distanceSquared > outer * outer) continue;
        const candidate = row.index * target.columns + column.index;
        if (candidate !== self && uniform(random) < chance) targets.push(candidate);
      }
    }
  };
}

/** For each source place along one axis, the target places that it reaches. */
function placesWithin(reach: number, endsOnly: boolean, sources: number, targets: number, offset: Offset): Place[][] {
  return Array.from({ length: sources }, (_, source) => {
    const places: Place[] = [];
    for (let index = 0; index < targets; index++) {
      const distance = offset(source, sources, index, targets);
      if (endsOnly && Math.abs(distance) <= reach - 1) continue;
      if (Math.abs(distance) <= reach) places.push({ index, distanceSquared: distance * distance });
    }
    return places;
  });
}

/** The areas in `among` share a stream: each repeats the whole draw and keeps its own part. */
function picks({ among, count, band, inputs }: PickArbor, { source, target }: Layout, seed: number): Reach {
  const random = randomStream(seed, `${among.join(' ')} → ${target.name}`);
  const rows = Array.from({ length: unitsOf(source) }, (): number[] => []);
  const skipped = source.columns * Math.floor((source.rows * (1 - band)) / 2);
  for (let unit = 0; unit < unitsOf(target); unit++) {
    for (const area of shuffled(random, among).slice(0, count)) {
      for (let input = 0; input < inputs; input++) {
        const picked = skipped + below(random, rows.length - 2 * skipped);
        if (area === source.name) rows[picked].push(unit);
      }
    }
  }
  return (unit, targets) => {
    for (const picker of rows[unit]) targets.push(picker);
  };
}
