import { once } from 'node:events';
import { Fault } from '../../common/errors.js';
import { packageVersion } from '../../common/files.js';
import { wantsDashboard, type DashboardChoice } from '../../dashboard/options.js';
import { Comparison } from '../../recording/comparison.js';
import type { Manifest } from '../../recording/manifest.js';
import { RecordingReader } from '../../recording/mcap/reader.js';
import { replayerFor, type Lesion, type Replayer } from '../../recording/replayer.js';
import { recordingAt } from '../../recording/run-folder.js';
import { shutdownSignal } from '../../common/process/shutdown.js';
import { findingLines, printResult, progressBar, say } from '../../common/process/terminal.js';

export interface ReplayFlags extends DashboardChoice {
  readonly lesion?: Lesion;
  readonly experiment?: string;
  readonly json?: boolean;
}

export async function replayCommand(named: string, flags: ReplayFlags): Promise<void> {
  const reader = new RecordingReader(recordingAt(named));
  const opening = await reader.opening();
  const replayer = opening && (await replayerFor(opening, reader.path, flags.lesion, flags.experiment));
  if (opening && wantsDashboard(flags)) return play(reader.path, opening.manifest, flags);
  conclude(reader, opening?.manifest, replayer ? await compare(reader, replayer) : new Comparison(), flags);
}

/** Until Ctrl-C. If the recording was played to its end, the result follows. */
async function play(path: string, manifest: Manifest, flags: ReplayFlags): Promise<void> {
  const { ServedDashboard } = await import('../../dashboard/server/served-dashboard.js');
  const { Player } = await import('../../dashboard/player.js');
  const shutdown = shutdownSignal();
  const dashboard = new ServedDashboard(flags);
  const player = new Player(dashboard, path, flags);
  await dashboard.serve(player);
  say('It plays while the page is open. Ctrl-C ends it.');
  player.resume();
  if (!shutdown.aborted) await once(shutdown, 'abort');
  player.stop();
  dashboard.close();
  if (shutdown.reason instanceof Fault) throw shutdown.reason;
  process.exitCode = 0;
  if (player.played) conclude(player.played.reader, manifest, player.played.comparison, flags);
}

function conclude(
  reader: RecordingReader,
  manifest: Manifest | undefined,
  comparison: Comparison,
  flags: ReplayFlags,
): void {
  const { cycles, compared, differing, firstDifference } = comparison;
  if (reader.flaw) say(reader.warning(cycles));

  const summary = {
    ...{ experiment: manifest?.experiment ?? null, seed: manifest?.seed ?? null, lesion: flags.lesion ?? null },
    ...{ cycles, complete: !reader.flaw, matches: !firstDifference },
    ...{ compared, differing, firstDifference, meanGap: comparison.meanGaps() },
  };
  printResult(flags.json, summary, manifest ? describe(manifest, comparison, flags) : 'There is nothing to replay.');
  if (manifest && firstDifference && !flags.lesion) {
    const advice =
      manifest.version === packageVersion()
        ? 'Has reentry, or your own experiment, been changed since? --json shows both values.'
        : `It was made by reentry ${manifest.version}: replay it with that.`;
    throw new Fault(`The replay departs from the recording in cycle ${firstDifference.cycle}. ${advice}`);
  }
}

async function compare(reader: RecordingReader, replayer: Replayer): Promise<Comparison> {
  const comparison = new Comparison();
  const bar = progressBar();
  try {
    for await (const entry of reader.entries()) {
      comparison.add(entry, replayer.redo(entry));
      if (entry.topic === 'cycle') bar.update(entry.data.progress, `${entry.data.stage}, cycle ${entry.cycle}`);
    }
  } finally {
    bar.stop();
  }
  return comparison;
}

function describe({ experiment, seed }: Manifest, comparison: Comparison, { lesion }: ReplayFlags): string {
  const { cycles, compared, differing, firstDifference } = comparison;
  const run = `${experiment}, seed ${seed}, ${cycles} cycles${lesion ? `, replayed with --lesion ${lesion}` : ''}`;
  const counts = (['intents', 'commands', 'results'] as const)
    .filter((output) => compared[output] > 0)
    .map((output) => ({
      label: `Equal ${output}`,
      value: `${compared[output] - differing[output]} of ${compared[output]}`,
    }));
  const gaps = Object.entries(firstDifference ? comparison.meanGaps() : {}).map(([drive, gap]) => ({
    label: `Mean gap in ${drive}`,
    value: gap.toPrecision(2),
  }));
  return `${run}. ${comparison.verdict()}\n\n${findingLines([...counts, ...gaps])}`;
}
