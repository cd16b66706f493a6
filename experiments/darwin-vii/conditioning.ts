import type { Outcome } from '../experiment.js';
import { percent } from '../report/report.js';
import { amongBlocks } from './among-blocks.js';
import type { BlocksLog, Encounter } from './log.js';
import type { ConditioningOptions } from './options.js';
import { kinds } from './schedule.js';
import { itFigure, pathFigure, responseCurve, valueFigure } from './scoring/figures.js';
import { rightByExemplar, rightShare, tally, valuePeaks, type Tally, type ValuePeaks } from './scoring/responses.js';

export interface ConditioningResult {
  readonly conditioned: number | null;
  readonly afterSixth: number | null;
  readonly firstSix: number | null;
  readonly appetitive: number | null;
  readonly aversive: number | null;
  readonly beforeGrip: number | null;
  readonly byExemplar: (number | null)[];
  readonly responses: { readonly good: Tally; readonly bad: Tally };
  readonly value: { readonly first: ValuePeaks; readonly late: ValuePeaks };
}

export const CONDITIONING = amongBlocks<ConditioningOptions>(
  ({ cue, reverse, exemplars, staged, learning, lesion }) => ({
    stages: [
      { name: 'conditioning', stimuli: kinds([cue], reverse), exemplars, staged, tasting: true, plastic: learning },
    ],
    lesioned: lesion === 'value',
    matures: true,
  }),
  (log, { options }) => outcome(log, options),
);

function outcome(log: BlocksLog, { cue, exemplars }: ConditioningOptions): Outcome {
  const { encounters } = log;
  const numbered = (first: number, last: number): Encounter[] =>
    encounters.filter(({ exemplar }) => exemplar >= first && exemplar <= last);
  const tasty = (some: Encounter[], good: boolean): Encounter[] => some.filter((met) => met.good === good);
  const late = numbered(11, 15);
  const result = {
    conditioned: rightShare(late),
    afterSixth: rightShare(numbered(7, 10)),
    firstSix: rightShare(numbered(1, 6)),
    appetitive: rightShare(tasty(late, true)),
    aversive: rightShare(tasty(late, false)),
    beforeGrip: rightShare(late.map((met) => (met.early ? met : { ...met, conditioned: null }))),
    byExemplar: rightByExemplar(encounters, exemplars),
    responses: { good: tally(tasty(encounters, true)), bad: tally(tasty(encounters, false)) },
    // Only good blocks are still tasted once the robot has learnt.
    value: { first: valuePeaks(tasty(numbered(1, 1), true)), late: valuePeaks(tasty(late, true)) },
  } satisfies ConditioningResult;
  const findings = [
    { label: 'Right before tasting', value: percent(result.conditioned), note: 'exemplars 11 to 15' },
    { label: 'Right after the sixth', value: percent(result.afterSixth), note: 'exemplars 7 to 10' },
    { label: 'Good blocks sought', value: percent(result.appetitive), note: 'exemplars 11 to 15' },
    { label: 'Bad blocks avoided', value: percent(result.aversive), note: 'exemplars 11 to 15' },
  ];
  const figures = [responseCurve(encounters), ...pathFigure(log), ...itFigure(encounters), valueFigure(encounters)];
  return { result, report: { title: `Darwin VII: ${cue} conditioning`, findings, figures } };
}
