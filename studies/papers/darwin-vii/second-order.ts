import { FIGURE_7, type SecondOrderResult } from '../../../experiments/darwin-vii/second-order.js';
import type { Figure } from '../../../experiments/report/report.js';
import { pairedT } from '../../../experiments/statistics.js';
import { above, below, greater, matches, type Claim } from '../../claims.js';
import { groupsPlot } from '../../plots.js';
import { gap, type Measure, type StudyData } from '../../study.js';
import { conditionsOf, SHARE_RIGHT, type Part } from './part.js';

type Score = Measure<SecondOrderResult>;

/** In the "reinforced" ones, taste and plasticity stay on throughout, as they seem to have in the paper. */
const CONDITIONS = {
  'sight first': {},
  'sight first, fast aversion': { aversiveRate: 'high' },
  'sound first': { first: 'auditory' },
  'sound first, fast aversion': { first: 'auditory', aversiveRate: 'high' },
  reinforced: { first: 'auditory', reinforced: true },
  'reinforced, fast aversion': { first: 'auditory', aversiveRate: 'high', reinforced: true },
  unpaired: { unpaired: true },
};
const RESPONSES = ['appetitive', 'aversive'] as const;
const scoreOf =
  (response: (typeof RESPONSES)[number]): Score =>
  (result) =>
    result[response];

export const SECOND_ORDER_PART: Part = {
  conditions: conditionsOf('second-order', CONDITIONS),
  analyse: (data) => ({ claims: [...figure7(data), ...figure8(data)], figures: figures(data) }),
};

function figure7(data: StudyData): Claim[] {
  const source = 'Fig. 7';
  const scores = (condition: string): number[][] =>
    RESPONSES.map((response) => data.values(condition, scoreOf(response)));
  const beside = (condition: string, published: number[]): Claim[] =>
    scores(condition).map((values, i) =>
      matches({ source, statement: `Second cue alone, ${condition}: ${RESPONSES[i]}` }, values, published[i]),
    );
  const quickened = (condition: string, statement: string): Claim => {
    const gains = data.differences(`${condition}, fast aversion`, condition, scoreOf('aversive'));
    return greater({ source, statement, paper: '0.43' }, gains, pairedT(gains));
  };
  return [
    ...scores('sight first').map((values, i) =>
      above(
        {
          source,
          statement: `Second cue alone, sight first: ${RESPONSES[i]}, over 0.80`,
          paper: String(FIGURE_7.visual.equal[i]),
        },
        values,
        0.8,
      ),
    ),
    ...beside('sight first, fast aversion', FIGURE_7.visual.high),
    ...beside('sound first', FIGURE_7.auditory.equal),
    ...beside('sound first, fast aversion', FIGURE_7.auditory.high),
    quickened('sound first', 'Sound first: fast aversion raises aversive responses by'),
    quickened('reinforced', 'With taste and plasticity left on, it raises them by'),
    ...scores('unpaired').map((values, i) =>
      below({ source: 'control', statement: `Cues never paired: ${RESPONSES[i]}, under 0.05` }, values, 0.05),
    ),
  ];
}

/** The paper sums over its seven subjects: 5,000 to Mapp and 1,300 to Mave, and 5,000 to each with the fast rule. */
function figure8(data: StudyData): Claim[] {
  const source = 'Fig. 8';
  const lead: Score = ({ fromIt }) => gap(fromIt?.appetitive.strengthened, fromIt?.aversive.strengthened);
  const leads = data.values('reinforced', lead);
  const narrowing = data.differences('reinforced', 'reinforced, fast aversion', lead);
  return [
    greater(
      {
        source,
        statement: 'Reinforced, sound first: more synapses from IT grow to Mapp than to Mave, by',
        paper: 'about 530',
      },
      leads,
      pairedT(leads),
    ),
    greater({ source, statement: 'Fast aversion narrows that by', paper: 'about 530' }, narrowing, pairedT(narrowing)),
  ];
}

function figures(data: StudyData): Figure[] {
  const names = Object.keys(CONDITIONS);
  const labels = names.map((name) => name.replace(', ', ',\n'));
  const samples = (score: (response: (typeof RESPONSES)[number]) => Score): Record<string, number[][]> =>
    Object.fromEntries(
      RESPONSES.map((response) => [response, names.map((name) => data.values(name, score(response)))]),
    );
  return [
    {
      title: 'Figure 7: responses to the second cue alone',
      caption:
        'In the reinforced conditions sound comes first, and taste and plasticity stay on, so the second cue can be learnt directly.',
      ...groupsPlot(labels, SHARE_RIGHT, samples(scoreOf)),
    },
    {
      title: 'Figure 8: synapses from IT to the motor areas',
      caption: 'Those that end above the range they started in, of about 2,100 to each area.',
      ...groupsPlot(
        labels,
        { label: 'synapses', min: 0 },
        samples(
          (response) =>
            ({ fromIt }) =>
              fromIt?.[response].strengthened,
        ),
      ),
    },
  ];
}
