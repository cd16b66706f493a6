import type { StereoSound } from '../../brain.js';
import { Heap, type Call } from '../../engine/heap.js';

/** The most that the ear weighs at once, and the period of a pulsed tone. */
export const WINDOW_S = 0.1;
const SHORTEST_WINDOW_S = 0.02;
const SHORTEST_RING_S = 0.08;
/** A Blackman window of this length passes 690 Hz, and nothing from 1,200 Hz off its centre. */
const FILTER_S = 0.0025;
const HIGHEST_BAND_RATE_HZ = 2000;
export const MOST_MOMENTS = WINDOW_S * HIGHEST_BAND_RATE_HZ;
const FLANK_OFFSET_HZ = 1000;
/** Between a band's centre and half the sample rate. */
const HEADROOM_HZ = 600;
const HIGHEST_RATE_HZ = 768_000;
const MOST_SAMPLES = WINDOW_S * HIGHEST_RATE_HZ;
const MOST_TAPS = FILTER_S * HIGHEST_RATE_HZ;
const ROOM_FOR_DETECTORS_BYTES = 1 << 15;

/**
 * The newest sound in three bands: one at a pitch, and a flank on each side. A band has four numbers for each moment,
 * half a millisecond apart at any sample rate: the left ear's complex amplitude, then the right's.
 */
export class Bands {
  /** Kernels that read the bands work in the same heap. */
  readonly heap = new Heap(4 * (2 * MOST_SAMPLES + 8 * MOST_TAPS + 16 * MOST_MOMENTS) + ROOM_FOR_DETECTORS_BYTES);
  readonly centre = this.heap.floats(4 * MOST_MOMENTS);
  readonly below = this.heap.floats(4 * MOST_MOMENTS);
  readonly above = this.heap.floats(4 * MOST_MOMENTS);
  /** Each ear's mean power at all pitches above hum and rumble, which end at about 200 Hz. */
  readonly power = this.heap.floats(2);
  moments = 0;
  /** Whether the sound was about a window long. If so, the last moments join its end to its start, as a ring. */
  whole = false;
  /** Moments a second. */
  rateHz = HIGHEST_BAND_RATE_HZ;
  private readonly left = this.heap.floats(MOST_SAMPLES + MOST_TAPS);
  private readonly right = this.heap.floats(MOST_SAMPLES + MOST_TAPS);
  private readonly filters = [this.centre, this.below, this.above].map((into) => ({
    into,
    real: this.heap.floats(MOST_TAPS),
    imaginary: this.heap.floats(MOST_TAPS),
  }));
  private calls: Call[] = [];
  private sampleRateHz = 0;
  private samples = 0;
  private taps = 0;

  constructor(readonly pitchHz: number) {}

  /** False if there is nothing to weigh. */
  take({ left, right, sampleRateHz }: StereoSound): boolean {
    if (!(sampleRateHz >= 2 * (this.pitchHz + HEADROOM_HZ) && sampleRateHz <= HIGHEST_RATE_HZ)) return false;
    const samples = Math.min(left.length, right.length, Math.round(WINDOW_S * sampleRateHz));
    if (samples < SHORTEST_WINDOW_S * sampleRateHz) return false;
    if (samples !== this.samples || sampleRateHz !== this.sampleRateHz) this.tune(samples, sampleRateHz);
    copyNewest(left, samples, this.left);
    copyNewest(right, samples, this.right);
    this.left.copyWithin(samples, 0, this.taps);
    this.right.copyWithin(samples, 0, this.taps);
    for (let i = 0; i < this.calls.length; i++) this.calls[i]();
    const power = this.power[0] + this.power[1];
    return power > 0 && power < Infinity;
  }

  private tune(samples: number, sampleRateHz: number): void {
    const { heap, left, right, power, pitchHz } = this;
    const taps = 4 * Math.round((FILTER_S * sampleRateHz) / 4);
    const step = Math.ceil(sampleRateHz / HIGHEST_BAND_RATE_HZ);
    this.samples = samples;
    this.sampleRateHz = sampleRateHz;
    this.rateHz = sampleRateHz / step;
    this.taps = taps;
    this.whole = samples >= SHORTEST_RING_S * sampleRateHz;
    this.moments = Math.floor((this.whole ? samples : samples - taps) / step);

    const aboveFits = 2 * (pitchHz + FLANK_OFFSET_HZ + HEADROOM_HZ) <= sampleRateHz;
    const centresHz = [pitchHz, pitchHz - FLANK_OFFSET_HZ, pitchHz + (aboveFits ? 1 : -1) * FLANK_OFFSET_HZ];
    this.calls = this.filters.map(({ into, real, imaginary }, band) => {
      for (let tap = 0; tap < taps; tap++) {
        const alongRad = (2 * Math.PI * (tap + 0.5)) / taps;
        const blackman = 0.42 - 0.5 * Math.cos(alongRad) + 0.08 * Math.cos(2 * alongRad);
        // Scaled so that a sine wave gives its own amplitude.
        const weight = Math.fround((2 * blackman) / (0.42 * taps));
        const angleRad = (2 * Math.PI * centresHz[band] * tap) / sampleRateHz;
        real[tap] = weight * Math.fround(Math.cos(angleRad));
        imaginary[tap] = -weight * Math.fround(Math.sin(angleRad));
      }
      return heap.bind('filterBand', left, right, real, imaginary, taps, step, this.moments, into);
    });
    [left, right].forEach((channel, ear) =>
      this.calls.push(heap.bind('blockVariance', channel, taps, Math.floor(samples / taps), power.subarray(ear))),
    );
  }
}

function copyNewest(from: Float32Array, samples: number, into: Float32Array): void {
  if (from.length === samples) into.set(from);
  else for (let i = 0, first = from.length - samples; i < samples; i++) into[i] = from[first + i];
}
