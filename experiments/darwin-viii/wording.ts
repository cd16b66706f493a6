import { SENSES_WORDING, type OptionWording, type WordingOf } from '../wording.js';
import type { BINDING_OPTIONS, TEACHING_OPTIONS, THREE_UNITS_OPTIONS } from './options.js';

const SHAPES = {
  'red-diamond': 'red diamond',
  'red-square': 'red square',
  'green-diamond': 'green diamond',
  'green-square': 'green square',
};

const NETWORK: OptionWording = {
  label: 'Kind of brain',
  hint: 'The simplest kind knows colours and edges, but not which goes with which.',
  choices: { conjunctive: 'the usual one', paper: 'as in the paper', features: 'the simplest: six weights' },
};

export const BINDING_WORDING: WordingOf<typeof BINDING_OPTIONS> = {
  title: 'Pick out a shape',
  question: 'Can the robot learn to steer to the shape that a tone came from, and still find it in silence?',
  main: ['target', 'tone', 'lesion'],
  mainOnRobot: ['target', 'arena', 'beacon'],
  options: {
    target: { label: 'Target shape', hint: 'The one that the robot should learn to steer to.', choices: SHAPES },
    task: {
      label: 'Task',
      hint: 'With two shapes, such as a red diamond and a green square, neither colour nor form alone gives the answer.',
      choices: { single: 'learn one shape', pair: 'learn it and its opposite', reversal: 'switch shapes half-way' },
    },
    arena: {
      label: 'Size of the arena',
      hint: 'The small one fits a kit robot, and its training and test are shorter.',
      choices: { full: 'large, as in the paper', small: 'small, for a kit' },
    },
    lesion: {
      label: 'Cut the two-way links',
      hint: 'A lesion of the reentrant links, which keep the parts of one shape in step.',
      choices: { none: 'never', test: 'in the test only', both: 'in training and test' },
    },
    tone: {
      label: 'Tone during training',
      hint: 'A tone comes from the right shape, as a reward.',
      unticked: 'It is trained in silence, so nothing tells it which shape is right.',
    },
    shufflePhases: {
      label: 'Scramble the timing',
      hint: 'In the test, V4’s units are as active as ever, but the phases that they send on are shuffled.',
      unticked: 'V4’s units send on their true phases.',
    },
    network: NETWORK,
    trainCycles: { label: 'Length of training', hint: 'In cycles, of which ten make a second.' },
    testCycles: { label: 'Length of the test', hint: 'In cycles. No tone sounds in the test.' },
    senses: SENSES_WORDING,
    beacon: {
      label: 'Reward',
      hint: 'Only in the small arena can you give it by hand.',
      choices: { pulsed: 'the usual tone', steady: 'a tone with no pulses', hand: 'you give it by hand' },
      choicesOnly: { steady: 'simulator' },
    },
    light: { label: 'Brightness of the lamps', hint: '1 is usual, and 0 turns them off.', only: 'simulator' },
    tint: {
      label: 'Colour of the lamps',
      hint: 'Warm light makes everything look redder.',
      choices: { neutral: 'white', warm: 'warm' },
      only: 'simulator',
    },
    extraLagMs: { label: 'Extra camera delay', hint: 'In thousandths of a second.', only: 'simulator' },
  },
};

export const TEACHING_WORDING: WordingOf<typeof TEACHING_OPTIONS> = {
  title: 'Learn a card',
  question: 'Does the brain come to prefer the card that a teacher rewards?',
  main: ['target', 'reward'],
  options: {
    target: { label: 'Target card', hint: 'The one that it should come to prefer.', choices: SHAPES },
    reward: {
      label: 'The teacher rewards it',
      hint: 'The simulated teacher gives a reward while it holds up that card.',
      unticked: 'The card is held up with no reward, so nothing marks it as good.',
      only: 'simulator',
    },
    network: NETWORK,
    trainCycles: { label: 'Length of training', hint: 'In cycles with the card in view. Ten make a second.' },
    testCycles: { label: 'Length of the test', hint: 'In cycles with two cards in view.' },
    senses: SENSES_WORDING,
  },
};

export const THREE_UNITS_WORDING: WordingOf<typeof THREE_UNITS_OPTIONS> = {
  title: 'Three units fall into step',
  question: 'Do two-way links bring three units into phase?',
  main: ['lesion'],
  options: {
    lesion: {
      label: 'Links between the units',
      hint: 'Cutting the way back is a lesion of reentry.',
      choices: { none: 'run both ways', both: 'run one way only' },
    },
  },
};
