import type { Options } from '../../../experiments/options.js';
import type { Condition, Study } from '../../study.js';

export type Part = Pick<Study, 'conditions' | 'analyse'>;

export const SHARE_RIGHT = { label: 'right', min: 0, max: 1 };

export function conditionsOf(experiment: string, byName: Readonly<Record<string, Options>>): Condition[] {
  return Object.entries(byName).map(([name, options]) => ({ name, experiment, options }));
}

export const oneTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i + 1);
