/** What one pair of subjects shows, and what it does not. */
import { mean, sum } from '../../../common/numbers.js';
import { INK, percent, type Figure, type Xy } from '../../../experiments/report/report.js';

export interface Score {
  /** The share of the test in which it headed for the right shape. */
  readonly tracking: number;
  /** The same in each approach to a wall. */
  readonly byApproach: readonly number[];
}

export const PREDICTIONS = {
  same: 'about as well as the usual brain',
  worse: 'clearly worse',
  better: 'clearly better',
};
export type Prediction = keyof typeof PREDICTIONS;

const CHANCE = 0.5;
/** A smaller difference counts as none, since two subjects with the same brain often differ by this much. */
const CLEAR_DIFFERENCE = 0.15;
/** Student's t for a 95% interval, with about ten approaches by each subject. */
const STANDARD_ERRORS = 2.1;

const points = (share: number): number => Math.round(100 * share);

function varianceOfMean(values: readonly number[]): number {
  if (values.length < 2) return Infinity;
  const middle = mean(values);
  return sum(values.map((value) => (value - middle) ** 2)) / (values.length - 1) / values.length;
}

/** It goes by the figures as they are shown. Undefined if the approaches vary enough to give such a gap by luck. */
export function findingOf(usual: Score, other: Score): Prediction | undefined {
  const gap = points(other.tracking) - points(usual.tracking);
  if (Math.abs(gap) < points(CLEAR_DIFFERENCE)) return 'same';
  const luck = STANDARD_ERRORS * Math.sqrt(varianceOfMean(usual.byApproach) + varianceOfMean(other.byApproach));
  if (Math.abs(gap) <= points(luck)) return undefined;
  return gap < 0 ? 'worse' : 'better';
}

/** Paragraphs. `name` is what the other subject has, as in "no tone". */
export function conclusionOf(usual: Score, other: Score, name: string, predicted: Prediction): string[] {
  const scores = `The usual brain headed for the right shape ${percent(usual.tracking)} of the time, and the one with ${name} ${percent(other.tracking)}. Chance is ${percent(CHANCE)}.`;
  if (points(usual.tracking) < points(CHANCE + CLEAR_DIFFERENCE)) {
    return [
      scores,
      'With this seed even the usual brain did not clearly learn, so this pair cannot test your prediction. Try another seed.',
    ];
  }
  const found = findingOf(usual, other);
  const gap = Math.abs(points(other.tracking) - points(usual.tracking));
  if (!found) {
    return [
      scores,
      `Their scores vary so much from one approach to the next that a gap of ${gap} points could be luck. This pair cannot test your prediction. Try another seed.`,
    ];
  }
  const verdict = found === predicted ? 'as you predicted' : `where you predicted “${PREDICTIONS[predicted]}”`;
  const caution = {
    same: `${gap === 0 ? 'There is no gap between them.' : `A gap of ${gap} ${gap === 1 ? 'point' : 'points'} is too small to mean anything.`} Try other seeds: one pair of subjects can hide a real difference.`,
    worse: 'This is one pair of subjects. Try other seeds, to see whether it holds.',
    better: 'That does not show that the change helps: one subject can be lucky from birth. Try other seeds.',
  }[found];
  return [scores, `So it did ${PREDICTIONS[found]}, ${verdict}. ${caution}`];
}

export function chartOf(usual: Score, other: Score, name: string, seed: number): Figure {
  // Beside its bar, and spread out so that equal scores do not hide each other.
  const approaches = [usual, other].flatMap(({ byApproach }, place) =>
    byApproach.map((score, i): Xy => [place + 0.14 + (0.26 * i) / byApproach.length, score]),
  );
  return {
    kind: 'plot',
    title: `Both subjects, with seed ${seed}`,
    caption: 'A bar is the whole silent test. A dot is one approach to a pair of shapes.',
    x: { label: '', ticks: ['usual brain', name] },
    y: { label: 'right shape', min: 0, max: 1, of: 'shares' },
    series: [
      { name: 'usual brain', colour: INK.blue, mark: 'bars', points: [[0, usual.tracking]] },
      { name, colour: INK.orange, mark: 'bars', points: [[1, other.tracking]] },
      { name: 'one approach', colour: INK.green, mark: 'specks', points: approaches },
      { name: 'chance', colour: INK.grey, mark: 'dashes', points: [-0.5, 1.5].map((x): Xy => [x, CHANCE]) },
    ],
  };
}
