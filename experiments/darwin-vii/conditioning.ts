import type { Outcome } from '../experiment.js';
import type { Draft } from '../report/answer.js';
import { percent } from '../report/report.js';
import { amongBlocks } from './among-blocks.js';
import type { BlocksLog, Encounter, SensedMeeting } from './log.js';
import type { ConditioningOptions } from './options.js';
import { kinds, type Schedule, type Stage } from './schedule.js';
import { itFigure, pathFigure, responseCurve, valueFigure } from './scoring/figures.js';
import { rightByExemplar, rightShare, tally, valuePeaks, type Tally, type ValuePeaks } from './scoring/responses.js';
import { blocksStimulus, choicesAnswer, controlOf, cuesOf } from './scoring/words.js';

/** The scores are taken after this many blocks of each kind. */
const PRACTICE = 10;

interface SwapResult {
  /** The share right in the last five exemplars before the swap. */
  readonly before: number | null;
  /** The share of exemplars 11 to 15 after it that still get the old response. */
  readonly old: number | null;
  readonly oldByExemplar: (number | null)[];
}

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
  /** `conditioned`, as a real floor would score it. */
  readonly bySenses: number | null;
  readonly swap?: SwapResult;
}

export const CONDITIONING = amongBlocks<ConditioningOptions>(scheduleFor, (log, { options }) => outcome(log, options));

function scheduleFor({ cue, reverse, exemplars, swapAfter, staged, learning, lesion }: ConditioningOptions): Schedule {
  const stage = (name: string, reversed: boolean, count: number): Stage => ({
    name,
    stimuli: kinds([cue], reversed),
    exemplars: count,
    staged,
    tasting: true,
    plastic: learning,
  });
  const stages = [stage('conditioning', reverse, swapAfter || exemplars)];
  if (swapAfter) stages.push(stage('tastes swapped', !reverse, exemplars));
  return { stages, lesioned: lesion === 'value', matures: true };
}

function within<T extends Pick<SensedMeeting, 'stage' | 'exemplar'>>(
  meetings: readonly T[],
  stage: number,
  first: number,
  last: number,
): T[] {
  return meetings.filter(
    (met) => met.stage === stage && met.exemplar !== null && met.exemplar >= first && met.exemplar <= last,
  );
}

/** A response that suits the old tastes is the right one for the opposite block. */
function swapResult({ encounters }: BlocksLog, swapAfter: number, exemplars: number): SwapResult {
  const old = encounters.filter(({ stage }) => stage === 1).map((met) => ({ ...met, good: !met.good }));
  return {
    before: rightShare(within(encounters, 0, swapAfter - 4, swapAfter)),
    old: rightShare(within(old, 1, 11, 15)),
    oldByExemplar: rightByExemplar(old, exemplars),
  };
}

/** After a swap, the usual scores are those of the new tastes. */
function outcome(log: BlocksLog, options: ConditioningOptions): Outcome {
  const { cue, exemplars, swapAfter } = options;
  const stage = swapAfter ? 1 : 0;
  const encounters = log.encounters.filter((met) => met.stage === stage);
  const numbered = (first: number, last: number): Encounter[] => within(encounters, stage, first, last);
  const swap = swapAfter ? swapResult(log, swapAfter, exemplars) : undefined;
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
    bySenses: rightShare(within(log.sensed, stage, 11, 15)),
    ...(swap && { swap }),
  } satisfies ConditioningResult;
  const findings = [
    { label: 'Right before tasting', value: percent(result.conditioned), note: 'blocks 11 to 15 of each kind' },
    { label: 'Right, earlier on', value: percent(result.afterSixth), note: 'blocks 7 to 10 of each kind' },
    { label: 'Good blocks sought', value: percent(result.appetitive), note: 'blocks 11 to 15 of each kind' },
    { label: 'Bad blocks avoided', value: percent(result.aversive), note: 'blocks 11 to 15 of each kind' },
  ];
  if (swap) {
    findings.unshift(
      { label: 'Right before the swap', value: percent(swap.before), note: 'the last five of each kind' },
      { label: 'Still the old response', value: percent(swap.old), note: 'blocks 11 to 15 after it' },
    );
  }
  const all = log.encounters;
  const figures = [responseCurve(all), ...pathFigure(log), ...itFigure(all), valueFigure(all)];
  return { result, report: { title: `Darwin VII: ${cue} conditioning`, ...inWords(log, options), findings, figures } };
}

/** A run too short for the usual scores is judged by its second half. */
function inWords(
  { encounters }: BlocksLog,
  options: ConditioningOptions,
): Pick<Draft, 'question' | 'stimulus' | 'answer'> {
  const { cue, reverse, exemplars, swapAfter } = options;
  const stimuli = kinds([cue], reverse);
  const [good, bad] = (reverse ? stimuli.toReversed() : stimuli).map(cuesOf);
  const practice = exemplars > PRACTICE ? PRACTICE : Math.floor(exemplars / 2);
  const tested = within(encounters, swapAfter ? 1 : 0, practice + 1, 15);
  const practised = `${practice} ${practice === 1 ? 'block' : 'blocks'} of each kind${swapAfter ? ' with the tastes swapped' : ''}`;
  return {
    question: swapAfter
      ? `Blocks with ${good} taste good, and those with ${bad} bad: can the robot change its mind when the tastes are swapped?`
      : `Can the robot learn to take blocks with ${good}, which taste good, and to leave those with ${bad}, which taste bad?`,
    stimulus: blocksStimulus(
      stimuli,
      'It tastes a block by gripping it: one that conducts electricity is good.',
      !!swapAfter,
    ),
    answer: choicesAnswer(tested, `after practice on ${practised}`, controlOf(options)) ?? {
      needs: `a test, which follows practice on ${practised}`,
    },
  };
}
