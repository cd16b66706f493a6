/** Whatever the disk does to the recording, the run goes on and its brain is saved. */
import { existsSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Opcode } from '@mcap/core';
import { readBrain } from '../../recording/brain-file.js';
import { describeOnRig, newRobot, startRun } from '../controller/safety/live-run.js';
import { reentryJson, scratch, startReentry } from '../support/cli.js';
import { indexed, read } from './support.js';

/** A preload under which each write to run.mcap past `bytes` does `trouble`, with `bytes` and `write` in scope. */
const diskThat = (bytes: number, trouble: string) => `
  const files = require('node:fs/promises');
  const open = files.open;
  files.open = async (path, ...rest) => {
    const file = await open(path, ...rest);
    const write = file.writeFile.bind(file);
    let written = 0;
    if (String(path).endsWith('.mcap')) {
      file.writeFile = async (bytes) => ((written += bytes.length) > ${bytes} ? (async () => { ${trouble} })() : write(bytes));
    }
    return file;
  };`;
const FILLS = `await write(bytes.subarray(0, 100)); throw Object.assign(new Error('full'), { code: 'ENOSPC' });`;
const NEARLY_FULL = `require('node:fs/promises').statfs = async () => ({ blocks: 1e6, bsize: 4096, bavail: 5000 });`;

async function simulate(preload: string, ...flags: string[]) {
  const [out, script] = [scratch(), join(scratch(), 'preload.cjs')];
  writeFileSync(script, preload);
  const args = ['run', 'binding', '--room', 'ideal', '--cycles', '400', '--out', out, ...flags];
  const { code, stderr } = await startReentry(args, {}, ['--require', script]).ended;
  expect(code).toBe(0);
  expect((await readBrain(join(out, 'brain.bin'))).run.cycles).toBe(400);
  expect(stderr.match(/warning: The recording .* has stopped/g)).toHaveLength(1);
  return { stderr, path: join(out, 'run.mcap') };
}

test.concurrent('a recording stops at its limit, whole and indexed', async () => {
  const { stderr, path } = await simulate('', '--record-limit', '1');
  expect(stderr).toContain('limit of 1 MB');
  expect(statSync(path).size).toBeLessThanOrEqual(1e6);
  expect((await indexed(path)).chunkIndexes.length).toBeGreaterThan(5);
  expect(await reentryJson('replay', path)).toMatchObject({ complete: true, matches: true });
});

test.concurrent('a full disk stops the recording, and what was written replays', async () => {
  const { stderr, path } = await simulate(diskThat(600_000, FILLS), '--record-limit', '10');
  expect(stderr).toContain('the disk is full');
  const { cycles, ...verdict } = await reentryJson('replay', path);
  expect(verdict).toMatchObject({ complete: false, matches: true });
  expect(cycles).toBeGreaterThan(20);
});

test.concurrent('little free space is left for the brain', async () => {
  expect((await simulate(NEARLY_FULL)).stderr).toContain('the disk is nearly full');
});

test.concurrent('a crash of the writing thread stops only the recording', async () => {
  const crash = `setImmediate(() => { throw new Error('out of memory') }); await new Promise(() => {});`;
  expect((await simulate(diskThat(100_000, crash))).stderr).toContain('out of memory');
});

describeOnRig('a robot', () => {
  test('drives on when the disk fills', async () => {
    const run = startRun(await newRobot(), { preload: diskThat(0, FILLS) });
    await run.said(/recording .* has stopped: the disk is full/);
    await run.moving();
    run.child.kill('SIGTERM');
    await run.ended;
    expect(await run.savedCycles()).toBeGreaterThan(0);
  });

  test('does not wait for a disk that hangs', async () => {
    const hang = `require('node:fs').writeSync(2, 'the disk hangs\\n'); await new Promise(() => setInterval(() => {}, 1e6));`;
    const run = startRun(await newRobot(), {
      cycles: 25,
      preload: diskThat(0, `if (bytes[0] !== ${Opcode.CHUNK}) return write(bytes); ${hang}`),
    });
    expect((await run.finish()).code).toBe(0);
    expect(run.output.stderr).toMatch(/the disk hangs[^]*recording .* has stopped: the disk does not answer/);
    expect(await run.savedCycles()).toBe(25);
  });

  test.each([
    ['SIGTERM', true],
    ['SIGKILL', false],
  ] as const)('that gets %s leaves a recording that replays', async (signal, complete) => {
    const robot = await newRobot();
    const path = join(robot.folder, 'run/run.mcap');
    const run = startRun(robot);
    do await run.moving();
    while (!existsSync(path) || !(await read(path)).entries.some(({ topic }) => topic === 'cycle'));
    run.child.kill(signal);
    await run.ended;
    const { cycles, ...verdict } = await reentryJson('replay', path);
    expect(verdict).toMatchObject({ complete, matches: true });
    expect(cycles).toBeGreaterThan(0);
    const { entries } = await read(path);
    expect(entries.find(({ topic }) => topic === 'camera')?.data).toMatchObject({ width: 80, height: 60 });
    expect(entries.find(({ topic }) => topic === 'sound')?.data).toMatchObject({ sampleRateHz: 16_000 });
  });
});
