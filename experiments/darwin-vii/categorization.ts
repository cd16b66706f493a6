import { InputError } from '../../common/errors.js';
import { mean } from '../../common/numbers.js';
import { randomStream } from '../../common/random.js';
import type { Outcome } from '../experiment.js';
import { judged, type Answer } from '../report/answer.js';
import { INK, percent, type Figure, type Series, type Xy } from '../report/report.js';
import { amongBlocks } from './among-blocks.js';
import { ratesIn, type BlocksLog, type Encounter, type Snapshot } from './log.js';
import type { CategorizationOptions } from './options.js';
import { byPattern, PATTERNS, type Pattern, type Schedule, type Stage } from './schedule.js';
import { itFigure, pathFigure, valueFigure } from './scoring/figures.js';
import { Classifier, groupOf, templateOf, overlap } from './scoring/it-patterns.js';
import { NAMING_CHANCE, NO_LEARNING, patternsStimulus } from './scoring/words.js';

/** The shares of IT from which Figure 6 of Krichmar and Edelman (2002) names a block. */
export const SAMPLES = { all: 1, tenth: 0.1, hundredth: 0.01, thousandth: 0.001 };
export type Sample = keyof typeof SAMPLES;

export interface CategorizationResult {
  readonly accuracy: number | null;
  readonly firstAccuracy: number | null;
  readonly byExemplar: (number | null)[];
  readonly inGripper: Record<Sample, (number | null)[]>;
  /** For each class: the blocks met, and the number and the list of IT's units that respond to it. */
  readonly met: Record<Pattern, number>;
  readonly groupSizes: Record<Pattern, number | null>;
  readonly groups: Record<Pattern, number[] | null>;
  readonly overlap: number | null;
}

const HISTORIES: Record<Exclude<CategorizationOptions['history'], 'none'>, readonly Pattern[]> = {
  all: PATTERNS,
  stripes: ['horizontal', 'vertical'],
  'horizontal-blob': ['horizontal', 'blobs'],
  'vertical-blob': ['vertical', 'blobs'],
};
const TEST_EXEMPLARS = 3;

export const CATEGORIZATION = amongBlocks<CategorizationOptions>(scheduleFor, (log, { options, seed }) =>
  outcome(log, scheduleFor(options), seed),
);

/** Nothing is tasted, so the robot grips every block. As in the paper, plasticity stays in its early stage. */
function scheduleFor({ exemplars, blobShare, apart, history, staged, learning }: CategorizationOptions): Schedule {
  const biased = blobShare !== null || apart;
  if (biased && (staged || history !== 'none')) {
    const flag = apart ? '--apart' : '--blob-share';
    throw new InputError(`${flag} biases a floor that the robot roams. Leave out --staged and --history.`);
  }
  const blobs = blobShare ?? (apart ? 0.5 : null);
  const weightOf = (pattern: Pattern): number => (blobs === null ? 1 : pattern === 'blobs' ? blobs : (1 - blobs) / 2);
  const stage = (name: string, patterns: readonly Pattern[]): Stage => ({
    name,
    stimuli: patterns.map((pattern) => ({ pattern, pitch: null, good: null, weight: weightOf(pattern) })),
    exemplars: exemplars ?? (history === 'none' ? 20 : 8),
    staged: staged || history !== 'none',
    tasting: false,
    plastic: learning,
  });
  const stages: Stage[] = [{ ...stage('learning', PATTERNS), inAll: biased, apart }];
  if (history !== 'none') stages.push(stage('history', HISTORIES[history]));
  // If one class was met rarely, only a test can show what IT now makes of it.
  if (history !== 'none' || biased) {
    stages.push({ ...stage('test', PATTERNS), exemplars: TEST_EXEMPLARS, staged: true, plastic: false });
  }
  return { stages, lesioned: false, matures: false };
}

/** As in Appendix G of the paper, templates come from the end of the run, and the blocks that are scored from before them. */
function outcome(log: BlocksLog, { stages }: Schedule, seed: number): Outcome {
  const half = Math.floor(stages[0].exemplars / 2);
  const learning = log.encounters.filter(({ stage }) => stage === 0);
  const last =
    stages.length > 1
      ? log.encounters.filter(({ stage }) => stage === stages.length - 1)
      : learning.filter(({ exemplar }) => exemplar > half && exemplar <= stages[0].exemplars);
  const templates = byPattern((pattern) => templateOf(last, pattern));
  const classifier = Classifier.from(templates, randomStream(seed, 'sampling'));
  const score = (
    first: number,
    final: number,
    view: (met: Encounter) => Snapshot | null,
    sample = 1,
  ): number | null => {
    const scores = learning.flatMap((met) => {
      const snapshot = met.exemplar >= first && met.exemplar <= final ? view(met) : null;
      return classifier && snapshot ? classifier.score(met.pattern, ratesIn(snapshot), sample) : [];
    });
    return scores.length > 0 ? mean(scores) : null;
  };
  const approaching = ({ approachIt }: Encounter): Snapshot | null => approachIt;
  const curve = (view: typeof approaching, sample?: number): (number | null)[] =>
    Array.from({ length: half }, (_, i) => score(i + 1, i + 1, view, sample));
  const sampled = Object.entries(SAMPLES).map(([name, sample]) => [name, curve(({ nearestIt }) => nearestIt, sample)]);
  const groups = byPattern((pattern) => templates[pattern] && groupOf(templates[pattern]));
  const overlaps = PATTERNS.flatMap((pattern, i) => overlap(groups[pattern], groups[PATTERNS[(i + 1) % 3]]) ?? []);
  const firstScored = Math.floor(half / 2) + 1;
  const result = {
    accuracy: score(firstScored, half, approaching),
    firstAccuracy: score(1, 1, approaching),
    byExemplar: curve(approaching),
    inGripper: Object.fromEntries(sampled) as CategorizationResult['inGripper'],
    met: byPattern((pattern) => learning.filter((met) => met.pattern === pattern).length),
    groupSizes: byPattern((pattern) => groups[pattern]?.length ?? null),
    groups,
    overlap: overlaps.length > 0 ? mean(overlaps) : null,
  } satisfies CategorizationResult;
  const findings = [
    {
      label: 'Named while approaching',
      value: percent(result.accuracy),
      note: `blocks ${Math.min(firstScored, half)} to ${half} of each kind`,
    },
    { label: 'The first of each class', value: percent(result.firstAccuracy), note: 'chance is 25%' },
    { label: 'Overlap between classes', value: percent(result.overlap), note: 'of their units in IT' },
  ];
  const figures = [learningCurve(result), ...pathFigure(log), ...itFigure(last), valueFigure(log.encounters)];
  const tries = learning.filter((met) => met.exemplar >= firstScored && met.exemplar <= half && met.approachIt).length;
  const report = {
    title: 'Darwin VII: categorization',
    question: 'Can the brain learn to tell three kinds of block apart, with nobody to name them?',
    stimulus: patternsStimulus('The robot grips every block that it finds. None has a taste.'),
    answer: answerOf(result.accuracy, tries, stages[0].plastic),
  };
  return { result, report: { ...report, findings, figures } };
}

function answerOf(score: number | null, tries: number, plastic: boolean): Answer {
  if (score === null) return { needs: "the brain's settled pattern for each kind, from late in the run" };
  const evidence = `the activity of its area IT gave away the kind of block ahead ${percent(score)} of the time, where chance is ${percent(NAMING_CHANCE)} (three kinds and a decoy)`;
  return judged({ score, chance: NAMING_CHANCE, tries, control: plastic ? undefined : NO_LEARNING }, evidence);
}

function learningCurve({ byExemplar, inGripper }: CategorizationResult): Figure {
  const line = (name: string, colour: string, shares: (number | null)[]): Series => ({
    name,
    colour,
    mark: 'line',
    points: shares.flatMap((share, i): Xy[] => (share === null ? [] : [[i + 1, share]])),
  });
  return {
    kind: 'plot',
    title: 'Classification from IT',
    caption:
      "How often IT's activity was most like the pattern that it had for that kind of block at the run's end. Chance is 25%.",
    x: { label: 'blocks met of each kind', min: 1, of: 'counts' },
    y: { label: 'named rightly', min: 0, max: 1, of: 'shares' },
    series: [
      line('gripped, from 1% of IT', INK.grey, inGripper.hundredth),
      line('gripped', INK.orange, inGripper.all),
      line('4 cm before the gripper', INK.blue, byExemplar),
    ],
  };
}
