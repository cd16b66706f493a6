/** The tone moves to another shape half-way through the training. */
import type { BindingResult } from '../../../experiments/darwin-viii/scoring/outcome.js';
import type { Figure } from '../../../experiments/report/report.js';
import { NOT_NEGATIVE } from '../../../experiments/statistics.js';
import { above, below, type Claim } from '../../claims.js';
import { curvesPlot } from '../../plots.js';
import type { Measure, Study, StudyData } from '../../study.js';
import {
  bindingConditions,
  byCondition,
  atLeast,
  SUBJECTS,
  tracking,
  trackingBeside,
} from '../darwin-viii/tracking.js';

const PAPERS = "the paper's network";
const CONDITIONS = { intact: {}, [PAPERS]: { network: 'paper' } };
/** Each half of the training has at most this many approaches. */
const MOST_APPROACHES = 24;
const PLOTTED_APPROACHES = 18;

export const REVERSAL_STUDY: Study = {
  title: 'Darwin VIII learns a new target, in ordinary rooms',
  subjects: SUBJECTS,
  conditions: bindingConditions({ task: 'reversal', trainCycles: 20_000, testCycles: 7500 }, CONDITIONS),
  analyse: (data) => ({ claims: claims(data), figures: [choices(data), byCondition(data, Object.keys(CONDITIONS))] }),
};

const approachesAfter: Measure<BindingResult> = ({ choices: all, approachesBeforeReversal: before }) =>
  before === null ? null : all.length - before;

function claims(data: StudyData): Claim[] {
  const within = (what: string, measure: Measure<BindingResult>): Claim =>
    below(
      { source: 'ours', statement: `${what}: at most ${MOST_APPROACHES}`, range: NOT_NEGATIVE },
      data.values('intact', measure),
      MOST_APPROACHES,
    );
  const papers = data.values<BindingResult>(PAPERS, ({ byDistracter }) => byDistracter.sameColour);
  const statement = `So does ${PAPERS}: at least 0.85`;
  return [
    atLeast('Tracking of the new target', data.values('intact', tracking), 0.85),
    atLeast('Beside the old target', trackingBeside(data, 'sameColour'), 0.85),
    above({ source: 'baseline', statement, share: true }, papers, 0.85),
    within('Approaches from the reversal to the test', approachesAfter),
    // A subject that never meets the criterion counts with all the approaches that it had.
    within('Approaches to learn', (result) => result.approachesToLearn ?? result.approachesBeforeReversal),
    within('Approaches to learn anew', (result) => result.approachesToRelearn ?? approachesAfter(result)),
  ];
}

function choices(data: StudyData): Figure {
  const steps = Array.from({ length: PLOTTED_APPROACHES / 2 }, (_, step) => step);
  // Two at a time, which is one on each wall.
  const curve = (from: (result: BindingResult) => number | null): number[][] =>
    steps.map((step) =>
      data.values<BindingResult>('intact', (result) => {
        const first = (from(result) ?? Infinity) + 2 * step;
        return first + 1 < result.choices.length
          ? (Number(result.choices[first]) + Number(result.choices[first + 1])) / 2
          : null;
      }),
    );
  return {
    title: 'Learning, and learning anew',
    caption:
      'The share of approaches in which the robot was tracking the target as it reached the beam, before the tone.',
    ...curvesPlot(
      { label: 'approaches with this target', min: 0, max: PLOTTED_APPROACHES + 1 },
      steps.map((step) => 2 * step + 2),
      { label: 'right choices', min: 0, max: 1 },
      { 'first target': curve(() => 0), 'new target': curve((result) => result.approachesBeforeReversal) },
    ),
  };
}
