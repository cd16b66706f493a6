/** What a run on the ring asks, shows and finds, in plain words. */
import { RING_UNITS } from '../../brain/contours/ring.js';
import type { Answer, Draft } from '../report/answer.js';
import { decimal, INK, onDark, percent, type Stimulus } from '../report/report.js';
import { DIM, disc, rectangle } from '../report/sketches.js';
import type { Region } from './figures.js';
import { IN_SYNCHRONY } from './recording.js';

/** Unrelated units stay under this, and so do those of a gap that is not filled. */
const UNRELATED = 0.4;
const MOST_BACKGROUND = 0.05;
const UNIT_WIDTH = 4;

type Scores = Record<'synchrony' | 'gapFilled' | 'backgroundFiring', number | null>;

export function ringInWords(
  bars: readonly Region[],
  gap: Region,
  scores: Scores,
  chance: number,
  coupled: boolean,
): Pick<Draft, 'question' | 'stimulus' | 'answer'> {
  const broken = gap.units.length > 0;
  return {
    question: broken
      ? 'Do units that see two pieces of one line fall into step, and fill in the gap between them?'
      : 'Do units that see parts of one line fall into step?',
    stimulus: barsStimulus(bars, gap),
    answer: answerOf(scores, chance, broken, coupled),
  };
}

function answerOf(
  { synchrony, gapFilled, backgroundFiring }: Scores,
  chance: number,
  broken: boolean,
  coupled: boolean,
): Answer {
  if (synchrony === null) return { needs: 'all ten beats' };
  const spilt = (backgroundFiring ?? 0) > MOST_BACKGROUND;
  const filled = broken ? (gapFilled ?? 0) : undefined;
  const evidence =
    `${coupled ? '' : 'with no links between them, '}the units on the ${broken ? 'bars' : 'bar'} kept step at ` +
    `${decimal(synchrony)}, where 1 is perfect and chance is ${decimal(chance)}` +
    (filled === undefined ? '' : `, and ${percent(filled)} of those in the gap fired`) +
    (spilt ? `, but so did ${percent(backgroundFiring)} of those beyond the line` : '');
  if (synchrony > IN_SYNCHRONY && (filled ?? 1) === 1 && !spilt) return { verdict: 'Yes', evidence };
  return { verdict: synchrony < UNRELATED && (filled ?? 0) < UNRELATED ? 'No' : 'Partly', evidence };
}

function barsStimulus(bars: readonly Region[], gap: Region): Stimulus {
  const left = (unit: number): number => UNIT_WIDTH * (unit + 1);
  const dots = (units: readonly number[]): string => units.map((unit) => disc(left(unit) + 2, 42, 1.6)).join('');
  const lit = bars.map(({ units, colour }) => ({
    path: rectangle(left(units[0]), 14, UNIT_WIDTH * units.length, 16) + dots(units),
    colour: onDark(colour),
  }));
  const patches = [
    { path: dots([...Array(RING_UNITS).keys()]), colour: DIM },
    { path: dots(gap.units), colour: INK.orange },
    ...lit,
  ];
  const label = gap.units.length > 0 ? 'two bars, with a gap over the orange units' : 'one bar';
  return {
    kind: 'sketches',
    title: 'The line',
    caption: `Each dot is one of ${RING_UNITS} units, and sees only what is right above it. The colours are for the charts.`,
    sketches: [{ label, width: left(RING_UNITS + 1), patches }],
  };
}
