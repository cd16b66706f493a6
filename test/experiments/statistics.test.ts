import { execFileSync, spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { estimate, pairedT, pearson, rankSum, signedRank, signTest, spearman } from '../../experiments/statistics.js';
import { above, below, greater, matches } from '../../studies/claims.js';
import { describeIf } from '../support/needs.js';

const PYTHON = '/usr/bin/python3';
const SCIPY = `
import json, sys, numpy as np
from scipy import stats
def answers(a, b):
    d = np.subtract(a, b)
    return [
        *stats.t.interval(0.95, len(a) - 1, np.mean(a), stats.sem(a)),
        stats.ttest_rel(a, b).pvalue,
        stats.binomtest(int(sum(d > 0)), int(sum(d != 0))).pvalue,
        stats.mannwhitneyu(a, b[1:], method='asymptotic').pvalue,
        stats.wilcoxon(d, mode='approx').pvalue,
        stats.spearmanr(a, b)[0],
        *stats.pearsonr(a, b),
        *(stats.pearsonr(a, b).confidence_interval() if len(a) > 3 else []),
    ]
print(json.dumps([answers(*pair) for pair in json.load(sys.stdin)]))`;

const varies = (values: number[]) => new Set(values).size > 1;
const differences = (a: number[], b: number[]) => a.map((value, i) => value - b[i]);

describeIf(spawnSync(PYTHON, ['-c', 'import scipy']).status === 0, "Debian's python3-scipy")('beside SciPy', () => {
  test('intervals, tests and correlations agree, with ties and zeros', () => {
    const eighths = fc.integer({ min: -12, max: 20 }).map((n) => n / 8);
    const pairs = fc
      .array(fc.tuple(eighths, eighths), { minLength: 3, maxLength: 60, size: 'max' })
      .map((rows) => [rows.map(([a]) => a), rows.map(([, b]) => b / 2)])
      .filter(([a, b]) => varies(a) && varies(b) && varies(differences(a, b)));
    const samples = fc.sample(pairs, 100);
    const expected = JSON.parse(
      execFileSync(PYTHON, ['-W', 'ignore', '-c', SCIPY], { input: JSON.stringify(samples) }).toString(),
    );
    samples.forEach(([a, b], i) => {
      const d = differences(a, b);
      const tests = [pairedT(d), signTest(d), rankSum(a, b.slice(1)), signedRank(d)];
      const r = pearson(a, b);
      const correlations = [spearman(a, b), r.estimate.mean, r.test.p, ...(r.estimate.interval ?? [])];
      const ours = [...estimate(a).interval!, ...tests.map(({ p }) => p), ...correlations];
      expect(ours).toEqual(expected[i].map((value: number) => expect.closeTo(value, 6)));
    });
  });
});

describe('a verdict', () => {
  const statement = { source: '', statement: '' };
  const scores = [0.84, 0.86, 0.88, 0.9]; // 0.87, from 0.829 to 0.911

  test('on a bound needs the whole interval', () => {
    const verdicts = (judge: typeof above) => [0.8, 0.85, 0.9, 0.95].map((at) => judge(statement, scores, at).verdict);
    expect(verdicts(above)).toEqual(['holds', 'partly', 'does not hold', 'does not hold']);
    expect(verdicts(below)).toEqual(['does not hold', 'does not hold', 'partly', 'holds']);
  });

  test("on a difference needs the right sign and the paper's significance", () => {
    const verdict = (values: number[], p: number | null) => greater(statement, values, { name: '', p }, 0.01).verdict;
    expect([0.001, 0.03, 0.2, null].map((p) => verdict(scores, p))).toEqual([
      'holds',
      'partly',
      'does not hold',
      'does not hold',
    ]);
    expect(verdict([-1, -2], 0.001)).toBe('does not hold');
  });

  test('on a figure needs it to be near', () => {
    expect([0.8, 0.6, 0.4].map((at) => matches(statement, scores, at).verdict)).toEqual([
      'holds',
      'partly',
      'does not hold',
    ]);
  });

  test('is withheld with one subject or none', () => {
    for (const values of [[], [1]]) expect(above(statement, values, 0).verdict).toBe('too few subjects');
  });
});
