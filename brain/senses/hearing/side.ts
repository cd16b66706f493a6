import type { Bands } from './bands.js';
import { notePhaseStep, type Cues } from './cues.js';

/** The weight of each new cycle in a running mean. Standing waves average out only as the robot moves. */
const PACE = { steady: 0.15, pulsed: 0.3, envelope: 0.15, ripple: 0.05, slowContrast: 0.02 };
/** A tone whose power strays from its mean by more than this share is in standing waves. */
const RIPPLE_OF_ECHO = 0.15;
/** A contrast of loudness counts by its square, so that unequal gains count for little. */
const CONTRAST_WEIGHT = 1.5;
/** Over this range of contrast, 2.7 to 4.8 dB, it becomes certain that a baffle is at work, with a lead to match. */
const BAFFLE = { from: 0.3, to: 0.5, leadRad: 3 };
/** A lead of this much is wholly to one side. Capsules 4 cm apart give it at 30°. */
const FULL_LEAD_RAD = 1.2;
/** A phase is followed past half a turn while it moves by less than a step in a cycle, as far as 8 cm can take it. */
const FOLLOW = { stepRad: 0.6, mostRad: 5, weight: 0.7 };
/** The floor's echo can put a pulse's envelope out by a few radians. */
const ENVELOPE_WEIGHT = 0.7;
/** The deviation of the true lead from the expected one. */
const DOUBT_RAD = 1.5;
/** The noise's balance is averaged over this many cycles. It starts as even, and is believed up to 4 dB. */
const BALANCE = { cycles: 600, priorCycles: 10, most: 0.43 };

// Slots of `memory`. These are about the present tone, and are cleared when it ends.
const [CYCLES, POWER, CONTRAST, SLOW_CONTRAST, IN_PHASE, QUADRATURE] = [0, 1, 2, 3, 4, 5];
const [ENVELOPE_RAD, FOLLOWED_RAD] = [6, 7];
// These are about the room and the microphones, and are kept.
const [RIPPLE, NOISE_CYCLES, NOISE_CONTRAST, STEPS, STEADINESS] = [8, 9, 10, 11, 12];

/**
 * Weighs the cues of phase and of loudness, without knowing what kind of microphones gave them. A contrast is the left
 * ear's power less the right's, over their sum.
 */
export class Side {
  readonly memory = new Float64Array(13);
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

  forgetTone(): void {
    this.memory.fill(0, CYCLES, RIPPLE);
  }

  add(cues: Cues, pulsed: boolean): void {
    const { memory } = this;
    const balance = Math.max(-BALANCE.most, Math.min(BALANCE.most, memory[NOISE_CONTRAST]));
    const left = cues.leftPower * (1 - balance);
    const right = cues.rightPower * (1 + balance);
    const power = left + right;
    if (!(power > 0)) return;
    const scale = (2 * Math.sqrt(1 - balance * balance)) / power;

    const cycles = ++memory[CYCLES];
    const pace = Math.max(1 / cycles, pulsed ? PACE.pulsed : PACE.steady);
    memory[CONTRAST] += pace * ((left - right) / power - memory[CONTRAST]);
    memory[IN_PHASE] += pace * (scale * cues.inPhase - memory[IN_PHASE]);
    memory[QUADRATURE] += pace * (scale * cues.quadrature - memory[QUADRATURE]);
    memory[ENVELOPE_RAD] += Math.max(1 / cycles, PACE.envelope) * (cues.leadRad - memory[ENVELOPE_RAD]);
    memory[POWER] += Math.max(1 / cycles, PACE.ripple) * (power - memory[POWER]);
    memory[SLOW_CONTRAST] += PACE.slowContrast * ((left - right) / power - memory[SLOW_CONTRAST]);
    const ripple = pulsed ? 0 : Math.min(1, Math.abs(power - memory[POWER]) / memory[POWER]);
    memory[RIPPLE] += PACE.ripple * (ripple - memory[RIPPLE]);
    this.followPhase(cues);
  }

  /**
   * Capsules more than half a wave apart give a phase that may be a whole turn out: at 3.2 kHz and 8 cm, from 42°
   * aside. So each possible lead is weighed by how well it fits the shadow of a baffle, and a pulse's envelope or the
   * way that a steady tone's phase came.
   */
  judge(pulsed: boolean): void {
    const { memory } = this;
    // Standing waves make either ear the louder by chance, so among them only a lasting contrast counts.
    const echo = (memory[RIPPLE] * memory[RIPPLE]) / (RIPPLE_OF_ECHO * RIPPLE_OF_ECHO);
    const calm = 1 / (1 + echo * echo);
    const contrast = calm * memory[CONTRAST] + (1 - calm) * memory[SLOW_CONTRAST];
    const baffled = Math.max(0, Math.min(1, (Math.abs(contrast) - BAFFLE.from) / (BAFFLE.to - BAFFLE.from)));
    const wrapped = !pulsed && Math.abs(memory[FOLLOWED_RAD]) > Math.PI - FOLLOW.stepRad;
    const expectedRad =
      BAFFLE.leadRad * baffled * Math.sign(contrast) +
      ENVELOPE_WEIGHT * memory[ENVELOPE_RAD] +
      (wrapped ? FOLLOW.weight * calm * memory[FOLLOWED_RAD] : 0);

    const phaseRad = Math.fround(Math.atan2(memory[QUADRATURE], memory[IN_PHASE]));
    const nearest = Math.round((expectedRad - phaseRad) / (2 * Math.PI));
    let weights = 0;
    let byPhase = 0;
    for (let turns = nearest - 1; turns <= nearest + 1; turns++) {
      const leadRad = phaseRad + 2 * Math.PI * turns;
      const misfit = (leadRad - expectedRad) / DOUBT_RAD;
      const weight = Math.fround(Math.exp((-misfit * misfit) / 2));
      weights += weight;
      byPhase += weight * Math.max(-1, Math.min(1, leadRad / FULL_LEAD_RAD));
    }
    const coherence = Math.sqrt(memory[IN_PHASE] * memory[IN_PHASE] + memory[QUADRATURE] * memory[QUADRATURE]);
    const trust = coherence * Math.max(0, Math.min(1, 2 * memory[STEADINESS] - 0.5));
    // Round a baffle, a steady tone's phase may be several turns out.
    const phaseWeight = pulsed ? trust : trust * (1 - baffled);
    const leftward = CONTRAST_WEIGHT * contrast * Math.abs(contrast) + (phaseWeight * byPhase) / weights;
    this.leftward = Math.max(-1, Math.min(1, leftward));
  }

  /** Also finds how steady the phase is. One that is new in every cycle, as in the ideal room, means nothing. */
  private followPhase({ inPhase, quadrature }: Cues): void {
    const { memory } = this;
    const phaseRad = Math.fround(Math.atan2(quadrature, inPhase));
    const turnedRad = phaseRad - memory[FOLLOWED_RAD];
    const stepRad = turnedRad - 2 * Math.PI * Math.round(turnedRad / (2 * Math.PI));
    const followedRad = memory[FOLLOWED_RAD] + stepRad;
    const smooth = Math.abs(stepRad) < FOLLOW.stepRad && Math.abs(followedRad) < FOLLOW.mostRad;
    memory[FOLLOWED_RAD] = smooth ? followedRad : phaseRad;
    if (memory[CYCLES] > 1) notePhaseStep(memory, STEPS, stepRad);
  }
}
