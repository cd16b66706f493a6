import type { StereoSound } from '../brain.js';
import type { Call } from '../engine/heap.js';
import { LEFT, oncePerSize, powerAt, powerOfTwoWithin, RIGHT, Transform } from './hearing/transform.js';

/** The longest stretch that an ear weighs at once. It uses the newest power of two of samples within it. */
export const EAR_WINDOW_S = 0.032;
const FEWEST_SAMPLES = 16;
/** Quieter than this, in RMS, there is no pitch to measure. */
const SILENCE = 1e-4;

/** What one microphone gave. */
export class Loudest {
  /** Without any constant offset. A full-scale sine wave has 0.707. */
  rms = 0;
  /** 0 in silence. */
  frequencyHz = 0;
  /** The peak amplitude of the tone at that frequency alone, from 0 to 1. */
  amplitude = 0;
}

/**
 * Measures each microphone's loudness and pitch. The papers' robots counted a comparator's crossings behind an analogue
 * filter. Raw samples carry hum and motor noise, so this takes the strongest line of the spectrum.
 */
export class Ears {
  readonly left = new Loudest();
  readonly right = new Loudest();

  hear({ left, right, sampleRateHz }: StereoSound): void {
    if (left.length === right.length) {
      const weighed = weigh(left, right, sampleRateHz);
      read(weighed, LEFT, this.left, sampleRateHz);
      read(weighed, RIGHT, this.right, sampleRateHz);
    } else {
      this.hearOne(left, sampleRateHz);
      read(weigh(right, right, sampleRateHz), RIGHT, this.right, sampleRateHz);
    }
  }

  /** Measures a single channel, into `left`. */
  hearOne(samples: Float32Array, sampleRateHz: number): Loudest {
    read(weigh(samples, samples, sampleRateHz), LEFT, this.left, sampleRateHz);
    return this.left;
  }
}

interface PeakFinder {
  readonly transform: Transform;
  readonly peaks: Uint32Array;
  readonly findPeaks: Call;
}

/** All the ears of a thread share these, since each reads its result at once. */
const finderFor = oncePerSize((size): PeakFinder => {
  const transform = new Transform(size);
  const peaks = transform.heap.indices(2);
  return { transform, peaks, findPeaks: transform.heap.bind('strongestBins', transform.spectrum, size / 2, peaks) };
});

/** Undefined if the sound is too short. */
function weigh(left: Float32Array, right: Float32Array, sampleRateHz: number): PeakFinder | undefined {
  const available = Math.min(left.length, EAR_WINDOW_S * sampleRateHz);
  if (!(available >= FEWEST_SAMPLES)) return undefined;
  const finder = finderFor(powerOfTwoWithin(available));
  const { transform, findPeaks } = finder;
  transform.take(left, right);
  transform.measure();
  transform.run();
  findPeaks();
  return finder;
}

/** Under a Hann window, a tone's neighbouring bins give its place and height exactly (Grandke 1983). */
function read(weighed: PeakFinder | undefined, ear: number, into: Loudest, sampleRateHz: number): void {
  into.rms = into.frequencyHz = into.amplitude = 0;
  if (!weighed) return;
  const { size, levels, spectrum } = weighed.transform;
  const energy = levels[2 + ear];
  if (!Number.isFinite(energy)) return;
  into.rms = Math.sqrt(energy / size);
  const peak = weighed.peaks[ear];
  if (into.rms < SILENCE || peak === 0) return;
  const peakPower = powerAt(spectrum, peak, ear);
  const lower = powerAt(spectrum, peak - 1, ear);
  const upper = powerAt(spectrum, peak + 1, ear);
  const ratio = Math.sqrt(Math.max(lower, upper) / peakPower);
  const shift = Math.max(0, (2 * ratio - 1) / (ratio + 1));
  into.frequencyHz = Math.fround(((peak + (upper > lower ? shift : -shift)) * sampleRateHz) / size);
  // Three bins hold all but 2% of a tone's power, and the window passes 3/8 of that.
  into.amplitude = Math.fround(Math.sqrt(((lower + peakPower + upper) * 32) / 3) / size);
}
