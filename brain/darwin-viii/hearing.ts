import { clamp } from '../../common/numbers.js';
import type { BrainState, Conditions, StereoSound } from '../brain.js';
import { Ears, type Loudest } from '../senses/ear.js';
import { BinauralEar } from '../senses/hearing/binaural-ear.js';
import { SIDES } from './anatomy.js';

export const TONE_HZ = 3200;
/** Seth et al. (2004), Appendix B. */
const BAND_HZ = { low: 2900, high: 3500 };
const LEAST_AMPLITUDE = 0.4;
/** The paper gives amplitude no unit. A's voltage gate needs a rate of 0.64, which a range of 0 to 10 reaches. */
const FULL_SCALE = 10;
const FAINTEST_RATE = 0.01;
/** What the binaural ear gives each Mic area for a tone straight ahead, however loud that is. */
const AMPLITUDE_AHEAD = 0.55;

type MicRates = Record<'left' | 'right', Float32Array>;

/** Sets the rates of the two Mic areas, once a cycle. */
export interface Hearing {
  /** All that it remembers besides those rates. */
  readonly state: BrainState['activity'];
  hear(sound: StereoSound | undefined, conditions: Conditions): void;
}

export function hearingFor(ear: 'fixed' | 'binaural', rates: MicRates): Hearing {
  return ear === 'binaural' ? binauralHearing(rates) : fixedLevelHearing(rates);
}

/** Whether the paper's ear, which needs a fixed level, responds. */
export function hearsTone({ frequencyHz, amplitude }: Pick<Loudest, 'frequencyHz' | 'amplitude'>): boolean {
  return frequencyHz >= BAND_HZ.low && frequencyHz <= BAND_HZ.high && amplitude >= LEAST_AMPLITUDE;
}

/** s ← tanh(0.9 s + 0.1 a). The amplitudes come in an array, since a number passed to a function may be boxed. */
function advance(rates: MicRates, amplitudes: Float64Array): void {
  for (let i = 0; i < SIDES.length; i++) {
    const rate = rates[SIDES[i]];
    const next = Math.tanh(0.9 * rate[0] + 0.1 * (amplitudes[i] >= LEAST_AMPLITUDE ? FULL_SCALE * amplitudes[i] : 0));
    rate[0] = next < FAINTEST_RATE ? 0 : next;
  }
}

/**
 * A teacher's key has no side, and nor has a tone in one microphone. While a protocol says where rewards lie, from −1 on
 * the right to 1 on the left, both are heard as the tone from there. A user's `reward` is heard so too, and without one
 * the ears are left alone.
 */
function placeReward(amplitudes: Float64Array, { rewarded, reward, rewardLeftward }: Conditions): void {
  if (typeof rewardLeftward !== 'number' || (typeof reward === 'number' && reward <= 0)) return;
  const ahead = rewarded || reward || amplitudes[0] + amplitudes[1] > 0 ? AMPLITUDE_AHEAD : 0;
  const leftward = clamp(rewardLeftward, -1, 1);
  amplitudes[0] = ahead * (1 + leftward);
  amplitudes[1] = ahead * (1 - leftward);
}

function fixedLevelHearing(rates: MicRates): Hearing {
  const ears = new Ears();
  const amplitudes = new Float64Array(SIDES.length);
  return {
    state: {},
    hear(sound, conditions) {
      if (sound) ears.hear(sound);
      amplitudes[0] = hearsTone(ears.left) ? ears.left.amplitude : 0;
      amplitudes[1] = hearsTone(ears.right) ? ears.right.amplitude : 0;
      placeReward(amplitudes, conditions);
      advance(rates, amplitudes);
    },
  };
}

/** Gives the Mic areas what the paper's ears would get in a room without echo. The far ear falls silent, as there. */
function binauralHearing(rates: MicRates): Hearing {
  const ear = new BinauralEar(TONE_HZ);
  const amplitudes = new Float64Array(SIDES.length);
  return {
    state: ear.state,
    hear(sound, conditions) {
      ear.hear(sound);
      const ahead = ear.tone ? AMPLITUDE_AHEAD : 0;
      amplitudes[0] = ahead * (1 + ear.leftward);
      amplitudes[1] = ahead * (1 - ear.leftward);
      placeReward(amplitudes, conditions);
      advance(rates, amplitudes);
    },
  };
}
