import type { Figure } from '../../experiments/report/report.js';

export interface Table {
  /** It goes beside the tables, under a name made from its title. */
  readonly plot?: Figure;
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export function percentile(values: readonly number[], rank: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil((rank / 100) * values.length) - 1];
}

/** With three significant digits. */
export const figure = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });
export const ms = (value: number): string => value.toFixed(value < 10 ? 3 : 1);
export const times = (ratio: number): string => `${ratio.toFixed(ratio < 10 ? 2 : 1)}×`;

/** Aligned as Prettier would. Short rows are filled with empty cells. */
export function markdown({ header, rows }: Table): string {
  const widths = header.map((title, column) =>
    Math.max(3, title.length, ...rows.map((row) => row.at(column)?.length ?? 0)),
  );
  const line = (cells: readonly string[]): string =>
    `| ${widths.map((width, column) => (cells.at(column) ?? '').padEnd(width)).join(' | ')} |\n`;
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('');
}

/** Replaces all that stands under a second-level heading, or adds it at the end. */
export function withSection(page: string, heading: string, body: string): string {
  const parts = page.split(/^(?=## )/m).map((part) => part.trimEnd());
  const index = parts.findIndex((part) => part.split('\n', 1)[0] === `## ${heading}`);
  parts[index < 0 ? parts.length : index] = `## ${heading}\n\n${body.trimEnd()}`;
  return `${parts.join('\n\n')}\n`;
}
