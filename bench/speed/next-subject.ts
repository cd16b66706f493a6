/**
 * The time from one subject's last cycle to the end of the next one's first, in a study with one job at a time. This file is
 * the caller, the program, and the probe that each of the program's threads loads first. It works on earlier builds too.
 */
import { writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { isMainThread } from 'node:worker_threads';
import type * as Runs from '../../controller/run/run.js';
import type * as Jobs from '../../studies/job.js';
import type { Study } from '../../studies/study.js';
import type * as Threads from '../../studies/threaded-job.js';

/** Each subject is stopped after this many cycles. */
const CYCLES = 30;
const SUBJECTS = 6;

export interface Times {
  readonly wallMs: number;
  /** Of all the process's threads. */
  readonly processorMs: number;
}

/** One for each subject but the first. `dist` is a build's folder. */
export async function gapsBetweenSubjects(dist: string, experiment: string, firstSeed: number): Promise<Times[]> {
  const { execFile } = await import('node:child_process');
  const env = { ...process.env, REENTRY_BENCH_STUDY: JSON.stringify([dist, experiment, firstSeed]) };
  const { stdout } = await promisify(execFile)(process.execPath, ['--require', __filename, __filename], { env });
  const stamps = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line) as Times);
  return Array.from({ length: SUBJECTS - 1 }, (_, gap) => {
    const [last, first] = stamps.slice(2 * gap + 1);
    return { wallMs: first.wallMs - last.wallMs, processorMs: first.processorMs - last.processorMs };
  });
}

const load = createRequire(__filename);

function stampCycles(dist: string): void {
  const { Run } = load(join(dist, 'controller/run/run.js')) as typeof Runs;
  Object.assign(Run.prototype, {
    countCycle(this: Runs.Run): void {
      if (++this.cycles === CYCLES) this.stop();
      else if (this.cycles > 1) return;
      const { user, system } = process.cpuUsage();
      const times: Times = { wallMs: Number(process.hrtime.bigint()) / 1e6, processorMs: (user + system) / 1000 };
      writeSync(1, `${JSON.stringify(times)}\n`);
    },
  });
}

async function performSubjects(dist: string, experiment: string, firstSeed: number): Promise<void> {
  const { performInThread } = load(join(dist, 'studies/threaded-job.js')) as typeof Threads;
  const { planJobs } = load(join(dist, 'studies/job.js')) as typeof Jobs;
  const conditions: Study['conditions'] = [{ name: experiment, experiment, options: {} }];
  for (const [, job] of await planJobs({ conditions } as Study, SUBJECTS, firstSeed)) await performInThread(job);
}

const order = process.env.REENTRY_BENCH_STUDY;
if (order !== undefined) {
  const [dist, experiment, firstSeed] = JSON.parse(order) as [string, string, number];
  if (isMainThread) void performSubjects(dist, experiment, firstSeed);
  else stampCycles(dist);
}
