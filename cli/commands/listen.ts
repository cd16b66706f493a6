import type { StereoSound } from '../../brain/brain.js';
import { hearsTone, TONE_HZ } from '../../brain/darwin-viii/hearing.js';
import { EAR_WINDOW_S, Ears } from '../../brain/senses/ear.js';
import { WINDOW_S } from '../../brain/senses/hearing/bands.js';
import { BinauralEar } from '../../brain/senses/hearing/binaural-ear.js';
import { beeperAdvice, Beepers } from '../../calibration/doctor/beepers.js';
import { readWav, type Wav } from '../../drivers/sound/wav-file.js';
import { findingLines, printResult } from '../../common/process/terminal.js';

/** About 3° for capsules 4 cm apart, or 2.3 dB of loudness. */
const LEAST_SIDEWAYS = 0.1;

interface Verdict {
  /** A share of the cycles. */
  readonly heard: number;
  readonly side: 'left' | 'right' | null;
  readonly kind: BinauralEar['tone'];
}

interface Heard {
  readonly rms: number;
  readonly frequencyHz: number;
  readonly tone: boolean;
}

export async function listenCommand(path: string, flags: { readonly json?: boolean }): Promise<void> {
  const wav = await readWav(path);
  const { left, right, sampleRateHz } = wav;
  const sounds = windowsOf(wav);
  const { heard, side, kind } = cycleByCycle(sounds);
  const ears = { left: strongestMoment(left, sampleRateHz), right: strongestMoment(right, sampleRateHz) };
  const findings = Object.entries(ears).map(([label, { rms, frequencyHz, tone }]) => ({
    label,
    value: `RMS ${rms.toFixed(3)} at ${Math.round(frequencyHz)} Hz`,
    note: tone
      ? "enough for the paper's ear"
      : "too little for the paper's ear, which takes 2.9 to 3.5 kHz at 40% of full scale",
  }));
  const whence = side
    ? `on the ${side}`
    : wav.channels === 1
      ? 'from no side, as the file is mono'
      : 'from neither side';
  const verdict = kind
    ? `Darwin VIII hears a ${kind} tone in ${Math.round(100 * heard)}% of the cycles of ${path}, ${whence}.`
    : `Darwin VIII hears no tone in ${path}. It listens for 3.2 kHz, within 5%, that stands out from the noise.`;
  const beepersHz = beepersIn(sounds);
  const beeps =
    beepersHz.length > 0
      ? `\nDarwin VII hears beeps at ${beepersHz.join(' and ')} Hz. ${beeperAdvice(beepersHz) ?? ''}`
      : '';
  const text = `${verdict}${beeps.trimEnd()}\n\nThe strongest moment of each channel\n\n${findingLines(findings)}`;
  printResult(flags.json, { heard, side, beepersHz, ...ears }, text);
}

/** One for each cycle. A file that is shorter than one still gives one. */
function windowsOf({ left, right, sampleRateHz }: Wav): StereoSound[] {
  const length = Math.round(WINDOW_S * sampleRateHz);
  const cut = (samples: Float32Array, i: number): Float32Array => samples.subarray(i * length, (i + 1) * length);
  const count = Math.max(1, Math.floor(left.length / length));
  return Array.from({ length: count }, (_, i) => ({ sampleRateHz, left: cut(left, i), right: cut(right, i) }));
}

/** Gives the file to Darwin VIII's ear as a robot would. */
function cycleByCycle(sounds: readonly StereoSound[]): Verdict {
  const ear = new BinauralEar(TONE_HZ);
  const counts = { steady: 0, pulsed: 0 };
  let leftward = 0;
  for (const sound of sounds) {
    ear.hear(sound);
    if (ear.tone) counts[ear.tone]++;
    leftward += ear.leftward;
  }
  const heard = counts.steady + counts.pulsed;
  if (heard === 0) return { heard, side: null, kind: null };
  return {
    heard: heard / sounds.length,
    side: Math.abs(leftward / heard) < LEAST_SIDEWAYS ? null : leftward > 0 ? 'left' : 'right',
    kind: counts.pulsed > counts.steady ? 'pulsed' : 'steady',
  };
}

function beepersIn(sounds: readonly StereoSound[]): number[] {
  const beepers = new Beepers();
  for (const sound of sounds) beepers.add(sound);
  return beepers.pitchesHz();
}

/** The loudest moment that the paper's ear responds to, or else the loudest of all. */
function strongestMoment(samples: Float32Array, sampleRateHz: number): Heard {
  const ears = new Ears();
  const window = Math.ceil(EAR_WINDOW_S * sampleRateHz);
  let strongest: Heard = { rms: 0, frequencyHz: 0, tone: false };
  for (let end = Math.min(window, samples.length); end <= samples.length; end += window >> 1) {
    const ear = ears.hearOne(samples.subarray(0, end), sampleRateHz);
    const tone = hearsTone(ear);
    const stronger = tone === strongest.tone ? ear.rms > strongest.rms : tone;
    if (stronger) strongest = { rms: ear.rms, frequencyHz: ear.frequencyHz, tone };
  }
  return strongest;
}
