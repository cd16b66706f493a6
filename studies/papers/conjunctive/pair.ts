/** Two rewarded shapes that share nothing, which no weighting of single features can tell from the other two. */
import type { BindingResult } from '../../../experiments/darwin-viii/scoring/outcome.js';
import { NOT_NEGATIVE } from '../../../experiments/statistics.js';
import { above, type Claim } from '../../claims.js';
import type { Study, StudyData } from '../../study.js';
import {
  bindingConditions,
  byCondition,
  CONTROLS,
  fails,
  firingFigure,
  atLeast,
  onTarget,
  PAPER_CONDITIONS,
  SUBJECTS,
  tracking,
} from '../darwin-viii/tracking.js';

const PAPERS = "the paper's network";
const CONDITIONS = { intact: {}, features: { network: 'features' }, [PAPERS]: { network: 'paper' }, ...CONTROLS };

export const PAIR_STUDY: Study = {
  title: 'Darwin VIII in the task that needs conjunctions, in ordinary rooms',
  subjects: SUBJECTS,
  // This test has no third kind of distracter, and so is a third shorter.
  conditions: bindingConditions({ task: 'pair', testCycles: 10_000 }, CONDITIONS),
  analyse: (data) => ({
    claims: claims(data),
    figures: [byCondition(data, Object.keys(CONDITIONS)), firingFigure(data, Object.keys(PAPER_CONDITIONS))],
  }),
};

function claims(data: StudyData): Claim[] {
  const [shuffled, intact] = data.paired<BindingResult>('phases shuffled', 'intact', ({ firing }) => firing.IT);
  const kept = shuffled.map((share, i) => share / intact[i]);
  return [
    atLeast('Tracking', data.values('intact', tracking), 0.9),
    atLeast('Pointing right at a target', data.values('intact', onTarget), 0.75),
    atLeast(`Tracking with ${PAPERS}`, data.values(PAPERS, tracking), 0.8),
    ...['features', ...Object.keys(CONTROLS)].map((condition) => fails(data, condition)),
    above(
      {
        source: 'control',
        statement: "IT's firing with the shuffle, over that without: at least 0.80",
        range: NOT_NEGATIVE,
      },
      kept,
      0.8,
    ),
  ];
}
