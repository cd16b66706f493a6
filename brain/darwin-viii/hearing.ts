import type { BrainState, StereoSound } from '../brain.js';
import { Ear } from '../senses/ear.js';
import { SIDES } from './anatomy.js';

/** Seth et al. (2004), Appendix B. */
const BAND_HZ = { low: 2900, high: 3500 };
const LEAST_AMPLITUDE = 0.4;
/** The paper gives amplitude no unit. A's voltage gate needs a rate of 0.64, which a range of 0 to 10 reaches. */
const FULL_SCALE = 10;
const FAINTEST_RATE = 0.01;

export function hearsTone({ frequencyHz, amplitude }: Pick<Ear, 'frequencyHz' | 'amplitude'>): boolean {
  return frequencyHz >= BAND_HZ.low && frequencyHz <= BAND_HZ.high && amplitude >= LEAST_AMPLITUDE;
}

/** s ← tanh(0.9 s + 0.1 a) */
export function nextMicRate(rate: number, ear: Ear): number {
  const next = Math.tanh(0.9 * rate + 0.1 * (hearsTone(ear) ? FULL_SCALE * ear.amplitude : 0));
  return next < FAINTEST_RATE ? 0 : next;
}

/** Sets the rates of the two Mic areas, once a cycle. */
export interface Hearing {
  /** All that it remembers besides those rates. */
  readonly state: BrainState['activity'];
  hear(sound: StereoSound | undefined): void;
}

export function hearingFor(_ear: 'binaural' | undefined, rates: Record<'left' | 'right', Float32Array>): Hearing {
  const mics = SIDES.map((side) => ({ side, ear: new Ear() }));
  return {
    state: {},
    hear(sound) {
      for (const { side, ear } of mics) {
        if (sound) ear.hear(sound[side], sound.sampleRateHz);
        rates[side][0] = nextMicRate(rates[side][0], ear);
      }
    },
  };
}
