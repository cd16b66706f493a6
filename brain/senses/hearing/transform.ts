import { Heap, type Call } from '../../engine/heap.js';
import type { Cues } from './cues.js';

export const [LEFT, RIGHT] = [0, 1];
/** A sound of up to this many times a transform's size is copied whole, which is faster than picking its end. */
const MOST_COPIED = 8;

/**
 * Fourier transforms of both ears' newest samples, under a Hann window. `coarse` rounds the sines to single precision,
 * which hides processors' differences.
 */
export class Transform {
  readonly heap: Heap;
  /** Bins 0 to size ÷ 2. */
  readonly spectrum: Float64Array;
  /** After `measure`: each ear's mean, which `run` then takes away, and each ear's sum of squares about it. */
  readonly levels: Float64Array;
  readonly measure: Call;
  readonly run: Call;
  private readonly left: Float32Array;
  private readonly right: Float32Array;

  constructor(
    readonly size: number,
    { windowHeight = 1, coarse = false } = {},
  ) {
    // The 64 bytes hold a sample's bin, window and tables, and what a caller makes of the spectrum.
    const heap = (this.heap = new Heap((8 * MOST_COPIED + 64) * size));
    this.left = heap.floats(MOST_COPIED * size);
    this.right = heap.floats(MOST_COPIED * size);
    this.spectrum = heap.doubles(4 * size);
    this.levels = heap.doubles(4);
    const window = heap.floats(size);
    for (let i = 0; i < size; i++) window[i] = windowHeight * Math.sin((Math.PI * i) / size) ** 2;
    const newest = [this.left.subarray(-size), this.right.subarray(-size)];
    this.measure = heap.bind('measureLevels', ...newest, size, this.levels);
    this.run = heap.bind(
      'transformReal',
      ...newest,
      this.levels,
      window,
      size,
      ...tablesFor(heap, size, coarse),
      this.spectrum,
    );
  }

  /** Each must have `size` samples or more. */
  take(left: Float32Array, right: Float32Array): void {
    this.copyEnd(left, this.left);
    this.copyEnd(right, this.right);
  }

  private copyEnd(from: Float32Array, into: Float32Array): void {
    if (from.length <= into.length) into.set(from, into.length - from.length);
    else for (let back = 1; back <= this.size; back++) into[into.length - back] = from[from.length - back];
  }
}

/** A transform's memory takes 10 GB of address space, so a sound whose length varies must not make one in each cycle. */
export function oncePerSize<T>(make: (size: number) => T): (size: number) => T {
  const made = new Map<number, T>();
  return (size) => {
    const kept = made.get(size) ?? make(size);
    made.set(size, kept);
    return kept;
  };
}

/** What brain/kernels/senses/fourier.ts calls `starts` and `turns`. The starts count with their base-4 digits reversed. */
export function tablesFor(heap: Heap, size: number, coarse: boolean): [Uint32Array, Float64Array] {
  const digits = (30 - Math.clz32(size)) >> 1;
  const starts = heap.indices(1 << (2 * digits));
  for (let n = 1; n < starts.length; n++) starts[n] = (starts[n >> 2] >> 2) | ((n & 3) << (2 * digits - 2));
  const turns = heap.doubles(2 * size);
  for (let k = 0; k < size; k++) {
    turns[2 * k] = Math.cos((2 * Math.PI * k) / size);
    turns[2 * k + 1] = -Math.sin((2 * Math.PI * k) / size);
  }
  if (coarse) turns.set(Float32Array.from(turns));
  return [starts, turns];
}

export const powerOfTwoWithin = (samples: number): number => 1 << (31 - Math.clz32(samples));

/** A spectrum has four numbers for each bin: the left ear's real part, the right's, and then their imaginary parts. */
export function powerAt(spectrum: Float64Array, bin: number, ear: number): number {
  const at = 4 * bin + ear;
  return spectrum[at] * spectrum[at] + spectrum[at + 2] * spectrum[at + 2];
}

/** Fills in all that one bin tells of a tone's side. */
export function compareEars(spectrum: Float64Array, bin: number, cues: Cues): void {
  const at = 4 * bin;
  cues.leftPower = powerAt(spectrum, bin, LEFT);
  cues.rightPower = powerAt(spectrum, bin, RIGHT);
  cues.inPhase = spectrum[at] * spectrum[at + 1] + spectrum[at + 2] * spectrum[at + 3];
  cues.quadrature = spectrum[at + 2] * spectrum[at + 1] - spectrum[at] * spectrum[at + 3];
}

/** How many bins above its strongest bin a tone lies. The fourth root of a Hann window's line is nearly a parabola. */
export function peakShift(powerBelow: number, peakPower: number, powerAbove: number): number {
  const lower = Math.sqrt(Math.sqrt(powerBelow / peakPower));
  const upper = Math.sqrt(Math.sqrt(powerAbove / peakPower));
  return (upper - lower) / (2 * (2 - lower - upper));
}
