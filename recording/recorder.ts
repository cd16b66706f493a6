import { Worker } from 'node:worker_threads';
import type { Subscription } from 'rxjs';
import { packagePath } from '../common/files.js';
import { fileTrouble } from '../common/trouble.js';
import { EmbodiedRun } from '../controller/run/embodied-run.js';
import type { Run } from '../controller/run/run.js';
import { SMALL_THREAD } from '../common/process/small-heap.js';
import { areasCalled, DEFAULT_LIMIT_MEGABYTES, type RecordingChoice } from './options.js';
import { journal, type Entry } from './journal.js';
import { openingOf } from './opening.js';
import { acuityFor, bytesPerSecond, wantsPrediction } from './room.js';
import type { WriterAnswer, WriterRequest, WriterSetup } from './writer-thread.js';

/**
 * A robot sends a batch every few cycles, and may get half a minute ahead: 10 to 30 MB, and 55 MB more with all of Darwin
 * VIII's areas. Its chunks hold at most two seconds. A simulation can be run again, so it takes the cheaper large ones.
 */
const ON_A_ROBOT = { batchEntries: 64, batchesWaiting: 75, chunkBytes: 1e6, chunkS: 2 };
const IN_SIMULATION = { batchEntries: 512, batchesWaiting: 16, chunkBytes: 8e6 };
/** On a real camera's pictures, the usual level would save another eighth, and take half as long again. */
const ROBOT_ZSTD_LEVEL = 1;
/** A small limit gets small chunks, so that it can be nearly filled. */
const FEWEST_CHUNKS = 10;
/** How long the end of a run waits for a writer that has gone silent. */
const PATIENCE_MS = 10_000;

/** Hands a run's journal to a thread that writes it. Whatever goes wrong there stops the recording, never the run. */
export class Recorder {
  private readonly subscription: Subscription;
  private ended = false;
  private closing = false;
  private batch: Entry[] = [];
  private waiting = 0;
  private wake: (() => void) | undefined;

  /** Call it before the run's first cycle. It does not wait for the thread, whose batches queue while it loads. */
  static start(run: Run, path: string, choice: RecordingChoice, warn: (text: string) => void): Recorder {
    const { realTime } = run;
    const limitMegabytes = choice.recordLimit ?? DEFAULT_LIMIT_MEGABYTES;
    const chunkBytes = Math.min(
      (realTime ? ON_A_ROBOT : IN_SIMULATION).chunkBytes,
      (1e6 * limitMegabytes) / FEWEST_CHUNKS,
      realTime && run instanceof EmbodiedRun ? ON_A_ROBOT.chunkS * bytesPerSecond(run, choice).raw : Infinity,
    );
    const png = wantsPrediction(acuityFor(run, choice));
    const settings = { path, limitMegabytes, chunkBytes, png, zstdLevel: realTime ? ROBOT_ZSTD_LEVEL : undefined };
    const setup: WriterSetup = { settings, opening: openingOf(run), realTime };
    const worker = new Worker(packagePath('dist/recording/writer-thread.js'), {
      workerData: setup,
      resourceLimits: realTime ? SMALL_THREAD : undefined,
    });
    return new Recorder(run, choice, worker, realTime, (cause, runOver) =>
      warn(`The recording ${path} has stopped: ${cause}. ${runOver ? 'The run is not harmed' : 'The run goes on'}.`),
    );
  }

  private constructor(
    run: Run,
    choice: RecordingChoice,
    private readonly worker: Worker,
    private readonly realTime: boolean,
    private readonly report: (cause: string, runOver: boolean) => void,
  ) {
    const areas = areasCalled(choice.recordAreas ?? [], run.areas);
    const deaf = acuityFor(run, choice).hearing === 'nothing';
    const { batchEntries } = realTime ? ON_A_ROBOT : IN_SIMULATION;
    this.subscription = journal(run, areas).subscribe((entry) => {
      if (deaf && entry.topic === 'sound') return;
      // Sending takes time, so it waits for the cycle's end. A paused robot has no cycles, and waits only so long.
      if (this.batch.push(entry) >= (entry.topic === 'cycle' ? batchEntries : 2 * batchEntries)) this.send();
    });
    worker.on('error', (error) => this.hear({ trouble: fileTrouble(error) }));
    worker.on('message', (answer: WriterAnswer) => this.hear(answer));
  }

  /** Virtual time can wait for a slow disk. A robot never does. */
  async catchUp(): Promise<void> {
    while (!this.realTime && !this.subscription.closed && this.waiting >= IN_SIMULATION.batchesWaiting)
      await this.nextAnswer();
  }

  async close(): Promise<void> {
    this.closing = true;
    if (!this.subscription.closed) this.post(this.batch);
    this.subscription.unsubscribe();
    this.post('end');
    const patience = setTimeout(() => this.hear({ trouble: 'the disk does not answer. Check it' }), PATIENCE_MS);
    while (!this.ended) {
      await this.nextAnswer();
      patience.refresh();
    }
    clearTimeout(patience);
    this.worker.unref();
    void this.worker.terminate();
  }

  private hear(answer: WriterAnswer): void {
    if (answer === 'written') this.waiting--;
    if (typeof answer === 'object') {
      this.ended = true;
      if (answer.trouble !== undefined) this.giveUp(answer.trouble);
    }
    this.wake?.();
  }

  private send(): void {
    // Leaving out a batch would make all the later ones useless for replay.
    if (this.realTime && this.waiting >= ON_A_ROBOT.batchesWaiting) {
      this.giveUp('the disk cannot keep up, or the processor is too busy. Record less, or use a faster one');
      return;
    }
    this.waiting++;
    this.post(this.batch);
    this.batch = [];
  }

  private giveUp(cause: string): void {
    this.subscription.unsubscribe();
    this.post('end');
    this.batch = [];
    this.report(cause, this.closing);
  }

  private post(request: WriterRequest): void {
    this.worker.postMessage(request);
  }

  private nextAnswer(): Promise<void> {
    return new Promise((resolve) => (this.wake = resolve));
  }
}
