/** A recipe as the part of an address after its #, which a browser sends to no server. docs/reference/formats.md describes it. */
import { InputError } from '../../common/errors.js';
import type { PartGains, Recipe, Started } from '../messages.js';
import { listed } from '../phrases.js';

/** Version 2 adds gains. A link that has none is written as version 1, which older labs open too. */
const VERSIONS = ['1', '2'];
/** Before a part's label, as a key. */
const GAIN = 'gain:';
/** Mail and chat programs cut long addresses short. A link that the lab wrote shows it by lacking this. */
const END = '&end';
const LONGEST_CHARACTERS = 64_000;

export function fragmentOf({ experiment, options, table, gains = {} }: Recipe): string {
  const parts = Object.entries(gains).map(([part, gain]) => [GAIN + part, gain] as const);
  const pairs = Object.entries<unknown>({
    version: VERSIONS[parts.length > 0 ? 1 : 0],
    experiment,
    ...options,
    ...Object.fromEntries(parts),
    ...(table !== undefined && { table }),
  });
  return new URLSearchParams(pairs.map(([key, value]) => [key, String(value)])).toString() + END;
}

/** What the link of the run on show can be trusted for. */
export function promiseOf({ recipe: { table, gains }, linkLacks }: Started): string {
  const held = ['the experiment', 'its options', 'the seed'];
  if (table !== undefined) held.push('the brain table');
  if (gains) held.push('your cuts and gains');
  if (linkLacks.length === 0) return `It holds ${listed(held)}, so whoever opens it sees the same run from its start.`;
  const instead = `a newborn brain${gains ? ', with the cuts and gains in force from its first cycle' : ''}`;
  return `It holds ${listed(held)}. It cannot hold ${listed(linkLacks)}, so whoever opens it sees another run, of ${instead}. To pass on what this brain has learnt, send brain.bin.`;
}

/** The worker checks the names and the values. */
export function recipeIn(fragment: string): Recipe {
  if (fragment.length > LONGEST_CHARACTERS) {
    throw new InputError(`It has over ${LONGEST_CHARACTERS} characters. Ask for its brain table as a file.`);
  }
  const whole = fragment.endsWith(END);
  const pairs = new URLSearchParams(whole ? fragment.slice(0, -END.length) : fragment);
  const { version, experiment, table, ...texts } = Object.fromEntries(pairs) as Partial<Record<string, string>>;
  if (version !== undefined && !whole) throw new InputError('It was cut short, or added to. Ask for it again.');
  if (version !== undefined && !VERSIONS.includes(version))
    throw new InputError('It is from a newer lab. Open it in that one.');
  if (experiment === undefined) throw new InputError('It names no experiment. Add one, as in #experiment=binding.');
  // A thing's name is text, whatever it looks like.
  const options = Object.entries(texts)
    .filter(([name]) => !isGain(name))
    .map(([name, text = '']) => [name, name === 'thing' ? text : valueIn(text.trim().toLowerCase())] as const);
  return { experiment: experiment.trim(), options: Object.fromEntries(options), table, gains: gainsIn(pairs) };
}

const isGain = (key: string): boolean => key.trim().toLowerCase().startsWith(GAIN);

function gainsIn(pairs: URLSearchParams): PartGains | undefined {
  const gains = [...pairs]
    .filter(([key]) => isGain(key))
    .map(([key, text]) => {
      const part = key
        .trim()
        .slice(GAIN.length)
        .trim()
        .replace(/\s*(->|→)\s*/, ' → ');
      return [part, text.trim() === '' ? NaN : Number(text)] as const;
    });
  return gains.length > 0 ? Object.fromEntries(gains) : undefined;
}

function valueIn(text: string): string | number | boolean {
  if (text === 'true' || text === 'false') return text === 'true';
  return text !== '' && Number.isFinite(Number(text)) ? Number(text) : text;
}
