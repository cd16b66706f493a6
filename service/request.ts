/** What the button, the console and the dashboard may ask for: names and options, and never a path. */
import { InputError } from '../common/errors.js';
import type { Listing } from '../experiments/experiment.js';
import { requestFrom, startable } from '../experiments/startable.js';
import { flagName, wordsFor } from '../experiments/options.js';
import { parseFlags } from '../recording/inputs/flags.js';
import type { RunRequest } from '../controller/run/resolve.js';

export interface Request extends RunRequest {
  /** Whether to go on with the last brain that was taught here. */
  readonly withLastBrain: boolean;
}

/** `words` are options as on the command line, in any letter case. A name of the user's keeps its own. */
export function parseRequest(listings: readonly Listing[], name: string, words: readonly string[]): Request {
  const listing = listings.find((entry) => entry.name.toLowerCase() === name.toLowerCase());
  if (!listing) {
    const names = listings.map((entry) => entry.name).join(', ');
    throw new InputError(`There is no experiment "${name}". Choose from ${names}.`);
  }
  const textFlags = Object.entries(listing.options).flatMap(([key, option]) =>
    option.kind === 'text' ? flagName(key, option) : [],
  );
  const lowered = words.map((word, i) => (textFlags.includes(words[i - 1]?.toLowerCase()) ? word : word.toLowerCase()));
  const { newBrain, ...given } = parseFlags(listing.name, startable(listing).options, lowered);
  return { listing, ...requestFrom(given), withLastBrain: listing.keepsBrain === true && !newBrain };
}

/** Parts from a request what only the simulator could carry out, which is given as flags. */
export function forRealRobot<R extends RunRequest>(
  request: R,
): { readonly request: R; readonly unfit: readonly string[] } {
  const { options: all } = startable(request.listing);
  const { options: real } = startable(request.listing, ['robot', 'drawing']);
  const fits = ([name, value]: [string, unknown]): boolean =>
    Object.hasOwn(real, name) && (real[name].kind !== 'choice' || real[name].choices.includes(String(value)));
  const given = Object.entries(request.options ?? {});
  return {
    request: { ...request, options: Object.fromEntries(given.filter(fits)) },
    unfit: given.filter((entry) => !fits(entry)).map(([name, value]) => wordsFor(all, { [name]: value }).join(' ')),
  };
}

export const wordsIn = (line: string): string[] => line.match(/\S+/g) ?? [];
