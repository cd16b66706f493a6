/** The default network against this project's own goals. */
import { TARGETS } from '../../../experiments/darwin-viii/options.js';
import { LIKENESSES, spoken } from '../../../experiments/darwin-viii/schedule.js';
import { above, below, type Claim } from '../../claims.js';
import type { Study, StudyData } from '../../study.js';
import {
  bindingConditions,
  CONTROLS,
  LIKENESS_NAMES,
  SUBJECTS,
  tracking,
  trackingBeside,
  trackingFigures,
  trackingOf,
} from '../darwin-viii/tracking.js';

const OTHER_ROOMS = { 'black room': { room: 'black' }, 'ideal room': { room: 'ideal' } };
const CONDITIONS = { intact: {}, ...CONTROLS, ...OTHER_ROOMS };

export const CONJUNCTIVE_STUDY: Study = {
  title: 'Darwin VIII with its default brain, in ordinary rooms unless a condition names another',
  subjects: SUBJECTS,
  conditions: bindingConditions({ network: 'conjunctive' }, CONDITIONS),
  analyse: (data) => ({ claims: claims(data), figures: trackingFigures(data, Object.keys(CONDITIONS)) }),
};

function claims(data: StudyData): Claim[] {
  const scores = (condition: string): number[] => data.values(condition, tracking);
  const goal = (what: string, values: number[], bound: number): Claim =>
    above({ source: 'goal', statement: `${what}: at least ${bound.toFixed(2)}` }, values, bound);
  return [
    goal('Tracking', scores('intact'), 0.9),
    ...TARGETS.map((target) => goal(`With a ${spoken(target)} as target`, trackingOf(data, target), 0.85)),
    ...LIKENESSES.map((likeness) =>
      goal(`Distracter with ${LIKENESS_NAMES[likeness]}`, trackingBeside(data, likeness), 0.8),
    ),
    ...Object.keys(OTHER_ROOMS).map((room) => goal(`In the ${room}`, scores(room), 0.9)),
    ...Object.keys(CONTROLS).map((control) =>
      below({ source: 'control', statement: `With ${control}: at most 0.60` }, scores(control), 0.6),
    ),
  ];
}
