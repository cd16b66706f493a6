import { execFileSync, spawnSync } from 'node:child_process';
import fc from 'fast-check';
import {
  estimate,
  NOT_NEGATIVE,
  pairedT,
  pearson,
  rankSum,
  SHARE,
  spearman,
  WITHIN_ONE,
} from '../../experiments/statistics.js';
import { describeIf } from '../support/needs.js';

const PYTHON = '/usr/bin/python3';
const SCIPY = `
import json, sys, numpy as np
from scipy import optimize, stats
def wilson(shares):
    m, t = np.mean(shares), stats.t.ppf(0.975, len(shares) - 1)
    n = m * (1 - m) / stats.sem(shares) ** 2
    score = lambda p: (p - m) ** 2 - t * t * p * (1 - p) / n
    return optimize.brentq(score, 0, m), optimize.brentq(score, m, 1)
def counted(counts):
    m, t = np.mean(counts), stats.t.ppf(0.975, len(counts) - 1)
    score = lambda p: (p - m) ** 2 - t * t * stats.sem(counts) ** 2 * p / m
    return optimize.brentq(score, 0, m), optimize.brentq(score, m, 1e4)
def answers(a, b):
    return [
        *stats.t.interval(0.95, len(a) - 1, np.mean(a), stats.sem(a)),
        *wilson((np.array(a) + 1.5) / 4),
        *counted(np.array(a) + 1.5),
        stats.ttest_rel(a, b).pvalue,
        stats.mannwhitneyu(a, b[1:], method='asymptotic').pvalue,
        stats.spearmanr(a, b)[0],
        *stats.pearsonr(a, b),
        *(stats.pearsonr(a, b).confidence_interval() if len(a) > 3 else []),
    ]
print(json.dumps([answers(*pair) for pair in json.load(sys.stdin)]))`;

const shareEstimate = (values: number[]) => estimate(values, SHARE);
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
      const tests = [pairedT(d), rankSum(a, b.slice(1))];
      const r = pearson(a, b);
      const correlations = [spearman(a, b), r.estimate.mean, r.test.p, ...(r.estimate.interval ?? [])];
      const shares = shareEstimate(a.map((value) => (value + 1.5) / 4));
      const counts = estimate(
        a.map((value) => value + 1.5),
        NOT_NEGATIVE,
      );
      const ours = [
        ...estimate(a).interval!,
        ...shares.interval!,
        ...counts.interval!,
        ...tests.map(({ p }) => p),
        ...correlations,
      ];
      expect(ours).toEqual(expected[i].map((value: number) => expect.closeTo(value, 6)));
    });
  });
});

describe("a share's interval", () => {
  const hundredths = fc.integer({ min: 0, max: 100 }).map((n) => n / 100);
  const shares = fc.array(fc.oneof(hundredths, fc.constantFrom(0, 1, 1e-17, 1 - 1e-16)), { minLength: 2 });

  test("stops short of 1 where Student's passes it", () => {
    const scores = [0.76, 0.9, 0.97];
    expect(estimate(scores).interval![1]).toBeCloseTo(1.1423, 4);
    expect(shareEstimate(scores).interval).toEqual([expect.closeTo(0.4733, 4), expect.closeTo(0.9825, 4)]);
  });

  test('lies in 0..1 round the mean, and is mirrored for the opposite shares', () => {
    const holds = (values: number[]) => {
      const { mean, interval } = shareEstimate(values);
      const [low, high] = interval!;
      expect([low >= 0, low <= mean! + 1e-12, mean! <= high + 1e-12, high <= 1]).toEqual([true, true, true, true]);
    };
    fc.assert(fc.property(shares, holds), { numRuns: 1000 });
    for (const values of fc.sample(fc.array(hundredths, { minLength: 2 }), 200)) {
      const [low, high] = shareEstimate(values).interval!;
      const opposite = shareEstimate(values.map((value) => 1 - value));
      expect(opposite.interval).toEqual([expect.closeTo(1 - high, 9), expect.closeTo(1 - low, 9)]);
    }
  });

  test('claims no certainty from subjects that all score 0, and narrows with more of them', () => {
    const ends = [7, 100].map((n) => shareEstimate(Array<number>(n).fill(0)).interval);
    expect(ends).toEqual([
      [0, expect.closeTo(0.461, 3)],
      [0, expect.closeTo(0.038, 3)],
    ]);
  });

  test.each([
    ['all or nothing', 0.9, (u: number) => Number(u < 0.9)],
    ['even', 0.5, (u: number) => u],
    ['crowded near 1', 0.9, (u: number) => u ** (1 / 9)],
  ])('covers the true mean of scores that are %s', (_, truth, score) => {
    const evenly = fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((n) => score(n / 1e6));
    const studies = fc.sample(fc.array(evenly, { minLength: 12, maxLength: 12 }), { seed: 3, numRuns: 2000 });
    const covering = studies
      .map((values) => shareEstimate(values).interval!)
      .filter(([a, b]) => a <= truth && truth <= b);
    expect(covering.length / studies.length).toBeGreaterThan(0.92);
  });
});

describe('any bounded measure', () => {
  const wholeNumber = fc.integer({ min: -50, max: 50 });
  const places = fc.array(fc.oneof(fc.double({ min: 0, max: 1, noNaN: true }), fc.constantFrom(0, 1)), {
    minLength: 2,
  });

  test('has an interval within its bounds, round the mean', () => {
    const holds = (at: number[], least: number, width: number, open: 'min' | 'max' | 'neither') => {
      const bounds = { min: least, max: least + width, [open]: undefined };
      const { mean, interval } = estimate(
        at.map((place) => least + place * width),
        bounds,
      );
      const inOrder = [bounds.min ?? -Infinity, interval![0], mean!, interval![1], bounds.max ?? Infinity];
      expect(interval!.every(Number.isFinite)).toBe(true);
      expect(inOrder.filter((value, i) => value < inOrder[i - 1])).toEqual([]);
    };
    const opens = fc.constantFrom('min' as const, 'max' as const, 'neither' as const);
    fc.assert(fc.property(places, wholeNumber, fc.integer({ min: 1, max: 400 }), opens, holds), { numRuns: 2000 });
  });

  test("a count stays above 0 where Student's falls below it, in any unit", () => {
    const approaches = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 4, 13];
    expect(estimate(approaches).interval![0]).toBeLessThan(-0.9);
    const [low, high] = estimate(approaches, NOT_NEGATIVE).interval!;
    expect(low).toBeGreaterThan(0.25);
    expect(
      estimate(
        approaches.map((n) => 60 * n),
        NOT_NEGATIVE,
      ).interval,
    ).toEqual([expect.closeTo(60 * low, 9), expect.closeTo(60 * high, 9)]);
  });

  test('a difference of shares leaves out 0 just when the paired test finds it', () => {
    const leads = fc.array(fc.integer({ min: -3, max: 10 }), { minLength: 2 }).filter(varies);
    for (const tenths of fc.sample(leads, { seed: 1, numRuns: 500 })) {
      const values = tenths.map((n) => n / 10);
      const [low, high] = estimate(values, WITHIN_ONE).interval!;
      expect(low > 0 || high < 0).toBe(pairedT(values).p! < 0.05);
    }
  });

  test.each([
    ['waiting times', 1, (u: number) => -Math.log(1 - u)],
    ['tries before a success', 1, (u: number) => Math.floor(-Math.log2(1 - u))],
    ['even', 0.5, (u: number) => u],
  ])('covers the true mean of %s', (_, truth, score) => {
    const evenly = fc.noBias(fc.integer({ min: 0, max: 999_999 })).map((n) => score(n / 1e6));
    const studies = fc.sample(fc.array(evenly, { minLength: 12, maxLength: 12 }), { seed: 3, numRuns: 2000 });
    const covering = studies
      .map((values) => estimate(values, NOT_NEGATIVE).interval!)
      .filter(([a, b]) => a <= truth && truth <= b);
    expect(covering.length / studies.length).toBeGreaterThan(0.92);
  });
});
