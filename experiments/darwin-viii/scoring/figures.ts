import type { ShapeLayout } from '../../../simulator/arena/layout.js';
import { INK, type Figure, type Series, type Xy } from '../../report/report.js';
import { SAMPLE_EVERY_CYCLES, toneTraces, trackingIn, type Approach, type BindingLog, type ValueTrace } from './log.js';
import { phaseTraceFigure, trainingPhaseFigures } from './phase-trace.js';

/** `reversalAt` is the number of approaches before the target changed. */
export function bindingFigures(log: BindingLog, layout: ShapeLayout, reversalAt: number | null): Figure[] {
  const { first, last } = toneTraces(log);
  return [
    learningCurve(log.approaches, reversalAt),
    ...paths(log.approaches, layout),
    ...valueShift(first, last),
    ...trainingPhaseFigures({ first, last }),
    ...snapshot(log),
    ...phaseTraceFigure(log.phaseTrace),
  ];
}

function learningCurve(approaches: readonly Approach[], reversalAt: number | null): Figure {
  const bars = (name: string, colour: string, stage: 'training' | 'test'): Series => ({
    name,
    colour,
    mark: 'bars',
    points: approaches.flatMap((approach, i): Xy[] =>
      stageOf(approach) === stage ? [[i + 1, trackingIn([approach[stage]]) ?? 0]] : [],
    ),
  });
  const chance: Xy[] = [0, approaches.length + 1].map((x) => [x, 0.5]);
  const reversal = reversalAt === null ? [] : [0, 1].map((y): Xy => [reversalAt + 0.5, y]);
  return {
    kind: 'plot',
    title: 'Tracking per approach',
    caption:
      'Each bar is one crossing of the floor: of the time with a shape in view, how much the robot pointed nearer to the target than to the distracter. In training it has help, so only the test shows what it has learnt.',
    x: { label: 'approach', min: 0, max: approaches.length + 1, of: 'counts' },
    y: { label: 'nearer the target', min: 0, max: 1, of: 'shares' },
    series: [
      bars('training', INK.orange, 'training'),
      bars('test', INK.blue, 'test'),
      { name: 'chance', colour: INK.grey, mark: 'dashes', points: chance },
      { name: 'new target', colour: INK.purple, mark: 'dashes', points: reversal },
    ],
  };
}

function stageOf({ training, test }: Approach): 'training' | 'test' {
  return test.seen > training.seen ? 'test' : 'training';
}

function paths(approaches: readonly Approach[], { sizeM, boundary, cards }: ShapeLayout): Figure[] {
  if (approaches.every(({ path }) => path.length === 0)) return [];
  const [x, y, wallXM] = [...boundary.sizeM, sizeM[0]].map((metres) => metres / 2);
  const halvesBeyond = (metres: number): number => Math.ceil(2 * metres + 0.1) / 2;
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
      x: { label: 'metres', min: -halvesBeyond(x), max: halvesBeyond(wallXM) },
      y: { label: 'metres', min: -halvesBeyond(y), max: halvesBeyond(y) },
      toScale: true,
      series: [
        ...lines,
        { name: 'boundary', colour: INK.grey, mark: 'dashes', points: corners },
        { name: 'target', colour: INK.purple, mark: 'dots', points: [[wallXM, cards.offsetM]] },
        { name: 'distracter', colour: INK.grey, mark: 'dots', points: [[wallXM, -cards.offsetM]] },
      ],
    },
  ];
}

function valueShift(first: ValueTrace | undefined, last: ValueTrace | undefined): Figure[] {
  if (!first || !last) return [];
  const line = (name: string, colour: string, { rates, beamAt }: ValueTrace): Series => ({
    name,
    colour,
    mark: 'line',
    points: rates.map((rate, sample) => [SAMPLE_EVERY_CYCLES * (sample - (beamAt ?? 0)), rate]),
  });
  return [
    {
      kind: 'plot',
      title: 'The value system in training',
      caption:
        'At first only the tone rouses S. If the robot learns that a shape brings the tone, S fires sooner, at the sight of it.',
      x: { label: 'cycles from the start of the tone' },
      y: { label: 'activity of S', min: 0, max: 1 },
      series: [line('first approach', INK.orange, first), line('last approach', INK.blue, last)],
    },
  ];
}

function snapshot({ snapshot: moment }: BindingLog): Figure[] {
  if (!moment) return [];
  const caption = 'Hue is phase and brightness is rate. Units that answer to one object share a hue across the areas.';
  return [{ kind: 'tiles', title: `The brain in cycle ${moment.cycle}`, caption, tiles: moment.tiles }];
}
