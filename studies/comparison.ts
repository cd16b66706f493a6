/** A study with no paper behind it: conditions and sweeps, each compared with the first. */
import { InputError } from '../common/errors.js';
import type { Result } from '../experiments/experiment.js';
import type { Options } from '../experiments/options.js';
import type { Figure } from '../experiments/report/report.js';
import { differenceOf, estimate, pairedT, type Bounds } from '../experiments/statistics.js';
import { estimateText, testText } from './claims.js';
import { curvesPlot, groupsPlot, listsPlot, type ValueAxis } from './plots.js';
import { knownRange, likelyRange } from './ranges.js';
import { flatScores, flatValues, isScore, type Condition, type Measure, type Study, type StudyData } from './study.js';

/** A longer curve is drawn without intervals, which would hide it. */
const MOST_INTERVALS = 100;

type Lists = Readonly<Record<string, readonly Options[string][]>>;

export interface Design extends Pick<Study, 'title' | 'subjects' | 'seed' | 'script'> {
  readonly experiment: string;
  readonly options: Options;
  /** The others are compared with the first. */
  readonly conditions: ReadonlyMap<string, Options | null>;
  /** Each combination of these values is crossed with each condition. */
  readonly sweep: Lists;
  /** The subjects of a condition take these combinations in turn. */
  readonly balance: Lists;
  /** Keys of the result, with dots between levels. By default, all of a script's, and else the top-level numbers. */
  readonly measures?: readonly string[];
  /** The bounds of measures, by their keys. A script's shares need them, or an interval may pass 1. */
  readonly ranges?: Readonly<Partial<Record<string, Bounds>>>;
}

/** `curve` is its name without the first swept option. */
type Cell = Condition & { readonly curve: string };

function combinations(lists: Lists): Options[] {
  return Object.entries(lists).reduce<Options[]>(
    (sofar, [option, values]) => sofar.flatMap((options) => values.map((value) => ({ ...options, [option]: value }))),
    [{}],
  );
}

export function comparisonStudy(design: Design): Study {
  const { title, subjects, seed, experiment, script } = design;
  const named = design.conditions.size > 0 ? [...design.conditions] : [['', null] as const];
  const balance = combinations(design.balance);
  const conditions = named.flatMap(([name, own]) =>
    combinations(design.sweep).map((swept): Cell => {
      const words = Object.entries(swept).map(([option, value]) => `${option} ${String(value).replace(/.*[\\/]/, '')}`);
      const label = (parts: string[]): string => [name, ...parts].filter(Boolean).join(', ') || experiment;
      const options = { ...design.options, ...own, ...swept };
      return { name: label(words), curve: label(words.slice(1)), experiment, options, balance };
    }),
  );
  const refuseUnknown = (known: readonly string[]): void => {
    const unknown = [...(design.measures ?? []), ...Object.keys(design.ranges ?? {})].find(
      (key) => !known.includes(key),
    );
    if (unknown !== undefined)
      throw new InputError(`There is no measure "${unknown}". Choose from ${known.join(', ') || 'none'}.`);
  };
  const analyse: Study['analyse'] = (data) => {
    const results = data.subjects.map(({ result }) => result);
    const found = measuresIn(results);
    if (script) refuseUnknown([...found.keys()]);
    const figures = (design.measures ?? (script ? [...found.keys()] : topLevel(results))).flatMap((key) => {
      const values = found.get(key) ?? [];
      const axis = { label: key, range: rangeOf(design, key, values.flat()) };
      return values.some(Array.isArray)
        ? [curveOf(axis, conditions, data)]
        : figuresOf(axis, design.sweep, conditions, data);
    });
    return { claims: [], figures };
  };
  // A script may give a score in some conditions only, so no one result shows that a measure is misspelt.
  const check = script ? undefined : (result: Result): void => refuseUnknown([...measuresIn([result]).keys()]);
  return { title, subjects, seed, conditions, script, check, analyse };
}

function rangeOf({ ranges, script, experiment }: Design, key: string, values: readonly unknown[]): Bounds {
  const given = ranges?.[key];
  if (!given) return (script ? undefined : knownRange(experiment, key)) ?? likelyRange(values);
  const { min = -Infinity, max = Infinity } = given;
  const outside = values.filter((value) => typeof value === 'number').find((value) => value < min || value > max);
  if (outside === undefined) return given;
  throw new InputError(
    `A subject's ${key} is ${outside}, which is outside its bounds under \`ranges\`. Widen them and run the study again: its subjects are kept.`,
  );
}

/** Each key that holds a number or a list of numbers, with its value in each result that has it. */
function measuresIn(results: readonly Result[]): Map<string, unknown[]> {
  const found = new Map<string, unknown[]>();
  for (const [key, value] of results.flatMap((result) => flatValues(result))) {
    if (!(Array.isArray(value) ? value.every(isScore) : isScore(value))) continue;
    if (!found.has(key)) found.set(key, []);
    found.get(key)?.push(value);
  }
  return found;
}

function topLevel(results: readonly Result[]): string[] {
  return [...new Set(results.flatMap((result) => Object.keys(flatScores(result)).filter((key) => key in result)))];
}

/** Of a measure that is a list, such as a time for each trial. */
function curveOf(axis: ValueAxis, cells: readonly Cell[], data: StudyData): Figure {
  const lists = cells.map(({ name }) =>
    data.of(name).map(({ result }): unknown[] => {
      const value = new Map(flatValues(result)).get(axis.label);
      return Array.isArray(value) && value.every(isScore) ? value : [];
    }),
  );
  const length = lists.flat().reduce((most, list) => Math.max(most, list.length), 0);
  const byPlace = (own: unknown[][]): number[][] =>
    Array.from({ length }, (_, i) =>
      own.flatMap((list) => (i < list.length && list[i] !== null ? Number(list[i]) : [])),
    );
  const samples = new Map(cells.map(({ name }, i) => [name, byPlace(lists[i])]));
  const withIntervals = length <= MOST_INTERVALS;
  const caption = `Means of the subjects that have a value there${withIntervals ? ', with their 95% intervals' : ''}.`;
  return { title: `${axis.label}, as a curve`, caption, ...listsPlot(axis, samples, withIntervals) };
}

function figuresOf(axis: ValueAxis, sweep: Lists, cells: readonly Cell[], data: StudyData): Figure[] {
  const { label: key, range = {} } = axis;
  const measure: Measure<Result> = (result) => flatScores(result)[key];
  const values = (among: readonly Cell[]): number[][] => among.map(({ name }) => data.values(name, measure));
  const rows = cells.map(({ name }, i) => {
    const found = estimate(data.values(name, measure), range);
    const differences = data.differences(name, cells[0].name, measure);
    const own = [name, String(found.n), estimateText(found)];
    if (i === 0) return [...own, '', ''];
    // A subject that lacks the measure in the first condition drops out of the comparison.
    const fewer = differences.length < found.n ? `, n = ${differences.length}` : '';
    return [...own, estimateText(estimate(differences, differenceOf(range))) + fewer, testText(pairedT(differences))];
  });

  const [option, places] = Object.entries(sweep).at(0) ?? ['', []];
  const curves = [...new Set(cells.map(({ curve }) => curve))];
  const plot =
    places.length > 1 && places.every((place) => typeof place === 'number')
      ? curvesPlot(
          { label: option },
          places,
          axis,
          new Map(curves.map((curve) => [curve, values(cells.filter((cell) => cell.curve === curve))])),
        )
      : groupsPlot(
          cells.map(({ name }) => name),
          axis,
          { subjects: values(cells) },
        );
  const head = ['Condition', 'n', 'Mean (95% interval)', 'Less the first', 'Test'];
  return [
    { kind: 'table', title: key, caption: 'The tests are not corrected for their number.', head, rows },
    { title: `${key}, plotted`, caption: 'Means, with their 95% intervals.', ...plot },
  ];
}
