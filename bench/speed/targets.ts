import { figure, type Table } from './table.js';

/** A row of the summary that ends a run. One with neither bound is only reported. */
export interface Target {
  /** It must make sense apart from its section's table. */
  readonly measure: string;
  readonly value: number;
  /** It follows the number directly, as `×` and ` MB` do. */
  readonly unit: string;
  readonly atMost?: number;
  readonly atLeast?: number;
}

function row({ measure, value, unit, atMost, atLeast }: Target): string[] {
  const judged = (bound: string, met: boolean): string[] => [bound + unit, met ? 'met' : 'MISSED'];
  const cells = [measure, figure(value) + unit];
  if (atMost !== undefined) return [...cells, ...judged(`≤ ${atMost}`, value <= atMost)];
  if (atLeast !== undefined) return [...cells, ...judged(`≥ ${atLeast}`, value >= atLeast)];
  return [...cells, '', 'reported'];
}

export function summary(targets: readonly Target[]): Table {
  return { header: ['Measure', 'Figure', 'Target', 'Verdict'], rows: targets.map(row) };
}
