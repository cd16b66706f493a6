/** What a run of `binding` asks, shows and finds, in plain words. */
import { judged, type Draft } from '../../report/answer.js';
import { percent } from '../../report/report.js';
import type { BindingOptions } from '../options.js';
import { distracterOf, spoken, spokenTargets } from '../shapes.js';
import { TASKS } from '../tasks/catalog.js';
import { trackingIn, type Approach } from './log.js';
import { shapesStimulus } from './stimulus.js';

/** `rewarded` is given only where rewards take the tone's place. */
export function bindingInWords(
  approaches: readonly Approach[],
  options: BindingOptions,
  rewarded?: boolean,
): Pick<Draft, 'question' | 'stimulus' | 'answer'> {
  const { target, tone, trainCycles } = options;
  const task = TASKS[options.task];
  const signal = rewarded === undefined ? 'tone' : 'reward';
  const taught = tone && (rewarded ?? approaches.some(({ beamCycle }) => (beamCycle ?? Infinity) < trainCycles));
  const lacking = trainCycles === 0 ? 'training in it' : `${signal} to learn from`;
  const control = taught ? undefined : `with no ${lacking}`;
  const told =
    tone && trainCycles > 0
      ? `In training, only a target brings a ${signal}. The test has none.`
      : `This run gives no ${signal}.`;
  const asked = {
    question: `Can a ${signal} teach the robot to head for ${task.goal(target)}?`,
    stimulus: shapesStimulus(task.roles(target), 'distracter', `Each end wall has a target and a distracter. ${told}`),
  };
  const tested = approaches.filter(({ test }) => test.seen > 0);
  const score = trackingIn(tested.map(({ test }) => test));
  if (score === null) return { ...asked, answer: { needs: 'the silent test, which follows the training' } };

  const several = new Set(tested.map((approach) => approach.target)).size > 1;
  const partOf = (approach: Approach): string =>
    `${several ? `for the ${spoken(approach.target)} ` : ''}beside the ${spoken(distracterOf(approach))}`;
  const parts = [...new Set(tested.map(partOf))].map(
    (part) => [part, trackingIn(tested.flatMap((each) => (partOf(each) === part ? each.test : [])))] as const,
  );
  const aim = several ? 'the target' : `the ${spokenTargets(tested)}`;
  const evidence = `${handicapOf(options)}in the silent test it pointed nearer to ${aim} than to the shape beside it ${percent(score)} of the time, where chance is 50%`;
  return { ...asked, answer: judged({ score, chance: 0.5, tries: tested.length, parts, control }, evidence) };
}

function handicapOf({ network, lesion, shufflePhases }: BindingOptions): string {
  if (network === 'features') return 'with only one weight for each colour and edge, ';
  const handicaps = [lesion !== 'none' && 'its reentry cut', shufflePhases && 'its timing scrambled'].filter(Boolean);
  return handicaps.length > 0 ? `with ${handicaps.join(' and ')}, ` : '';
}
