import { Ears } from '../../brain/senses/ear.js';
import { median } from '../../common/numbers.js';
import type { Sound } from '../../drivers/devices.js';
import { INSTRUCTIONS, SWEEP } from './instructions.js';
import { gather, Refusal, type Step, type RobotUnderTest } from './step.js';
import { amplitudesOf, opposed, startOf, toneIn, wiringBySweep, type Hearing, type Wiring } from './tone.js';

const LISTEN_MS = 2500;
/** With time for a late start and a slow hand. */
const SWEEP_MS = 1000 * SWEEP.seconds + 3000;
/** What each ear should get from the speaker ahead: well over the gate of an ear that needs a fixed level, with room to grow. */
const TONE_AMPLITUDE = 0.55;
/** The most that a calibration file holds. It brings a tone of −45 dBFS up to that level. */
const MOST_GAIN = 100;
const MOST_IMBALANCE = 8;
const CLIPPED_AMPLITUDE = 0.97;
const ONE_EAR = 'so left and right cannot be told apart';
const PLAY = 'Play tone-3200-pulsed.wav from `reentry props`';
const NO_TONE = `No 3.2 kHz tone stood out from the noise. ${PLAY}, louder or in a quieter room.`;
const OPPOSED = `The channels are out of phase, ${ONE_EAR}. Start straight ahead, or reverse one microphone's two wires.`;
const MOUNTING = 'Check that the microphones are side by side, 4 to 6 cm apart or with a baffle between.';

export const MICROPHONES: Step = {
  needs: 'microphones',
  async measure(robot) {
    await robot.ask(INSTRUCTIONS.quiet);
    const quiet = rmsOf(await record(robot, LISTEN_MS));
    await robot.ask(INSTRUCTIONS.toneAhead);
    const ahead = checkTwoEars(await record(robot, LISTEN_MS));
    const [first, second] = amplitudesOf(ahead.moments);
    await robot.ask(INSTRUCTIONS.toneLeft);
    const sweep = toneIn(await record(robot, SWEEP_MS)) ?? refuse(NO_TONE);
    const swapped = checkSweep(sweep, [first, second]) < 0;
    if (opposed(sweep)) refuse(OPPOSED);

    const balance = balanceOf(ahead, sweep, quiet);
    const secondGain = TONE_AMPLITUDE / Math.sqrt(((first / balance) ** 2 + second ** 2) / 2);
    const wanted = [secondGain / balance, secondGain];
    const shortfall = Math.max(1, Math.max(...wanted) / MOST_GAIN);
    const gains = wanted.map((gain) => Math.min(MOST_GAIN, gain / shortfall));
    const noiseRms = Math.min(1, Math.max(...quiet.map((rms, channel) => gains[channel] * rms)));

    const [leftGain, rightGain] = swapped ? [gains[1], gains[0]] : gains;
    const findings = [
      swapped && 'sides swapped',
      `gains ${leftGain.toFixed(2)} and ${rightGain.toFixed(2)}`,
      `noise floor ${noiseRms.toFixed(3)} RMS`,
      shortfall > 1 && 'too faint for an ear that needs a fixed level: raise the capture level with `alsamixer`',
    ];
    return {
      changes: { microphones: { swapped, leftGain, rightGain, noiseRms } },
      summary: findings.filter(Boolean).join('; '),
    };
  },
};

function checkSweep(sweep: Hearing, far: readonly number[]): Wiring {
  const wiring = wiringBySweep(sweep, far[0] ** 2 + far[1] ** 2);
  if (wiring) return wiring;
  const advice = sweep.pulsed
    ? 'Start near and in front, and move it smoothly.'
    : `${PLAY}, which echoes do not confuse.`;
  return refuse(`The tone did not go clearly round to one side, ${ONE_EAR}. ${advice} ${MOUNTING}`);
}

/** The first channel's sensitivity over the second's. */
function balanceOf(ahead: Hearing, sweep: Hearing, quiet: readonly number[]): number {
  // Echoes may spoil the first of these, a speaker off centre the second, and a noise on one side the third.
  const near = startOf(sweep);
  const levels = [amplitudesOf(ahead.moments), ...(Math.max(...near) < CLIPPED_AMPLITUDE ? [near] : []), quiet];
  return median(levels.map(([first, second]) => first / second).filter((ratio) => ratio > 0 && ratio < Infinity));
}

function checkTwoEars(sounds: readonly Sound[]): Hearing {
  if (sounds.every(({ left, right }) => !left.some(Boolean) && !right.some(Boolean)))
    refuse('Both channels are silent. Unmute the capture with `alsamixer`, and check microphones.device.');
  if (sounds.every(({ left, right }) => left.every((sample, i) => sample === right[i])))
    refuse(`The two channels are identical, ${ONE_EAR}. Use a stereo input: most USB sound cards record mono.`);
  const hearing = toneIn(sounds) ?? refuse(NO_TONE);
  const amplitudes = amplitudesOf(hearing.moments);
  const loudest = Math.max(...amplitudes);
  const deaf = amplitudes.findIndex((amplitude) => amplitude < loudest / MOST_IMBALANCE);
  if (deaf >= 0) {
    const name = deaf === 0 ? 'left' : 'right';
    const orEcho = hearing.pulsed ? '' : ' If both are sound, an echo cancelled the tone there: use the pulsed one.';
    refuse(`The ${name} channel is dead, ${ONE_EAR}. Check its microphone, and its level in \`alsamixer\`.${orEcho}`);
  }
  if (loudest > CLIPPED_AMPLITUDE) refuse('The tone clips. Lower the capture level with `alsamixer`.');
  return hearing;
}

function refuse(message: string): never {
  throw new Refusal(message);
}

async function record(robot: RobotUnderTest, durationMs: number): Promise<Sound[]> {
  const copy = (sound: Sound): Sound => ({ ...sound, left: sound.left.slice(), right: sound.right.slice() });
  const sounds = await gather(robot, durationMs, ({ sound }) => sound && copy(sound));
  return sounds.filter((sound) => sound !== undefined);
}

/** For the left channel, then the right. Medians, so that the click of the button does not count. */
function rmsOf(sounds: readonly Sound[]): number[] {
  const ears = new Ears();
  return (['left', 'right'] as const).map((channel) =>
    median(sounds.map((sound) => ears.hearOne(sound[channel], sound.sampleRateHz).rms)),
  );
}
