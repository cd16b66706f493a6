import { existsSync } from 'node:fs';
import { readFile, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { makeFolder, writeAtomically } from '../../common/files.js';
import { filesUnder } from '../bundle.js';
import { UPLOAD } from '../layout.js';

/** Puts an upload's files into the data folder, in a way that can be undone. It touches no other file. */
export class DataChanges {
  /** What each changed file held before, if it was there. */
  private readonly earlier = new Map<string, Buffer | undefined>();

  get any(): boolean {
    return this.earlier.size > 0;
  }

  async apply(upload: string, data: string): Promise<void> {
    for (const part of [UPLOAD.data, UPLOAD.defaults]) {
      for (const name of await filesUnder(join(upload, part), '')) {
        const path = join(data, name);
        const [before, after] = [
          existsSync(path) ? await readFile(path) : undefined,
          await readFile(join(upload, part, name)),
        ];
        if (before && (part === UPLOAD.defaults || before.equals(after))) continue;
        await makeFolder(dirname(path));
        // It may have been edited here.
        if (before) await writeAtomically(`${path}.replaced`, before);
        this.earlier.set(path, before);
        await writeAtomically(path, after);
      }
    }
  }

  async undo(): Promise<void> {
    for (const [path, before] of this.earlier)
      await (before ? writeAtomically(path, before) : rm(path, { force: true }));
  }
}
