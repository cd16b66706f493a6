import { share } from '../../../common/numbers.js';
import type { Outcome, Result } from '../../experiment.js';
import { judged, type Answer } from '../../report/answer.js';
import { INK, percent, type Figure, type Finding, type Stimulus, type Tile, type Xy } from '../../report/report.js';
import type { LessonState, Stage } from '../lesson.js';
import { ADVICE, warningOf, type Trouble } from '../troubles.js';
import { MARKER_KEY } from './marked.js';

/** The report plots the first two minutes, with two samples a second. */
export const TRACE = { everyCycles: 5, points: 240, secondsApart: 0.5 };

export interface TeachingLog extends LessonState {
  /** The user's name for the thing, which `follow` takes over. */
  readonly name: string;
  cycle: number;
  stageSince: { readonly stage: Stage; readonly cycle: number } | null;
  finished: boolean;
  readonly trace: [foundPercent: number, reward: number][];
  /** After the lesson, where the truth is known: views with the thing, and views without it. */
  readonly test: { shown: number; found: number; absent: number; mistaken: number };
}

export interface TeachingResult extends Result {
  readonly thing: string;
  readonly rewardedCycles: number;
  readonly corrections: LessonState['corrections'];
  /** Of the test's views with the thing, the share with a sure mark on it. */
  readonly finds: number | null;
  /** Of those without it, the share with a sure mark. */
  readonly mistakes: number | null;
  readonly warnings: readonly string[];
}

const counted = (views: number): string => `${views} ${views === 1 ? 'view' : 'views'}`;

/** A brain that marks this share of the views without the thing has not told the thing from the room. */
const MOST_MISTAKES = 0.3;

interface Shown {
  /** After the lesson, with the marker. */
  readonly views: readonly Tile[];
  readonly stimulus: Stimulus | undefined;
  /** Opens the answer's evidence. */
  readonly test: string | undefined;
}

export function teachingOutcome(log: TeachingLog, thing: string, troubles: Trouble[], shown: Shown): Outcome {
  const { views, stimulus } = shown;
  const { test, rewardedCycles, corrections, trace } = log;
  const [finds, mistakes] = [share(test.found, test.shown), share(test.mistaken, test.absent)];
  const warnings = troubles.map((trouble) => warningOf(thing, trouble));
  const result: TeachingResult = { thing, rewardedCycles, corrections: { ...corrections }, finds, mistakes, warnings };
  const { yes, notThat } = corrections;
  const findings: (Finding | false)[] = [
    finds !== null && { label: `Finds the ${thing}`, value: percent(finds), note: `of ${counted(test.shown)} with it` },
    mistakes !== null && {
      label: 'Takes something else for it',
      value: percent(mistakes),
      note: `of ${test.absent} without`,
    },
    { label: 'Rewarded cycles', value: String(rewardedCycles) },
    yes + notThat > 0 && { label: 'Corrections', value: `${yes} yes, ${notThat} not that` },
    ...troubles.map((trouble) => ({ label: 'Warning', value: trouble, note: ADVICE[trouble] })),
  ];
  const line = (of: (sample: TeachingLog['trace'][number]) => number): Xy[] =>
    trace.map((sample, i) => [i * TRACE.secondsApart, of(sample)]);
  const figures: (Figure | false)[] = [
    views.length > 0 && {
      kind: 'tiles',
      large: true,
      title: 'After the lesson',
      caption: MARKER_KEY,
      tiles: [...views],
    },
    {
      kind: 'plot',
      title: 'How sure it was',
      caption: 'It should rise with the reward, and fall when the thing is taken away.',
      x: { label: 'seconds' },
      y: { label: 'how sure', min: 0, max: 1, of: 'shares' },
      series: [
        { name: 'reward', colour: INK.orange, mark: 'dashes', points: line(([, reward]) => reward) },
        { name: 'sure that it sees the thing', colour: INK.blue, mark: 'line', points: line(([found]) => found / 100) },
      ],
    },
  ];
  const report = {
    title: `Teaching the seeker the ${thing}`,
    question: `Can a reward teach the brain to pick out the ${thing}, wherever it is?`,
    stimulus,
    answer: answerOf(log, result, shown.test),
    findings: findings.filter((finding) => !!finding),
    figures: figures.filter((figure) => !!figure),
  };
  return { result, report };
}

/** Chance is how often it marks something with the thing away. */
function answerOf({ stage, test }: TeachingLog, result: TeachingResult, when = 'after the lesson'): Answer {
  const { thing, finds, mistakes, rewardedCycles, corrections } = result;
  if (stage !== 'finding') return { needs: 'the rest of the lesson' };
  const control = rewardedCycles + corrections.yes === 0 ? 'with no reward to learn from' : undefined;
  if (finds === null) {
    const evidence = `only you know where the ${thing} really is, so judge by whether the ring finds it, and leaves when it does`;
    return { verdict: control ? 'It had no reward to learn from' : 'This run has no score', evidence };
  }
  const found = `${when} it marked the ${thing} in ${percent(finds)} of ${counted(test.shown)}`;
  if (mistakes === null) {
    const evidence = `${found}, but had no view without it to show how often it marks by chance`;
    return control || finds < 0.5
      ? judged({ score: finds, chance: 0.5, control }, evidence)
      : { verdict: 'Perhaps', evidence };
  }
  const evidence = `${found}, where by chance it marked something in ${percent(mistakes)} of ${counted(test.absent)} without it`;
  if (!control && mistakes > MOST_MISTAKES) return { verdict: finds > mistakes ? 'Not clearly' : 'No', evidence };
  // Finding it only half of the time is no success, however seldom it errs.
  return judged({ score: finds, chance: Math.max(mistakes, 1 / 3), tries: test.shown, control }, evidence);
}
