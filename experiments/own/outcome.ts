/** The result and the report that a user's experiment gets without writing any. */
import { InputError } from '../../common/errors.js';
import { share, sum } from '../../common/numbers.js';
import type { Outcome, Result } from '../experiment.js';
import type { Answer } from '../report/answer.js';
import { decimal, INK, type Figure, type Finding, type Series, type Stimulus, type Xy } from '../report/report.js';
import { areaTile } from '../report/tiles.js';
import { calling } from '../../common/user/code.js';
import type { Context } from './context.js';
import type { Tally } from './definition.js';
import { USUAL_STAGE, type Measure, type OwnLog, type Stage } from './log.js';
import { floorPlanFigure } from './floor-plan.js';

/** More lines than this would hide a measure. */
const MOST_MARKED_STAGES = 12;
/** The rest are left to the list below the answer. */
const MOST_SPOKEN_SCORES = 3;

export function ownOutcome(
  log: OwnLog,
  context: Context,
  warnings: readonly string[],
  stimulus: Stimulus | undefined,
  finished: boolean,
): Outcome {
  const { definition, areas, world } = context;
  const tally = tallyOf(log, context);
  const result = resultOf(tally, context);
  const shading = areas.some(({ phases }) => phases) ? 'Hue is phase and brightness is rate.' : 'Brightness is rate.';
  const figures: Figure[] = [
    ...(world ? [floorPlanFigure(log, world)] : []),
    ...log.measures.filter(({ trace }) => trace.length > 0).map((measure) => traceFigure(measure, log.stages)),
    ...(log.stages.some(({ name }) => name !== USUAL_STAGE) ? [stagesFigure(log)] : []),
    { kind: 'tiles', title: `The brain in cycle ${log.cycle}`, caption: shading, tiles: areas.map(areaTile) },
  ];
  const findings = [
    ...Object.entries(result).flatMap(findingOf),
    ...warnings.map((note) => ({ label: 'Warning', value: 'unused input', note })),
  ];
  const report = {
    title: definition.summary ?? definition.name,
    question: definition.question ?? `What does the robot do in ${definition.name}?`,
    stimulus,
    answer: definition.answer && !finished ? { needs: 'the whole run' } : answerOf(tally, result, context),
  };
  return { result, report: { ...report, findings, figures } };
}

function tallyOf({ measures, notes }: OwnLog, { options }: Context): Tally<Context['options']> {
  const mean = Object.fromEntries(measures.map(({ name, total, count }) => [name, share(total, count)]));
  const last = Object.fromEntries(measures.map((measure) => [measure.name, measure.last]));
  return { options, notes, mean, last };
}

function answerOf(tally: Tally<Context['options']>, result: Result, { definition, owner }: Context): Answer {
  const given: unknown = calling(`${owner}, answer`, () => definition.answer?.({ ...tally, result }));
  if (typeof given === 'string' && given.trim() !== '') return { evidence: given.trim().replace(/\s+/g, ' ') };
  if (given !== undefined) throw new InputError(`${owner}, answer must return one sentence, as text.`);
  const scores = Object.entries(result)
    .flatMap((score) => (score[1] === null ? [] : findingOf(score)))
    .slice(0, MOST_SPOKEN_SCORES);
  if (scores.length === 0) return { needs: 'a measure from the script' };
  const listed = scores.map(({ label, value }) => `${label} is ${value}`).join(', ');
  return { verdict: 'Its scores', evidence: `${listed}, and only a control run can show what chance would give` };
}

function resultOf(tally: Tally<Context['options']>, { definition, owner }: Context): Result {
  if (!definition.score) return tally.mean;
  // Through JSON, so that the caller gets what result.json holds: NaN becomes null.
  const json = calling(`${owner}, score`, () => JSON.stringify([definition.score?.(tally)]));
  if (json.startsWith('[{')) return (JSON.parse(json) as Result[])[0];
  throw new InputError(`${owner}, score must return its scores by name: { distanceM: 1.5 }.`);
}

/** `secondCueM` as "second cue (m)". */
function inWords(name: string): string {
  return name
    .replace(/(?<=[a-z\d])(M|Cm|Mm|S|Ms|Rad|Deg)$/, (unit) => ` (${unit.toLowerCase()})`)
    .replace(/(?<=[a-z\d])[A-Z](?=[a-z])/g, (capital) => ` ${capital.toLowerCase()}`);
}

function findingOf([name, score]: [string, unknown]): Finding[] {
  const label = inWords(name);
  if (score === null) return [{ label, value: decimal(null) }];
  if (typeof score === 'number')
    return [{ label, value: String(Number.isInteger(score) ? score : Number(score.toPrecision(3))) }];
  return typeof score === 'string' || typeof score === 'boolean' ? [{ label, value: String(score) }] : [];
}

function stagesFigure({ stages, cycle }: OwnLog): Figure {
  const unlisted = cycle - sum(stages.map(({ cycles }) => cycles));
  return {
    kind: 'table',
    title: 'Stages',
    caption: `In the order in which they first came.${unlisted > 0 ? ` Another ${unlisted} cycles are not listed.` : ''}`,
    head: ['Stage', 'First cycle', 'Last cycle', 'Cycles'],
    rows: stages.map(({ name, first, last, cycles }) => [name, ...[first, last, cycles].map(String)]),
  };
}

function traceFigure({ name, trace, count }: Measure, stages: readonly Stage[]): Figure {
  const heights = trace.map(([, value]) => value);
  // Of a stage that comes again, only the first start is known, and a line for that alone would mislead.
  const marked =
    stages.length <= MOST_MARKED_STAGES && stages.every(({ first, last, cycles }) => first + cycles > last);
  const marks = (marked ? stages.slice(1) : []).map(({ first }): Series => {
    const points = [Math.min(...heights), Math.max(...heights)].map((y): Xy => [first - 0.5, y]);
    return { name: 'new stage', colour: INK.grey, mark: 'dashes', points };
  });
  return {
    kind: 'plot',
    title: inWords(name),
    caption: `Measured in ${count.toLocaleString('en')} cycles.`,
    x: { label: 'cycle', min: 0 },
    y: { label: inWords(name) },
    series: [
      { name: inWords(name), colour: INK.blue, mark: trace.length > 1 ? 'line' : 'dots', points: trace },
      ...marks,
    ],
  };
}
