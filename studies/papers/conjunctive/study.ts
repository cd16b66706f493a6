/** The default network in the paper's task, with its controls. No paper has this network, so the bounds are ours. */
import { TARGETS } from '../../../experiments/darwin-viii/options.js';
import { LIKENESSES, spoken } from '../../../experiments/darwin-viii/shapes.js';
import { above, type Claim } from '../../claims.js';
import type { Study, StudyData } from '../../study.js';
import { invarianceClaims } from '../darwin-viii/invariance.js';
import {
  bindingConditions,
  CONTROLS,
  fails,
  atLeast,
  LIKENESS_NAMES,
  onTarget,
  SUBJECTS,
  tracking,
  trackingBeside,
  trackingFigures,
  trackingOf,
} from '../darwin-viii/tracking.js';

const OTHER_ROOMS = { 'black room': { room: 'black' }, 'ideal room': { room: 'ideal' } };
const CONDITIONS = { intact: {}, features: { network: 'features' }, ...CONTROLS, ...OTHER_ROOMS };

export const CONJUNCTIVE_STUDY: Study = {
  title: 'Darwin VIII with its default brain, in ordinary rooms unless a condition names another',
  subjects: SUBJECTS,
  conditions: bindingConditions({ network: 'conjunctive' }, CONDITIONS),
  analyse: (data) => ({ claims: claims(data), figures: trackingFigures(data, Object.keys(CONDITIONS)) }),
};

function claims(data: StudyData): Claim[] {
  const scores = (condition: string): number[] => data.values(condition, tracking);
  const baseline = { source: 'baseline', statement: 'Six feature weights also track: at least 0.90', share: true };
  return [
    atLeast('Tracking', scores('intact'), 0.9),
    atLeast('Pointing right at the target', data.values('intact', onTarget), 0.75),
    above(baseline, scores('features'), 0.9),
    ...TARGETS.map((target) => atLeast(`With a ${spoken(target)} as target`, trackingOf(data, target), 0.85)),
    ...LIKENESSES.map((likeness) =>
      atLeast(`Distracter with ${LIKENESS_NAMES[likeness]}`, trackingBeside(data, likeness), 0.8),
    ),
    ...invarianceClaims(data),
    ...Object.keys(OTHER_ROOMS).map((room) => atLeast(`In the ${room}`, scores(room), 0.9)),
    ...Object.keys(CONTROLS).map((control) => fails(data, control)),
  ];
}
