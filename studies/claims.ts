/** A statement, our data on it, and a verdict that follows from the data alone. docs/measure/studies.md gives the rules. */
import type { Table } from '../experiments/report/report.js';
import { estimate, type Estimate, type Test } from '../experiments/statistics.js';

export type Verdict = 'holds' | 'partly' | 'does not hold' | 'too few subjects' | 'no verdict';

export interface Statement {
  /** Such as "Fig. 7A", or "control" for what the paper lacks. */
  readonly source: string;
  readonly statement: string;
  /** What the paper reports, if it does. */
  readonly paper?: string;
}

export interface Claim extends Statement {
  readonly estimate: Estimate;
  readonly test?: Test;
  readonly verdict: Verdict;
}

const USUAL_ALPHA = 0.05;
/** A figure that is within this share of the paper's matches it, and one within this factor does so partly. */
const MATCHING = { share: 0.1, factor: 1.5 };

/** For a rule of a study's own. `judge` gets the mean and its interval, and says whether it holds, and else whether partly. */
export function claim(
  statement: Statement,
  values: readonly number[],
  judge: (mean: number, low: number, high: number) => [holds: boolean, partly: boolean],
  test?: Test,
): Claim {
  const found = estimate(values);
  const claimed = { ...statement, estimate: found, test };
  if (found.mean === null || found.interval === null) return { ...claimed, verdict: 'too few subjects' };
  const [holds, partly] = judge(found.mean, ...found.interval);
  if (holds) return { ...claimed, verdict: 'holds' };
  return { ...claimed, verdict: partly ? 'partly' : 'does not hold' };
}

/** Holds if the whole interval passes the bound, and partly if only the mean does. */
export function above(statement: Statement, values: readonly number[], bound: number, test?: Test): Claim {
  return claim(statement, values, (mean, low) => [low >= bound, mean >= bound], test);
}

export function below(statement: Statement, values: readonly number[], bound: number, test?: Test): Claim {
  return claim(statement, values, (mean, _, high) => [high <= bound, mean <= bound], test);
}

/** Holds if the differences are positive at the paper's `alpha`, and partly if only at 0.05. */
export function greater(statement: Statement, differences: readonly number[], test: Test, alpha = USUAL_ALPHA): Claim {
  const p = test.p ?? 1;
  return claim(statement, differences, (mean) => [mean > 0 && p < alpha, mean > 0 && p < USUAL_ALPHA], test);
}

export function matches(statement: Statement, values: readonly number[], published: number): Claim {
  return claim({ paper: String(published), ...statement }, values, (mean, low, high) => [
    (low <= published && published <= high) || Math.abs(mean / published - 1) <= MATCHING.share,
    Math.abs(Math.log(mean / published)) <= Math.log(MATCHING.factor),
  ]);
}

/** For a figure that cannot fairly be held against the paper's, since a choice of ours sets its size. */
export function beside(statement: Statement, values: readonly number[], published: number): Claim {
  return { paper: String(published), ...statement, estimate: estimate(values), verdict: 'no verdict' };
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
