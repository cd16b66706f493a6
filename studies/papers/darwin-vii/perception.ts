import { mean, share, sum } from '../../../common/numbers.js';
import { SAMPLES, type CategorizationResult, type Sample } from '../../../experiments/darwin-vii/categorization.js';
import { PROBES, type Change, type InvarianceResult } from '../../../experiments/darwin-vii/invariance.js';
import { PATTERNS, type Pattern } from '../../../experiments/darwin-vii/schedule.js';
import { overlap } from '../../../experiments/darwin-vii/scoring/it-patterns.js';
import { INK, type Figure, type Series, type Xy } from '../../../experiments/report/report.js';
import { NOT_NEGATIVE, rankSum, WITHIN_ONE } from '../../../experiments/statistics.js';
import {
  above,
  below,
  beside,
  claim,
  correlated,
  greater,
  matches,
  type Claim,
  type Effect,
  type Statement,
} from '../../claims.js';
import { curvesPlot, groupsPlot } from '../../plots.js';
import { gap, type Measure, type StudyData } from '../../study.js';
import { conditionsOf, oneTo, SHARE_RIGHT, type Part } from './part.js';

type Score = Measure<CategorizationResult>;

const ORDERS = { 'smooth order': {}, 'shuffled order': { order: 'shuffled' }, untrained: { learning: false } };
const BIASES = { 'few blobs': { blobShare: 0.15, exemplars: 16 }, 'many blobs': { blobShare: 0.7, exemplars: 16 } };
const APART = 'classes apart';
const CONTROL = 'all again';
/** The class that each history leaves out, and Table 1's medians for it: in the control, and after that history. */
const HISTORIES = {
  'no more blobs': { history: 'stripes', pattern: 'blobs', medians: [88.8, 72.9] },
  'no more horizontal': { history: 'vertical-blob', pattern: 'horizontal', medians: [54, 31.5] },
  'no more vertical': { history: 'horizontal-blob', pattern: 'vertical', medians: [24.2, 17.9] },
} as const;
const PAPER_CORRELATIONS = { blobs: 0.71, horizontal: 0.75, vertical: 0.61 };
/** Figure 4's share of VAp-H with potentiated synapses, by the number of blocks met. */
const POTENTIATED = [
  [1, 0.1],
  [5, 0.33],
];
const CHANCE = 0.25;
const CHANGES = Object.keys(PROBES) as Change[];
const EXEMPLARS = oneTo(10);
const accuracy: Score = (result) => result.accuracy;
const sizeOf =
  (pattern: Pattern): Score =>
  ({ groupSizes }) =>
    groupSizes[pattern];

export const PERCEPTION_PART: Part = {
  conditions: [
    ...conditionsOf('invariance', ORDERS),
    ...conditionsOf('categorization', {
      categorization: {},
      'no plasticity': { learning: false },
      ...BIASES,
      [APART]: { apart: true, exemplars: 16 },
      [CONTROL]: { history: 'all' },
      ...Object.fromEntries(Object.entries(HISTORIES).map(([name, { history }]) => [name, { history }])),
    }),
  ],
  analyse: (data) => ({
    claims: [invariance, frequency, history, individuality, sampling].flatMap((claims) => claims(data)),
    figures: figures(data),
  }),
};

function invariance(data: StudyData): Claim[] {
  const source = 'Fig. 4';
  const score: Measure<InvarianceResult> = (result) => result.invariance;
  const lowered = (effect: Effect, condition: string): Claim =>
    greater({ ...effect, range: WITHIN_ONE }, data.differences('smooth order', condition, score));
  // To leave no invariance is to lose all of the lead over chance.
  const overChance = mean(data.values('smooth order', score)) - CHANCE;
  return [
    ...CHANGES.map((change) =>
      above(
        { source, statement: `IT names a block over changes of ${change}: over 0.80`, paper: 'invariant', share: true },
        data.values<InvarianceResult>('smooth order', (result) => result[change]),
        0.8,
      ),
    ),
    ...POTENTIATED.map(([block, published]) =>
      matches(
        { source, statement: `Share of VAp-H with potentiated synapses after block ${block}`, share: true },
        data.values<InvarianceResult>('smooth order', ({ potentiated }) => potentiated?.at(block - 1)),
        published,
      ),
    ),
    lowered(
      {
        source,
        statement: 'Shuffling the order of the pictures lowers invariance by',
        paper: 'none is left',
        size: overChance,
      },
      'shuffled order',
    ),
    lowered({ source: 'control', statement: 'No plasticity lowers it by' }, 'untrained'),
  ];
}

/** The share of a run's blocks that were of this class, and the size of IT's group. */
function pointOf({ met, groupSizes }: CategorizationResult, pattern: Pattern): Xy | null {
  const [frequent, size] = [share(met[pattern], sum(Object.values(met))), groupSizes[pattern]];
  return frequent === null || size === null ? null : [frequent, size];
}

function frequencyAndSize(data: StudyData, pattern: Pattern, conditions = Object.keys(BIASES)): Xy[] {
  return conditions
    .flatMap((condition) => data.of<CategorizationResult>(condition))
    .map(({ result }) => pointOf(result, pattern))
    .filter((point) => point !== null);
}

function frequency(data: StudyData): Claim[] {
  const source = 'History';
  const apart = PATTERNS.map((pattern) => {
    const points = frequencyAndSize(data, pattern, [APART]);
    const statement = `Classes apart: IT's group grows with how often its class is met, ${pattern}: r`;
    return correlated(
      { source, statement, size: PAPER_CORRELATIONS[pattern] },
      points.map(([x]) => x),
      points.map(([, y]) => y),
    );
  });
  // A subject's two floors share one brain, so they give one difference, and not two points of a correlation.
  const [few, many] = Object.keys(BIASES).map((floor) => data.of<CategorizationResult>(floor));
  const biased = PATTERNS.map((pattern) => {
    const gains = few.flatMap(({ result }, subject) => {
      const [a, b] = [pointOf(result, pattern), pointOf(many[subject].result, pattern)];
      return a && b && a[0] !== b[0] ? Math.sign(a[0] - b[0]) * (a[1] - b[1]) : [];
    });
    const statement = `Biased floors, ${pattern}: on the one where it is met more, its group gains units:`;
    return greater({ source, statement, paper: 'grows' }, gains);
  });
  return [...apart, ...biased];
}

function history(data: StudyData): Claim[] {
  const source = 'Table 1';
  const shrinking = Object.entries(HISTORIES).map(([name, { pattern, medians }]) =>
    greater(
      {
        source,
        statement: `With ${name}, their group loses units:`,
        size: Number((medians[0] - medians[1]).toFixed(1)),
      },
      data.differences(CONTROL, name, sizeOf(pattern)),
      rankSum(...data.paired(CONTROL, name, sizeOf(pattern))),
    ),
  );
  const changes = data.of<CategorizationResult>(CONTROL).flatMap(({ result }, subject) => {
    const relative = Object.entries(HISTORIES).flatMap(([name, { pattern: missed }]) =>
      PATTERNS.filter((pattern) => pattern !== missed).flatMap((pattern) => {
        const change = gap(
          sizeOf(pattern)(data.of<CategorizationResult>(name)[subject].result),
          result.groupSizes[pattern],
        );
        return (change === null ? null : share(change, result.groupSizes[pattern] ?? 0)) ?? [];
      }),
    );
    return relative.length > 0 ? mean(relative) : [];
  });
  return [
    ...shrinking,
    claim(
      {
        source,
        statement: 'The groups of the other classes change by a share under 0.10',
        paper: 'no change',
        range: { min: -1 },
      },
      changes,
      (middle, low, high) => [low > -0.1 && high < 0.1, Math.abs(middle) < 0.1],
    ),
    ...Object.values(HISTORIES).map(({ pattern, medians }) =>
      beside(
        { source, statement: `Units in the control's group, ${pattern}`, range: NOT_NEGATIVE },
        data.values(CONTROL, sizeOf(pattern)),
        medians[0],
      ),
    ),
  ];
}

function individuality(data: StudyData): Claim[] {
  const source = 'Fig. 5';
  const subjects = data.of<CategorizationResult>('categorization').map(({ result }) => result.groups);
  const withOthers = subjects.flatMap((own) => {
    const shares = subjects.flatMap((other) =>
      other === own ? [] : PATTERNS.flatMap((pattern) => overlap(own[pattern], other[pattern]) ?? []),
    );
    return shares.length > 0 ? mean(shares) : [];
  });
  const within = data.values<CategorizationResult>('categorization', (result) => result.overlap);
  return [
    beside({ source, statement: "Overlap of two classes' groups in one subject", share: true }, within, 0.266),
    beside(
      { source, statement: "Overlap of two subjects' groups for one class", share: true },
      jackknifed(withOthers),
      0.23,
    ),
  ];
}

/**
 * Each pair of subjects counts in the means of both, which therefore vary too little. The jackknife's pseudo-values
 * have the same mean, and can be treated as independent. Two subjects are a single pair.
 */
export function jackknifed(withOthers: readonly number[]): number[] {
  const n = withOthers.length;
  if (n < 3) return withOthers.slice(0, 1);
  const all = mean(withOthers);
  return withOthers.map((own) => all + (2 * (n - 1) * (own - all)) / (n - 2));
}

function sampling(data: StudyData): Claim[] {
  const source = 'Fig. 6';
  const sampled = (sample: Sample): number[] =>
    data.values<CategorizationResult>('categorization', ({ inGripper }) => {
      const late = inGripper[sample].slice(5).flatMap((right) => right ?? []);
      return share(sum(late), late.length);
    });
  const named = (statement: string, paper: string): Statement => ({ source, statement, paper, share: true });
  const rises = data.values<CategorizationResult>('categorization', (result) =>
    gap(result.accuracy, result.firstAccuracy),
  );
  return [
    above(named('All of IT names a gripped block: over 0.90', 'near 1'), sampled('all'), 0.9),
    above(named('So does 10% of IT', 'near 1'), sampled('tenth'), 0.9),
    above(named('1% of IT: over 0.75', 'accurate'), sampled('hundredth'), 0.75),
    below(named('0.1% of IT: at most 0.25', 'chance'), sampled('thousandth'), 0.25),
    above(
      { source: 'ours', statement: 'IT names a block during the approach: at least 0.90', share: true },
      data.values('categorization', accuracy),
      0.9,
    ),
    greater({ source: 'ours', statement: 'From the first exemplar, that rises by', range: WITHIN_ONE }, rises),
    below(
      { source: 'control', statement: 'With no plasticity: under 0.70', share: true },
      data.values('no plasticity', accuracy),
      0.7,
    ),
  ];
}

function figures(data: StudyData): Figure[] {
  const exemplar = { label: 'exemplar of each class', min: 1, max: EXEMPLARS.length };
  const curve = (condition: string, shares: (result: CategorizationResult) => (number | null)[]): number[][] =>
    EXEMPLARS.map((n) => data.values<CategorizationResult>(condition, (result) => shares(result)[n - 1]));
  const each = <T extends string>(names: readonly T[], values: (name: T) => number[][]): Record<string, number[][]> =>
    Object.fromEntries(names.map((name) => [name, values(name)]));
  const histories = [CONTROL, ...Object.keys(HISTORIES)];
  const specks = PATTERNS.map((pattern, i): Series => ({
    name: pattern,
    colour: [INK.blue, INK.orange, INK.green][i],
    mark: 'dots',
    points: frequencyAndSize(data, pattern),
  }));
  return [
    {
      title: 'Figure 4: invariance',
      caption: 'A block 2 and 4 cm aside, 4 to 17 cm away, or 15° and 30° askew, named by its pattern in the gripper.',
      ...groupsPlot(
        CHANGES,
        SHARE_RIGHT,
        each(Object.keys(ORDERS), (order) =>
          CHANGES.map((change) => data.values<InvarianceResult>(order, (result) => result[change])),
        ),
        ['chance', CHANCE],
      ),
    },
    ...data.example('smooth order', 'Potentiated', "Figure 4: one subject's potentiated synapses"),
    {
      kind: 'plot',
      title: 'Frequency and the size of a group in IT',
      caption: 'After 16 blocks on a floor with few blobs or many. Each dot is one class in one run.',
      x: { label: 'share of the blocks met', min: 0, max: 1 },
      y: { label: 'units', min: 0 },
      series: specks,
    },
    {
      title: 'Table 1: history',
      caption: 'After eight blocks of each class, and then eight more of all three or of only two.',
      ...groupsPlot(
        histories,
        { label: 'units', min: 0 },
        each(PATTERNS, (pattern) => histories.map((name) => data.values(name, sizeOf(pattern)))),
      ),
    },
    ...data.example('categorization', "IT's pattern", "Figure 5: one subject's IT"),
    {
      title: 'Figure 6: sampling IT',
      caption: 'A gripped block, named from all of IT or from a random share of its units.',
      ...curvesPlot(
        exemplar,
        EXEMPLARS,
        SHARE_RIGHT,
        each(Object.keys(SAMPLES) as Sample[], (sample) =>
          curve('categorization', ({ inGripper }) => inGripper[sample]),
        ),
      ),
    },
    {
      title: 'Classification during the approach',
      caption: 'From all of IT, with the robot roaming freely.',
      ...curvesPlot(
        exemplar,
        EXEMPLARS,
        SHARE_RIGHT,
        each(['categorization', 'no plasticity'], (name) => curve(name, ({ byExemplar }) => byExemplar)),
      ),
    },
  ];
}
