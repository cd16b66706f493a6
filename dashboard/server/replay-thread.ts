/** The other end of archive.ts: a dashboard with a recording behind it, and one viewer. It is given no robot. */
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import '../../common/node-host.js';
import { isExperimentFile, listingOfFile } from '../../recording/inputs/experiment-file.js';
import { RecordingReader } from '../../recording/mcap/reader.js';
import { Dashboard } from '../dashboard.js';
import { Player } from '../player.js';
import type { Order } from '../wire.js';

export interface ReplaySetup {
  readonly path: string;
  /** The user's own experiments, one of which may have made the recording. */
  readonly ownFiles: readonly string[];
}

async function scriptOf({ path, ownFiles }: ReplaySetup): Promise<string | undefined> {
  const files = ownFiles.filter(isExperimentFile);
  const opening = files.length > 0 ? await new RecordingReader(path).opening() : undefined;
  for (const file of files) if ((await listingOfFile(file)).name === opening?.manifest.experiment) return file;
  return undefined;
}

async function play(port: MessagePort, setup: ReplaySetup): Promise<void> {
  const dashboard = new Dashboard();
  // The player meets any flaw of the recording too, and says what it is.
  const player = new Player(dashboard, setup.path, { experiment: await scriptOf(setup).catch(() => undefined) });
  const viewer = dashboard.welcome({
    send: (bytes) => port.postMessage(bytes),
    busy: () => false,
    close: () => undefined,
  });
  port.on('message', (order: Order) => void viewer.hear(() => order));
  dashboard.open(player);
  player.resume();
}

if (parentPort) void play(parentPort, workerData as ReplaySetup);
