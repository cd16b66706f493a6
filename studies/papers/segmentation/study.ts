/** The cholinergic cortex beside Verschure and König (1999). Where the paper gives no figure, the bound is ours. */
import type { Result } from '../../../experiments/experiment.js';
import type { Figure } from '../../../experiments/report/report.js';
import type { SegmentationOptions } from '../../../experiments/segmentation/options.js';
import { pairedT } from '../../../experiments/statistics.js';
import { above, below, greater, matches, type Claim } from '../../claims.js';
import { curvesPlot, groupsPlot } from '../../plots.js';
import { flatScores, type Measure, type Study, type StudyData } from '../../study.js';

const LEVELS = [0, 0.4, 0.63, 0.8, 0.97];
const LOOPS = ['feature', 'synchrony', 'hierarchy'] as const;

const CONDITIONS: Record<string, Partial<SegmentationOptions>> = {
  ...Object.fromEntries(
    LEVELS.map((level) => [`similar at ${level}`, { acetylcholine: level, placements: level === 0.4 }]),
  ),
  'similar at 0.97, input 3': { acetylcholine: 0.97, input: 3 },
  'varied at 0.4': { scene: 'varied', acetylcholine: 0.4 },
  'varied at 0.8': { scene: 'varied' },
  uniform: { scene: 'uniform' },
  'uniform, input 2': { scene: 'uniform', input: 2 },
  'three modules': { scene: 'three-modules' },
  'modules cut apart': { scene: 'three-modules', links: false },
  'followers at 0.97': { scene: 'three-modules', followerAcetylcholine: 0.97 },
  rectangle: { scene: 'moving' },
  ...Object.fromEntries(LOOPS.map((loop) => [`${loop} loop`, { loop }])),
  'feature loop, varied': { loop: 'feature', scene: 'varied' },
  'feature loop, uniform': { loop: 'feature', scene: 'uniform' },
  'hierarchy loop, moved a column': { loop: 'hierarchy', shiftX: 1 },
};

/** `key` is the result's. The paper's own figures are in its raw measure. */
type Row = [
  source: string,
  condition: string,
  key: string,
  rule: 'over' | 'under' | 'is',
  value: number,
  paper?: string,
];

// prettier-ignore
const ROWS: Row[] = [
  ['Fig. 3A',    'varied at 0.8',                  'identical',           'over',  0.15, 'bound'],
  ['Fig. 3A',    'varied at 0.8',                  'similar',             'over',  0.1,  'bound'],
  ['Fig. 3A',    'varied at 0.8',                  'dissimilar',          'under', 0.05, 'not bound'],
  ['control',    'varied at 0.4',                  'similar',             'under', 0.05],
  ['Fig. 3B',    'similar at 0.4',                 'within',              'over',  0.15, 'bound'],
  ['Fig. 3B',    'similar at 0.4',                 'between',             'under', 0.05, 'not bound'],
  ['control',    'similar at 0.8',                 'between',             'over',  0.1],
  ['control',    'similar at 0.4',                 'placements.within',   'over',  0.15],
  ['control',    'similar at 0.4',                 'placements.between',  'under', 0.05],
  ['control',    'similar at 0.4',                 'placements.split',    'over',  0.5],
  ['Sec. 2.2',   'similar at 0',                   'within',              'under', 0.05, 'uncoupled'],
  ['Sec. 2.2',   'similar at 0.97',                'between',             'over',  0.1,  'global synchrony'],
  ['Sec. 2.2',   'similar at 0.97, input 3',       'between',             'over',  0.1,  'global synchrony'],
  ['Fig. 5A',    'three modules',                  'raw.identical',       'is',    0.57],
  ['Fig. 5A',    'three modules',                  'between',             'under', 0.05, 'not significant'],
  ['Fig. 5B',    'three modules',                  'raw.samePlace',       'is',    0.36],
  ['Fig. 5B',    'three modules',                  'raw.nextPlace',       'is',    0.03],
  ['Fig. 5B',    'three modules',                  'nextPlace',           'under', 0.05, 'no coupling'],
  ['Fig. 5C',    'three modules',                  'raw.followerWithin',  'is',    0.33],
  ['Fig. 5C',    'three modules',                  'raw.followerBetween', 'is',    0.02],
  ['Fig. 5C',    'three modules',                  'followerBetween',     'under', 0.05, 'not correlated'],
  ['control',    'modules cut apart',              'followerWithin',      'under', 0.05],
  ['Fig. 5D',    'uniform',                        'raw.identical',       'is',    0.75],
  ['Fig. 5D',    'uniform, input 2',               'raw.identical',       'is',    0.75],
  ['Sec. 3.1.3', 'followers at 0.97',              'within',              'under', 0.05, 'the split is lost'],
  ['Sec. 3.1.3', 'followers at 0.97',              'between',             'over',  0.1,  'global synchrony'],
  ['Fig. 6A',    'rectangle',                      'moving.firstSpike',   'over',  0.1,  'in step'],
  ['Fig. 6A',    'rectangle',                      'moving.allSpikes',    'over',  0.1,  'in step'],
  ['Fig. 6B',    'rectangle',                      'still.firstSpike',    'under', 0.05, 'not in step'],
  ['Fig. 6B',    'rectangle',                      'still.firstSpikeRaw', 'under', 0.2,  'not in step'],
  ['Fig. 6B',    'rectangle',                      'still.allSpikes',     'over',  0.1,  'in step'],
  ['Sec. 2.7',   'feature loop, varied',           'acetylcholine',       'is',    0.78],
  ['Sec. 2.7',   'feature loop',                   'acetylcholine',       'is',    0.41],
  ['Sec. 2.7',   'feature loop, uniform',          'acetylcholine',       'is',    0.16],
  ['Sec. 2.7',   'feature loop',                   'stepsToLevel',        'under', 10,   'about 10 ms'],
  ['Sec. 2.7',   'feature loop',                   'within',              'over',  0.15, '0.09, significant'],
  ['Sec. 2.7',   'feature loop',                   'between',             'under', 0.05, 'not significant'],
  ['Fig. 7',     'synchrony loop',                 'acetylcholine',       'is',    0.63],
  ['Fig. 7',     'synchrony loop',                 'stepsToLevel',        'under', 500,  'by 500 ms'],
  ['Fig. 7B',    'synchrony loop',                 'within',              'over',  0.15, 'stays bound'],
  ['Fig. 7C',    'synchrony loop',                 'onset.between',       'over',  0.1,  'bound at first'],
  ['Fig. 7C',    'synchrony loop',                 'between',             'under', 0.05, 'then parted'],
  ['Sec. 2.7',   'hierarchy loop',                 'between',             'under', 0.05, 'works'],
  ['Sec. 2.7',   'hierarchy loop, moved a column', 'between',             'under', 0.05, 'most robust'],
];

function score(key: string): Measure<Result> {
  return (result) => flatScores(result)[key];
}

export const SEGMENTATION_STUDY: Study = {
  title: 'Cholinergic synchrony beside Verschure and König (1999)',
  subjects: 10,
  conditions: Object.entries(CONDITIONS).map(([name, options]) => ({
    name,
    experiment: 'segmentation',
    options: { placements: false, ...options },
  })),
  analyse: (data) => ({ claims: [...ROWS.map((row) => claimOf(data, row)), slowest(data)], figures: figures(data) }),
};

function claimOf(data: StudyData, [source, condition, key, rule, value, paper]: Row): Claim {
  const values = data.values(condition, score(key));
  if (rule === 'is') return matches({ source, statement: `${condition}: ${key}` }, values, value);
  const statement = { source, statement: `${condition}: ${key} ${rule} ${value}`, paper };
  return (rule === 'over' ? above : below)(statement, values, value);
}

function slowest(data: StudyData): Claim {
  const delays = data.differences('hierarchy loop', 'synchrony loop', score('stepsToLevel'));
  const statement = 'hierarchy loop: stepsToLevel, more than the synchrony loop by';
  return greater({ source: 'Sec. 2.7', statement, paper: 'slowest' }, delays, pairedT(delays));
}

function figures(data: StudyData): Figure[] {
  const split = (conditions: readonly string[]): Record<string, number[][]> =>
    Object.fromEntries(
      ['within', 'between'].map((key) => [key, conditions.map((condition) => data.values(condition, score(key)))]),
    );
  const r = { label: "Pearson's r" };
  return [
    {
      title: 'Two similar colours, by acetylcholine',
      caption: 'Means, with their 95% intervals. The colours merge where the two lines meet.',
      ...curvesPlot({ label: 'acetylcholine' }, LEVELS, r, split(LEVELS.map((level) => `similar at ${level}`))),
    },
    ...data.example('varied at 0.8', 'Cross-correlograms', 'Figure 3A: varied colours'),
    ...data.example('similar at 0.4', 'Cross-correlograms', 'Figure 3B: similar colours'),
    ...data.example('similar at 0.4', 'Every placement', 'The same scene at every placement'),
    ...data.example('three modules', 'The followers', 'Figure 5: the two other modules'),
    ...data.example('rectangle', 'Cross-correlograms, moving', 'Figure 6A: a moving rectangle'),
    ...data.example('rectangle', 'Cross-correlograms, still', 'Figure 6B: a still one'),
    {
      title: 'Two similar colours, under each loop',
      caption: 'Each speck is a subject.',
      ...groupsPlot(LOOPS, r, split(LOOPS.map((loop) => `${loop} loop`))),
    },
    ...data.example('synchrony loop', 'Acetylcholine', 'Figure 7: the synchrony loop'),
    ...data.example('hierarchy loop', 'Acetylcholine', 'The hierarchy loop'),
  ];
}
