import { execFileSync } from 'node:child_process';
import { Worker } from 'node:worker_threads';
import { packagePath } from '../../common/files.js';
import { addressSpaceBytes } from '../../common/process/address-space.js';
import { planJobs } from '../../studies/job.js';
import type { Study } from '../../studies/study.js';
import { performInThread } from '../../studies/threaded-job.js';
import { describeIf } from '../support/needs.js';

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

describeIf(process.platform === 'linux', 'Linux')('the address space', () => {
  test("is found, from a Raspberry Pi's 39 bits up", () => {
    expect([39, 42, 47, 48]).toContain(Math.ceil(Math.log2(addressSpaceBytes())));
  });

  test("of a thread's earlier subjects is given back, where there is only 512 GB", async () => {
    const options = { trainCycles: 1, testCycles: 1 };
    const conditions: Study['conditions'] = [{ name: 'short', experiment: 'binding', options }];
    const [[, job]] = await planJobs({ conditions } as Study, 1, 1);
    const script = `(async () => {
      for (let subject = 0; subject < 4; subject++) await require(process.argv[1]).performInThread(${JSON.stringify(job)});
      console.log(/VmPeak:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1]);
    })()`;
    const node = [process.execPath, '-e', script, packagePath('dist/studies/threaded-job.js')];
    const peakKb = execFileSync('sh', ['-c', `ulimit -v ${2 ** 29} && exec "$@"`, 'sh', ...node], { encoding: 'utf8' });
    expect(Number(peakKb) / 1e6).toBeLessThan(100); // one subject takes 65 GB
  }, 30_000);
});
