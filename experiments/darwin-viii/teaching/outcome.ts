import { mean, share } from '../../../common/numbers.js';
import type { Outcome, Result } from '../../experiment.js';
import { judged, type Answer } from '../../report/answer.js';
import { percent } from '../../report/report.js';
import type { TeachingOptions } from '../options.js';
import { shapesStimulus } from '../scoring/stimulus.js';
import { distracterFor, LIKENESSES, spoken } from '../shapes.js';
import type { Step } from './steps.js';

const CARDS_CAPTION = 'One card is held up alone in training. The test then holds it beside each of the others.';

export interface TeachingLog {
  cycle: number;
  rewardUntilCycle: number;
  rewardedCycles: number;
  /** The side of the card nearest the mark, whichever that is. It stands in for a speaker under the card. */
  rewardLeftward: number;
  /** The step whose cards were last in view, and the cycle in which they came. */
  newest: { readonly step: number; readonly sinceCycle: number } | null;
  /** For each step, the cycles with its cards in view; of those, the ones with the taught card chosen; and those spent waiting. */
  readonly tallies: { seen: number; chosen: number; waited: number }[];
}

export interface TeachingResult extends Result {
  /** The share of the test in which the brain would steer nearer the taught card. Each pair and side counts alike. */
  readonly preference: number | null;
  readonly byDistracter: Record<string, number | null>;
  readonly rewardedCycles: number;
}

export function teachingOutcome(
  { tallies, rewardedCycles }: TeachingLog,
  steps: readonly Step[],
  { target }: TeachingOptions,
): Outcome {
  const preference = (likenesses: readonly string[]): number | null => {
    const trials = tallies.filter((_, i) => likenesses.includes(steps[i].rival?.likeness ?? ''));
    const shares = trials.flatMap(({ chosen, seen }) => share(chosen, seen) ?? []);
    return shares.length > 0 ? mean(shares) : null;
  };
  const result: TeachingResult = {
    preference: preference(LIKENESSES),
    byDistracter: Object.fromEntries(LIKENESSES.map((likeness) => [likeness, preference([likeness])])),
    rewardedCycles,
  };
  const findings = [
    { label: `Prefers the ${spoken(target)}`, value: percent(result.preference), note: 'chance is 50%' },
    ...LIKENESSES.map((likeness) => ({
      label: `To the ${spoken(distracterFor(target, likeness))}`,
      value: percent(result.byDistracter[likeness]),
    })),
    { label: 'Rewarded cycles', value: String(rewardedCycles) },
  ];
  const report = {
    title: `Teaching Darwin VIII the ${spoken(target)}`,
    question: `Can a reward teach the brain to prefer the ${spoken(target)} to the other cards?`,
    stimulus: shapesStimulus({ [target]: 'the one to learn' }, 'tested beside it', CARDS_CAPTION),
    answer: answerOf(result, target),
    findings,
    figures: [],
  };
  return { result, report };
}

function answerOf(
  { preference, byDistracter, rewardedCycles }: TeachingResult,
  target: TeachingOptions['target'],
): Answer {
  if (preference === null) return { needs: 'the test, with two cards in view' };
  const parts = LIKENESSES.map(
    (likeness) => [`beside the ${spoken(distracterFor(target, likeness))}`, byDistracter[likeness]] as const,
  );
  const control = rewardedCycles === 0 ? 'with no reward to learn from' : undefined;
  const evidence = `in the test it would have steered nearer to the ${spoken(target)} than to the other card ${percent(preference)} of the time, where chance is 50%`;
  return judged({ score: preference, chance: 0.5, parts, control }, evidence);
}
