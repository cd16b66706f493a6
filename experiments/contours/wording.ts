import type { WordingOf } from '../wording.js';
import type { CONTOURS_OPTIONS } from './options.js';

export const CONTOURS_WORDING: WordingOf<typeof CONTOURS_OPTIONS> = {
  title: 'See a broken line as one',
  question: 'Can units that each see one spot of a line fall into step, and fill in its gap?',
  main: ['stimulus', 'coupling'],
  options: {
    coupling: {
      label: 'Links between the units',
      hint: 'Through this coupling, each unit can pull others into step.',
      choices: {
        bipole: 'long, when both sides agree',
        'adaptive-filter': 'a wide average',
        nearest: 'next-door neighbours only',
        random: 'at random',
        none: 'no links',
      },
      choicesOnly: { 'adaptive-filter': 'drawing', nearest: 'drawing', random: 'drawing' },
    },
    stimulus: {
      label: 'What it is shown',
      hint: 'Each unit sees one spot along the line.',
      choices: { 'double-bar': 'a bar with a gap', 'single-bar': 'a whole bar' },
      only: 'drawing',
    },
    strength: {
      label: 'Strength of the links',
      hint: 'From 0 to 1. It is usually 0.25, or 0.1 for a wide average.',
      blank: 'as usual',
    },
    width: { label: 'Reach of the links', hint: 'In units, from 1 to 31.', blank: 'as usual' },
    threshold: {
      label: 'Weakest signal that counts',
      hint: 'What the links bring must pass this to reach a unit. The paper has 0.4.',
    },
    start: {
      label: 'How the units start',
      hint: 'Either way, they start out of step.',
      choices: { phase: 'anywhere in their rhythm', uniform: 'in any state at all' },
    },
    inputSpread: { label: 'Unevenness of the line', hint: 'Its spots differ in strength by up to this, at most 0.3.' },
    noise: { label: 'Flicker', hint: 'Each input varies by up to this share of itself, anew in every cycle.' },
  },
};
