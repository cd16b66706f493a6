/** What the two studies of `binding` share: the balanced design, its controls, and the plots of tracking. */
import { TARGETS } from '../../../experiments/darwin-viii/options.js';
import type { BindingResult } from '../../../experiments/darwin-viii/outcome.js';
import { LIKENESSES, spoken } from '../../../experiments/darwin-viii/schedule.js';
import type { Options } from '../../../experiments/options.js';
import type { Figure } from '../../../experiments/report/report.js';
import { groupsPlot } from '../../plots.js';
import type { Condition, Measure, StudyData } from '../../study.js';

/** Three for each target, as in the paper. */
export const SUBJECTS = 3 * TARGETS.length;

export const CONTROLS: Readonly<Record<string, Options>> = {
  'lesion in test': { lesion: 'test' },
  'lesion throughout': { lesion: 'both' },
  'no tone': { tone: false },
};

export const PAPER_CONDITIONS = { intact: {}, ...CONTROLS, 'phases shuffled': { shufflePhases: true } };

export const LIKENESS_NAMES = { sameColour: 'same colour', sameShape: 'same shape', neither: 'nothing in common' };

export const tracking: Measure<BindingResult> = (result) => result.tracking;

export function bindingConditions(shared: Options, conditions: Readonly<Record<string, Options>>): Condition[] {
  const balance = TARGETS.map((target) => ({ target }));
  return Object.entries(conditions).map(([name, options]) => ({
    name,
    experiment: 'binding',
    options: { ...shared, ...options },
    balance,
  }));
}

export function intactWith(data: StudyData, target: string): BindingResult[] {
  return data.of<BindingResult>('intact').flatMap(({ options, result }) => (options.target === target ? result : []));
}

export function trackingOf(data: StudyData, target: string): number[] {
  return intactWith(data, target).flatMap((result) => result.tracking ?? []);
}

export function trackingBeside(data: StudyData, likeness: string): number[] {
  return data.values<BindingResult>('intact', ({ byDistracter }) => byDistracter[likeness]);
}

export function trackingFigures(data: StudyData, conditions: readonly string[]): Figure[] {
  const figure = (title: string, groups: readonly string[], values: number[][]): Figure => ({
    title,
    caption: 'Each speck is a subject. The large dot is their mean, and the line its 95% interval.',
    ...groupsPlot(groups, { label: 'tracking in silence', min: 0, max: 1 }, { subjects: values }, ['chance', 0.5]),
  });
  return [
    figure(
      'Tracking by target',
      TARGETS.map(spoken),
      TARGETS.map((target) => trackingOf(data, target)),
    ),
    figure(
      'Tracking by distracter',
      Object.values(LIKENESS_NAMES),
      LIKENESSES.map((likeness) => trackingBeside(data, likeness)),
    ),
    figure(
      'Tracking by condition',
      conditions,
      conditions.map((condition) => data.values(condition, tracking)),
    ),
  ];
}
