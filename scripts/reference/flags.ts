/** The commands and the experiments, with their flags, in the words of `--help`. */
import { Help, type Command } from 'commander';
import type { Listing } from '../../experiments/experiment.js';
import type { Option } from '../../experiments/options.js';
import { flagFor } from '../../recording/inputs/flags.js';
import { code, sentence, table, wrapped } from './markdown.js';

type Row = readonly [flag: string, meaning: string];

/** A command or an experiment. */
interface Owner {
  readonly name: string;
  readonly summary: string;
  /** What a command takes besides its flags. */
  readonly words?: readonly Row[];
  readonly rows: readonly Row[];
}

/** A bound as high as this only guards against slips, and is not worth showing. */
const BOUNDLESS = 1_000_000;

export function commandsText({ commands }: Command): string {
  const help = new Help();
  const owners = commands.map((command): Owner => {
    const rows = command.options.map((option): Row => {
      const meaning = help.optionDescription(option).replaceAll('"', '`').replaceAll(') (', '; ');
      return [code(option.flags), sentence(option.mandatory ? `${meaning} (required)` : meaning)];
    });
    const words = command.registeredArguments.map((argument): Row => {
      const name = `${argument.name()}${argument.variadic ? '...' : ''}`;
      return [code(argument.required ? `<${name}>` : `[${name}]`), sentence(argument.description)];
    });
    return { name: command.name(), summary: command.description(), words, rows };
  });
  return `## Commands\n\n${sections(owners, 'Flag')}`;
}

export function experimentsText(listings: readonly Listing[]): string {
  const owners = listings.map(({ name, summary, options }): Owner => {
    return { name, summary, rows: Object.entries(options).map(([key, option]) => optionRow(key, option)) };
  });
  return `## Experiments\n\nThe first of an option's choices is its default.\n\n${sections(owners, 'Option')}`;
}

function optionRow(key: string, option: Option): Row {
  const { flags, description } = flagFor(key, option);
  const [name] = flags.split(' ');
  if (option.kind === 'choice')
    return [code(name), `${sentence(option.help).slice(0, -1)}: ${option.choices.map(code).join(', ')}.`];
  const bounded = option.kind === 'number' && option.max < BOUNDLESS;
  return [bounded ? `${code(name)} ${option.min} to ${option.max}` : code(flags), sentence(description)];
}

/** A row that several owners have word for word is listed once, before their sections. */
function sections(owners: readonly Owner[], kind: string): string {
  const plural = `${kind.toLowerCase()}s`;
  const ownersOf = ([flag, meaning]: Row): Owner[] =>
    owners.filter(({ rows }) => rows.some((row) => row[0] === flag && row[1] === meaning));
  const names = (some: readonly Owner[]): string => some.map(({ name }) => code(name)).join(', ');
  const shared = owners.flatMap((owner) =>
    owner.rows.flatMap((row) => {
      const all = ownersOf(row);
      if (all.length === 1 || all[0] !== owner) return [];
      const others = owners.filter((other) => !all.includes(other));
      return [[...row, others.length + 2 < all.length ? `all but ${names(others)}` : names(all)]];
    }),
  );
  const own = owners.flatMap(({ name, summary, words = [], rows }) => {
    const alone = rows.filter((row) => ownersOf(row).length === 1);
    const pointer = alone.length < rows.length ? ` It also takes [shared ${plural}](#shared-${plural}).` : '';
    const listed = [...words, ...alone];
    return [
      `### ${name}`,
      wrapped(sentence(summary) + pointer),
      ...(listed.length > 0 ? [table([kind, 'Meaning'], listed)] : []),
    ];
  });
  return [`### Shared ${plural}`, table([kind, 'Meaning', 'For'], shared), ...own].join('\n\n');
}
