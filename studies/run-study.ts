import { from, lastValueFrom, mergeMap } from 'rxjs';
import type { Result } from '../experiments/experiment.js';
import type { Subject } from './study.js';
import type { Job, JobResult, Performer } from './job.js';
import type { ResultCache } from './result-cache.js';

export interface WorkerPool {
  readonly perform: Performer;
  /** How many jobs it takes at once. */
  readonly capacity: number;
}

export interface Observer {
  readonly check: (result: Result) => void;
  readonly progress: (done: number, total: number) => void;
}

/** Performs each job that the cache lacks, once. The subjects come back in the planned order, whatever finished first. */
export async function runStudy(
  planned: readonly [condition: string, Job][],
  cache: ResultCache,
  { perform, capacity }: WorkerPool,
  { check, progress }: Observer,
): Promise<Subject[]> {
  const jobs = new Map(planned.map(([, job]) => [job.id, job]));
  const results = new Map<string, JobResult>();
  const keep = ({ id }: Job, found: JobResult): void => {
    check(found.result);
    results.set(id, found);
  };
  for (const job of jobs.values()) {
    const found = await cache.find(job);
    if (found) keep(job, found);
  }
  progress(results.size, jobs.size);

  const finish = async (job: Job): Promise<void> => {
    const found = await perform(job);
    await cache.enter(job, found);
    keep(job, found);
    progress(results.size, jobs.size);
  };
  const missing = [...jobs.values()].filter(({ id }) => !results.has(id));
  await lastValueFrom(from(missing).pipe(mergeMap(finish, capacity)), { defaultValue: undefined });

  return planned.map(([condition, { id, experiment, seed, options }]) => ({
    condition,
    experiment,
    seed,
    options,
    ...(results.get(id) as JobResult),
  }));
}
