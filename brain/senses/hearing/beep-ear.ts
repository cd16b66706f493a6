import type { StereoSound } from '../../brain.js';
import { Cues, FAINTEST_AMPLITUDE, notePhaseStep } from './cues.js';
import { Spectra } from './spectra.js';
import { compareEars, peakShift } from './transform.js';

/** In bins: where the noise beside a line is measured. A Hann window's line ends at 2. */
const BESIDE = { from: 3, to: 12 };
/**
 * What a line needs to be taken up, and then to be kept: its power over the noise beside it, and its share of all the
 * sound above the hum. The share rules out the harmonics of motors and voices.
 */
const TO_FIND = { prominence: 40, share: 0.12 };
const TO_KEEP = { prominence: 12, share: 0.02 };
/** A line with this share is heard at once. Any other must keep its pitch for two cycles. */
const BEYOND_DOUBT_SHARE = 0.7;
const MOST_DRIFT_HZ = 20;
/** A lead of this much is wholly to one side. Capsules 5 cm apart give it at 30°. */
const FULL_LEAD_RAD = 1.7;

const [PITCH_HZ, HEARD, LEAD_RAD, STEPS, STEADINESS] = [0, 1, 2, 3, 4];

/** Finds a steady beep of any pitch within a band, at any level, against the noise beside it. */
export class BeepEar {
  /** All that it remembers from one cycle to the next. */
  readonly memory = new Float64Array(5);
  /** `frequencyHz` is 0 while it hears none. `leftward` runs from −1, right, to 1, left. */
  readonly beep = { frequencyHz: 0.5, leftward: 0.5 };
  private readonly line = { bin: 0, frequencyHz: 0.5, prominence: 0.5, share: 0.5 };
  private readonly cues = new Cues();
  private readonly spectra = new Spectra();

  constructor(private readonly bandHz: { readonly low: number; readonly high: number }) {}

  /** Takes one cycle's newest sound. It need not follow on from the last. */
  hear(sound: StereoSound | undefined): void {
    const { memory, line, beep } = this;
    const found = sound !== undefined && this.findLine(sound);
    const follows = found && Math.abs(line.frequencyHz - memory[PITCH_HZ]) <= MOST_DRIFT_HZ;
    const kept = follows && memory[HEARD] === 1;
    const needs = kept ? TO_KEEP : TO_FIND;
    const clear = found && line.prominence >= needs.prominence && line.share >= needs.share;
    const heard = clear && (follows || line.share >= BEYOND_DOUBT_SHARE);
    memory[PITCH_HZ] = clear ? line.frequencyHz : 0;
    memory[HEARD] = heard ? 1 : 0;
    beep.frequencyHz = heard ? line.frequencyHz : 0;
    beep.leftward = 0;
    if (heard) this.judgeSide(kept);
  }

  /** Fills in `line` with the band's strongest, if there is one. */
  private findLine(sound: StereoSound): boolean {
    const { line, bandHz } = this;
    if (!(sound.sampleRateHz > 2 * bandHz.low) || !this.spectra.take(sound)) return false;
    const { powers, binsPerHz, overHum } = this.spectra;
    const last = Math.min(powers.length - 2, Math.floor(bandHz.high * binsPerHz));
    let bin = Math.ceil(bandHz.low * binsPerHz);
    for (let other = bin + 1; other <= last; other++) if (powers[other] > powers[bin]) bin = other;
    const peak = powers[bin];
    if (!(peak >= FAINTEST_AMPLITUDE * FAINTEST_AMPLITUDE && peak > powers[bin - 1] && peak >= powers[bin + 1]))
      return false;

    let below = 0;
    let above = 0;
    for (let away = BESIDE.from; away <= BESIDE.to; away++) {
      below += powers[bin - away];
      above += powers[Math.min(powers.length - 1, bin + away)];
    }
    line.bin = bin;
    line.frequencyHz = Math.fround((bin + peakShift(powers[bin - 1], peak, powers[bin + 1])) / binsPerHz);
    line.prominence = (2 * (BESIDE.to - BESIDE.from + 1) * peak) / (below + above);
    line.share = (powers[bin - 1] + peak + powers[bin + 1]) / overHum;
    return true;
  }

  /** From phase, unless that is new in every cycle, as in the ideal room. Then it is from loudness. */
  private judgeSide(goesOn: boolean): void {
    const { memory, cues } = this;
    compareEars(this.spectra.spectrum, this.line.bin, cues);
    const leadRad = Math.fround(Math.atan2(cues.quadrature, cues.inPhase));
    if (goesOn) notePhaseStep(memory, STEPS, leadRad - memory[LEAD_RAD]);
    memory[LEAD_RAD] = leadRad;
    const leftAmplitude = Math.sqrt(cues.leftPower);
    const rightAmplitude = Math.sqrt(cues.rightPower);
    const trust = Math.max(0, Math.min(1, 3 * memory[STEADINESS] - 1));
    const byPhase = Math.max(-1, Math.min(1, leadRad / FULL_LEAD_RAD));
    const byLoudness = (leftAmplitude - rightAmplitude) / (leftAmplitude + rightAmplitude);
    this.beep.leftward = trust * byPhase + (1 - trust) * byLoudness;
  }
}
