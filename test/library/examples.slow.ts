import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../common/files.js';
import { reentryJson, scratch } from '../support/cli.js';

const example = (name: string) => packagePath('examples', name);
const resultOf = async (name: string, ...flags: string[]) => (await reentryJson('run', example(name), ...flags)).result;

test.concurrent(
  'the Braitenberg vehicle, in under forty lines, runs at the sound, and flees with its wires uncrossed',
  async () => {
    expect(readFileSync(example('braitenberg.mjs'), 'utf8').split('\n').length).toBeLessThan(40);
    expect((await resultOf('braitenberg.mjs')).finalDistanceM).toBeLessThan(0.5);
    expect((await resultOf('braitenberg.mjs', '--no-crossed')).finalDistanceM).toBeGreaterThan(2);
  },
);

test.concurrent('the robot heads north with its compass, and not without', async () => {
  expect((await resultOf('compass.cjs')).facingNorth).toBeGreaterThan(0.7);
  expect((await resultOf('compass.cjs', '--no-compass')).facingNorth).toBeLessThan(0);
});

test.concurrent('the table cuts what it says', async () => {
  const [cut, whole] = await Promise.all(
    [example('no-feedback.yaml'), 'binding'].map((name) => reentryJson('run', name, '--cycles', '3')),
  );
  expect(whole.brain.synapses - cut.brain.synapses).toBeCloseTo((0.001 * 900 + 0.01 * 300) * 1800, -3);
});

test('the lesion study finds that synchrony needs the lateral links', () => {
  const rows = execFileSync(process.execPath, [example('lesion-study.mjs')], { encoding: 'utf8' }).split('\n');
  const synchrony = (lesion: string) =>
    rows.filter((row) => row.startsWith(lesion)).map((row) => Number(row.split(',')[3]));
  expect(synchrony('intact')).toHaveLength(3);
  expect(Math.min(...synchrony('intact'))).toBeGreaterThan(Math.max(...synchrony('no lateral links')) + 0.3);
});

test.concurrent('the study gives one of its conditions the table', async () => {
  const folder = scratch();
  const shortened = `${readFileSync(example('feedback-study.yaml'), 'utf8')}seed: 1\noptions: { trainCycles: 0, testCycles: 30 }`;
  writeFileSync(join(folder, 'study.yaml'), shortened);
  writeFileSync(join(folder, 'no-feedback.yaml'), readFileSync(example('no-feedback.yaml')));
  const { subjects } = await reentryJson('study', join(folder, 'study.yaml'), '--subjects', '1', '--out', folder);
  const [intact, cut] = subjects;
  expect([intact.options.brain, cut.options.brain]).toEqual([undefined, 'no-feedback.yaml']);
  expect(cut.result.circuits).not.toEqual(intact.result.circuits);
  expect(readFileSync(join(folder, 'subjects.csv'), 'utf8')).toContain('no-feedback.yaml');
});

test("the manual's scripts and its table run as written", async () => {
  const blocks = (page: string, language: string) =>
    [...readFileSync(packagePath('docs', page), 'utf8').matchAll(new RegExp(`\`\`\`${language}.*\n([^\`]*)`, 'g'))].map(
      ([, text]) => text,
    );
  const folder = scratch();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(packagePath(), join(folder, 'node_modules/reentry'), 'junction');
  const [seek, cues, , stepped, fromCode] = blocks('extend/experiments.md', 'js').map((text, i) => {
    writeFileSync(join(folder, `${i}.mjs`), text);
    return join(folder, `${i}.mjs`);
  });
  const printed = (script: string) =>
    execFileSync(process.execPath, [script], { encoding: 'utf8' })
      .match(/[\d.]+/g)!
      .map(Number);
  const means = printed(stepped);
  expect(means[4]).toBeGreaterThan(means[0]);
  expect(printed(fromCode)[0]).toBeGreaterThan(9e5);
  const { cycles, completed } = await reentryJson('run', cues);
  expect([completed, cycles > 20 && cycles < 500]).toEqual([true, true]);
  expect((await reentryJson('run', seek)).result.northM).toBeGreaterThan(0.1);
  expect((await reentryJson('run', seek, '--colour', 'green')).result.northM).toBeLessThan(-0.1);
  writeFileSync(join(folder, 'my-brain.yaml'), blocks('extend/brains.md', 'yaml')[0]);
  expect((await reentryJson('run', join(folder, 'my-brain.yaml'), '--cycles', '1')).brain.areas).toBe(26);
});
