import type { Bands } from './bands.js';
import type { Cues } from './cues.js';

/** The weight of each new cycle. Standing waves average out only as the robot moves, but a pulse needs no such wait. */
const PACE = { steady: 0.15, pulsed: 0.4, lead: 0.15, steadiness: 0.15 };
const LEVEL_WEIGHT = 1;
/** The lead that a baffle gives along with a contrast of 1. It is taken to go as the contrast's square. */
const SHADOW_LEAD_RAD = 6;
/** How much of the last cycle's lead is expected again. */
const CONTINUITY = 0.3;
/** The deviation of the true lead from the expected one. */
const DOUBT_RAD = 1.5;
/** The noise's balance is averaged over this many cycles. It starts as even, and is believed up to 4 dB. */
const BALANCE = { cycles: 600, priorCycles: 10, most: 0.43 };

const [CYCLES, CONTRAST, IN_PHASE, QUADRATURE, ENVELOPE_RAD, LEAD_RAD, LAST_RE, LAST_IM, STEADINESS] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8,
];
const [NOISE_CYCLES, NOISE_CONTRAST] = [9, 10];

/** Weighs the cues of phase and of loudness, without knowing what kind of microphones gave them. */
export class Side {
  readonly memory = new Float64Array(11);
  /** From −1, right, to 1, left. */
  leftward = 0;

  /** A room's noise reaches both ears about alike, so over time its contrast is that of their gains. */
  noteNoise({ centre, moments }: Bands): void {
    const { memory } = this;
    let left = 0;
    let right = 0;
    for (let at = 0; at < 4 * moments; at += 4) {
      left += centre[at] * centre[at] + centre[at + 1] * centre[at + 1];
      right += centre[at + 2] * centre[at + 2] + centre[at + 3] * centre[at + 3];
    }
    if (!(left > 0 && right > 0)) return;
    memory[NOISE_CYCLES] = Math.min(BALANCE.cycles, memory[NOISE_CYCLES] + 1);
    memory[NOISE_CONTRAST] +=
      ((left - right) / (left + right) - memory[NOISE_CONTRAST]) / (BALANCE.priorCycles + memory[NOISE_CYCLES]);
  }

  forget(): void {
    this.memory.fill(0, CYCLES, NOISE_CYCLES);
  }

  add(cues: Cues, pulsed: boolean): void {
    const { memory } = this;
    const balance = Math.max(-BALANCE.most, Math.min(BALANCE.most, memory[NOISE_CONTRAST]));
    const left = cues.leftPower * (1 - balance);
    const right = cues.rightPower * (1 + balance);
    if (!(left + right > 0)) return;
    const scale = (2 * Math.sqrt(1 - balance * balance)) / (left + right);
    const re = scale * cues.inPhase;
    const im = scale * cues.quadrature;

    const cycles = ++memory[CYCLES];
    const pace = Math.max(1 / cycles, pulsed ? PACE.pulsed : PACE.steady);
    memory[CONTRAST] += pace * ((left - right) / (left + right) - memory[CONTRAST]);
    memory[IN_PHASE] += pace * (re - memory[IN_PHASE]);
    memory[QUADRATURE] += pace * (im - memory[QUADRATURE]);
    memory[ENVELOPE_RAD] += Math.max(1 / cycles, PACE.lead) * (cues.leadRad - memory[ENVELOPE_RAD]);

    // Channels that share no clock have a new phase in every cycle, which means nothing.
    const lengths = Math.sqrt(
      (re * re + im * im) * (memory[LAST_RE] * memory[LAST_RE] + memory[LAST_IM] * memory[LAST_IM]),
    );
    const agreement = lengths > 0 ? (re * memory[LAST_RE] + im * memory[LAST_IM]) / lengths : 0;
    if (cycles > 1)
      memory[STEADINESS] += Math.max(1 / (cycles - 1), PACE.steadiness) * (agreement - memory[STEADINESS]);
    memory[LAST_RE] = re;
    memory[LAST_IM] = im;
  }

  /**
   * Capsules more than half a wave apart give a phase that may be a whole turn out. So each possible lead is weighed by
   * how well it fits the pulse's envelope, the shadow of a baffle and the last cycle's lead.
   */
  judge(): void {
    const { memory } = this;
    const contrast = memory[CONTRAST];
    const coherence = Math.sqrt(memory[IN_PHASE] * memory[IN_PHASE] + memory[QUADRATURE] * memory[QUADRATURE]);
    const phaseRad = Math.fround(Math.atan2(memory[QUADRATURE], memory[IN_PHASE]));
    const expectedRad =
      memory[ENVELOPE_RAD] +
      SHADOW_LEAD_RAD * contrast * Math.abs(contrast) +
      CONTINUITY * coherence * memory[LEAD_RAD];
    const nearest = Math.round((expectedRad - phaseRad) / (2 * Math.PI));
    let weights = 0;
    let byPhase = 0;
    let meanRad = 0;
    for (let turns = nearest - 1; turns <= nearest + 1; turns++) {
      const leadRad = phaseRad + 2 * Math.PI * turns;
      const misfit = (leadRad - expectedRad) / DOUBT_RAD;
      const weight = Math.fround(Math.exp((-misfit * misfit) / 2));
      weights += weight;
      byPhase += weight * Math.max(-1, Math.min(1, leadRad / 1.2));
      meanRad += weight * leadRad;
    }
    memory[LEAD_RAD] = Math.max(-1.5 * Math.PI, Math.min(1.5 * Math.PI, meanRad / weights));
    const trust = Math.max(0, Math.min(1, 2 * memory[STEADINESS] - 0.5));
    this.leftward = Math.max(-1, Math.min(1, LEVEL_WEIGHT * contrast + (trust * coherence * byPhase) / weights));
  }
}
