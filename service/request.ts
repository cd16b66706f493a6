/** What the button, the console and the dashboard may ask for: names and options, and never a path. */
import { InputError } from '../common/errors.js';
import type { Listing } from '../experiments/experiment.js';
import {
  CYCLE_COUNT,
  optionalNumber,
  ROOMS,
  withDefaults,
  type Option,
  type OptionSpecs,
} from '../experiments/options.js';
import { DEFAULT_SEED, parseFlags, SEEDS } from '../recording/inputs/flags.js';
import type { Plan } from '../controller/run/run.js';

const COMMON_OPTIONS = {
  seed: optionalNumber(SEEDS, `wires the brain and lays out the world (default: ${DEFAULT_SEED})`),
  cycles: optionalNumber(CYCLE_COUNT, 'end the run once it has had this many cycles'),
};

/** An experiment that can be started, with every option that a start may give. */
export interface Offer {
  readonly name: string;
  readonly summary: string;
  readonly options: OptionSpecs;
}

export function offerOf({ name, summary, options }: Listing): Offer {
  const pathless = Object.entries(options)
    .filter(([, { kind }]) => kind !== 'path')
    .map(([key, option]): [string, Option] => [
      key,
      option.kind === 'room' ? { ...option, kind: 'choice', choices: ROOMS } : option,
    ]);
  return { name, summary, options: { ...Object.fromEntries(pathless), ...COMMON_OPTIONS } };
}

export interface Request {
  readonly listing: Listing;
  readonly plan: Plan;
}

/** `words` are options as on the command line, in any letter case. */
export function parseRequest(listings: readonly Listing[], name: string, words: readonly string[]): Request {
  const listing = listings.find((entry) => entry.name.toLowerCase() === name.toLowerCase());
  if (!listing) {
    const names = listings.map((entry) => entry.name).join(', ');
    throw new InputError(`There is no experiment "${name}". Choose from ${names}.`);
  }
  const lowered = words.map((word) => word.toLowerCase());
  const { seed, cycles, ...given } = parseFlags(listing.name, offerOf(listing).options, lowered);
  const plan = {
    experiment: listing.name,
    ...listing.variant,
    options: withDefaults(listing.options, given),
    seed: typeof seed === 'number' ? seed : DEFAULT_SEED,
    cycleLimit: typeof cycles === 'number' ? cycles : null,
  };
  return { listing, plan };
}

export const wordsIn = (line: string): string[] => line.match(/\S+/g) ?? [];
