/** Darwin VII's blocks and choices, for a reader who knows no neuroscience. */
import { judged, type Answer } from '../../report/answer.js';
import { percent, type Sketch, type Stimulus as Shown } from '../../report/report.js';
import { DIM, disc, rectangle, waves, WHITE } from '../../report/sketches.js';
import type { Encounter } from '../log.js';
import type { Cue } from '../options.js';
import { PATTERNS, type Stimulus } from '../schedule.js';
import { isRight, rightShare } from './responses.js';

export const CUE_WORDS: Record<Cue, string> = { visual: 'pattern', auditory: 'beep' };
export const NO_LEARNING = 'with learning switched off';
/** A reader of IT picks among the three classes and a decoy. */
export const NAMING_CHANCE = 0.25;

const LOOKS = {
  blobs: 'blobs',
  stripes: 'stripes',
  horizontal: 'level stripes',
  vertical: 'upright stripes',
  grey: 'grey',
};
const LEVEL = [14, 23, 32, 41].map((y) => rectangle(11, y, 38, 5)).join('');
const TOPS = {
  blobs: [20, 40].flatMap((x) => [20, 40].map((y) => disc(x, y, 8))).join(''),
  stripes: LEVEL,
  horizontal: LEVEL,
  vertical: [14, 23, 32, 41].map((x) => rectangle(x, 11, 5, 38)).join(''),
  grey: rectangle(10, 10, 40, 40),
};

/** Such as "stripes" or "a high beep". */
export function cuesOf({ pattern, pitch }: Pick<Stimulus, 'pattern' | 'pitch'>): string {
  return [pattern !== 'grey' && LOOKS[pattern], pitch && `a ${pitch} beep`].filter(Boolean).join(' and ');
}

function blockSketch(
  stimulus: Stimulus,
  tastes = (good: boolean): string => (good ? 'tastes good' : 'tastes bad'),
): Sketch {
  const { pattern, pitch, good } = stimulus;
  const patches = [
    { path: rectangle(9, 9, 42, 42), colour: DIM },
    { path: rectangle(10, 10, 40, 40), colour: '#000' },
    { path: TOPS[pattern], colour: pattern === 'grey' ? DIM : WHITE },
    ...(pitch ? [{ path: waves(58, pitch), colour: WHITE }] : []),
  ];
  return { label: `${cuesOf(stimulus)}${good === null ? '' : `: ${tastes(good)}`}`, width: pitch ? 86 : 60, patches };
}

export function blocksStimulus(stimuli: readonly Stimulus[], caption: string, swapped = false): Shown {
  const swapping = (good: boolean): string => (good ? 'tastes good, and later bad' : 'tastes bad, and later good');
  const sketches = stimuli.map((stimulus) => blockSketch(stimulus, swapped ? swapping : undefined));
  return { kind: 'sketches', title: 'The blocks', caption, sketches };
}

export const patternsStimulus = (caption: string): Shown =>
  blocksStimulus(
    PATTERNS.map((pattern) => ({ pattern, pitch: null, good: null })),
    caption,
  );

/** Why a run could teach the robot nothing, if so. */
export function controlOf({ learning, lesion }: { learning: boolean; lesion: string }): string | undefined {
  return !learning ? NO_LEARNING : lesion === 'value' ? 'with the value system silenced' : undefined;
}

/** `when` opens the evidence, as in "after some practice". An untaught robot scores under chance, by not choosing. */
export function choicesAnswer(tested: readonly Encounter[], when: string, control?: string): Answer | undefined {
  const score = rightShare(tested);
  if (score === null) return undefined;
  const parts = [true, false].map(
    (good) =>
      [`of the ${good ? 'good' : 'bad'} blocks`, rightShare(tested.filter((met) => met.good === good))] as const,
  );
  const undecided = tested.filter(({ conditioned }) => conditioned === null).length;
  const evidence =
    `${when}, it chose rightly to take or leave ${tested.filter(isRight).length} of ${tested.length} blocks ` +
    `(${percent(score)}) before any taste${undecided > 0 ? ` and made no choice for ${undecided}` : ''}, where guessing would give 50%`;
  return judged({ score, chance: 0.5, tries: tested.length, parts, control }, evidence);
}
