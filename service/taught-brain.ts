/** The button and the console name no file. So an experiment that needs a taught brain takes the newest that the service has. */
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { namesIn } from '../common/files.js';
import type { SavedBrain } from '../controller/run/saved-run.js';
import type { Listing } from '../experiments/experiment.js';
import { readBrain } from '../recording/brain-file.js';
import { RUN_FILES } from '../recording/run-folder.js';

/**
 * Among the runs in `parent`. A robot takes none that was taught in the simulator, and the simulator only those. A brain
 * table takes only a brain that was made from it. The folders in `passedOver` are known to hold none.
 */
export async function newestTaughtBrain(
  parent: string,
  listing: Listing,
  simulated: boolean,
  warn: (text: string) => void,
  passedOver: ReadonlySet<string> = new Set(),
): Promise<{ path: string; saved: SavedBrain } | undefined> {
  const experiment = await listing.load();
  if (experiment.kind === 'isolated') return undefined;
  const folders = await namesIn(parent, { test: (name) => !name.startsWith('.') && !passedOver.has(name) });
  const paths = folders.map((folder) => join(folder, RUN_FILES.brain));
  const timesMs = await Promise.all(paths.map(async (path) => (await stat(path).catch(() => undefined))?.mtimeMs ?? 0));
  const newestFirst = paths.map((path, i) => ({ path, timeMs: timesMs[i] })).sort((a, b) => b.timeMs - a.timeMs);
  for (const { path } of newestFirst.filter(({ timeMs }) => timeMs > 0)) {
    const saved = await readBrain(path).catch(() => warn(`${path} cannot be read, and is passed over.`));
    if (saved?.model !== experiment.model.name || saved.run.simulated !== simulated) continue;
    if (listing.variant && listing.variant.table !== saved.run.table) continue;
    if (experiment.isTaught?.(saved.run.parts.protocol) ?? true) return { path, saved };
  }
  return undefined;
}
