import type { BrainState, StereoSound } from '../brain.js';
import { Ear } from '../senses/ear.js';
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
  hear(sound: StereoSound | undefined): void;
}

export function hearingFor(ear: 'binaural' | undefined, rates: MicRates): Hearing {
  return ear === 'binaural' ? binauralHearing(rates) : fixedLevelHearing(rates);
}

/** Whether the paper's ear, which needs a fixed level, responds. */
export function hearsTone({ frequencyHz, amplitude }: Pick<Ear, 'frequencyHz' | 'amplitude'>): boolean {
  return frequencyHz >= BAND_HZ.low && frequencyHz <= BAND_HZ.high && amplitude >= LEAST_AMPLITUDE;
}

/** s ← tanh(0.9 s + 0.1 a) */
function nextMicRate(rate: number, amplitude: number): number {
  const next = Math.tanh(0.9 * rate + 0.1 * (FULL_SCALE * amplitude));
  return next < FAINTEST_RATE ? 0 : next;
}

function fixedLevelHearing(rates: MicRates): Hearing {
  const mics = SIDES.map((side) => ({ side, ear: new Ear() }));
  return {
    state: {},
    hear(sound) {
      for (const { side, ear } of mics) {
        if (sound) ear.hear(sound[side], sound.sampleRateHz);
        rates[side][0] = nextMicRate(rates[side][0], hearsTone(ear) ? ear.amplitude : 0);
      }
    },
  };
}

/** Gives the Mic areas what the paper's ears would get in a room without echo. The far ear falls silent, as there. */
function binauralHearing({ left, right }: MicRates): Hearing {
  const ear = new BinauralEar(TONE_HZ);
  const inTurn = [left, right];
  return {
    state: ear.state,
    hear(sound) {
      ear.hear(sound);
      for (let i = 0; i < 2; i++) {
        const amplitude = ear.tone ? AMPLITUDE_AHEAD * (1 + (1 - 2 * i) * ear.leftward) : 0;
        inTurn[i][0] = nextMicRate(inTurn[i][0], amplitude >= LEAST_AMPLITUDE ? amplitude : 0);
      }
    },
  };
}
