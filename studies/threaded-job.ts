import { Worker } from 'node:worker_threads';
import { Fault, InputError } from '../common/errors.js';
import { packagePath } from '../common/files.js';
import { say } from '../common/process/terminal.js';
import { wordsFor } from '../common/trouble.js';
import type { Job, JobResult } from './job.js';
import { commandAlone, type Script } from './script.js';

/** The script's path comes from this machine's command line, and never from the job. */
export interface Assignment {
  readonly job: Job;
  readonly script?: string;
}

/** An error's class does not survive the way between threads, so bad input comes back as an answer. */
export type JobAnswer = { readonly found: JobResult; readonly reusable: boolean } | { readonly refusal: string };
export type JobMessage = JobAnswer | { readonly logged: string };

const ENDED_EARLY =
  'its script called process.exit, or waits for something that never comes. To end a run, return `done: true` from conditions.';

/** A thread that gets no next job in this time ends, which frees its memory. */
const IDLE_MS = 2000;

/** The threads that wait for another job, each with the timer that will end it. */
const idle = new Map<Worker, NodeJS.Timeout>();

/** A new thread must load and compile all its code again. But a script gets one, since it may keep anything between runs. */
function threadFor(assignment: Assignment): Worker {
  const scripted = assignment.script !== undefined;
  const worker = scripted ? undefined : [...idle.keys()].at(-1);
  if (!worker) {
    // Standard output is for results alone, and only a script might print.
    const fresh = new Worker(packagePath('dist/studies/job-worker.js'), { workerData: assignment, stdout: scripted });
    const forget = (): unknown => idle.delete(fresh);
    return fresh.on('error', forget).on('exit', forget);
  }
  clearTimeout(idle.get(worker));
  idle.delete(worker);
  worker.ref();
  worker.postMessage(assignment);
  return worker;
}

function keep(worker: Worker): void {
  const end = (): void => {
    idle.delete(worker);
    void worker.terminate();
  };
  idle.set(worker, setTimeout(end, IDLE_MS).unref());
  worker.unref();
}

/** A thread performs one job at a time, and takes another only after one that ended well. */
export async function performInThread(job: Job, signal?: AbortSignal, script?: Script): Promise<JobResult> {
  signal?.throwIfAborted();
  const worker = threadFor({ job, script: script?.path });
  const subject = `${job.experiment}, seed ${job.seed}`;
  const log = (text: string): void => say(text.trimEnd().replace(/^/gm, `${subject}: `));
  if (script) worker.stdout.setEncoding('utf8').on('data', log);

  let stopListening = (): void => undefined;
  const answer = await new Promise<JobAnswer>((resolve, reject) => {
    const abort = (): void => reject(new Error('it was stopped.'));
    const exit = (): void => reject(new Error(ENDED_EARLY));
    const hear = (message: JobMessage): void => ('logged' in message ? log(message.logged) : resolve(message));
    signal?.addEventListener('abort', abort);
    worker.on('message', hear).on('error', reject).on('exit', exit);
    stopListening = (): void => {
      signal?.removeEventListener('abort', abort);
      worker.off('message', hear).off('error', reject).off('exit', exit);
    };
  })
    .catch(async (error: unknown) => {
      await worker.terminate();
      const alone = script ? `\nTo run that subject alone: ${commandAlone(script, job)}` : '';
      throw new Fault(`${subject} failed: ${wordsFor(error)}${alone}`);
    })
    .finally(() => stopListening());
  if ('found' in answer && answer.reusable) keep(worker);
  else await worker.terminate();
  if ('refusal' in answer) throw new InputError(`${subject}: ${answer.refusal}`);
  return answer.found;
}
