/** Places for results, chosen so that no earlier result is written over. */
import { mkdir, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { codeOf } from './errors.js';

/** Makes `name` under `parent`, or if that is taken `name-2`, and so on. */
export async function newFolder(parent: string, name: string): Promise<string> {
  for (let attempt = 1; ; attempt++) {
    const path = join(parent, attempt === 1 ? name : `${name}-${attempt}`);
    try {
      await mkdir(path);
      return path;
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
    }
  }
}

/** Moves files into a new sub-folder, and returns its path. */
export async function moveAside(folder: string, names: readonly string[]): Promise<string> {
  const shelf = await newFolder(folder, 'earlier');
  for (const name of names) await rename(join(folder, name), join(shelf, name));
  return shelf;
}
