/** What the body is doing, and what it senses, in plain words. */
import type { BodyView, Heard, Hearing } from '../../wire.js';

/** Shares of the top speed: a slower wheel is still, and two that differ by less of their sum go straight. */
const [STILL, STRAIGHT] = [0.01, 0.04];
/** Quieter sound has no pitch worth showing. */
export const AUDIBLE_RMS = 0.02;
/** The built-in brains listen for tones within this band. */
const TONES_HZ = { low: 2800, high: 4300 };
const SIDES = ['ahead', 'ahead left', 'left', 'behind left', 'behind', 'behind right', 'right', 'ahead right'];

export function motionInWords({ left, right }: BodyView['speeds']): string {
  const [forward, leftward] = [(left + right) / 2, (right - left) / 2];
  if (Math.abs(left) < STILL && Math.abs(right) < STILL) return 'Standing still';
  const side = leftward > 0 ? 'left' : 'right';
  if (Math.abs(forward) < Math.abs(leftward) / 3) return `Turning ${side} on the spot`;
  if (Math.abs(leftward) <= STRAIGHT * Math.abs(forward)) return forward > 0 ? 'Driving straight ahead' : 'Backing up';
  return `${forward > 0 ? 'Driving ahead' : 'Backing up'}, and turning ${side}`;
}

export function hearingInWords({ what, left, right }: Heard): string {
  if (what === 'nothing') return 'The brain hears nothing.';
  if (what === 'fading') return 'What the brain heard is fading.';
  if (what === 'reward') return 'The brain hears the reward as a tone.';
  return `The brain hears ${what === 'tone' ? 'the tone' : 'sound'}${left && right ? '' : ` on its ${left ? 'left' : 'right'}`}.`;
}

/** One microphone. It is never called quiet while the brain hears something through the pair. */
export function earInWords({ rms, frequencyHz }: Hearing, heard: Heard | null): string {
  const tone = heard?.what === 'tone';
  if (rms < AUDIBLE_RMS) return tone ? 'a faint tone' : heard?.what === 'sound' ? 'a faint sound' : 'quiet';
  if (tone && (frequencyHz < TONES_HZ.low || frequencyHz > TONES_HZ.high)) return 'a tone, under noise';
  return `${Math.round(frequencyHz)} Hz, ${Math.round(20 * Math.log10(rms))} dB`;
}

/** Only for the parts that are fitted. */
export function readingsInWords(body: BodyView): [name: string, reading: string][] {
  const { wheels, blocked, ring, ranges, sonar, floor, closure, beam, conductivity } = body;
  const power = (duty: number): string => `${Math.round(100 * Math.abs(duty))}%${duty <= -0.005 ? ' back' : ''}`;
  const rangesM = ranges.flatMap((range) => range?.metres ?? []);
  const senses = sonar !== null || rangesM.length > 0 || ring.some((ranger) => ranger !== null);
  const sides = SIDES.filter((_, i) => blocked[i]);
  const held = conductivity?.tripped ? 'a block that conducts' : beam?.tripped ? 'a block' : undefined;
  const rows = {
    Power: `left ${power(wheels.left)}, right ${power(wheels.right)}`,
    Way: sides.length > 0 ? `blocked ${sides.join(', ')}` : senses ? 'clear' : null,
    Nearest: rangesM.length === 0 ? null : `${Math.min(...rangesM).toFixed(2)} m`,
    Sonar: typeof sonar === 'number' ? `${sonar.toFixed(2)} m` : sonar,
    Floor: floor && (floor.tripped ? 'on the line' : 'no line'),
    Gripper: closure === null ? null : `${closure > 0.5 ? 'closed' : 'open'}${held ? `, with ${held}` : ''}`,
  };
  return Object.entries(rows).flatMap(([name, value]): [string, string][] => (value ? [[name, value]] : []));
}
