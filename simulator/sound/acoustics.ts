import { between, randomStream } from '../../common/random.js';

/** How one room, its speakers and the robot's microphones differ from others. */
export interface Acoustics {
  /** The time in which an echo falls by 60 dB. 0 is a room without echo. */
  readonly rt60S: number;
  /** The space behind the arena's walls, which are screens that sound passes: at −x, +x, −y and +y. */
  readonly marginsM: readonly [number, number, number, number];
  readonly ceilingM: number;
  /** The floor's share of amplitude: a carpet's is about 0.55, and a hard floor's nearly 1. */
  readonly floorReflection: number;
  readonly speakerHeightM: number;
  readonly earHeightM: number;
  /** The peak of a tone of amplitude 1, by its direct sound alone at 1 m. */
  readonly toneDbfs: number;
  /** The true pitch over the nominal one. */
  readonly detuning: number;
  /** How far under that tone the room's noise lies, by RMS. */
  readonly snrDb: number;
  /** How far under it the two motors lie, at 6 cm/s. */
  readonly motorSnrDb: number;
  readonly spacingM: number;
  /** What a capsule gains from its own side and loses from the other, in amplitude. Bare capsules have 0. */
  readonly shadow: number;
  readonly gainsDb: readonly [left: number, right: number];
}

/** The microphones are those of docs/robots/devices.md: two bare capsules, 4 to 6 cm apart. */
export function drawAcoustics(seed: number): Acoustics {
  const random = randomStream(seed, 'acoustics');
  const from = (low: number, high: number): number => between(random, low, high);
  return {
    rt60S: from(0.2, 0.6),
    marginsM: [from(0.1, 1), from(0.1, 1), from(0.1, 1), from(0.1, 1)],
    ceilingM: from(2.4, 3),
    floorReflection: from(0.55, 0.95),
    speakerHeightM: from(0.03, 0.15),
    earHeightM: 0.4,
    toneDbfs: from(-40, -10),
    detuning: from(0.95, 1.05),
    snrDb: from(5, 30),
    motorSnrDb: from(10, 25),
    spacingM: from(0.04, 0.06),
    shadow: 0,
    gainsDb: [from(-2, 2), from(-2, 2)],
  };
}
