/** A user's script in a study. Jobs carry digests of its files and never the files, so each machine runs its own copy. */
import { createHash } from 'node:crypto';
import { readdir, readFile, realpath } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { InputError } from '../common/errors.js';
import { shellWord } from '../common/process/shell.js';
import { isScriptFile, withNamedFiles } from '../common/user/named-files.js';
import type { Listing } from '../experiments/experiment.js';
import { fitting, flagName, withDefaults, type Options } from '../experiments/options.js';
import { isTableFile, listingOfFile } from '../recording/inputs/experiment-file.js';
import { fileMeantBy } from '../recording/inputs/script-folder.js';

/** Among the digests, the script itself has no name, so that it may be renamed. */
const ITSELF = '.';

export interface Script {
  /** From the command line. */
  readonly path: string;
  readonly listing: Listing;
}

/** By each file's path from the script's folder. */
export type Digests = Readonly<Record<string, string>>;

interface Setting {
  readonly options: Options;
  readonly seed: number;
}

/** It runs the script, so `typed` must come from the command line. It may be the script's folder. */
export async function loadScript(typed: string): Promise<Script> {
  const path = fileMeantBy(typed);
  if (isTableFile(path))
    throw new InputError(
      `--experiment takes a script. For a brain table, give a condition \`brain: ${basename(path)}\`.`,
    );
  return { path, listing: await listingOfFile(path) };
}

/**
 * Gives the digests for any subject: of the script, the files whose relative paths it has in quotes, and that subject's pictures. It
 * reads each once. It cannot see a change in a package, in the environment, or in a file whose name is computed.
 */
export async function digester(script: Script): Promise<(setting: Setting) => Promise<Digests>> {
  const itself = await realpath(script.path).catch(() => resolve(script.path));
  const named = new Map<string, string>();
  for (const file of await withNamedFiles(itself))
    named.set(file === itself ? ITSELF : relative(dirname(itself), file).replaceAll(sep, '/'), await digestOf(file));

  const known = new Map<string, string>();
  return async (setting) => {
    const digests = new Map(named);
    for (const [name, path] of Object.entries(await picturesOf(script, setting))) {
      const digest = known.get(path) ?? (await digestOf(path));
      known.set(path, digest);
      digests.set(`picture ${name}`, digest);
    }
    return Object.fromEntries(digests);
  };
}

/** Of a file, or of a folder's pictures. What cannot be read is for the run to complain of. */
async function digestOf(path: string): Promise<string> {
  const entries = await readdir(path).catch(() => undefined);
  const names = entries && (await import('../recording/inputs/cutout.js')).pictureNames(entries);
  const hash = createHash('sha256');
  for (const file of names?.map((name) => join(path, name)) ?? [path]) {
    const bytes = await readFile(file).catch(() => Buffer.alloc(0));
    // Git on Windows changes the ends of lines, which changes no program.
    hash.update(isScriptFile(file) ? bytes.toString().replaceAll('\r\n', '\n') : bytes);
  }
  return hash.digest('hex').slice(0, 16);
}

async function picturesOf({ listing }: Script, { options, seed }: Setting): Promise<Readonly<Record<string, string>>> {
  const experiment = await listing.load();
  const checked = withDefaults(listing.options, fitting(listing.options, options));
  try {
    return (experiment.kind === 'embodied' ? experiment.scriptPictures?.(checked, seed) : undefined) ?? {};
  } catch {
    return {}; // the run will meet the same error, and say which subject it is
  }
}

/** The name of a file that is not as the job's study has it, if there is one. No path is taken from the job. */
export async function changedFile(
  script: Script,
  job: Setting & { readonly sources?: Digests },
): Promise<string | undefined> {
  const found = await (await digester(script))(job);
  const [name] = Object.entries(job.sources ?? {}).find(([key, digest]) => found[key] !== digest) ?? [];
  return name === ITSELF ? basename(script.path) : name;
}

/** The command that runs one subject outside the study. */
export function commandAlone({ path, listing }: Script, { seed, options }: Setting): string {
  const flags = Object.entries(options).flatMap(([name, value]) => {
    const option = Object.hasOwn(listing.options, name) ? listing.options[name] : undefined;
    if (value === option?.fallback) return [];
    const flag = option ? flagName(name, option) : `--${name}`;
    return typeof value === 'boolean' ? [flag] : [flag, shellWord(String(value))];
  });
  return ['reentry run', shellWord(path), '--seed', String(seed), ...flags].join(' ');
}
