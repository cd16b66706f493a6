/** The ring beside Grossberg and Somers (1991), who show single runs and give no statistics. The bounds are ours. */
import type { RingResult } from '../../../experiments/contours/bars.js';
import type { ContoursOptions } from '../../../experiments/contours/options.js';
import { PERIODS } from '../../../experiments/contours/recording.js';
import type { Figure } from '../../../experiments/report/report.js';
import { above, below, greater, type Claim } from '../../claims.js';
import { curvesPlot, groupsPlot } from '../../plots.js';
import type { Measure, Study, StudyData } from '../../study.js';

const COUPLINGS = ['none', 'bipole', 'adaptive-filter', 'nearest', 'random'] as const;
const STIMULI = ['single-bar', 'double-bar'] as const;

const CONDITIONS: Record<string, Partial<ContoursOptions>> = {
  ...Object.fromEntries(
    COUPLINGS.flatMap((coupling) => STIMULI.map((stimulus) => [`${coupling}, ${stimulus}`, { coupling, stimulus }])),
  ),
  'bipole, width 6': { width: 6 },
  'bipole, threshold 0.4': { threshold: 0.4 },
  'threshold 0.4, width 6': { threshold: 0.4, width: 6 },
  'filter, threshold 0.4': { coupling: 'adaptive-filter', stimulus: 'single-bar', threshold: 0.4 },
  'nearest, threshold 0.4': { coupling: 'nearest', stimulus: 'single-bar', threshold: 0.4 },
  'bipole, uniform start': { start: 'uniform' },
  'bipole, unequal inputs': { inputSpread: 0.3 },
  'bipole, noise': { noise: 0.3 },
  'narrow filter': { coupling: 'adaptive-filter', width: 3 },
  'wide filter': { coupling: 'adaptive-filter', width: 15 },
  'strong filter': { coupling: 'adaptive-filter', strength: 0.25 },
  'weak nearest': { coupling: 'nearest', stimulus: 'single-bar', strength: 0.1 },
  'weak random': { coupling: 'random', stimulus: 'single-bar', strength: 0.1 },
};

const synchrony: Measure<RingResult> = (result) => result.synchrony;
/** A subject that never gets there counts as the whole run. */
const periods: Measure<RingResult> = (result) => result.cyclesToSynchrony ?? PERIODS;
const MEASURES = {
  χ: synchrony,
  'χ within each bar': (result) => result.barSynchrony,
  'χ in the second period': (result) => result.synchronyByPeriod[1],
  'share of the gap firing': (result) => result.gapFilled,
  'share of the background firing': (result) => result.backgroundFiring,
  'highest X in the gap': (result) => result.gapPeak,
  'highest X in the background': (result) => result.backgroundPeak,
} satisfies Record<string, Measure<RingResult>>;

type Bounded = [
  source: string,
  condition: string,
  measure: keyof typeof MEASURES,
  side: 'over' | 'under',
  bound: number,
  paper?: string,
];

// prettier-ignore
const BOUNDED: Bounded[] = [
  ['Fig. 7',  'none, single-bar',            'χ',                              'under', 0.4,  'random phases'],
  ['Fig. 8',  'none, double-bar',            'χ',                              'under', 0.4,  'random phases'],
  ['Fig. 8',  'none, double-bar',            'share of the gap firing',        'under', 0.05, 'at rest'],
  ['Fig. 9',  'bipole, single-bar',          'χ',                              'over',  0.9,  'synchrony'],
  ['Fig. 9',  'bipole, single-bar',          'χ in the second period',         'over',  0.9,  'within a cycle'],
  ['Fig. 10', 'bipole, double-bar',          'χ',                              'over',  0.9,  'synchrony'],
  ['Fig. 10', 'bipole, double-bar',          'χ in the second period',         'over',  0.9,  'within a cycle'],
  ['Fig. 10', 'bipole, double-bar',          'share of the gap firing',        'over',  0.95, 'completed'],
  ['Fig. 10', 'bipole, double-bar',          'share of the background firing', 'under', 0.05, 'no spread'],
  ['Fig. 10', 'bipole, width 6',             'χ',                              'over',  0.9,  'synchrony'],
  ['Fig. 11', 'adaptive-filter, single-bar', 'χ',                              'over',  0.9,  'synchrony'],
  ['Fig. 11', 'adaptive-filter, single-bar', 'highest X in the background',    'under', 0.4,  'subthreshold'],
  ['Fig. 12', 'adaptive-filter, double-bar', 'χ',                              'over',  0.9,  'synchrony'],
  ['Fig. 12', 'adaptive-filter, double-bar', 'highest X in the gap',           'under', 0.4,  'subthreshold'],
  ['Fig. 13', 'none, double-bar',            'highest X in the gap',           'under', 0.4,  'at equilibrium'],
  ['Fig. 13', 'none, double-bar',            'highest X in the background',    'under', 0.4,  'at equilibrium'],
  ['Fig. 14', 'bipole, double-bar',          'highest X in the gap',           'over',  0.6,  'oscillates'],
  ['Fig. 14', 'bipole, double-bar',          'highest X in the background',    'under', 0.4,  'no spread'],
  ['Eq. 7',   'bipole, threshold 0.4',       'χ',                              'over',  0.9,  'synchrony'],
  ['Eq. 7',   'bipole, threshold 0.4',       'share of the gap firing',        'over',  0.95, 'completed'],
  ['Eq. 7',   'threshold 0.4, width 6',      'χ',                              'over',  0.9,  'synchrony'],
  ['Eq. 7',   'filter, threshold 0.4',       'χ',                              'over',  0.9,  'synchrony'],
  ['Eq. 7',   'nearest, threshold 0.4',      'χ',                              'over',  0.9,  'can synchronise'],
  ['Sec. 7',  'narrow filter',               'χ within each bar',              'over',  0.9,  'each bar alone'],
  ['Sec. 7',  'narrow filter',               'χ',                              'under', 0.9,  'each bar alone'],
  ['Sec. 7',  'wide filter',                 'χ',                              'over',  0.9,  'both bars'],
  ['Sec. 7',  'strong filter',               'share of the gap firing',        'over',  0.95, 'can fire'],
  ['Sec. 7',  'strong filter',               'share of the background firing', 'over',  0.05, 'flanks follow'],
  ['Sec. 7',  'nearest, single-bar',         'χ',                              'over',  0.9,  'can synchronise'],
  ['Sec. 7',  'random, single-bar',          'χ',                              'over',  0.9,  'can synchronise'],
  ['control', 'nearest, double-bar',         'share of the background firing', 'over',  0.5],
  ['control', 'random, double-bar',          'share of the background firing', 'over',  0.5],
  ['ours',    'bipole, uniform start',       'χ',                              'over',  0.9],
  ['ours',    'bipole, uniform start',       'χ in the second period',         'over',  0.9],
  ['ours',    'bipole, unequal inputs',      'χ',                              'over',  0.9],
  ['ours',    'bipole, noise',               'χ',                              'over',  0.9],
];

export const CONTOURS_STUDY: Study = {
  title: 'Contour oscillators beside Grossberg and Somers (1991)',
  subjects: 20,
  conditions: Object.entries(CONDITIONS).map(([name, options]) => ({ name, experiment: 'contours', options })),
  analyse: (data) => ({
    claims: [
      ...BOUNDED.map(([source, condition, measure, side, bound, paper]) => {
        const statement = {
          source,
          statement: `${condition}: ${measure} ${side} ${bound}`,
          paper,
          share: true,
        };
        return (side === 'over' ? above : below)(statement, data.values(condition, MEASURES[measure]), bound);
      }),
      slower(data, 'nearest, single-bar', 'bipole'),
      slower(data, 'random, single-bar', 'bipole'),
      slower(data, 'weak nearest', 'adaptive-filter'),
      slower(data, 'weak random', 'adaptive-filter'),
    ],
    figures: figures(data),
  }),
};

/** Against the coupling that the paper runs at the same α, on the single bar. */
function slower(data: StudyData, condition: string, than: string): Claim {
  const delays = data.differences(condition, `${than}, single-bar`, periods);
  const statement = `${condition}: periods to synchrony, more than ${than} by`;
  return greater(
    { source: 'Sec. 7', statement, paper: 'slower, less robust', range: { min: -PERIODS, max: PERIODS } },
    delays,
  );
}

function figures(data: StudyData): Figure[] {
  const byCoupling = (stimulus: string, measure: Measure<RingResult>): number[][] =>
    COUPLINGS.map((coupling) => data.values(`${coupling}, ${stimulus}`, measure));
  const eachPeriod = Array.from({ length: PERIODS }, (_, period) => period + 1);
  const course = (coupling: string): number[][] =>
    eachPeriod.map((period) =>
      data.values<RingResult>(`${coupling}, double-bar`, (result) => result.synchronyByPeriod[period - 1]),
    );
  const chi = { label: 'χ', min: 0, max: 1 };
  return [
    {
      title: 'Synchrony by coupling',
      caption: 'Over the last five periods. Each speck is a subject.',
      ...groupsPlot(COUPLINGS, chi, Object.fromEntries(STIMULI.map((name) => [name, byCoupling(name, synchrony)]))),
    },
    {
      title: 'How soon the double bar locks',
      caption: 'Means, with their 95% intervals.',
      ...curvesPlot(
        { label: 'period', min: 0, max: PERIODS + 1 },
        eachPeriod,
        chi,
        Object.fromEntries(COUPLINGS.map((coupling) => [coupling, course(coupling)])),
      ),
    },
    {
      title: 'Completion and spread',
      caption: 'To complete a contour is to fire the gap and not the background.',
      ...groupsPlot(
        COUPLINGS,
        { label: 'share of units firing', min: 0, max: 1 },
        {
          gap: byCoupling('double-bar', MEASURES['share of the gap firing']),
          background: byCoupling('double-bar', MEASURES['share of the background firing']),
        },
      ),
    },
    ...data.example('none, double-bar', 'Activity in perspective', 'Figure 13: uncoupled'),
    ...data.example('bipole, double-bar', 'Activity in perspective', 'Figure 14: with bipoles'),
    ...data.example('bipole, double-bar', 'The first beats', 'Figure 10: bipoles complete the gap'),
    ...data.example('adaptive-filter, double-bar', 'The first beats', 'Figure 12: the adaptive filter does not'),
  ];
}
