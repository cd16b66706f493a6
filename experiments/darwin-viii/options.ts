import { SHAPE_ARENAS } from '../../simulator/arenas/catalog.js';
import { choice, CYCLE_COUNT, number, roomOptions, toggle, type Options } from '../options.js';
import { TASKS } from './tasks/catalog.js';

const namesIn = <T extends string>(catalog: Record<T, unknown>): T[] => Object.keys(catalog) as T[];
const TASK_SUMMARIES = Object.values(TASKS).map(({ summary }) => summary);

/** The shapes that Darwin VIII's eye can tell apart. */
export const TARGETS = ['red-diamond', 'red-square', 'green-diamond', 'green-square'] as const;

export const BINDING_OPTIONS = {
  target: choice(TARGETS, 'the shape that the tone comes from'),
  task: choice(namesIn(TASKS), TASK_SUMMARIES.join(', or ')),
  arena: {
    ...choice(namesIn(SHAPE_ARENAS), "the paper's, or a kit's, with stages of 3000 cycles"),
    implies: { small: { trainCycles: 3000, testCycles: 3000 } },
  },
  lesion: choice(['none', 'test', 'both'], 'cut the reentrant connections in the test, or in training too'),
  tone: toggle(true, 'control: train in silence'),
  shufflePhases: toggle(false, 'control: in the test, V4 keeps its rates but sends on shuffled phases'),
  network: choice(['conjunctive', 'paper', 'features'], "ours, the paper's, or a baseline of six weights"),
  trainCycles: number(10_000, CYCLE_COUNT, 'length of training'),
  testCycles: number(15_000, CYCLE_COUNT, 'length of the silent test'),
  ...roomOptions('ordinary'),
  senses: choice(['adaptive', 'fixed'], 'the eye and ear suit any room, or have thresholds for the ideal one'),
  beacon: choice(
    ['pulsed', 'steady', 'hand'],
    'the simulated tone (always steady in the ideal room, or with fixed senses); or in the small arena, a reward by hand',
  ),
  light: number(1, { min: 0, max: 1.2 }, "the simulated lamps' strength"),
  tint: choice(['neutral', 'warm'], "the lamps' colour"),
  extraLagMs: number(0, { min: 0, max: 2000, whole: true }, 'delay the simulated camera further'),
};
export type BindingOptions = Options<typeof BINDING_OPTIONS>;

export const TEACHING_OPTIONS = {
  target: choice(TARGETS, 'the card to teach'),
  reward: toggle(true, 'control: the simulated teacher gives no reward'),
  network: BINDING_OPTIONS.network,
  trainCycles: number(600, CYCLE_COUNT, 'how long the card must be seen in training'),
  testCycles: number(300, CYCLE_COUNT, 'how long the pairs must be seen in the test'),
  ...roomOptions('ordinary'),
  senses: BINDING_OPTIONS.senses,
};
export type TeachingOptions = Options<typeof TEACHING_OPTIONS>;

export const THREE_UNITS_OPTIONS = {
  lesion: choice(['none', 'both'], 'cut the reentrant connections'),
};
