import type { StereoSound } from '../../brain.js';
import { oncePerSize, powerOfTwoWithin, Transform } from './transform.js';

/** It weighs the newest power of two of samples within the longest window. */
const WINDOW_S = { shortest: 0.016, longest: 0.086 };
const HUM_HZ = 300;

/** The spectra of the newest sound in both ears, under a Hann window. */
export class Spectra {
  /** Of each ear, as `Transform` lays it out. */
  spectrum: Float64Array = new Float64Array(0);
  /** Of both ears together. A sine wave in each gives about the square of its amplitude. */
  powers: Float64Array = new Float64Array(0);
  /** The sum of the powers above hum and rumble. */
  overHum = 0.5;
  binsPerHz = 0.5;
  private readonly stepsFor = oncePerSize((size) => {
    const transform = new Transform(size, { windowHeight: 4 / size, coarse: true });
    const { heap, spectrum } = transform;
    const powers = heap.doubles(size / 2);
    return { transform, powers, addPowers: heap.bind('addPowers', spectrum, size / 2, powers, 1 / 2) };
  });

  /** False if the sound is too short. */
  take({ left, right, sampleRateHz }: StereoSound): boolean {
    const available = Math.min(left.length, right.length, WINDOW_S.longest * sampleRateHz);
    if (!(available >= Math.max(4, WINDOW_S.shortest * sampleRateHz))) return false;
    const size = powerOfTwoWithin(available);
    const { transform, powers, addPowers } = this.stepsFor(size);
    transform.take(left, right);
    transform.run();
    addPowers();
    this.spectrum = transform.spectrum;
    this.powers = powers;
    this.binsPerHz = size / sampleRateHz;
    let overHum = 0;
    for (let bin = Math.ceil(HUM_HZ * this.binsPerHz); bin < powers.length; bin++) overHum += powers[bin];
    this.overHum = overHum;
    return true;
  }
}
