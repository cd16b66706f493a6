import { MOST_MOMENTS, WINDOW_S, type Bands } from './bands.js';
import { Cues, FAINTEST_AMPLITUDE, PITCH_TOLERANCE, type Detector } from './cues.js';

/** Lengths in moments, of half a millisecond: the pulse, the filter's blur of its edge, and the lull before it. */
const PULSE = 6;
const BLUR = 2;
const LULL = 36;
/**
 * What a pulse needs to be taken up, and then to be kept: its power over the lull before it, its power over the flanks
 * at that instant, and the most by which its power changes in a cycle. The flanks rule out clicks and consonants.
 */
const TO_FIND = { rise: 3.5, purity: 4, change: 2.5 };
const TO_KEEP = { rise: 2.5, purity: 2, change: 6 };
/** So short a sound gives its pitch only roughly. */
const PITCH_ERROR_HZ = 70;
/** In cycles. */
const EVIDENCE = { toHear: 4, most: 6 };
/** The rise at which an envelope's lead is trusted by half. */
const HALF_TRUSTED_RISE = 30;

const [POWER, SCORE, HEARD] = [0, 1, 2];

/**
 * Finds a pulse of the tone in each cycle, and takes its cues from the first wavefront, before any echo has come: the
 * precedence effect (Wallach, Newman and Rosenzweig 1949). The window is one period long, so it is read as a ring, and
 * the pulse may lie anywhere in it.
 */
export class PulsedTone implements Detector {
  readonly memory = new Float64Array(3);
  readonly cues = new Cues();
  /** Running totals of both ears' power, twice round the ring. */
  private readonly inBand = new Float64Array(2 * MOST_MOMENTS + 1);
  private readonly inFlanks = new Float64Array(2 * MOST_MOMENTS + 1);
  private readonly pulse = { rise: 0.5, power: 0.5 };

  constructor(private readonly bands: Bands) {}

  get heard(): boolean {
    return this.memory[HEARD] === 1;
  }

  listen(): boolean {
    const { memory, pulse, bands, cues } = this;
    if (bands.moments < 0.75 * WINDOW_S * bands.rateHz) return false;
    this.total();
    const start = this.findPulse();
    if (start < 0) return false;
    this.readPitch(start);
    if (Math.abs(cues.frequencyHz - bands.pitchHz) > PITCH_TOLERANCE * bands.pitchHz + PITCH_ERROR_HZ) return false;

    const { change } = this.heard ? TO_KEEP : TO_FIND;
    const follows = pulse.power <= change * memory[POWER] && memory[POWER] <= change * pulse.power;
    if (!follows && this.heard) return false;
    memory[SCORE] = follows ? Math.min(EVIDENCE.most, memory[SCORE] + 1) : 1;
    memory[POWER] = follows ? Math.sqrt(memory[POWER] * pulse.power) : pulse.power;
    if (memory[SCORE] >= EVIDENCE.toHear) memory[HEARD] = 1;
    this.readFront(start);
    return true;
  }

  miss(): void {
    const { memory } = this;
    memory[SCORE] = Math.max(0, memory[SCORE] - 1);
    if (memory[SCORE] === 0) memory.fill(0);
  }

  private total(): void {
    const { inBand, inFlanks } = this;
    const { centre, below, above, moments } = this.bands;
    for (let i = 0; i < moments; i++) {
      let band = 0;
      let lower = 0;
      let upper = 0;
      for (let at = 4 * i; at < 4 * i + 4; at++) {
        band += centre[at] * centre[at];
        lower += below[at] * below[at];
        upper += above[at] * above[at];
      }
      inBand[i + 1] = inBand[i] + band;
      inFlanks[i + 1] = inFlanks[i] + (lower + upper) / 2;
    }
    for (let i = 1; i <= moments; i++) {
      inBand[moments + i] = inBand[moments] + inBand[i];
      inFlanks[moments + i] = inFlanks[moments] + inFlanks[i];
    }
  }

  /** The first moment of the pulse that rises most steeply, or −1. It fills in `pulse`. */
  private findPulse(): number {
    const { inBand, inFlanks, pulse } = this;
    const needs = this.heard ? TO_KEEP : TO_FIND;
    let best = -1;
    pulse.rise = needs.rise;
    for (let start = LULL + BLUR; start < LULL + BLUR + this.bands.moments; start++) {
      const power = (inBand[start + PULSE] - inBand[start]) / PULSE;
      // The floor keeps the steepest place well defined after digital silence.
      const lull = (inBand[start - BLUR] - inBand[start - BLUR - LULL]) / LULL + power / 1000;
      if (power <= pulse.rise * lull || power < FAINTEST_AMPLITUDE * FAINTEST_AMPLITUDE) continue;
      if (PULSE * power < needs.purity * (inFlanks[start + PULSE] - inFlanks[start])) continue;
      best = start;
      pulse.rise = power / lull;
      pulse.power = power;
    }
    return best;
  }

  /** From how far the phase turns between one moment and the next. */
  private readPitch(start: number): void {
    const { centre, moments, rateHz, pitchHz } = this.bands;
    let re = 0;
    let im = 0;
    for (let i = start; i < start + PULSE; i++) {
      const now = 4 * (i % moments);
      if (now === 0) continue;
      for (let at = now; at < now + 4; at += 2) {
        re += centre[at] * centre[at - 4] + centre[at + 1] * centre[at - 3];
        im += centre[at + 1] * centre[at - 4] - centre[at] * centre[at - 3];
      }
    }
    const turns = Math.fround(Math.atan2(im, re)) / (2 * Math.PI);
    this.cues.frequencyHz = (turns + Math.round(pitchHz / rateHz - turns)) * rateHz;
  }

  private readFront(start: number): void {
    const { cues, pulse } = this;
    const { centre, moments, rateHz } = this.bands;
    let leftArea = 0;
    let rightArea = 0;
    let leftTop = 0;
    let rightTop = 0;
    cues.leftPower = cues.rightPower = cues.inPhase = cues.quadrature = 0;
    for (let i = -BLUR; i < PULSE - 1; i++) {
      const at = 4 * ((start + i) % moments);
      const left = centre[at] * centre[at] + centre[at + 1] * centre[at + 1];
      const right = centre[at + 2] * centre[at + 2] + centre[at + 3] * centre[at + 3];
      if (i < BLUR) {
        leftArea += Math.sqrt(left);
        rightArea += Math.sqrt(right);
      } else {
        leftTop += Math.sqrt(left) / (PULSE - 1 - BLUR);
        rightTop += Math.sqrt(right) / (PULSE - 1 - BLUR);
      }
      if (i < 0) continue;
      cues.leftPower += left / (PULSE - 1);
      cues.rightPower += right / (PULSE - 1);
      cues.inPhase += (centre[at] * centre[at + 2] + centre[at + 1] * centre[at + 3]) / (PULSE - 1);
      cues.quadrature += (centre[at + 1] * centre[at + 2] - centre[at] * centre[at + 3]) / (PULSE - 1);
    }
    // The area under a rising edge, over the height that it reaches, is the time since it rose, whatever the ear's gain.
    const leadS = leftTop > 0 && rightTop > 0 ? (leftArea / leftTop - rightArea / rightTop) / rateHz : 0;
    const leadRad = Math.max(-4 * Math.PI, Math.min(4 * Math.PI, 2 * Math.PI * cues.frequencyHz * leadS));
    cues.leadRad = (leadRad * pulse.rise) / (pulse.rise + HALF_TRUSTED_RISE);
  }
}
