/** The cholinergic cortex beside Verschure and König (1999). Where the paper gives no figure, the bound is ours. */
import { randomStream, shuffled } from '../../../common/random.js';
import type { Result } from '../../../experiments/experiment.js';
import type { Figure } from '../../../experiments/report/report.js';
import type { SegmentationOptions } from '../../../experiments/segmentation/options.js';
import { placementsOf, SCENES } from '../../../experiments/segmentation/scenes.js';
import { NOT_NEGATIVE, SHARE, WITHIN_ONE } from '../../../experiments/statistics.js';
import { above, below, greater, matches, type Claim } from '../../claims.js';
import { curvesPlot, groupsPlot } from '../../plots.js';
import { knownRange } from '../../ranges.js';
import { flatScores, type Condition, type Measure, type Study, type StudyData } from '../../study.js';
import { GRADED_ROWS, SHARED_ROWS, type Row } from './rows.js';

type Given = Partial<SegmentationOptions>;
type Circuit = SegmentationOptions['circuit'];

const CIRCUITS = ['graded', 'paper'] as const;
const LEVELS = [0, 0.2, 0.4, 0.6, 0.8, 0.97];
/** The levels at which each subject sees further placements: the control, the middle and the high one. */
const SAMPLED_LEVELS = [0, 0.4, 0.8];
const SAMPLE = { placements: true, sample: 20 };
const LOOPS = ['feature', 'synchrony', 'hierarchy'] as const;

/** Run in both circuits. */
const SHARED: Record<string, Given> = {
  ...Object.fromEntries(
    LEVELS.map((level) => [
      `similar at ${level}`,
      { acetylcholine: level, ...(SAMPLED_LEVELS.includes(level) && SAMPLE) },
    ]),
  ),
  'spikes at 0.4': { release: 'spikes' },
  'spikes at 0.8': { release: 'spikes', acetylcholine: 0.8 },
  'varied at 0.4': { scene: 'varied', acetylcholine: 0.4 },
  'varied at 0.8': { scene: 'varied' },
  uniform: { scene: 'uniform' },
  'three modules, similar at 0.4': { scene: 'three-similar' },
  'three modules, similar at 0.8': { scene: 'three-similar', acetylcholine: 0.8 },
  'three modules, distinct': { scene: 'three-modules' },
  'modules cut apart': { scene: 'three-similar', links: false },
  'followers at 0.97': { scene: 'three-similar', followerAcetylcholine: 0.97 },
  rectangle: { scene: 'moving' },
  ...Object.fromEntries(LOOPS.map((loop) => [`${loop} loop`, { loop }])),
};

const GRADED_ONLY: Record<string, Given> = {
  'lasting spikes at 0.4': { release: 'lasting' },
  'lasting spikes at 0.8': { release: 'lasting', acetylcholine: 0.8 },
  'feature loop, varied': { loop: 'feature', scene: 'varied' },
  'feature loop, uniform': { loop: 'feature', scene: 'uniform' },
};

const named = (circuit: Circuit, condition: string): string => `${circuit}, ${condition}`;

/** Each subject sees a still scene somewhere else on the map, so that no score rests on a chosen placement. */
function conditionsOf(circuit: Circuit, table: Record<string, Given>): Condition[] {
  return Object.entries(table).map(([name, options]) => {
    const { scene = 'similar' } = options;
    const shifts = scene === 'moving' ? [{}] : placementsOf(SCENES[scene]);
    return {
      name: named(circuit, name),
      experiment: 'segmentation',
      options: { circuit, placements: false, ...options },
      balance: shuffled(randomStream(0, 'placements of a study'), shifts),
    };
  });
}

function score(key: string): Measure<Result> {
  return (result) => flatScores(result)[key];
}

export const SEGMENTATION_STUDY: Study = {
  title: 'Cholinergic synchrony beside Verschure and König (1999)',
  subjects: 10,
  conditions: [...conditionsOf('graded', { ...SHARED, ...GRADED_ONLY }), ...conditionsOf('paper', SHARED)],
  analyse: (data) => ({
    claims: CIRCUITS.flatMap((circuit) => [
      ...[...SHARED_ROWS, ...(circuit === 'graded' ? GRADED_ROWS : [])].map((row) => claimOf(data, circuit, row)),
      slowest(data, circuit),
    ]),
    figures: figures(data),
  }),
};

function claimOf(data: StudyData, circuit: Circuit, [source, name, key, rule, value, paper]: Row): Claim {
  const condition = named(circuit, name);
  const values = data.values(condition, score(key));
  // Only the counts of steps are not listed.
  const range = knownRange('segmentation', key) ?? NOT_NEGATIVE;
  const bounds = range === SHARE ? { share: true } : { share: false, range };
  if (rule === 'is' || rule === 'fitted') {
    return matches({ source, statement: `${condition}: ${key}`, ...bounds, fitted: rule === 'fitted' }, values, value);
  }
  const statement = { source, statement: `${condition}: ${key} ${rule} ${value}`, paper, ...bounds };
  return (rule === 'over' ? above : below)(statement, values, value);
}

function slowest(data: StudyData, circuit: Circuit): Claim {
  const [slow, fast] = [named(circuit, 'hierarchy loop'), named(circuit, 'synchrony loop')];
  const delays = data.differences(slow, fast, score('stepsToLevel'));
  const statement = `${slow}: stepsToLevel, more than the synchrony loop by`;
  return greater({ source: 'Sec. 2.7', statement, paper: 'slowest' }, delays);
}

function figures(data: StudyData): Figure[] {
  const samples = (circuit: Circuit, names: readonly string[], key: string): number[][] =>
    names.map((name) => data.values(named(circuit, name), score(key)));
  const split = (circuit: Circuit, names: readonly string[]): Record<string, number[][]> => ({
    within: samples(circuit, names, 'within'),
    between: samples(circuit, names, 'between'),
  });
  const similarAt = (levels: readonly number[]): string[] => levels.map((level) => `similar at ${level}`);
  const shares = (key: string): number[][] =>
    CIRCUITS.flatMap((circuit) => samples(circuit, similarAt(SAMPLED_LEVELS), `placements.${key}`));
  const example = (name: string, own: string, title: string): Figure[] =>
    data.example(named('graded', name), own, title);
  const r = { label: "Pearson's r", range: WITHIN_ONE };
  return [
    ...CIRCUITS.map((circuit): Figure => ({
      title: `Two similar colours, by acetylcholine: the ${circuit} circuit`,
      caption:
        'Means, with their 95% intervals. Each subject has another placement. The colours merge where the lines meet.',
      ...curvesPlot({ label: 'acetylcholine' }, LEVELS, r, split(circuit, similarAt(LEVELS))),
    })),
    {
      title: 'Random placements that split and that merge',
      caption: `By circuit and level of acetylcholine. Each speck is a subject, with ${SAMPLE.sample} placements of its own.`,
      ...groupsPlot(
        CIRCUITS.flatMap((circuit) => SAMPLED_LEVELS.map((level) => `${circuit}, ${level}`)),
        { label: 'share of placements', min: 0, max: 1 },
        { split: shares('split'), merged: shares('merged') },
      ),
    },
    ...example('varied at 0.8', 'Firing together', 'Figure 3A: varied colours'),
    ...example('similar at 0.4', 'Firing together', 'Figure 3B: similar colours'),
    ...example('similar at 0.4', 'Spikes', 'Their spikes at 0.4'),
    ...example('similar at 0.8', 'Spikes', 'Their spikes at 0.8'),
    ...example('three modules, similar at 0.4', 'The followers', 'Figure 5: the two other modules'),
    ...data.example(
      named('paper', 'rectangle'),
      'Firing together, moving',
      "Figure 6A: a moving rectangle, in the paper's circuit",
    ),
    ...data.example(named('paper', 'rectangle'), 'Firing together, still', 'Figure 6B: a still one'),
    {
      title: 'Two similar colours, under each loop',
      caption: 'The graded circuit. Each speck is a subject.',
      ...groupsPlot(
        LOOPS,
        r,
        split(
          'graded',
          LOOPS.map((loop) => `${loop} loop`),
        ),
      ),
    },
    ...example('synchrony loop', 'Acetylcholine', 'Figure 7: the synchrony loop'),
    ...example('hierarchy loop', 'Acetylcholine', 'The hierarchy loop'),
  ];
}
