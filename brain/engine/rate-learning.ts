import { mean } from '../../common/numbers.js';
import type { Conditions } from '../brain.js';
import type { Call, Heap } from './heap.js';
import type { RatePlasticity } from './rate-anatomy.js';
import type { Synapses } from './wiring.js';

export interface Firing {
  readonly rates: Float32Array;
  /** The list of the units that fire. */
  readonly active: Uint32Array;
}

/** The BCM rule with passive decay, for one projection (Krichmar and Edelman 2002, Appendix C). */
export class RateLearning {
  /** This cycle's ε and η. */
  private readonly pace: Float32Array;
  private readonly changes: Float32Array;
  /** The opponent's mean rate, and the target's. */
  private readonly means = new Float64Array(2);
  private readonly decay: Call;
  private readonly tabulateChanges: Call;
  private readonly learn: Call;

  // prettier-ignore
  constructor(
    heap: Heap,
    private readonly rule: RatePlasticity,
    { starts, targets, weights }: Synapses,
    private readonly source: Firing,
    private readonly target: Firing,
    private readonly opponent?: Firing,
  ) {
    const initial = heap.floats(weights.length);
    const changes = (this.changes = heap.floats(target.rates.length));
    initial.set(weights);
    this.pace = heap.floats(2);
    this.decay = heap.bind('decay', weights, initial, weights.length, this.pace);
    this.tabulateChanges = heap.bind(
      'tabulateChanges', target.rates, changes.length, changes,
      this.pace.subarray(1), rule.theta1, rule.theta2, rule.k1, rule.k2,
    );
    this.learn = heap.bind(
      'learnByRate', source.active, source.rates, starts, targets, weights, changes, rule.ceiling ?? Infinity,
    );
  }

  step(conditions: Conditions, value: ValueTerm): void {
    const { rule, pace } = this;
    const share = maturity(rule, conditions);
    pace[0] = share * rule.decay;
    pace[1] = share * rule.rate * (rule.valueDependent ? value.size : 1);
    const opposed = this.oppose(value);
    this.decay();
    if (this.source.active[0] > 0 && (opposed || this.tabulateChanges())) this.learn();
  }

  /** If the opponent fires, this sets the changes, and may raise ε. */
  private oppose(value: ValueTerm): boolean {
    const { rule, opponent, means, changes } = this;
    if (!rule.opposed || !opponent || opponent.active[0] === 0) return false;
    // `mean` is called from one place. V8 then inlines it, and boxes none of its results.
    for (let i = 0; i < means.length; i++) means[i] = mean((i === 0 ? opponent : this.target).rates);
    const surprise = means[0] * means[1];
    this.pace[0] = Math.min(1, this.pace[0] + rule.opposed.reset * surprise * surprise);
    for (let unit = 0; unit < changes.length; unit++) changes[unit] = -rule.opposed.rate * value.size * means[0];
    return true;
  }
}

/** The share of η and ε that is left at this stage of development. */
export function maturity({ maturing }: RatePlasticity, conditions: Conditions): number {
  return maturing?.shares[Number(conditions[maturing.by])] ?? 1;
}

/** f(d), which delays the value term and spreads it over nine cycles. */
const SPREAD = [0, 0.1, 0.1, 0.3, 0.7, 1, 1, 0.7, 0.3, 0.1];

/** V(d) = 1 + f(d) (S̄ + V(d − 1) (d − 1)) / d (Appendix D). An episode follows the last at once while S is active. */
export class ValueTerm {
  /** The delay d, which is 0 between episodes, and V. */
  readonly state = Float64Array.of(0, 1);

  constructor(private readonly atRest = 1) {}

  get size(): number {
    return this.state[0] > 0 ? this.state[1] : this.atRest;
  }

  step(meanRate: number): void {
    const { state } = this;
    const delay = state[0] > 0 && state[0] < SPREAD.length - 1 ? state[0] + 1 : Number(meanRate > 0);
    state[0] = delay;
    state[1] = delay > 0 ? 1 + (SPREAD[delay] * (meanRate + state[1] * (delay - 1))) / delay : 1;
  }
}
