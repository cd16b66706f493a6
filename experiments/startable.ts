/** An experiment as a button, a console or a page offers it: names and numbers, and never a path. */
import type { Listing } from './experiment.js';
import {
  CYCLE_COUNT,
  optionalNumber,
  ROOMS,
  toggle,
  type Option,
  type Options,
  type OptionSpecs,
  type Range,
} from './options.js';
import { wordingFor, type Circumstance, type OptionWording, type Wording } from './wording.js';

export const SEEDS: Range = { min: 0, max: 2 ** 32 - 1, whole: true };
export const DEFAULT_SEED = 1;

const COMMON_OPTIONS = {
  seed: optionalNumber(SEEDS, `wires the brain and lays out the world (default: ${DEFAULT_SEED})`),
  cycles: optionalNumber(CYCLE_COUNT, 'end the run once it has had this many cycles'),
};

const NEW_BRAIN = toggle(false, 'start with an untaught brain, and not with the last one that was taught here');

const COMMON_WORDING: Wording['options'] = {
  seed: {
    label: 'Seed',
    hint: 'Each seed gives another brain at birth, and other luck.',
    blank: String(DEFAULT_SEED),
  },
  cycles: { label: 'Cut the run short', hint: 'It ends after this many cycles, finished or not.', blank: 'no limit' },
  newBrain: {
    label: 'Use an untaught brain',
    hint: 'It starts with a brain that knows nothing.',
    unticked: 'It goes on with the last brain that was taught here, if there is one.',
  },
};

const MOST_IN_VIEW = 3;

/** An experiment that can be started, with every option that a start may give, and a form's words for each. */
export interface Startable extends Pick<Wording, 'title' | 'question' | 'main'> {
  readonly name: string;
  readonly summary: string;
  readonly options: OptionSpecs;
  readonly wording: Readonly<Record<string, OptionWording>>;
}

export const IN_SIMULATOR: readonly Circumstance[] = ['simulator', 'drawing'];

/** Given the `circumstances`, it has only the options and choices that have an effect there. */
export function startable(listing: Listing, circumstances?: readonly Circumstance[]): Startable {
  const { name, summary, keepsBrain, wording } = listing;
  const holds = (only: Circumstance | undefined): boolean => !only || !circumstances || circumstances.includes(only);
  const specs: OptionSpecs = { ...listing.options, ...(keepsBrain && { newBrain: NEW_BRAIN }), ...COMMON_OPTIONS };
  const options: Record<string, Option> = {};
  const words: Record<string, OptionWording> = {};
  for (const [key, option] of Object.entries(specs)) {
    const said = wordingFor(key, option, (Object.hasOwn(listing.options, key) ? wording.options : COMMON_WORDING)[key]);
    if (option.kind === 'path' || !holds(said.only)) continue;
    words[key] = said;
    if (option.kind === 'room') options[key] = { ...option, kind: 'choice', choices: ROOMS };
    else if (option.kind !== 'choice') options[key] = option;
    else options[key] = { ...option, choices: option.choices.filter((choice) => holds(said.choicesOnly?.[choice])) };
  }
  const wanted = (circumstances?.includes('robot') ? wording.mainOnRobot : undefined) ?? wording.main;
  const main = [...wanted, keepsBrain ? 'newBrain' : 'seed'].filter((key) => key in options).slice(0, MOST_IN_VIEW);
  return { name, summary, title: wording.title, question: wording.question, main, options, wording: words };
}

/** Parts the values of a `Startable`'s options into the experiment's own, and those that every run has. */
export function requestFrom({ seed, cycles, ...options }: Options): {
  options: Options;
  seed?: number;
  cycles?: number;
} {
  return { options, seed: seed as number | undefined, cycles: cycles as number | undefined };
}
