import type { StereoSound } from '../brain.js';
import { Ears, type Loudest } from '../senses/ear.js';
import { BeepEar } from '../senses/hearing/beep-ear.js';

/** Krichmar and Edelman (2002), Appendix F. */
export const BAND_HZ = { low: 2900, high: 4200 };
const TUNING_WIDTH_HZ = 1000;
/** For a beep of any level: what each ear gets from straight ahead, and the share that the near one gains. */
const ADAPTED = { amplitude: 0.5, aside: 0.5 };

export function preferredHz(unit: number, units: number): number {
  return BAND_HZ.low + ((BAND_HZ.high - BAND_HZ.low) * unit) / (units - 1);
}

/** Turns each cycle's sound into the input of the two cochleae. */
export interface Cochleae {
  /** Live views of all that it remembers. */
  readonly state: Readonly<Record<string, Float64Array>>;
  hear(sound: StereoSound | undefined): void;
}

export function cochleaeFor(kind: 'fixed' | 'beep', left: Float32Array, right: Float32Array): Cochleae {
  return kind === 'beep' ? adaptive(left, right) : fixed(left, right);
}

function adaptive(left: Float32Array, right: Float32Array): Cochleae {
  const ear = new BeepEar(BAND_HZ);
  const tone = { frequencyHz: 0.5, amplitude: 0.5 };
  return {
    state: { beep: ear.memory },
    hear(sound) {
      ear.hear(sound);
      if (ear.beep.frequencyHz === 0) return;
      tone.frequencyHz = ear.beep.frequencyHz;
      tone.amplitude = ADAPTED.amplitude * (1 + ADAPTED.aside * ear.beep.leftward);
      drive(left, tone);
      tone.amplitude = 2 * ADAPTED.amplitude - tone.amplitude;
      drive(right, tone);
    },
  };
}

/** As in the paper, each cochlea gets its own microphone's strongest tone, at whatever level that has. */
function fixed(left: Float32Array, right: Float32Array): Cochleae {
  const ears = new Ears();
  return {
    state: {},
    hear(sound) {
      if (!sound) return;
      ears.hear(sound);
      drive(left, ears.left);
      drive(right, ears.right);
    },
  };
}

/** Each unit gets the tone's amplitude × cos²(π Δf / width). Single precision hides processors' differing cosines. */
function drive(input: Float32Array, { frequencyHz, amplitude }: Pick<Loudest, 'frequencyHz' | 'amplitude'>): void {
  for (let unit = 0; unit < input.length; unit++) {
    const away = (frequencyHz - preferredHz(unit, input.length)) / TUNING_WIDTH_HZ;
    const cosine = Math.abs(away) < 0.5 ? Math.cos(Math.PI * away) : 0;
    input[unit] = amplitude * cosine * cosine;
  }
}
