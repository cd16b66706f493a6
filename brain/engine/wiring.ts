// Saved brains hold their anatomy and seed, not their wiring. What this file makes of those must never change.
import { below, between, drawHits, randomStream, shuffled, type Random } from '../../common/random.js';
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
  const { starts, targets } =
    arbor.shape === 'pick' ? picks(arbor, layout, seed) : neighbours(projection, layout, random);
  return { starts, targets, weights: drawWeights(random, targets.length, ...projection.weights) };
}

function drawWeights(random: Random, count: number, low: number, high: number): Float32Array {
  const weights = new Float32Array(count);
  for (let i = 0; i < count; i++) weights[i] = between(random, low, high);
  return weights;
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

type Axons = Omit<Synapses, 'weights'>;

/** The target places that one source place reaches along one axis, in rising order, and the squares of their distances. */
interface Span {
  readonly places: Int32Array;
  readonly squares: Float64Array;
}

/** Each source unit in turn has one draw for each unit in its arbor but itself, row by row. */
function neighbours(
  { arbor, chance, band: [first, end] = [0, 1] }: Connectivity,
  { source, target, offset }: Layout,
  random: Random,
): Axons {
  const outer = arbor.shape === 'ring' ? arbor.outer : Infinity;
  const [halfRows, halfColumns] = 'halfRows' in arbor ? [arbor.halfRows, arbor.halfColumns] : [outer, outer];
  const sides = arbor.shape === 'flanks' ? arbor.sides : undefined;
  const inBand = (row: number): boolean => row >= first * target.rows && row < end * target.rows;
  const onSide = (column: number): boolean => arbor.shape !== (column < target.columns / 2 ? 'right' : 'left');
  const rows = spans(halfRows, sides === 'rows', source.rows, target.rows, offset, inBand);
  const columns = spans(halfColumns, sides === 'columns', source.columns, target.columns, offset, onSide);

  const drawer = new Drawer(random, chance, target.columns, longest(rows) * longest(columns));
  const starts = new Uint32Array(unitsOf(source) + 1);
  const arcsIn = arbor.shape === 'ring' ? arcsOfRing(columns, arbor.inner, outer) : undefined;
  const isOwn = source.name === target.name;
  let unit = 0;
  for (const down of rows) {
    const arcs = arcsIn?.(down);
    for (let column = 0; column < columns.length; column++) {
      if (arcs) drawer.inRing(down.places, arcs, column, isOwn ? unit : -1);
      else drawer.inBox(down.places, columns[column].places, isOwn ? unit : -1);
      starts[++unit] = drawer.count;
    }
  }
  return { starts, targets: drawer.targets.subarray(0, drawer.count) };
}

const longest = (some: readonly Span[]): number => some.reduce((most, { places }) => Math.max(most, places.length), 0);

/** A typed array's own `indexOf` costs more than a small arbor's draws. */
function indexIn(places: Int32Array, place: number): number {
  for (let i = 0; i < places.length; i++) if (places[i] === place) return i;
  return -1;
}

/** Draws one projection's targets, a source unit at a time. `self` is the unit to pass over, or −1. */
class Drawer {
  targets = new Uint16Array(4096);
  count = 0;
  private readonly hits: Uint32Array;
  private readonly candidates: Uint16Array;

  constructor(
    private readonly random: Random,
    private readonly chance: number,
    private readonly width: number,
    mostCandidates: number,
  ) {
    this.hits = new Uint32Array(mostCandidates);
    this.candidates = new Uint16Array(mostCandidates);
  }

  /** Most draws fail, so only those that hold are given a place. */
  inBox(rows: Int32Array, columns: Int32Array, self: number): void {
    const { hits, width } = this;
    const across = columns.length;
    const selfRow = self < 0 ? -1 : indexIn(rows, Math.floor(self / width));
    const selfColumn = selfRow < 0 ? -1 : indexIn(columns, self % width);
    const units = rows.length * across;
    const selfAt = selfColumn < 0 ? units : selfRow * across + selfColumn;
    const found = this.draw(selfColumn < 0 ? units : units - 1);
    const { targets, count } = this;
    for (let n = 0, row = 0, rowStart = 0; n < found; n++) {
      const at = hits[n] < selfAt ? hits[n] : hits[n] + 1;
      for (; at >= rowStart + across; rowStart += across) row++;
      targets[count + n] = rows[row] * width + columns[at - rowStart];
    }
    this.count += found;
  }

  inRing(rows: Int32Array, arcs: readonly Arcs[], column: number, self: number): void {
    const { hits, candidates, width } = this;
    let listed = 0;
    for (let row = 0; row < rows.length; row++) {
      const { starts, places } = arcs[row];
      for (let at = starts[column], end = starts[column + 1]; at < end; at++) {
        const unit = rows[row] * width + places[at];
        if (unit !== self) candidates[listed++] = unit;
      }
    }
    const found = this.draw(listed);
    const { targets, count } = this;
    for (let n = 0; n < found; n++) targets[count + n] = candidates[hits[n]];
    this.count += found;
  }

  /** Also makes room for the hits in `targets`. */
  private draw(candidates: number): number {
    const found = drawHits(this.random, candidates, this.chance, this.hits);
    if (this.count + found > this.targets.length) {
      const larger = new Uint16Array(2 * (this.count + found));
      larger.set(this.targets);
      this.targets = larger;
    }
    return found;
  }
}

/** One for each source place along an axis. */
function spans(
  reach: number,
  endsOnly: boolean,
  sources: number,
  targets: number,
  offset: Offset,
  isOpen: (place: number) => boolean,
): Span[] {
  const [places, squares] = [new Int32Array(targets), new Float64Array(targets)];
  return Array.from({ length: sources }, (_, source) => {
    let count = 0;
    for (let place = 0; place < targets; place++) {
      const distance = Math.abs(offset(source, sources, place, targets));
      if (distance > reach || (endsOnly && distance <= reach - 1) || !isOpen(place)) continue;
      places[count] = place;
      squares[count++] = distance * distance;
    }
    return { places: places.slice(0, count), squares: squares.slice(0, count) };
  });
}

/** The areas in `among` share a stream: each repeats the whole draw and keeps its own part. */
function picks({ among, count, band, inputs }: PickArbor, { source, target }: Layout, seed: number): Axons {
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
  const starts = new Uint32Array(rows.length + 1);
  rows.forEach(({ length }, unit) => (starts[unit + 1] = starts[unit] + length));
  const targets = new Uint16Array(starts[rows.length]);
  rows.forEach((pickers, unit) => targets.set(pickers, starts[unit]));
  return { starts, targets };
}

/** Where rings cross one target row. The ring of source column j has numbers `starts[j]` to `starts[j + 1]` of `places`. */
interface Arcs {
  readonly starts: Uint32Array;
  readonly places: Int32Array;
}

/** Gives the arcs in each row of a span. They depend only on the row's distance, so most are kept from the span before. */
function arcsOfRing(columns: readonly Span[], inner: number, outer: number): (down: Span) => Arcs[] {
  const arcsAt = (rowSquare: number): Arcs => {
    const starts = new Uint32Array(columns.length + 1);
    const found: number[] = [];
    columns.forEach(({ places, squares }, column) => {
      for (let i = 0; i < places.length; i++) {
        const square = rowSquare + squares[i];
        if (square >= inner * inner && square <= outer * outer) found.push(places[i]);
      }
      starts[column + 1] = found.length;
    });
    return { starts, places: new Int32Array(found) };
  };
  let kept = new Map<number, Arcs>();
  return ({ squares }) => {
    const before = kept;
    kept = new Map();
    return Array.from(squares, (square) => {
      const arcs = kept.get(square) ?? before.get(square) ?? arcsAt(square);
      kept.set(square, arcs);
      return arcs;
    });
  };
}
