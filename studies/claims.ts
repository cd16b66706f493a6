/** A statement, our data on it, and a verdict that follows from the data alone. Each function below states its rule. */
import type { Table } from '../experiments/report/report.js';
import { estimate, pairedT, pearson, SHARE, type Bounds, type Estimate, type Test } from '../experiments/statistics.js';

export type Verdict =
  | 'holds'
  | 'holds in every subject'
  | 'weaker than the paper'
  | 'partly'
  | 'does not hold'
  | 'too few subjects'
  | 'fitted'
  | 'no verdict';

export interface Statement {
  /** Such as "Fig. 7A", or "control" for what the paper lacks. */
  readonly source: string;
  readonly statement: string;
  /** What the paper reports, if it does. */
  readonly paper?: string;
  /** The values cannot leave 0..1, so their interval must not. A difference of two shares is not one. */
  readonly share?: boolean;
  /** The bounds of values that are not shares, if they have any. */
  readonly range?: Bounds;
  /** The model was tuned to give this value, so the match is no evidence, and gets no verdict. */
  readonly fitted?: boolean;
}

/** That a difference or a correlation is positive. */
export interface Effect extends Omit<Statement, 'share'> {
  /** How large the paper finds it. */
  readonly size?: number;
}

export interface Claim extends Statement, Effect {
  readonly estimate: Estimate;
  readonly test?: Test;
  readonly verdict: Verdict;
}

type Judge = (mean: number, low: number, high: number) => Verdict;

const USUAL_ALPHA = 0.05;
/** A figure that is within this share of the paper's matches it. One beyond this factor is of another size. */
const MATCHING = { share: 0.1, factor: 1.5 };

function judged(statement: Statement, found: Estimate, judge: Judge, test?: Test): Claim {
  const claimed = { ...statement, estimate: found, test };
  if (statement.fitted) return { ...claimed, test: undefined, verdict: 'fitted' };
  if (found.mean === null || found.interval === null) return { ...claimed, verdict: 'too few subjects' };
  return { ...claimed, verdict: judge(found.mean, ...found.interval) };
}

function estimateFor({ share, range }: Statement, values: readonly number[]): Estimate {
  return estimate(values, share ? SHARE : range);
}

function graded(holds: boolean, partly: boolean): Verdict {
  if (holds) return 'holds';
  return partly ? 'partly' : 'does not hold';
}

/**
 * For a rule of a study's own. `values` has one for each subject, here and below. `judge` gets the mean and its
 * interval, and says whether it holds, and else whether partly.
 */
export function claim(
  statement: Statement,
  values: readonly number[],
  judge: (mean: number, low: number, high: number) => [holds: boolean, partly: boolean],
): Claim {
  return judged(statement, estimateFor(statement, values), (...found) => graded(...judge(...found)));
}

/** Holds if the whole interval passes the bound, and partly if only the mean does. */
export function above(statement: Statement, values: readonly number[], bound: number): Claim {
  return allowingForPerfect(
    1,
    claim(statement, values, (mean, low) => [low >= bound, mean >= bound]),
  );
}

export function below(statement: Statement, values: readonly number[], bound: number): Claim {
  return allowingForPerfect(
    0,
    claim(statement, values, (mean, _, high) => [high <= bound, mean <= bound]),
  );
}

/** "Partly" would mislead where no subject could have done better, and only their number keeps the interval wide. */
function allowingForPerfect(best: number, found: Claim): Claim {
  const perfect = found.share === true && found.estimate.mean === best;
  return perfect && found.verdict === 'partly' ? { ...found, verdict: 'holds in every subject' } : found;
}

/**
 * Holds if the differences are positive at the paper's `alpha`, and partly if only at 0.05. A `test` other than the
 * paired t must be over the same subjects.
 */
export function greater(
  effect: Effect,
  differences: readonly number[],
  test = pairedT(differences),
  alpha = USUAL_ALPHA,
): Claim {
  return positive(effect, estimate(differences, effect.range), test, alpha);
}

/** That two measures, with a pair for each subject, rise together. */
export function correlated(effect: Effect, a: readonly number[], b: readonly number[]): Claim {
  const { estimate: found, test } = pearson(a, b);
  return positive(effect, found, test, USUAL_ALPHA);
}

function positive(effect: Effect, found: Estimate, test: Test, alpha: number): Claim {
  const { size } = effect;
  const p = test.p ?? 1;
  const judge: Judge = (mean) => {
    if (mean <= 0 || p >= Math.max(alpha, USUAL_ALPHA)) return 'does not hold';
    if (size !== undefined && mean < size / MATCHING.factor) return 'weaker than the paper';
    return graded(p < alpha, true);
  };
  return judged({ paper: size?.toString(), ...effect }, found, judge, test);
}

/**
 * Holds within 10% of the mean, or within both the interval and a factor of 1.5, since a wide interval holds nearly any figure.
 * Holds partly within that factor alone.
 */
export function matches(statement: Statement, values: readonly number[], published: number): Claim {
  return claim({ paper: String(published), ...statement }, values, (mean, low, high) => {
    const sameSize = Math.abs(Math.log(mean / published)) <= Math.log(MATCHING.factor);
    const within = low <= published && published <= high;
    return [(sameSize && within) || Math.abs(mean / published - 1) <= MATCHING.share, sameSize];
  });
}

/** For a figure that cannot fairly be held against the paper's, since a choice of ours sets its size. */
export function beside(statement: Statement, values: readonly number[], published: number): Claim {
  const verdict = statement.fitted ? 'fitted' : 'no verdict';
  return { paper: String(published), ...statement, estimate: estimateFor(statement, values), verdict };
}

export function estimateText({ mean, interval }: Estimate): string {
  if (mean === null) return 'not reached';
  const digits = Math.abs(mean) >= 10 ? 1 : 3;
  return mean.toFixed(digits) + (interval ? ` (${interval.map((end) => end.toFixed(digits)).join(' to ')})` : '');
}

export function testText(test: Test | undefined): string {
  if (typeof test?.p !== 'number') return '';
  return `${test.name}, p ${test.p < 0.0001 ? '< 0.0001' : `= ${test.p.toPrecision(2)}`}`;
}

export function claimsTable(claims: readonly Claim[]): Table {
  return {
    kind: 'table',
    head: ['Source', 'Statement', 'Paper', 'Ours (95% interval)', 'n', 'Test', 'Verdict'],
    rows: claims.map(({ source, statement, paper = '', estimate: found, test, verdict }) => [
      source,
      statement,
      paper,
      estimateText(found),
      String(found.n),
      testText(test),
      verdict,
    ]),
  };
}
