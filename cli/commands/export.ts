import { resolve } from 'node:path';
import { Fault, InputError, messageOf } from '../../common/errors.js';
import { prepareFolder } from '../../common/files.js';
import { fileTrouble } from '../../common/trouble.js';
import { areasCalled, checkAreaNames } from '../../recording/options.js';
import { Comparison } from '../../recording/comparison.js';
import { Exporter } from '../../recording/export/exporter.js';
import { RecordingReader } from '../../recording/mcap/reader.js';
import { replayerFor } from '../../recording/replayer.js';
import { recordingAt } from '../../recording/run-folder.js';
import { printResult, say } from '../../common/terminal.js';

export interface ExportFlags {
  readonly out?: string;
  readonly areas?: readonly string[];
  readonly experiment?: string;
  readonly json?: boolean;
}

export async function exportCommand(named: string, flags: ExportFlags): Promise<void> {
  const reader = new RecordingReader(recordingAt(named));
  const opening = await reader.opening();
  // Areas need not have been recorded: a replay computes them again.
  const replayer = opening && flags.areas && (await replayerFor(opening, reader.path, undefined, flags.experiment));
  if (replayer) checkAreaNames(flags.areas, replayer.areas);
  const areas = areasCalled(flags.areas ?? [], replayer?.areas ?? []);

  const folder = resolve(flags.out ?? `${reader.path.replace(/\.mcap$/i, '')}-export`);
  await prepareFolder(folder).catch((error: unknown) => {
    throw flags.out === undefined ? new InputError(`${messageOf(error)} --out sets the place.`) : error;
  });
  const exporter = new Exporter(folder);
  const comparison = new Comparison();
  try {
    if (opening) exporter.describe(opening.manifest);
    for await (const entry of reader.entries()) {
      if (replayer) comparison.add(entry, replayer.redo(entry));
      if (entry.topic === 'cycle') for (const data of areas) exporter.add({ ...entry, topic: 'areas', data });
      if (entry.topic !== 'areas' || !replayer) exporter.add(entry);
    }
    exporter.close();
  } catch (error) {
    const ofTheDisk = typeof error === 'object' && error !== null && 'syscall' in error;
    throw ofTheDisk ? new Fault(`Cannot write to the folder ${folder}: ${fileTrouble(error)}.`) : error;
  }

  const { cycles, files } = exporter;
  if (reader.flaw) say(reader.warning(cycles));
  if (comparison.firstDifference) {
    say(
      `warning: The replay departs from the recording in cycle ${comparison.firstDifference.cycle}, so the areas do too.`,
    );
  }
  const text = `Wrote ${cycles} cycles to ${folder}:\n  ${files.join(', ')}`;
  printResult(flags.json, { folder, cycles, complete: !reader.flaw, files }, text);
}
