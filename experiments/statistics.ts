/** Intervals and two-sided tests, checked against SciPy. Each takes one value from each subject. */
import { jStat } from 'jstat';
import { clamp, mean, sum } from '../common/numbers.js';

export interface Estimate {
  readonly n: number;
  /** Null with no values. */
  readonly mean: number | null;
  /** The 95% confidence interval of the mean. Null with fewer than two values. */
  readonly interval: readonly [number, number] | null;
}

export interface Test {
  readonly name: string;
  /** Null if there are too few values, or they do not vary. */
  readonly p: number | null;
}

const NORMAL_97_5 = 1.959963984540054;

/** From 1. Equal values share the mean of their ranks. jStat's own turns each value into a key, which is far slower. */
function ranksOf(values: readonly number[]): number[] {
  const sorted = new Float64Array(values).sort();
  const ranks = new Map<number, number>();
  for (let first = 0, end = 1; end <= sorted.length; end++) {
    if (sorted[end] === sorted[first]) continue;
    ranks.set(sorted[first], (first + 1 + end) / 2);
    first = end;
  }
  return values.map((value) => ranks.get(value) ?? NaN);
}

export const spearman = (a: readonly number[], b: readonly number[]): number => jStat.corrcoeff(ranksOf(a), ranksOf(b));

/** By Student's t, for differences and for values with no bounds. */
export function estimate(values: readonly number[]): Estimate {
  const n = values.length;
  if (n < 2) return { n, mean: values.at(0) ?? null, interval: null };
  const centre = mean(values);
  const margin = jStat.studentt.inv(0.975, n - 1) * Math.sqrt(jStat.variance(values, true) / n);
  return { n, mean: centre, interval: [centre - margin, centre + margin] };
}

/**
 * For shares, whose interval must lie in 0..1: Wilson's (1927) score interval, with Student's t for z. Its n is the
 * effective one, m(1 − m) / (s² / n): the number of coin tosses whose mean would vary as much as the subjects' does.
 */
export function shareEstimate(shares: readonly number[]): Estimate {
  const plain = estimate(shares);
  const { n, mean: centre } = plain;
  if (centre === null || n < 2 || centre < 0 || centre > 1) return plain;
  const tossVariance = centre * (1 - centre);
  // Subjects that all score 0, or all 1, show no spread. Each then counts as one toss, since the next might differ.
  const tosses = tossVariance > 0 ? (n * tossVariance) / jStat.variance(shares, true) : n;
  const k = jStat.studentt.inv(0.975, n - 1) ** 2 / tosses;
  // The lesser root of (p − m)² = k p (1 − p), in the form that rounding cannot take below 0.
  const lesser = (m: number): number => (m * m) / (m + k / 2 + Math.sqrt(k * tossVariance + (k * k) / 4));
  return { n, mean: centre, interval: [lesser(centre), 1 - lesser(1 - centre)] };
}

function test(name: string, p: number): Test {
  return { name, p: Number.isNaN(p) ? null : Math.min(1, p) };
}

function tTail(t: number, degreesOfFreedom: number): number {
  if (degreesOfFreedom < 1 || Number.isNaN(t)) return NaN;
  return jStat.ibeta(degreesOfFreedom / (degreesOfFreedom + t * t), degreesOfFreedom / 2, 0.5);
}

/** Whether the mean is 0. Give differences for a paired test. */
export function pairedT(differences: readonly number[]): Test {
  const n = differences.length;
  return test('paired t', tTail(mean(differences) / Math.sqrt(jStat.variance(differences, true) / n), n - 1));
}

/** Wilcoxon's rank-sum test, by the normal approximation, corrected for ties and continuity. */
export function rankSum(a: readonly number[], b: readonly number[]): Test {
  const ranks = ranksOf([...a, ...b]);
  const n = ranks.length;
  const excess = Math.abs(sum(ranks.slice(0, a.length)) - (a.length * (n + 1)) / 2);
  const variance = (a.length * b.length * jStat.variance(ranks, true)) / n;
  return test('rank-sum', variance > 0 ? jStat.erfc((excess - 0.5) / Math.sqrt(2 * variance)) : NaN);
}

/** Pearson's r, with its interval by Fisher's transformation, which needs four pairs. */
export function pearson(a: readonly number[], b: readonly number[]): { estimate: Estimate; test: Test } {
  const n = a.length;
  const r = n > 1 ? clamp(jStat.corrcoeff(a, b), -1, 1) : NaN;
  const end = (side: number): number => Math.tanh(Math.atanh(r) + (side * NORMAL_97_5) / Math.sqrt(n - 3));
  const found = !Number.isNaN(r);
  return {
    estimate: { n, mean: found ? r : null, interval: found && n > 3 ? [end(-1), end(1)] : null },
    test: test('Pearson', tTail(r * Math.sqrt((n - 2) / (1 - r * r)), n - 2)),
  };
}
