import { mean } from '../../../common/numbers.js';
import type { Conditions } from '../../brain.js';
import type { Job } from '../thread-pool.js';
import type { Heap } from '../heap.js';
import { addChanges, DECAY, Learning, STEP, toWeights, type Learner } from '../learning.js';
import type { RatePlasticity } from './anatomy.js';

export interface Firing {
  readonly rates: Float32Array;
  /** The list of the units that fire. */
  readonly active: Uint32Array;
}

export interface PlasticProjection extends Learner {
  readonly rule: RatePlasticity;
  readonly source: Firing;
  readonly opponent: Firing | undefined;
}

/** One projection's learning, by default with the BCM rule (Krichmar and Edelman 2002, Appendix C). `setPace` comes first. */
export class RateLearning implements Job {
  private readonly learning: Learning;
  private readonly weaken: () => void;

  constructor(
    heap: Heap,
    private readonly projection: PlasticProjection,
  ) {
    const { rule, source, target, changes } = projection;
    this.weaken = addChanges(heap, projection, source.active, toWeights(projection));
    this.learning = new Learning(heap, projection, source.active, (into) => {
      // prettier-ignore
      const tabulate = heap.bind(
        'tabulateChanges', target.rates, changes.length, changes, into.scale, rule.theta1, rule.theta2, rule.k1, rule.k2,
      );
      const add = addChanges(heap, projection, source.active, into);
      return () => {
        if (source.active[0] > 0 && tabulate()) add();
      };
    });
  }

  run(): void {
    const { opponent } = this.projection;
    this.learning.decay();
    if (opponent && opponent.active[0] > 0) this.weaken();
    else this.learning.learn();
  }
}

/** The opponent's mean rate, and the target's. */
const means = new Float64Array(2);

/** If the opponent fires, this also sets the changes, and may raise ε. */
export function setPace(
  { rule, target, opponent, changes, pace }: PlasticProjection,
  conditions: Conditions,
  value: ValueTerm,
): void {
  const share = maturity(rule, conditions);
  pace[DECAY] = share * rule.decay;
  pace[STEP] = share * rule.rate * (rule.valueDependent ? value.size : 1);
  if (!rule.opposed || !opponent || opponent.active[0] === 0) return;
  // `mean` is called from one place. V8 then inlines it, and boxes none of its results.
  for (let i = 0; i < means.length; i++) means[i] = mean((i === 0 ? opponent : target).rates);
  const surprise = means[0] * means[1];
  pace[DECAY] = Math.min(1, pace[DECAY] + rule.opposed.reset * surprise * surprise);
  for (let unit = 0; unit < changes.length; unit++) changes[unit] = -rule.opposed.rate * value.size * means[0];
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
  /** What scales η in this cycle. A getter would box it. */
  size: number;

  /** With null, the term is just S̄, or 1 in a brain that has no S. */
  constructor(private readonly atRest: number | null) {
    this.size = atRest ?? 1;
  }

  step(meanRate: number): void {
    const { state, atRest } = this;
    const delay = state[0] > 0 && state[0] < SPREAD.length - 1 ? state[0] + 1 : Number(meanRate > 0);
    state[0] = delay;
    state[1] = delay > 0 ? 1 + (SPREAD[delay] * (meanRate + state[1] * (delay - 1))) / delay : 1;
    if (atRest === null) this.size = meanRate;
    else this.size = delay > 0 ? state[1] : atRest;
  }
}
