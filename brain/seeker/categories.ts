/**
 * IT. A unit is recruited where the brain has erred, and its weights take on the pattern that V2 holds then (Platt 1991).
 * Its one weight to the colliculus, its value, follows the delta rule. Units of the thing excite, and all others inhibit.
 * When all are in use, the one with the least value is taken, so a long lesson needs no more memory than a short one.
 */
import { clamp } from '../../common/numbers.js';
import type { Call, Heap } from '../engine/heap.js';
import type { RateArea } from '../engine/rate/anatomy.js';
import { unitsOf } from '../engine/wiring.js';
import type { SharedTract, SharedTracts } from './shared-tracts.js';
import { PATTERN } from './window-eye.js';

/** The evidence that the thing should give at least, and anything else at most. */
const WANTED = { thing: 1, other: 0.15 };
/** A smaller error recruits no unit. */
const LEAST_ERROR = 0.03;
/** The value of a unit that is not needed at present. A unit whose value is 0 has never been recruited. */
const DORMANT = 1e-4;
/** A view is new if no unit's rate reaches this. */
const FAMILIAR_RATE = 0.1;

export class Categories {
  readonly rates: Float32Array;
  private readonly inputs: (SharedTract & { readonly first: number })[] = [];
  private readonly output: SharedTract;
  private readonly weights: Float32Array;
  private readonly match: Call;

  /** `pattern` is V2's, and rehearsal overwrites it. */
  constructor(
    heap: Heap,
    area: RateArea,
    private readonly pattern: Float32Array,
    tracts: SharedTracts,
  ) {
    const units = unitsOf(area);
    this.rates = heap.floats(units);
    this.weights = heap.floats((pattern.length + 1) * units);
    let first = 0;
    for (const [name, count] of Object.entries(PATTERN)) {
      const rows = this.weights.subarray(first * units, (first + count) * units);
      this.inputs.push({ ...tracts.take(name, area.name, rows), first });
      first += count;
    }
    this.output = tracts.take(area.name, 'C', heap.floats(units));
    // prettier-ignore
    this.match = heap.bind(
      'matchCategories', pattern, pattern.length, this.weights, units, area.threshold,
      this.output.weights, heap.list(pattern.length + 3), this.rates,
    );
  }

  /** How strongly V2's present pattern speaks for the thing. It also sets `rates`. */
  evidence(): number {
    return this.match();
  }

  /** `value` is positive if V2's pattern is of the thing, and negative if it is not. */
  learn(value: number): void {
    const error = this.errorFor(value);
    if (error > LEAST_ERROR) this.recruit(this.leastNeeded(), this.bounded(value, Math.abs(value) * error));
  }

  /** Keeps a view that is new in a free unit, for rehearsal to use if it is later mistaken. Half of IT is left free. */
  notice(): void {
    const unit = this.output.weights.indexOf(0);
    if (unit < 0 || 2 * unit >= this.rates.length) return;
    this.match();
    if (this.rates.every((rate) => rate < FAMILIAR_RATE)) this.recruit(unit, -DORMANT);
  }

  /** A unit drives V2 through its own weights, and its value is corrected as if that view had been seen again. */
  rehearse(unit: number): void {
    const { pattern, weights, rates } = this;
    const { weights: values, rule } = this.output;
    if (values[unit] === 0 || !rule) return;
    for (let input = 0; input < pattern.length; input++) pattern[input] = weights[input * rates.length + unit];
    values[unit] = this.bounded(values[unit], Math.abs(values[unit]) + rule.rate * this.errorFor(values[unit]));
  }

  private errorFor(sign: number): number {
    return sign > 0 ? WANTED.thing - this.match() : this.match() - WANTED.other;
  }

  private bounded(sign: number, size: number): number {
    return Math.sign(sign) * clamp(size, DORMANT, this.output.rule?.ceiling ?? Infinity);
  }

  private leastNeeded(): number {
    const values = this.output.weights;
    let least = 0;
    for (let unit = 1; unit < values.length; unit++) if (Math.abs(values[unit]) < Math.abs(values[least])) least = unit;
    return least;
  }

  private recruit(unit: number, value: number): void {
    const { pattern, rates, output } = this;
    if (!output.rule) return;
    output.weights[unit] = value * Math.min(1, output.rule.rate);
    for (const { weights, rule, first } of this.inputs) {
      const rate = Math.min(1, rule?.rate ?? 0);
      for (let input = first, at = unit; at < weights.length; input++, at += rates.length)
        weights[at] += rate * (pattern[input] - weights[at]);
    }
  }
}
