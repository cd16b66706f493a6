/** What the user asks to have recorded. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Area } from '../brain/brain.js';
import { InputError } from '../common/errors.js';
import { numberIn } from './inputs/flags.js';

export const DEFAULT_LIMIT_MEGABYTES = 2000;

export interface RecordingChoice {
  readonly record?: boolean;
  /** On a robot: the brain is given, and the recording keeps, more of the senses than the brain uses. */
  readonly recordAll?: boolean;
  readonly recordAreas?: readonly string[];
  /** In megabytes. */
  readonly recordLimit?: number;
}

export function addRecordingFlags(command: Command, when = 'on a robot, or with --out'): void {
  const limit = `stop recording at this size (default: ${DEFAULT_LIMIT_MEGABYTES})`;
  command
    .option('--record', `write run.mcap (default: ${when})`)
    .option('--no-record', 'write no run.mcap')
    .option('--record-all', 'on a robot: keep whole pictures and sound, and not only what the brain uses')
    .addOption(areasFlag('--record-areas', 'record these areas too'))
    .option('--record-limit <megabytes>', limit, numberIn({ min: 1, max: 1e6 }));
}

export function areasFlag(name: string, help: string): Option {
  return new Option(`${name} <names>`, `${help}, such as IT,V2-red,V4, or all`).argParser(
    (text, earlier: string[] | undefined) => [...(earlier ?? []), ...text.split(/[\s,]+/).filter(Boolean)],
  );
}

export type AreaPair = readonly [from: string, to: string];

/** Adds what one `--weights` names to the earlier ones. */
export function areaPairsIn(text: string, earlier: readonly AreaPair[] = []): AreaPair[] {
  const pairs = text.split(',').map((pair): AreaPair => {
    const names = pair.split(':').map((name) => name.trim());
    if (names.length === 2 && !names.includes('')) return [names[0], names[1]];
    throw new InvalidArgumentError('Give two areas with a colon between them, such as IT:C.');
  });
  return [...earlier, ...pairs];
}

export function wantsRecording(
  { record, recordAll, recordAreas, recordLimit }: RecordingChoice,
  byDefault: boolean,
): boolean {
  return record ?? (byDefault || recordAll === true || recordAreas !== undefined || recordLimit !== undefined);
}

/** `V2` stands for `V2-red` and its siblings, and `all` for every area. Letter case does not matter. */
export function areasCalled(names: readonly string[], areas: readonly Area[]): Area[] {
  const wanted = names.map((name) => name.toLowerCase());
  return areas.filter(({ name }) =>
    ['all', name, name.split('-')[0]].some((word) => wanted.includes(word.toLowerCase())),
  );
}

export function checkAreaNames(names: readonly string[], areas: readonly Area[]): void {
  const unknown = names.find((name) => name.toLowerCase() !== 'all' && areasCalled([name], areas).length === 0);
  if (unknown === undefined) return;
  if (areas.length === 0) throw new InputError('A network that runs alone shows no areas. Name none.');
  const choices = [...areas.map(({ name }) => name), 'all'].join(', ');
  throw new InputError(`This brain has no area "${unknown}". Choose from ${choices}.`);
}
