import { SENSES_WORDING, type OptionWording, type WordingOf } from '../wording.js';
import type {
  CATEGORIZATION_OPTIONS,
  CONDITIONING_OPTIONS,
  INVARIANCE_OPTIONS,
  SECOND_ORDER_OPTIONS,
} from './options.js';

const CUES = { visual: 'by its pattern', auditory: 'by its sound' };

const BRAIN = {
  learning: {
    label: 'Learning',
    hint: 'Its synapses change with what it meets.',
    unticked: 'Its synapses stay as they were at birth, so it learns nothing.',
  },
  network: {
    label: 'Kind of brain',
    hint: 'In the usual one, the value system lets learning happen. In the paper’s, it only speeds it up.',
    choices: { gated: 'the usual one', ungated: 'as in the paper' },
  },
  senses: SENSES_WORDING,
} satisfies Record<string, OptionWording>;

const STAGED: OptionWording = {
  label: 'One block at a time',
  hint: 'Each block is set down in front of the robot.',
  unticked: 'The robot roams among blocks that are scattered on the floor.',
};

const WITH_TASTE = {
  reverse: {
    label: 'Swap the tastes',
    hint: 'Blobs and the low tone are good. Stripes and the high tone are bad.',
    unticked: 'Stripes and the high tone are good. Blobs and the low tone are bad.',
  },
  aversiveRate: {
    label: 'How fast bad tastes teach',
    hint: 'Compared with good ones.',
    choices: { equal: 'just as fast', high: 'faster' },
  },
  lesion: {
    label: 'Value system',
    hint: 'It tells the synapses when to learn from a taste. Silencing it is a lesion.',
    choices: { none: 'working', value: 'silenced' },
  },
} satisfies Record<string, OptionWording>;

export const CATEGORIZATION_WORDING: WordingOf<typeof CATEGORIZATION_OPTIONS> = {
  title: 'Tell blocks apart',
  question: 'With no reward at all, does the brain learn to tell blobs from stripes?',
  main: ['learning', 'exemplars'],
  options: {
    exemplars: {
      label: 'Blocks of each kind',
      hint: 'How many it meets: usually 20, or 8 with a second half. On an uneven floor, this counts all the blocks.',
      blank: 'as usual',
    },
    blobShare: {
      label: 'Share of blobs',
      hint: 'From 0.1 to 0.9. It makes the floor uneven, with blobs rare or common.',
      blank: 'no bias',
    },
    apart: {
      label: 'Keep the kinds apart',
      hint: 'The floor is uneven: blobs lie mostly in one half, and stripes in the other.',
      unticked: 'Blobs and stripes lie mixed together.',
    },
    history: {
      label: 'Second half',
      hint: 'After meeting all three kinds one at a time, it meets as many again of only these.',
      choices: {
        none: 'no second half',
        all: 'all three kinds',
        stripes: 'both kinds of stripes',
        'horizontal-blob': 'level stripes and blobs',
        'vertical-blob': 'upright stripes and blobs',
      },
    },
    staged: STAGED,
    ...BRAIN,
  },
};

export const CONDITIONING_WORDING: WordingOf<typeof CONDITIONING_OPTIONS> = {
  title: 'Learn what tastes bad',
  question: 'Can the robot learn to leave the bad blocks alone before it has tasted them?',
  main: ['cue', 'reverse', 'learning'],
  options: {
    cue: { label: 'How it can tell a block', hint: 'This is the cue that foretells the taste.', choices: CUES },
    exemplars: { label: 'Blocks of each kind', hint: 'How many good ones it meets, and how many bad.' },
    swapAfter: {
      label: 'Turn the tastes round after',
      hint: 'After this many blocks of each kind, good becomes bad, and it must learn again.',
      blank: 'never',
    },
    staged: STAGED,
    ...WITH_TASTE,
    ...BRAIN,
  },
};

export const SECOND_ORDER_WORDING: WordingOf<typeof SECOND_ORDER_OPTIONS> = {
  title: 'Learn one sign from another',
  question: 'Can a cue that foretells a taste teach the robot a second cue, with no more tasting?',
  main: ['first', 'unpaired'],
  options: {
    first: {
      label: 'How it first tells a block',
      hint: 'This cue comes with the taste. The other is the second cue.',
      choices: CUES,
    },
    exemplars: { label: 'Blocks of each kind', hint: 'How many it meets in each of the three stages.' },
    unpaired: {
      label: 'Keep the two cues apart',
      hint: 'They never come from the same block, so one cannot teach the other.',
      unticked: 'In the second stage, each block has both a pattern and a sound.',
    },
    reinforced: {
      label: 'Keep the taste throughout',
      hint: 'As in the paper, tasting and learning never stop, so the second cue can be learnt from the taste itself.',
      unticked: 'Blocks have a taste only in the first stage.',
    },
    staged: STAGED,
    ...WITH_TASTE,
    ...BRAIN,
  },
};

export const INVARIANCE_WORDING: WordingOf<typeof INVARIANCE_OPTIONS> = {
  title: 'Know a block anywhere',
  question: 'Does seeing blocks glide past teach the brain to know one wherever it is in view?',
  main: ['order', 'learning'],
  options: {
    order: {
      label: 'Order of the pictures',
      hint: 'Shuffled, they are the same pictures, but nothing moves smoothly.',
      choices: { natural: 'as in a film', shuffled: 'shuffled' },
    },
    exemplars: { label: 'Blocks of each kind', hint: 'How many approaches to each kind it is shown.' },
    leaving: {
      label: 'After each block',
      hint: 'How the block leaves the view once it has been gripped.',
      choices: { withdraw: 'back away', turn: 'turn aside' },
    },
    ...BRAIN,
  },
};
