import type { WordingOf } from '../wording.js';
import type { SEGMENTATION_OPTIONS } from './options.js';

export const SEGMENTATION_WORDING: WordingOf<typeof SEGMENTATION_OPTIONS> = {
  title: 'Group by colour',
  question: 'Do the units that see patches of a like colour fire together, and apart from the rest?',
  main: ['scene', 'acetylcholine'],
  options: {
    scene: {
      label: 'What it is shown',
      hint: 'A still scene is eight coloured patches in a row.',
      choices: {
        similar: 'two similar colours',
        varied: 'four varied colours',
        distinct: 'two distinct colours',
        uniform: 'one colour',
        'three-modules': 'distinct colours, with three maps',
        'three-similar': 'similar colours, with three maps',
        moving: 'one moving patch',
      },
      only: 'drawing',
    },
    circuit: {
      label: 'Kind of brain',
      hint: 'In the usual one, acetylcholine decides what is grouped.',
      choices: { graded: 'the usual one', paper: 'as in the paper' },
    },
    release: {
      label: 'How the chemical arrives',
      hint: 'Acetylcholine can be an even level, or come from 400 spiking units.',
      choices: { level: 'evenly', spikes: 'in brief puffs', lasting: 'in puffs that linger' },
    },
    acetylcholine: {
      label: 'Level of the chemical',
      hint: 'Acetylcholine, from 0 to 1. With more of it, colours that are further apart fall into step.',
      blank: 'to suit it',
    },
    loop: {
      label: 'What sets that level',
      hint: 'The brain can set its own. The level must then be left empty.',
      choices: {
        none: 'it is fixed',
        feature: 'the number of colours',
        synchrony: 'how many fire at once',
        hierarchy: 'a higher area',
      },
    },
    input: { label: 'Strength of the picture', hint: 'What a unit gets from a patch that it sees, from 0 to 3.' },
    followerAcetylcholine: {
      label: 'Level in the other two maps',
      hint: 'Their acetylcholine, in a scene with three maps.',
      only: 'drawing',
    },
    followerInput: {
      label: 'Input to the other two maps',
      hint: 'From 0 to 3, in a scene with three maps.',
      only: 'drawing',
    },
    links: {
      label: 'Join the three maps',
      hint: 'In a scene with three maps, they are linked to each other.',
      unticked: 'In a scene with three maps, they are cut apart.',
      only: 'drawing',
    },
    shiftX: { label: 'Move the scene sideways', hint: 'By this many columns of units.', only: 'drawing' },
    shiftY: { label: 'Shift all its colours', hint: 'By this many rows of units.', only: 'drawing' },
    placements: {
      label: 'Repeat it in other places',
      hint: 'A still scene is shown again at other places on the map, which takes most of the time.',
      unticked: 'The scene is shown in one place only.',
      only: 'drawing',
    },
    sample: { label: 'Number of other places', hint: 'They are drawn at random.', blank: 'all', only: 'drawing' },
  },
};
