import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { Fault, InputError } from '../common/errors.js';
import { packagePath } from '../common/files.js';
import { wordsFor } from '../common/trouble.js';
import type { Job, JobResult } from './job.js';

/** An error's class does not survive the way between threads, so bad input comes back as an answer. */
export type JobAnswer = JobResult | { readonly refusal: string };

/** Each job gets a thread of its own, so that none can affect the next and its memory is freed. */
export async function performInThread(job: Job, signal?: AbortSignal): Promise<JobResult> {
  const worker = new Worker(packagePath('dist/studies/job-worker.js'), { workerData: job });
  const subject = `${job.experiment}, seed ${job.seed}`;
  const [answer] = (await once(worker, 'message', { signal })
    .catch((error: unknown) => {
      throw new Fault(`${subject} failed: ${wordsFor(error)}`);
    })
    .finally(() => worker.terminate())) as [JobAnswer];
  if ('refusal' in answer) throw new InputError(`${subject}: ${answer.refusal}`);
  return answer;
}
