/**
 * A projection between two equal grids may have one fixed weight, and the same pattern of synapses about each unit: a
 * stencil. It is then delivered as a convolution, which gives the same bits in less time.
 */
import type { Call, Heap } from '../heap.js';
import type { Grid, Synapses } from '../wiring.js';
import type { RateArea, RateProjection } from './anatomy.js';
import type { Firing } from './learning.js';

/** The silent units on each side of a frame, and so the furthest that a stencil can reach. */
const MARGIN = 8;
/** A row must be whole vectors, and no more of them than a word has bits. */
const [LANES, MOST_COLUMNS] = [4, 256];

export interface Stencil {
  /** A list, as in brain/kernels/rate/stencil.ts, in the order of the sources' numbers. */
  readonly taps: Uint32Array;
  readonly reachRows: number;
  readonly reachColumns: number;
  /** It reaches the target's rows from the first, up to but not including the end. */
  readonly firstRow: number;
  readonly endRow: number;
}

/** A copy of an area's rates with a margin, from which all its stencils read, and the places in it where units fire. */
export interface Frame {
  readonly rates: Float32Array;
  readonly occupied: Uint32Array;
}

/** `wire` is the engine's own, so that the pattern is that of the stored synapses. */
export function stencilOf(
  { band: [first, end] = [0, 1], ...projection }: RateProjection,
  source: RateArea,
  target: RateArea,
  wire: (projection: RateProjection, areas: readonly RateArea[]) => Synapses,
): Stencil | undefined {
  const { arbor, chance, weights, plasticity } = projection;
  const { rows, columns } = target;
  const reach = Math.floor(
    arbor.shape === 'ring' ? arbor.outer : 'halfRows' in arbor ? Math.max(arbor.halfRows, arbor.halfColumns) : Infinity,
  );
  const alike = chance === 1 && weights[0] === weights[1] && !plasticity;
  const aligned = source.rows === rows && source.columns === columns && !(source.wraps && target.wraps);
  const fits = columns % LANES === 0 && columns <= MOST_COLUMNS && reach <= MARGIN;
  if (!alike || !aligned || !fits) return undefined;

  // The middle unit of the smallest grid that holds a whole arbor. Seen from a target, its pattern is turned about.
  const side = 2 * reach + 1;
  const small = [source, target].map((area) => ({ ...area, rows: side, columns: side }));
  const { starts, targets } = wire(projection, small);
  const middle = reach * side + reach;
  const sources = [...targets.subarray(starts[middle], starts[middle + 1])]
    .reverse()
    .map((unit) => ({ down: reach - Math.floor(unit / side), right: reach - (unit % side) }));
  const offsets = sources.map(({ down, right }) => 4 * ((MARGIN + down) * (columns + 2 * MARGIN) + MARGIN + right));
  return {
    taps: Uint32Array.of(offsets.length, ...offsets),
    reachRows: Math.max(0, ...sources.map(({ down }) => Math.abs(down))),
    reachColumns: Math.max(0, ...sources.map(({ right }) => Math.abs(right))),
    firstRow: Math.ceil(first * rows),
    endRow: Math.min(rows, Math.ceil(end * rows)),
  };
}

/** The heap that a stencil needs, with its source's frame and with room for padding. */
export function bytesOfStencil({ taps }: Stencil, { rows, columns }: Grid): number {
  return taps.byteLength + 4 * (rows + 2 * MARGIN) * (columns + 2 * MARGIN + 2) + 256;
}

export function copyStencilTo(heap: Heap, stencil: Stencil): Stencil {
  const taps = heap.indices(stencil.taps.length);
  taps.set(stencil.taps);
  return { ...stencil, taps };
}

export function frameFor(heap: Heap, { rows, columns }: Grid): Frame {
  const framedRows = rows + 2 * MARGIN;
  return { rates: heap.floats(framedRows * (columns + 2 * MARGIN)), occupied: heap.indices(2 * framedRows) };
}

/** It must follow each listing of the area's firing units. */
export function fillFrame(heap: Heap, { active, rates, rows, columns }: Firing & Grid, frame: Frame): Call {
  return heap.bind('fillFrame', active, rates, rows, columns, MARGIN, frame.rates, frame.occupied);
}

/** The first of the live `weights` stands for all, so a tract's gain holds here too. */
export function deliverByStencil(
  heap: Heap,
  { taps, reachRows, reachColumns, firstRow, endRow }: Stencil,
  { rates, occupied }: Frame,
  weights: Float32Array,
  { columns, input }: Grid & { readonly input: Float32Array },
): Call {
  // prettier-ignore
  return heap.bind(
    'deliverByStencil', rates, occupied, columns, MARGIN,
    taps, reachRows, reachColumns, firstRow, endRow, weights, input,
  );
}
