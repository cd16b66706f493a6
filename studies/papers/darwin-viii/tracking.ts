/** What the studies of `binding` share: the balanced design, its controls, and the claims and plots of tracking. */
import { TARGETS } from '../../../experiments/darwin-viii/options.js';
import type { BindingResult } from '../../../experiments/darwin-viii/scoring/outcome.js';
import { LIKENESSES, spoken } from '../../../experiments/darwin-viii/shapes.js';
import type { Options } from '../../../experiments/options.js';
import type { Figure } from '../../../experiments/report/report.js';
import { SHARE } from '../../../experiments/statistics.js';
import { above, below, type Claim } from '../../claims.js';
import { groupsPlot } from '../../plots.js';
import type { Condition, Measure, StudyData } from '../../study.js';

/** Three for each target, as in the paper. */
export const SUBJECTS = 3 * TARGETS.length;

export const CONTROLS: Readonly<Record<string, Options>> = {
  'lesion in test': { lesion: 'test' },
  'lesion throughout': { lesion: 'both' },
  'phases shuffled': { shufflePhases: true },
  'no tone': { tone: false },
};

export const PAPER_CONDITIONS = { intact: {}, ...CONTROLS };

export const LIKENESS_NAMES = { sameColour: 'same colour', sameShape: 'same shape', neither: 'nothing in common' };

export const tracking: Measure<BindingResult> = (result) => result.tracking;
export const onTarget: Measure<BindingResult> = (result) => result.onTarget;

export function bindingConditions(shared: Options, conditions: Readonly<Record<string, Options>>): Condition[] {
  const balance = TARGETS.map((target) => ({ target }));
  return Object.entries(conditions).map(([name, options]) => ({
    name,
    experiment: 'binding',
    options: { ...shared, ...options },
    balance,
  }));
}

export function trackingOf(data: StudyData, target: string): number[] {
  const subjects = data.of<BindingResult>('intact').filter(({ options }) => options.target === target);
  return subjects.flatMap(({ result }) => result.tracking ?? []);
}

export function trackingBeside(data: StudyData, likeness: string): number[] {
  return data.values<BindingResult>('intact', ({ byDistracter }) => byDistracter[likeness]);
}

export function atLeast(what: string, shares: readonly number[], bound: number): Claim {
  return above({ source: 'ours', statement: `${what}: at least ${bound.toFixed(2)}`, share: true }, shares, bound);
}

/** That tracking stays near chance in a condition. */
export function fails(data: StudyData, condition: string): Claim {
  const statement = `Tracking with ${condition}: at most 0.60`;
  return below({ source: 'control', statement, share: true }, data.values(condition, tracking), 0.6);
}

function trackingFigure(title: string, groups: readonly string[], values: number[][]): Figure {
  return {
    title,
    caption: 'Each speck is a subject. The large dot is their mean, and the line its 95% interval.',
    ...groupsPlot(groups, { label: 'tracking in silence', min: 0, max: 1 }, { subjects: values }, ['chance', 0.5]),
  };
}

export function byCondition(data: StudyData, conditions: readonly string[]): Figure {
  const values = conditions.map((condition) => data.values(condition, tracking));
  return trackingFigure('Tracking by condition', conditions, values);
}

export function trackingFigures(data: StudyData, conditions: readonly string[]): Figure[] {
  const byTarget = TARGETS.map((target) => trackingOf(data, target));
  const byDistracter = LIKENESSES.map((likeness) => trackingBeside(data, likeness));
  return [
    trackingFigure('Tracking by target', TARGETS.map(spoken), byTarget),
    trackingFigure('Tracking by distracter', Object.values(LIKENESS_NAMES), byDistracter),
    byCondition(data, conditions),
  ];
}

export function firingFigure(data: StudyData, conditions: readonly string[]): Figure {
  const shares = (group: string): number[][] =>
    conditions.map((condition) => data.values<BindingResult>(condition, (result) => result.firing[group]));
  return {
    title: 'What the controls do to activity',
    caption: 'A control that lowers activity as well as synchrony cannot show which of the two matters.',
    ...groupsPlot(
      conditions,
      { label: 'share of units that fire', min: 0, range: SHARE },
      { V4: shares('V4'), IT: shares('IT'), C: shares('C') },
    ),
  };
}
