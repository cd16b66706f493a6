import Fft from 'fft.js';
import type { StereoSound } from '../../brain.js';

/** It weighs the newest power of two of samples within the longest window. */
const WINDOW_S = { shortest: 0.016, longest: 0.086 };
const HUM_HZ = 300;

/** The spectra of the newest sound in both ears, under a Hann window. */
export class Spectra {
  /** For each ear, each bin's real and imaginary part. */
  ears: readonly Float64Array[] = [];
  /** Of both ears together. A sine wave in each gives about the square of its amplitude. */
  powers = new Float64Array(0);
  /** The sum of the powers above hum and rumble. */
  overHum = 0.5;
  binsPerHz = 0.5;
  private fft = new Fft(2);
  private window = new Float32Array(0);
  private input = new Float64Array(0);

  /** False if the sound is too short. */
  take({ left, right, sampleRateHz }: StereoSound): boolean {
    const available = Math.min(left.length, right.length, WINDOW_S.longest * sampleRateHz);
    if (!(available >= Math.max(4, WINDOW_S.shortest * sampleRateHz))) return false;
    const size = 1 << (31 - Math.clz32(available));
    if (size !== this.input.length) this.resize(size);
    const { input, window, powers } = this;
    powers.fill(0);
    for (let ear = 0; ear < 2; ear++) {
      const samples = ear === 0 ? left : right;
      const spectrum = this.ears[ear];
      for (let i = 0, first = samples.length - size; i < size; i++) input[i] = window[i] * samples[first + i];
      this.fft.realTransform(spectrum, input);
      for (let bin = 0; bin < powers.length; bin++) {
        powers[bin] += (spectrum[2 * bin] * spectrum[2 * bin] + spectrum[2 * bin + 1] * spectrum[2 * bin + 1]) / 2;
      }
    }
    this.binsPerHz = size / sampleRateHz;
    this.overHum = 0;
    for (let bin = Math.ceil(HUM_HZ * this.binsPerHz); bin < powers.length; bin++) this.overHum += powers[bin];
    return true;
  }

  private resize(size: number): void {
    this.fft = new Fft(size);
    // Single precision hides processors' differing sines.
    this.fft.table = this.fft.table.map(Math.fround);
    this.window = Float32Array.from({ length: size }, (_, i) => (4 * Math.sin((Math.PI * i) / size) ** 2) / size);
    this.input = new Float64Array(size);
    this.ears = [new Float64Array(2 * size), new Float64Array(2 * size)];
    this.powers = new Float64Array(size / 2);
  }
}
