/** What a study leaves in its folder. All of it follows from the subjects, so it is the same however they were run. */
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import { writeAtomically } from '../common/files.js';
import { reportPage } from '../recording/report/page.js';
import type { Figure, Finding, Table } from '../experiments/report/report.js';
import { claimsTable, type Claim } from './claims.js';
import { flatScores, StudyData, type Study, type Subject } from './study.js';
import { moveAside } from '../common/folders.js';
import { thisBuild } from './job.js';

export const STUDY_FILES = {
  summary: 'study.json',
  subjects: 'subjects.csv',
  tables: 'tables.md',
  report: 'report.html',
};
const VERSION = 1;

/** study.json */
export interface StudySummary {
  readonly version: number;
  readonly build: string;
  readonly title: string;
  readonly claims: readonly Claim[];
  readonly subjects: readonly Omit<Subject, 'figures'>[];
}

/** Only the build that wrote a report can write it again, so another build's is moved aside. Returns where to. */
export async function keepOtherBuildsReport(folder: string): Promise<string | undefined> {
  const earlier = await readFile(join(folder, STUDY_FILES.summary), 'utf8')
    .then((text) => JSON.parse(text) as Partial<StudySummary>)
    .catch(() => undefined);
  if (!earlier || earlier.build === thisBuild()) return undefined;
  const names = Object.values(STUDY_FILES).filter((name) => existsSync(join(folder, name)));
  return moveAside(folder, names);
}

export async function writeStudy(
  study: Study,
  subjects: readonly Subject[],
  folder: string,
): Promise<{ summary: StudySummary; tables: (Figure & Table)[] }> {
  const { title } = study;
  const { claims, figures } = study.analyse(new StudyData(subjects));
  const summary = {
    version: VERSION,
    build: thisBuild(),
    title,
    claims,
    subjects: subjects.map((all) => ({ ...all, figures: undefined })),
  };
  const caption = 'Each verdict is computed from the subjects below. n counts those that reached the measure.';
  if (claims.length > 0) figures.unshift({ title: 'Statements and verdicts', caption, ...claimsTable(claims) });
  const tables = figures.filter((figure) => figure.kind === 'table');
  const [first, last] = [subjects[0].seed, subjects[subjects.length - 1].seed];
  const subtitle = `${subjects.length} runs: seeds ${first} to ${last} in each of ${study.conditions.length} conditions.`;

  const write = (name: string, content: string): Promise<void> => writeAtomically(join(folder, name), content);
  await write(STUDY_FILES.summary, `${JSON.stringify(summary)}\n`);
  await write(STUDY_FILES.subjects, subjectsCsv(subjects));
  await write(STUDY_FILES.tables, tables.map(markdown).join('\n'));
  await write(STUDY_FILES.report, reportPage({ title, findings: verdictCounts(claims), figures }, subtitle));
  return { summary, tables };
}

function verdictCounts(claims: readonly Claim[]): Finding[] {
  const verdicts = claims.map(({ verdict }) => verdict);
  return [...new Set(verdicts)].map((label) => ({
    label,
    value: `${verdicts.filter((verdict) => verdict === label).length} of ${claims.length}`,
  }));
}

/** A row for each subject, and a column for each option and score. */
function subjectsCsv(subjects: readonly Subject[]): string {
  const rows = subjects.map(({ condition, experiment, seed, options, result }) => ({
    condition,
    experiment,
    seed,
    ...Object.fromEntries(Object.entries(options).map(([name, value]) => [`options.${name}`, value])),
    ...flatScores(result),
  }));
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const cells = rows.map((row: Record<string, unknown>) => columns.map((name) => row[name]));
  return stringify([columns, ...cells], { cast: { boolean: String }, escape_formulas: true });
}

function markdown({ title, head, rows }: Figure & Table): string {
  const escaped = (text: string): string => text.replace(/[\\`*_[\]<>|&]/g, '\\$&').replace(/\s+/g, ' ');
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.map(escaped).join(' | ')} |\n`);
  return `## ${escaped(title)}\n\n${lines.join('')}`;
}
