/** What a study leaves in its folder. All of it follows from the subjects, so it is the same however they were run. */
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import { reportPage } from '../recording/report/page.js';
import type { Figure, Finding, Table } from '../experiments/report/report.js';
import { claimsTable, type Claim } from './claims.js';
import { flatScores, StudyData, type Study, type Subject } from './study.js';
import { moveAside, writeFiles } from '../common/folders.js';
import { figureFiles } from './figure-files.js';
import { thisBuild } from './job.js';
import { tablesPage } from './markdown.js';

export const STUDY_FILES = {
  summary: 'study.json',
  subjects: 'subjects.csv',
  tables: 'tables.md',
  report: 'report.html',
};
const FIGURES_FOLDER = 'figures';
const VERSION = 2;

/** study.json. Version 1 lacks `command` and `figures`. */
export interface StudySummary {
  readonly version: number;
  /** reentry's version, with a digest of the code that decides a result. A study never mixes two builds. */
  readonly build: string;
  readonly title: string;
  /** It makes the same study again. */
  readonly command: string;
  readonly claims: readonly Claim[];
  /** The names of the files in figures/. */
  readonly figures: readonly string[];
  readonly subjects: readonly Omit<Subject, 'figures'>[];
}

/** Of the study.json in a folder, if it has one. Version 1 had no files of figures. */
function summaryIn(folder: string): Promise<Pick<StudySummary, 'build' | 'figures'> | undefined> {
  return readFile(join(folder, STUDY_FILES.summary), 'utf8')
    .then((text) => ({ build: '', figures: [], ...(JSON.parse(text) as Partial<StudySummary>) }))
    .catch(() => undefined);
}

/** Only the build that wrote a report can write it again, so another build's is moved aside. Returns where to. */
export async function keepOtherBuildsReport(folder: string): Promise<string | undefined> {
  const earlier = await summaryIn(folder);
  if (!earlier || earlier.build === thisBuild()) return undefined;
  const names = [...Object.values(STUDY_FILES), ...(earlier.figures.length > 0 ? [FIGURES_FOLDER] : [])];
  return moveAside(
    folder,
    names.filter((name) => existsSync(join(folder, name))),
  );
}

/** Another report in the folder is moved aside, to `shelf`. */
export async function writeStudy(
  study: Study,
  subjects: readonly Subject[],
  folder: string,
  command: string,
): Promise<{ summary: StudySummary; tables: (Figure & Table)[]; shelf?: string }> {
  const { title } = study;
  const { claims, figures } = study.analyse(new StudyData(subjects));
  const files = figureFiles(figures);
  const summary = {
    version: VERSION,
    build: thisBuild(),
    title,
    command,
    claims,
    figures: [...files.keys()],
    subjects: subjects.map((all) => ({ ...all, figures: undefined })),
  };
  const caption = 'Each interval, test and verdict is computed over subjects. n counts those that reached the measure.';
  if (claims.length > 0) figures.unshift({ title: 'Statements and verdicts', caption, ...claimsTable(claims) });
  const tables = figures.filter((figure) => figure.kind === 'table');
  const [first, last] = [subjects[0].seed, subjects[subjects.length - 1].seed];
  const conditions = study.conditions.length;
  const subtitle = `${subjects.length} runs: n = ${subjects.length / conditions}, with seeds ${first} to ${last}, in each of ${conditions} conditions.${study.note ? ` ${study.note}` : ''}`;

  const contents = new Map([
    [STUDY_FILES.summary, `${JSON.stringify(summary)}\n`],
    [STUDY_FILES.subjects, subjectsCsv(subjects)],
    [STUDY_FILES.tables, tablesPage({ title, subtitle, command }, tables)],
    [STUDY_FILES.report, reportPage({ title, findings: verdictCounts(claims), figures }, subtitle)],
    ...[...files].map(([name, svg]) => [join(FIGURES_FOLDER, name), svg] as const),
  ]);
  const earlierFigures = (await summaryIn(folder))?.figures.map((name) => join(FIGURES_FOLDER, basename(name)));
  return { summary, tables, shelf: await writeFiles(folder, contents, earlierFigures) };
}

function verdictCounts(claims: readonly Claim[]): Finding[] {
  const verdicts = claims.map(({ verdict }) => verdict);
  return [...new Set(verdicts)].map((label) => ({
    label,
    value: `${verdicts.filter((verdict) => verdict === label).length} of ${claims.length}`,
  }));
}

const columnFor = (score: string): string =>
  /^(condition|experiment|seed|options\..*)$/.test(score) ? `result.${score}` : score;

/** A row for each subject, and a column for each option and score. */
function subjectsCsv(subjects: readonly Subject[]): string {
  const rows = subjects.map(({ condition, experiment, seed, options, result }) => ({
    condition,
    experiment,
    seed,
    ...Object.fromEntries(Object.entries(options).map(([name, value]) => [`options.${name}`, value])),
    ...Object.fromEntries(Object.entries(flatScores(result)).map(([key, value]) => [columnFor(key), value])),
  }));
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const cells = rows.map((row: Record<string, unknown>) => columns.map((name) => row[name]));
  return stringify([columns, ...cells], { cast: { boolean: String }, escape_formulas: true });
}
