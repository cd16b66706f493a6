import { sum } from '../../../common/numbers.js';
import { FIGURE_7, type SecondOrderResult } from '../../../experiments/darwin-vii/second-order.js';
import { HISTOGRAM, histogramFigure } from '../../../experiments/darwin-vii/scoring/synapses.js';
import type { Figure } from '../../../experiments/report/report.js';
import { WITHIN_ONE } from '../../../experiments/statistics.js';
import { above, below, greater, matches, type Claim } from '../../claims.js';
import { groupsPlot } from '../../plots.js';
import { gap, type Measure, type StudyData } from '../../study.js';
import { conditionsOf, SHARE_RIGHT, type Part } from './part.js';

type Score = Measure<SecondOrderResult>;

/** The first four have the paper's protocol, in which taste and plasticity stay on throughout. */
const CONDITIONS = {
  'sight first': { reinforced: true },
  'sight first, fast aversion': { reinforced: true, aversiveRate: 'high' },
  'sound first': { reinforced: true, first: 'auditory' },
  'sound first, fast aversion': { reinforced: true, first: 'auditory', aversiveRate: 'high' },
  'sight first, no taste': {},
  'sound first, no taste': { first: 'auditory' },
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
      matches(
        { source, statement: `Second cue alone, ${condition}: ${RESPONSES[i]}`, share: true },
        values,
        published[i],
      ),
    );
  const gains = data.differences('sound first, fast aversion', 'sound first', scoreOf('aversive'));
  return [
    ...beside('sight first', FIGURE_7.visual.equal),
    ...beside('sight first, fast aversion', FIGURE_7.visual.high),
    ...beside('sound first', FIGURE_7.auditory.equal),
    ...beside('sound first, fast aversion', FIGURE_7.auditory.high),
    greater(
      { source, statement: 'Sound first: fast aversion raises aversive responses by', size: 0.43, range: WITHIN_ONE },
      gains,
    ),
    ...['sight first, no taste', 'sound first, no taste'].flatMap((condition) =>
      scores(condition).map((values, i) =>
        above(
          { source: 'ours', statement: `Second cue alone, ${condition}: ${RESPONSES[i]}, over 0.80`, share: true },
          values,
          0.8,
        ),
      ),
    ),
    ...scores('unpaired').map((values, i) =>
      below(
        { source: 'control', statement: `Cues never paired: ${RESPONSES[i]}, under 0.05`, share: true },
        values,
        0.05,
      ),
    ),
  ];
}

/** The paper sums over its seven subjects: 5,000 to Mapp and 1,300 to Mave, and 5,000 to each with the fast rule. */
function figure8(data: StudyData): Claim[] {
  const source = 'Fig. 8';
  const published = { paper: 'about 530', size: 530 };
  const lead: Score = ({ fromIt }) => gap(fromIt?.appetitive.strengthened, fromIt?.aversive.strengthened);
  const leads = data.values('sound first', lead);
  const narrowing = data.differences('sound first', 'sound first, fast aversion', lead);
  return [
    greater(
      {
        source,
        statement: 'Sound first: more synapses from IT grow to Mapp than to Mave, by',
        ...published,
      },
      leads,
    ),
    greater({ source, statement: 'Fast aversion narrows that by', ...published }, narrowing),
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
        "The first four have the paper's protocol: taste and plasticity stay on, so the second cue can be learnt directly.",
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
    ...['sound first', 'sound first, fast aversion'].map((condition) => {
      const [appetitive, aversive] = RESPONSES.map((response) =>
        Array.from({ length: HISTOGRAM.bins }, (_, bin) =>
          sum(data.values<SecondOrderResult>(condition, ({ fromIt }) => fromIt?.[response].histogram[bin])),
        ),
      );
      return histogramFigure(`Figure 8: weights of all subjects, ${condition}`, appetitive, aversive);
    }),
  ];
}
