import type { OptionWording, WordingOf } from '../wording.js';
import type { FOLLOW_OPTIONS } from './follow/options.js';
import type { TEACHING_OPTIONS } from './options.js';

const LESSON = {
  reward: {
    label: 'The teacher rewards it',
    hint: 'The simulated teacher gives a reward while it shows the thing.',
    unticked: 'The thing is shown with no reward, so nothing marks it as the one to seek.',
    only: 'simulator',
  },
  roomCycles: { label: 'Time to look at the room', hint: 'In cycles, before the thing and again after it.' },
  thingCycles: { label: 'Time to look at the thing', hint: 'In cycles with a reward. Ten make a second.' },
  sides: { label: 'Places to show it', hint: 'A robot that turns is shown the thing in this many directions.' },
} satisfies Record<string, OptionWording>;

export const LESSON_WORDING: WordingOf<typeof TEACHING_OPTIONS> = {
  title: 'Learn a new thing',
  question: 'Can the brain learn a thing in half a minute, and then find it wherever it is?',
  main: ['thing', 'reward', 'byHand'],
  mainOnRobot: ['thing', 'turn'],
  options: {
    thing: { label: 'Name of the thing', hint: 'It is only for you: the brain is never told it.' },
    turn: {
      label: 'Turn on the spot',
      hint: 'The robot turns its wheels to look round the room.',
      unticked: 'The wheels stay still, and you show it the room yourself.',
    },
    byHand: {
      label: 'Be the teacher yourself',
      hint: 'You give the rewards, and you end the lesson.',
      unticked: 'A simulated teacher gives the lesson.',
      only: 'simulator',
    },
    ...LESSON,
  },
};

export const FOLLOW_WORDING: WordingOf<typeof FOLLOW_OPTIONS> = {
  title: 'Follow a thing',
  question: 'After one short lesson, can the robot find its thing, drive up to it and follow it?',
  main: ['reward', 'lesion', 'topSpeed'],
  mainOnRobot: ['lesson', 'topSpeed'],
  options: {
    topSpeed: { label: 'Fastest pace', hint: 'In metres a second, from 0.02 to 0.3.' },
    lesson: {
      label: 'Always begin with a lesson',
      hint: 'It gets a lesson first, even if its brain has had one.',
      unticked: 'It gets a lesson only if its brain has had none.',
    },
    byButton: {
      label: 'Teach with the robot’s button',
      hint: 'You give the whole lesson with the button on the robot.',
      unticked: 'You give the lesson from this page.',
      only: 'robot',
    },
    followCycles: { label: 'Time to follow', hint: 'In cycles, of which ten make a second.', only: 'robot' },
    lesion: {
      label: 'Value system',
      hint: 'It tells the synapses when to learn from a reward. Silencing it is a lesion.',
      choices: { none: 'working', value: 'silenced' },
    },
    ...LESSON,
    drawing: {
      label: 'Look of the things',
      hint: 'Each number draws other things for the simulated room.',
      blank: 'as the seed',
      only: 'simulator',
    },
    sizeM: { label: 'Size of the things', hint: 'In metres.', blank: '0.14 to 0.22', only: 'simulator' },
    strangers: {
      label: 'Bring the other things in late',
      hint: 'The two things that it must leave alone come into the room only after the lesson.',
      unticked: 'The two things that it must leave alone are in the room from the start.',
      only: 'simulator',
    },
    body: {
      label: 'Simulated robot',
      hint: 'The body that this brain drives.',
      choices: { kit: 'a small kit', full: 'the full-size robot' },
      only: 'simulator',
    },
    trials: { label: 'Trials with the thing still', hint: 'It stands somewhere in the room.', only: 'simulator' },
    movingTrials: { label: 'Trials with it moving', hint: 'The robot must keep up with it.', only: 'simulator' },
    absentTrials: { label: 'Trials without it', hint: 'The robot should go to nothing else.', only: 'simulator' },
  },
};
