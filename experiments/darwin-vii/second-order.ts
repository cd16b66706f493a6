import type { BrainState } from '../../brain/brain.js';
import type { Outcome } from '../experiment.js';
import type { Draft } from '../report/answer.js';
import { percent } from '../report/report.js';
import { amongBlocks } from './among-blocks.js';
import type { BlocksLog, Encounter } from './log.js';
import type { Cue, SecondOrderOptions } from './options.js';
import { kinds, type Schedule, type Stage, type Stimulus } from './schedule.js';
import { itFigure, pathFigure, responseCurve, valueFigure } from './scoring/figures.js';
import { rightShare, tally, type Tally } from './scoring/responses.js';
import { histogramFigure, strengthening, type Strengthening } from './scoring/synapses.js';
import { blocksStimulus, choicesAnswer, controlOf, CUE_WORDS } from './scoring/words.js';

export interface SecondOrderResult {
  readonly appetitive: number | null;
  readonly aversive: number | null;
  readonly firstOrder: number | null;
  readonly responses: { readonly good: Tally; readonly bad: Tally };
  /** Null on a real robot, whose brain is on another thread. */
  readonly fromIt: { readonly appetitive: Strengthening; readonly aversive: Strengthening } | null;
}

const PAIRING = 1;
const TEST = 2;
const OTHER: Record<Cue, Cue> = { visual: 'auditory', auditory: 'visual' };
/** The shares of right responses in Figure 7 of Krichmar and Edelman (2002): appetitive, then aversive. */
export const FIGURE_7 = {
  visual: { equal: [0.92, 0.91], high: [0.97, 0.96] },
  auditory: { equal: [0.99, 0.14], high: [0.91, 0.57] },
};

export const SECOND_ORDER = amongBlocks<SecondOrderOptions>(scheduleFor, (log, { options, weights }) =>
  outcome(log, options, weights),
);

function scheduleFor(options: SecondOrderOptions): Schedule {
  const { first, reverse, exemplars, staged, learning, unpaired, reinforced, lesion } = options;
  const [firstAlone, secondAlone] = [first, OTHER[first]].map((cue) => kinds([cue], reverse));
  const both = unpaired ? [...firstAlone, ...secondAlone] : kinds([first, OTHER[first]], reverse);
  const stage = (name: string, stimuli: Stimulus[], tasting: boolean, plastic: boolean): Stage => ({
    name,
    stimuli,
    exemplars,
    staged,
    tasting,
    plastic,
  });
  return {
    stages: [
      stage('first cue', firstAlone, true, learning),
      stage('pairing', both, reinforced, learning),
      stage('second cue', secondAlone, reinforced, learning && reinforced),
    ],
    lesioned: lesion === 'value',
    matures: true,
  };
}

function outcome(log: BlocksLog, options: SecondOrderOptions, weights?: BrainState['weights']): Outcome {
  const { encounters } = log;
  const during = (stage: number): Encounter[] =>
    encounters.filter((met) => met.stage === stage && met.exemplar <= options.exemplars);
  const [good, bad] = [true, false].map((taste) => during(TEST).filter((met) => met.good === taste));
  const withFirstCue = ({ pattern, pitch }: Encounter): boolean =>
    options.first === 'visual' ? pattern !== 'grey' : pitch !== null;
  const result = {
    appetitive: rightShare(good),
    aversive: rightShare(bad),
    firstOrder: rightShare(during(PAIRING).filter(withFirstCue)),
    responses: { good: tally(good), bad: tally(bad) },
    fromIt: weights ? { appetitive: strengthening(weights, 'Mapp'), aversive: strengthening(weights, 'Mave') } : null,
  } satisfies SecondOrderResult;
  const [appetitive, aversive] = FIGURE_7[options.first][options.aversiveRate].map(
    (share) => `the paper has ${percent(share)}`,
  );
  const findings = [
    { label: 'Second cue: sought', value: percent(result.appetitive), note: appetitive },
    { label: 'Second cue: avoided', value: percent(result.aversive), note: aversive },
    { label: 'First cue: right', value: percent(result.firstOrder), note: 'in the second stage' },
  ];
  const figures = [responseCurve(encounters), ...pathFigure(log), ...itFigure(encounters), valueFigure(encounters)];
  const { fromIt } = result;
  if (fromIt) figures.push(histogramFigure('Weights from IT', fromIt.appetitive.histogram, fromIt.aversive.histogram));
  const title = `Darwin VII: second-order conditioning, ${options.first} cue first`;
  return { result, report: { title, ...inWords(during(TEST), options), findings, figures } };
}

function inWords(
  tested: readonly Encounter[],
  options: SecondOrderOptions,
): Pick<Draft, 'question' | 'stimulus' | 'answer'> {
  const { first, reverse, unpaired, reinforced } = options;
  const [known, added] = [CUE_WORDS[first], CUE_WORDS[OTHER[first]]];
  const middle = unpaired ? `then each has a ${known} or a ${added}, never both` : `then the ${added} as well`;
  const caption = `At first the blocks have only the ${known}, ${middle}, and at last only the ${added}. ${reinforced ? 'It tastes them throughout.' : 'It tastes them only in the first part.'}`;
  const control = controlOf(options) ?? (unpaired && !reinforced ? 'with the two cues never together' : undefined);
  return {
    question: `Once the robot knows good blocks by their ${known}, can it learn to know them by their ${added}${reinforced ? ' too' : ', with no more tasting'}?`,
    stimulus: blocksStimulus(kinds([first, OTHER[first]], reverse), caption),
    answer: choicesAnswer(tested, `by the ${added} alone`, control) ?? {
      needs: `the last part, with the ${added} alone`,
    },
  };
}
