/** The runs that a service's folder holds. Anyone may have put anything there, and nothing outside it is ever read. */
import { readdir, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { readUserFile } from '../common/files.js';
import { RUN_FILES } from '../recording/run-folder.js';

const LARGEST_RESULT_MEGABYTES = 20;
const LONGEST_TEXT = 500;

const TEXT = z.string().transform((text) => text.slice(0, LONGEST_TEXT));
const RESULT = z.object({
  experiment: TEXT,
  seed: z.number(),
  cycles: z.number(),
  completed: z.boolean(),
  /** An earlier release saved none. */
  answer: TEXT.optional(),
  options: z.object({ thing: TEXT.optional().catch(undefined) }).optional(),
});

export type StoredResult = z.infer<typeof RESULT>;
export type RunFile = keyof typeof RUN_FILES;

export interface StoredRun {
  /** Its folder's. */
  readonly name: string;
  /** Since 1970. */
  readonly savedMs: number;
  readonly files: readonly RunFile[];
}

/** The path of one of a run's files, if that is a plain file right in the run's folder, and that is right in `parent`. */
export async function fileOfRun(parent: string, name: string, file: RunFile): Promise<string | undefined> {
  return (await entryOf(parent, name, file))?.path;
}

/** The newest first. */
export async function storedRuns(parent: string): Promise<StoredRun[]> {
  const runs: StoredRun[] = [];
  for (const name of await readdir(parent).catch(() => [])) {
    const entries = await Promise.all((Object.keys(RUN_FILES) as RunFile[]).map((file) => entryOf(parent, name, file)));
    const found = entries.filter((entry) => entry !== undefined);
    if (found.length === 0) continue;
    runs.push({
      name,
      savedMs: Math.max(...found.map(({ savedMs }) => savedMs)),
      files: found.map(({ file }) => file),
    });
  }
  return runs.sort((a, b) => b.savedMs - a.savedMs);
}

/** As much of result.json as a list shows. Undefined if it is missing or damaged. */
export async function resultOf(parent: string, name: string): Promise<StoredResult | undefined> {
  const path = await fileOfRun(parent, name, 'result');
  if (path === undefined) return undefined;
  try {
    const bytes = await readUserFile(path, 'result', LARGEST_RESULT_MEGABYTES);
    return RESULT.parse(JSON.parse(new TextDecoder().decode(bytes)));
  } catch {
    return undefined;
  }
}

async function entryOf(
  parent: string,
  name: string,
  file: RunFile,
): Promise<{ file: RunFile; path: string; savedMs: number } | undefined> {
  if (!/^[^./\\][^/\\]*$/.test(name)) return undefined;
  try {
    const path = join(await realpath(parent), name, RUN_FILES[file]);
    const entry = await stat(path);
    return entry.isFile() && (await realpath(path)) === path ? { file, path, savedMs: entry.mtimeMs } : undefined;
  } catch {
    return undefined;
  }
}
