import { MOST_MOMENTS, type Bands } from './bands.js';
import { Cues, FAINTEST_AMPLITUDE, PITCH_TOLERANCE, type Detector } from './cues.js';

/** Lengths in moments, of half a millisecond: the pulse, the filter's blur of its edge, and the lull before it. */
const PULSE = 6;
const BLUR = 2;
const LULL = 36;
/** The moments that give the cues, and those that give the envelope's lead. The floor's echo follows within 1 or 2 ms. */
const FRONT = 5;
const EDGE = 5;
const LEAST_SHIFT = 0.1;
/** The pattern of a pulse and its echoes is kept as this many segments, each as long as the pulse. */
const SEGMENTS = 25;
/**
 * What a pulse needs to be taken up, and then to be kept: its power over the lull before it, its power over the flanks
 * at that instant, the most by which its power changes in a cycle, and how well it and its echoes correlate with the
 * last few. The flanks rule out clicks and consonants, and the likeness rules out the flutter of narrow noise.
 */
const TO_FIND = { rise: 3.5, purity: 3, change: 2.5, likeness: 0.65 };
const TO_KEEP = { rise: 2.5, purity: 2, change: 6, likeness: 0.5 };
/** A pulse that is this like the last counts twice. */
const BEYOND_DOUBT_LIKENESS = 0.9;
/** So short a sound gives its pitch only roughly. */
const PITCH_ERROR_HZ = 70;
/** In cycles. */
const EVIDENCE = { toHear: 4, most: 6 };
/** The rise at which an envelope's lead is trusted by half. */
const HALF_TRUSTED_RISE = 60;

const [POWER, SCORE, HEARD, PATTERN] = [0, 1, 2, 3];

/**
 * Finds a pulse of the tone in each cycle, and takes its cues from the first wavefront, before any echo has come: the
 * precedence effect (Wallach, Newman and Rosenzweig 1949). The window is one period long, so it is read as a ring, and
 * the pulse may lie anywhere in it.
 */
export class PulsedTone implements Detector {
  readonly memory = new Float64Array(PATTERN + SEGMENTS);
  readonly cues = new Cues();
  /** Running totals of both ears' power, three times round the ring. */
  private readonly inBand = new Float64Array(3 * MOST_MOMENTS + 1);
  private readonly inFlanks = new Float64Array(3 * MOST_MOMENTS + 1);
  private readonly pulse = { rise: 0.5, power: 0.5, likeness: 0.5 };
  private readonly edge = new Float64Array(EDGE + 2);
  private readonly pattern = new Float64Array(SEGMENTS);

  constructor(private readonly bands: Bands) {}

  get heard(): boolean {
    return this.memory[HEARD] === 1;
  }

  listen(): boolean {
    const { memory, pulse, bands, cues } = this;
    if (!bands.whole) return false;
    this.total();
    const start = this.findPulse();
    if (start < 0) return false;
    this.readPitch(start);
    if (Math.abs(cues.frequencyHz - bands.pitchHz) > PITCH_TOLERANCE * bands.pitchHz + PITCH_ERROR_HZ) return false;

    this.compare(start);
    const { change, likeness } = this.heard ? TO_KEEP : TO_FIND;
    const follows =
      pulse.likeness >= likeness && pulse.power <= change * memory[POWER] && memory[POWER] <= change * pulse.power;
    if (!follows && this.heard) return false;
    memory[SCORE] = follows
      ? Math.min(EVIDENCE.most, memory[SCORE] + (pulse.likeness >= BEYOND_DOUBT_LIKENESS ? 2 : 1))
      : 1;
    memory[POWER] = follows ? Math.sqrt(memory[POWER] * pulse.power) : pulse.power;
    for (let i = 0; i < SEGMENTS; i++)
      memory[PATTERN + i] = follows ? (memory[PATTERN + i] + this.pattern[i]) / 2 : this.pattern[i];
    if (memory[SCORE] >= EVIDENCE.toHear) memory[HEARD] = 1;
    this.readFront(start);
    this.readLead(start);
    return true;
  }

  miss(): void {
    const { memory } = this;
    memory[SCORE] = this.heard ? memory[SCORE] - 1 : 0;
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
    for (let i = 1; i <= 2 * moments; i++) {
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

  /** Fills in `pattern` with what the band has over its flanks, and `pulse` with its likeness to the remembered one. */
  private compare(start: number): void {
    const { inBand, inFlanks, pattern, memory } = this;
    let mean = 0;
    for (let i = 0, at = start - LULL; i < SEGMENTS; i++, at += PULSE) {
      const excess = inBand[at + PULSE] - inBand[at] - (inFlanks[at + PULSE] - inFlanks[at]);
      // Clatter that is louder than the pulse must not outweigh it.
      pattern[i] = Math.max(0, Math.min(2, excess / (PULSE * this.pulse.power)));
      mean += pattern[i] / SEGMENTS;
    }
    let shared = 0;
    let now = 0;
    let before = 0;
    for (let i = 0; i < SEGMENTS; i++) {
      pattern[i] -= mean;
      shared += pattern[i] * memory[PATTERN + i];
      now += pattern[i] * pattern[i];
      before += memory[PATTERN + i] * memory[PATTERN + i];
    }
    this.pulse.likeness = now * before > 0 ? shared / Math.sqrt(now * before) : 0;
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
    const { cues } = this;
    const { centre, moments } = this.bands;
    cues.leftPower = cues.rightPower = cues.inPhase = cues.quadrature = 0;
    for (let i = start; i < start + FRONT; i++) {
      const at = 4 * (i % moments);
      cues.leftPower += (centre[at] * centre[at] + centre[at + 1] * centre[at + 1]) / FRONT;
      cues.rightPower += (centre[at + 2] * centre[at + 2] + centre[at + 3] * centre[at + 3]) / FRONT;
      cues.inPhase += (centre[at] * centre[at + 2] + centre[at + 1] * centre[at + 3]) / FRONT;
      cues.quadrature += (centre[at + 1] * centre[at + 2] - centre[at] * centre[at + 3]) / FRONT;
    }
  }

  /** An edge that comes sooner has its centroid earlier, whatever the ear's gain. */
  private readLead(start: number): void {
    const { cues, pulse, edge } = this;
    const { centre, moments, rateHz } = this.bands;
    let left = 0;
    let right = 0;
    let leftMoment = 0;
    let rightMoment = 0;
    for (let i = 0; i < EDGE + 2; i++) {
      const at = 4 * ((start - BLUR - 1 + i) % moments);
      const inLeft = Math.sqrt(centre[at] * centre[at] + centre[at + 1] * centre[at + 1]);
      const inRight = Math.sqrt(centre[at + 2] * centre[at + 2] + centre[at + 3] * centre[at + 3]);
      edge[i] = inLeft + inRight;
      if (i === 0 || i > EDGE) continue;
      left += inLeft;
      right += inRight;
      leftMoment += i * inLeft;
      rightMoment += i * inRight;
    }
    // How far the centroid moves back when the edge comes one moment sooner.
    const centroid = (leftMoment + rightMoment) / (left + right);
    let shift = 0;
    for (let i = 1; i <= EDGE; i++) shift += ((centroid - i) * (edge[i + 1] - edge[i - 1])) / 2 / (left + right);
    cues.leadRad = 0;
    if (!(left > 0 && right > 0)) return;
    const leadS = (rightMoment / right - leftMoment / left) / Math.max(LEAST_SHIFT, shift) / rateHz;
    const leadRad = Math.max(-4 * Math.PI, Math.min(4 * Math.PI, 2 * Math.PI * cues.frequencyHz * leadS));
    cues.leadRad = (leadRad * pulse.rise) / (pulse.rise + HALF_TRUSTED_RISE);
  }
}
