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

/** What a measure cannot leave. An end that is left out is open. */
export interface Bounds {
  readonly min?: number;
  readonly max?: number;
}

export const SHARE: Bounds = { min: 0, max: 1 };
/** A count, a time or a distance. */
export const NOT_NEGATIVE: Bounds = { min: 0 };
/** A correlation, or the difference of two shares. */
export const WITHIN_ONE: Bounds = { min: -1, max: 1 };

/** Of one such score less another. */
export function differenceOf({ min, max }: Bounds): Bounds {
  return min === undefined || max === undefined ? {} : { min: min - max, max: max - min };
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

/**
 * The mean, with an interval that stays within the measure's bounds. With none, that is Student's t.
 *
 * Scores vary less near a bound, so a share, a count or a time gets a score interval (Wilson 1927), with Student's t
 * for z. It holds each p that is within t standard errors of the mean, when the subjects' variance is scaled from the
 * mean to p as (p − min)(max − p) is. With no `max`, the variance thus grows in proportion to p, as a count's does.
 *
 * A signed score, such as a difference, keeps Student's interval, so that it holds 0 just when `pairedT` says so. What
 * lies past a bound is cut off, which costs no coverage, since the true mean cannot be there.
 */
export function estimate(values: readonly number[], { min = -Infinity, max = Infinity }: Bounds = {}): Estimate {
  const n = values.length;
  if (n < 2) return { n, mean: values.at(0) ?? null, interval: null };
  const centre = mean(values);
  const t = jStat.studentt.inv(0.975, n - 1);
  const margin = t * Math.sqrt(jStat.variance(values, true) / n);
  if (centre < min || centre > max) return { n, mean: centre, interval: [centre - margin, centre + margin] };
  const around = (down: number, up: number): Estimate => ({
    n,
    mean: centre,
    interval: [Math.max(min, centre - down), Math.min(max, centre + up)],
  });
  if (min < 0 && max > 0) return around(margin, margin);
  if (centre === min || centre === max) {
    // Subjects that all score a bound show no spread. Each counts as a coin's toss between the bounds, if there are two.
    const reach = Number.isFinite(max - min) ? ((max - min) * t * t) / (n + t * t) : 0;
    return around(reach, reach);
  }
  // Each end lies z margins from the mean, where z² = (1 + uz)(1 − vz).
  const [u, v] = [margin / (centre - min), margin / (max - centre)];
  const root = Math.hypot(u + v, 2);
  return around((2 * margin) / (root + u - v), (2 * margin) / (root - u + v));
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
