/** What a still scene asks, shows and finds, in plain words. */
import { stepScale, type Answer, type Draft } from '../report/answer.js';
import { decimal, type Sketch, type Stimulus } from '../report/report.js';
import { rectangle } from '../report/sketches.js';
import type { Split } from './pairs.js';
import { isMerged, isSplit } from './placements.js';
import type { Scene } from './scenes.js';

/** By its first row on the map. The model knows only how far apart two colours lie, so these are even steps of hue. */
export const COLOURS: Readonly<Record<number, { readonly name: string; readonly css: string }>> = {
  2: { name: 'blue', css: '#5b7cfa' },
  6: { name: 'turquoise', css: '#22c3d6' },
  10: { name: 'green', css: '#6fd65a' },
  14: { name: 'yellow', css: '#f7e03c' },
};
const STRIPE_WIDTH = 20;

/** The colours of each segment, such as "turquoise" or "green and yellow". */
function namesOf({ colours, segments }: Scene): string[] {
  const within = (segment: number): string[] =>
    colours.flatMap((row, i) => (segments[i] === segment ? COLOURS[row].name : []));
  return [0, 1].map((segment) => [...new Set(within(segment))].join(' and '));
}

export function sceneInWords(scene: Scene, split: Split | undefined): Pick<Draft, 'question' | 'stimulus' | 'answer'> {
  const [first, second] = namesOf(scene);
  const plain = first === second;
  return {
    question: plain
      ? 'Do units that all see one colour fire together, as one object?'
      : `Do units that see ${first} fire together, and apart from those that see ${second}?`,
    stimulus: stripesStimulus(scene, plain ? `all ${first}` : `one group is ${first}, and the other is ${second}`),
    answer: split ? answerOf(split, plain) : { needs: 'the whole showing of the stripes' },
  };
}

function answerOf(split: Split, plain: boolean): Answer {
  if (split.within === null || split.between === null)
    return { verdict: 'No', evidence: 'too few units fired to be compared' };
  const [within, between] = [decimal(split.within), decimal(split.between)];
  const scale = stepScale(split.between);
  if (plain) {
    const evidence = `units on neighbouring stripes kept step at ${between}, ${scale}`;
    return { verdict: isMerged(split) ? 'Yes' : 'No', evidence };
  }
  const evidence = `units kept step at ${within} within a group and at ${between} between the two groups, ${scale}`;
  return { verdict: isSplit(split) ? 'Yes' : isMerged(split) ? 'No, the two merged' : 'Not clearly', evidence };
}

function stripesStimulus({ colours }: Scene, label: string): Stimulus {
  const patches = colours.map((row, i): Sketch['patches'][number] => ({
    path: rectangle(6 + STRIPE_WIDTH * i, 6, STRIPE_WIDTH - 2, 48),
    colour: COLOURS[row].css,
  }));
  return {
    kind: 'sketches',
    title: 'The stripes',
    caption: 'Each stripe excites a few units of its own. Units that fire together stand for one object.',
    sketches: [{ label, width: 10 + STRIPE_WIDTH * colours.length, patches }],
  };
}
