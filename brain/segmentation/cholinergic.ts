/** Figure 2's acetylcholine population, and equation 2.3. */
import { uniform, type Random } from '../../common/random.js';
import { SIDE } from './anatomy.js';
import { attenuate, SLOTS, type ModuleWiring } from './wiring.js';

export const CHOLINERGIC_UNITS = SIDE * SIDE;

/**
 * For how many steps a spike acts on its targets. In equation 2.3 it is one. That spike takes A to 0, so the level then sets
 * how often far synapses count, and not how far the dendrite reaches.
 */
export const LASTING_STEPS = { spikes: 1, lasting: 50 };

/**
 * Each unit serves the excitatory and the GABA-A unit at its own place. The paper gives these units no dynamics, so
 * each spikes at random, with the module's level as its chance. A target's A follows from its own unit's recent spikes
 * in the step when a signal arrives, so signals wait here unweighted until then.
 */
export class CholinergicPopulation {
  /** By unit: its spikes in the last `lastingSteps`. */
  readonly recentSpikes = new Uint8Array(CHOLINERGIC_UNITS);
  /** The spikes of those steps, in a circular buffer. */
  private readonly history: Uint8Array;
  private oldest = 0;
  /** W exp(−A D), by the count of recent spikes and the kind of synapse. */
  private readonly efficacies: Float64Array[];
  /** By slot: a target and a kind for each signal. A synapse brings at most one in a step. */
  private readonly waiting: Uint16Array[];
  private readonly filled = new Uint32Array(SLOTS);

  constructor(
    wiring: ModuleWiring,
    private readonly lastingSteps: number,
    startingLevel: number,
    private readonly random: Random,
  ) {
    this.history = new Uint8Array(lastingSteps * CHOLINERGIC_UNITS);
    this.efficacies = Array.from({ length: lastingSteps + 1 }, () => new Float64Array(wiring.kinds.length));
    this.efficacies.forEach((efficacies, count) => attenuate(wiring, count / lastingSteps, efficacies));
    this.waiting = Array.from({ length: SLOTS }, () => new Uint16Array(2 * wiring.size.synapses));
    for (let step = 0; step < lastingSteps; step++) this.step(startingLevel);
  }

  step(level: number): void {
    const { history, recentSpikes } = this;
    for (let unit = 0, at = this.oldest * CHOLINERGIC_UNITS; unit < CHOLINERGIC_UNITS; unit++, at++) {
      const spike = uniform(this.random) < level ? 1 : 0;
      recentSpikes[unit] += spike - history[at];
      history[at] = spike;
    }
    this.oldest = (this.oldest + 1) % this.lastingSteps;
  }

  post(slot: number, target: number, kind: number): void {
    const at = this.filled[slot];
    this.waiting[slot][at] = target;
    this.waiting[slot][at + 1] = kind;
    this.filled[slot] = at + 2;
  }

  /** Adds a slot's signals to the potentials. GABA-B units have no attenuation, so their count does not matter. */
  deliver(slot: number, potentials: Float64Array): void {
    const { efficacies, recentSpikes } = this;
    const waiting = this.waiting[slot];
    for (let at = 0, end = this.filled[slot]; at < end; at += 2) {
      const target = waiting[at];
      potentials[target] += efficacies[recentSpikes[target % CHOLINERGIC_UNITS]][waiting[at + 1]];
    }
    this.filled[slot] = 0;
  }
}
