import { Worker } from 'node:worker_threads';
import { planJobs } from '../../studies/job.js';
import type { Study } from '../../studies/study.js';
import { performInThread } from '../../studies/threaded-job.js';

test('a subject in a thread that has performed others gives what it gave in a new one', async () => {
  const options = { roomCycles: 6, thingCycles: 12, trials: 0, movingTrials: 0, absentTrials: 0 };
  const conditions: Study['conditions'] = [{ name: 'short', experiment: 'follow', options }];
  const [first, second] = (await planJobs({ conditions } as Study, 2, 1)).map(([, job]) => ({
    ...job,
    keepFigures: true,
  }));
  const handedOn = jest.spyOn(Worker.prototype, 'postMessage');
  const fresh = await performInThread(first);
  expect(await performInThread(second)).not.toEqual(fresh);
  expect(await performInThread(first)).toEqual(fresh);
  expect(handedOn).toHaveBeenCalledTimes(2);
}, 30_000);
