import { mean, share, sum } from '../../common/numbers.js';
import { BOUNDARY, ROOM, SHAPE_OFFSET_M } from '../../simulator/arenas/shape-arena.js';
import type { Outcome, Result } from '../experiment.js';
import { INK, percent, type Figure, type Series, type Xy } from '../report/report.js';
import { SAMPLE_EVERY_CYCLES, type Approach, type BindingLog, type Tally } from './log.js';
import type { BindingOptions } from './options.js';
import { phaseTraceFigure } from './phase-trace.js';
import { physiologyResult, type PhysiologyResult } from './physiology.js';
import { distracterFor, LIKENESSES, spoken } from './schedule.js';

export interface BindingResult extends Result, PhysiologyResult {
  readonly tracking: number | null;
  readonly approaches: number;
  readonly byDistracter: Record<string, number | null>;
  /** Of each approach in the test. */
  readonly byApproach: number[];
  /** As judged from V2 alone. On a real floor, `tracking` is this too. */
  readonly cameraTracking: number | null;
  /** The mean rate of S before the beam, in the first and the last approach of the training. */
  readonly valueBeforeTone: { readonly first: number | null; readonly last: number | null };
}

type ValueTrace = BindingLog['valueTraces'][number] | undefined;

function beforeTone(trace: ValueTrace): number | null {
  return trace?.beamAt ? mean(trace.rates.slice(0, trace.beamAt)) : null;
}

function tracking(tallies: readonly Tally[]): number | null {
  return share(sum(tallies.map(({ tracked }) => tracked)), sum(tallies.map(({ seen }) => seen)));
}

export function bindingOutcome(log: BindingLog, options: BindingOptions): Outcome {
  const { approaches } = log;
  const tests = (chosen: readonly Approach[]): Tally[] => chosen.map(({ test }) => test);
  const byDistracter = LIKENESSES.map((likeness) => ({
    likeness,
    score: tracking(tests(approaches.filter((approach) => approach.likeness === likeness))),
  }));
  const toned = log.valueTraces.filter(({ beamAt }) => beamAt !== null);
  const [first, last] = [toned.at(0), toned.slice(1).at(-1)];
  const result: BindingResult = {
    tracking: tracking(tests(approaches)),
    approaches: approaches.length,
    byDistracter: Object.fromEntries(byDistracter.map(({ likeness, score }) => [likeness, score])),
    byApproach: approaches.flatMap(({ test }) => tracking([test]) ?? []),
    cameraTracking: tracking([log.byCamera]),
    ...physiologyResult(log.physiology),
    valueBeforeTone: { first: beforeTone(first), last: beforeTone(last) },
  };
  const findings = [
    { label: 'Tracking in silence', value: percent(result.tracking), note: 'chance is 50%' },
    ...byDistracter.map(({ likeness, score }) => ({
      label: `Beside a ${spoken(distracterFor(options.target, likeness))}`,
      value: percent(score),
    })),
    { label: 'Approaches', value: String(result.approaches) },
  ];
  const figures = [
    learningCurve(approaches),
    ...paths(approaches),
    ...valueShift(first, last),
    ...snapshot(log),
    ...phaseTraceFigure(log.phaseTrace),
  ];
  return { result, report: { title: `Darwin VIII and the ${spoken(options.target)}`, findings, figures } };
}

function learningCurve(approaches: readonly Approach[]): Figure {
  const bars = (name: string, colour: string, stage: 'training' | 'test'): Series => ({
    name,
    colour,
    mark: 'bars',
    points: approaches.flatMap((approach, i): Xy[] =>
      stageOf(approach) === stage ? [[i + 1, tracking([approach[stage]]) ?? 0]] : [],
    ),
  });
  const chance: Xy[] = [0, approaches.length + 1].map((x) => [x, 0.5]);
  return {
    kind: 'plot',
    title: 'Tracking per approach',
    caption:
      "Of the cycles with a shape in view, the share with the target nearer the camera's axis than the distracter.",
    x: { label: 'approach', min: 0, max: approaches.length + 1 },
    y: { label: 'tracking', min: 0, max: 1 },
    series: [
      bars('training', INK.orange, 'training'),
      bars('test', INK.blue, 'test'),
      { name: 'chance', colour: INK.grey, mark: 'dashes', points: chance },
    ],
  };
}

function stageOf({ training, test }: Approach): 'training' | 'test' {
  return test.seen > training.seen ? 'test' : 'training';
}

function paths(approaches: readonly Approach[]): Figure[] {
  if (approaches.every(({ path }) => path.length === 0)) return [];
  const { halfLengthM: x, halfWidthM: y } = BOUNDARY;
  const corners = [1, 1, -1, -1, 1].map((sign, i): Xy => [sign * x, (i === 1 || i === 2 ? -1 : 1) * y]);
  const lines = approaches.map((approach): Series => ({
    name: stageOf(approach),
    colour: stageOf(approach) === 'test' ? INK.blue : INK.orange,
    mark: 'thread',
    points: approach.path.map(([xM, yM]) => [approach.wall * xM, Math.sign(approach.targetYM ?? 1) * yM]),
  }));
  return [
    {
      kind: 'plot',
      title: 'The path driven',
      caption: 'Each line is one approach, mirrored so that it runs to the right and has the target above.',
      x: { label: 'metres', min: -1.5, max: 2.5 },
      y: { label: 'metres', min: -1, max: 1 },
      toScale: true,
      series: [
        ...lines,
        { name: 'boundary', colour: INK.grey, mark: 'dashes', points: corners },
        { name: 'target', colour: INK.green, mark: 'dots', points: [[ROOM.halfLengthM, SHAPE_OFFSET_M]] },
        { name: 'distracter', colour: INK.red, mark: 'dots', points: [[ROOM.halfLengthM, -SHAPE_OFFSET_M]] },
      ],
    },
  ];
}

function valueShift(first: ValueTrace, last: ValueTrace): Figure[] {
  if (!first || !last) return [];
  const line = (name: string, colour: string, { rates, beamAt }: NonNullable<ValueTrace>): Series => ({
    name,
    colour,
    mark: 'line',
    points: rates.map((rate, sample) => [SAMPLE_EVERY_CYCLES * (sample - (beamAt ?? 0)), rate]),
  });
  return [
    {
      kind: 'plot',
      title: 'The value system in training',
      caption: 'At first only the tone rouses S. Once the shapes predict the tone, S fires at the sight of them.',
      x: { label: 'cycles from the beam that starts the tone' },
      y: { label: 'mean rate of S', min: 0, max: 1 },
      series: [line('first approach', INK.orange, first), line('last approach', INK.blue, last)],
    },
  ];
}

function snapshot({ snapshot: moment }: BindingLog): Figure[] {
  if (!moment) return [];
  const caption = 'Hue is phase and brightness is rate. Units that answer to one object share a hue across the areas.';
  return [{ kind: 'tiles', title: `The brain in cycle ${moment.cycle}`, caption, tiles: moment.tiles }];
}
