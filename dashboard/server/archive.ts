import { basename, dirname } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Subscription } from 'rxjs';
import type { WebSocket } from 'ws';
import { packagePath } from '../../common/files.js';
import { CATALOG } from '../../experiments/catalog.js';
import { SEEKER_EXPERIMENTS } from '../../experiments/seeker/listings.js';
import {
  fileOfRun,
  resultOf,
  storedRuns,
  type RunFile,
  type StoredResult,
  type StoredRun,
} from '../../service/earlier-runs.js';
import type { Service } from '../../service/service.js';
import { newestTaughtBrain } from '../../service/taught-brain.js';
import { REPLAY_ENDED, type EarlierRun, type Order, type ServiceView } from '../wire.js';
import type { ReplaySetup } from './replay-thread.js';

const MOST_LISTED = 100;
const GOODBYE_MS = 1000;
/** A page says when it has drawn an update, so only a broken one falls this far behind. */
const MOST_UNSENT_BYTES = 20e6;
const BUSY = 'The replay has ended, since the robot is at work. Open it again when the robot is idle.';
const NO_RESULT = 'It has no result that can be read. It may have been cut off before it could save one.';
/** The built-in experiments whose brains cannot follow. */
const OTHER_MODELS = CATALOG.filter((listing) => !SEEKER_EXPERIMENTS.includes(listing)).map(({ name }) => name);

export type Past = Pick<ServiceView, 'runs' | 'unlisted' | 'taughtIn'>;

/**
 * A service's earlier runs, as its page lists, opens and replays them. A replay has a thread of its own, with no way to
 * the robot, so it cannot move the wheels or delay a stop. It gives way as soon as the robot has anything to do.
 */
export class Archive {
  private playing: { readonly socket: WebSocket; readonly thread: Worker } | undefined;
  private reading: Promise<void> = Promise.resolve();
  private waiting = false;
  /** By folder, so that a result is read only once. */
  private known = new Map<string, { readonly run: StoredRun; readonly result?: StoredResult }>();

  /** `ownFiles` are the user's experiments. `show` is given the runs each time that they have been read. */
  constructor(
    private readonly service: Service,
    private readonly ownFiles: readonly string[],
    private readonly show: (past: Past) => void,
  ) {}

  watch(): Subscription {
    this.refresh();
    return this.service.events$.subscribe(({ kind }) => {
      if (this.busy) this.endReplay(BUSY);
      else if (kind === 'finished' || kind === 'failed') this.refresh();
    });
  }

  /** Reads the folder again, unless that could hold up a run. */
  refresh(): void {
    if (this.waiting) return;
    this.waiting = true;
    const read = async (): Promise<void> => {
      this.waiting = false;
      if (this.service.run$.value === null) this.show(await this.read());
    };
    this.reading = this.reading.then(read).catch(() => undefined); // an old list is no reason to stop a robot
  }

  fileOf(name: string, file: RunFile): Promise<string | undefined> {
    return fileOfRun(this.service.folder, name, file);
  }

  /** Plays a run's recording to `socket`, until that closes. There is one replay at a time, since each holds a brain. */
  async replay(name: string, socket: WebSocket, orderIn: (text: string) => Order): Promise<void> {
    const path = await this.fileOf(name, 'recording');
    if (socket.readyState !== socket.OPEN) return;
    if (path === undefined) socket.close(REPLAY_ENDED, 'That run has no recording. Choose another.');
    else if (this.busy) socket.close(REPLAY_ENDED, BUSY);
    else this.play(path, socket, orderIn);
  }

  private play(path: string, socket: WebSocket, orderIn: (text: string) => Order): void {
    this.endReplay('The replay has ended, since another page has opened one.');
    const workerData: ReplaySetup = { path, ownFiles: this.ownFiles };
    const thread = new Worker(packagePath('dist/dashboard/server/replay-thread.js'), { workerData });
    this.playing = { socket, thread };
    thread.on('message', (bytes: Uint8Array) =>
      socket.bufferedAmount < MOST_UNSENT_BYTES ? socket.send(bytes) : socket.terminate(),
    );
    thread.on('error', () =>
      socket.close(REPLAY_ENDED, 'The replay has failed. Give its folder to reentry replay, which says why.'),
    );
    socket.on('message', (bytes: Buffer) => {
      try {
        thread.postMessage(orderIn(bytes.toString()));
      } catch {
        socket.close(REPLAY_ENDED, 'That is not an order that a replay knows. Reload the page.');
      }
    });
    socket.on('close', () => void thread.terminate());
  }

  /** `why` is for the user, and a socket carries at most 123 bytes of it. */
  endReplay(why: string): void {
    const { socket, thread } = this.playing ?? {};
    this.playing = undefined;
    void thread?.terminate();
    socket?.close(REPLAY_ENDED, why);
    if (socket) setTimeout(() => socket.terminate(), GOODBYE_MS).unref();
  }

  /** An idle robot with a flat battery is at fault, and has nothing to do. */
  private get busy(): boolean {
    const { service } = this;
    const { robot } = service.provider;
    return service.run$.value !== null || (robot ? robot.status.task !== null : service.status().state !== 'idle');
  }

  private async read(): Promise<Past> {
    const { folder, listings, provider } = this.service;
    const stored = await storedRuns(folder);
    const known: typeof this.known = new Map();
    for (const run of stored.slice(0, MOST_LISTED)) {
      const before = this.known.get(run.name);
      const result = before?.run.savedMs === run.savedMs ? before.result : await resultOf(folder, run.name);
      known.set(run.name, { run, result });
    }
    this.known = known;
    const runs = [...known.values()].map(({ run, result }) => listed(run, result));
    // Reading a brain takes time, and a folder is named after its experiment.
    const others = stored
      .map(({ name }) => name)
      .filter((name) => OTHER_MODELS.includes(name.replace(/-\d{4}-[\d-]+$/, '')));
    const follow = listings.find(({ name }) => name === 'follow');
    const taught =
      follow && (await newestTaughtBrain(folder, follow, !provider.robot, () => undefined, new Set(others)));
    return { runs, unlisted: stored.length - runs.length, taughtIn: taught ? basename(dirname(taught.path)) : null };
  }
}

function listed({ name, savedMs, files }: StoredRun, result: StoredResult | undefined): EarlierRun {
  const run = { name, savedMs, hasReport: files.includes('report'), hasRecording: files.includes('recording') };
  if (!result) return { ...run, title: name, answer: NO_RESULT };
  const { experiment, seed, cycles, completed, answer, options } = result;
  const thing = experiment === 'lesson' && options?.thing !== undefined ? ` (${options.thing})` : '';
  const ending = `It ${completed ? 'finished' : 'was stopped'} after ${cycles.toLocaleString('en')} cycles.`;
  return { ...run, title: `${experiment}${thing}, seed ${seed}`, answer: answer ?? ending };
}
