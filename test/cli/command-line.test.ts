import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { checkMicrophones } from '../../calibration/doctor/microphones.js';
import { reentry, reentryJson, scratch, startReentry } from '../support/cli.js';
import { drawShapes, toneWav } from '../support/media.js';

test('a run prints one JSON object, and leaves it beside a self-contained report', async () => {
  const cwd = scratch();
  const { code, stdout, stderr } = await startReentry(['run', 'binding', '--cycles', '50', '--json'], { cwd }).ended;
  const folder = join(cwd, 'runs', readdirSync(join(cwd, 'runs'))[0]);
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    experiment: 'binding',
    seed: 1,
    cycles: 50,
    brain: { areas: 25, units: 39_050, synapses: expect.any(Number) },
    cycleMs: { median: expect.any(Number), p99: expect.any(Number) },
    result: { tracking: null, approaches: 1 },
  });
  expect(JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8'))).toEqual(JSON.parse(stdout));
  expect(stderr).toContain(join(folder, 'report.html'));
  const page = readFileSync(join(folder, 'report.html'), 'utf8');
  for (const part of ['The path driven', 'Tracking per approach', 'V4-red']) expect(page).toContain(part);
  expect(page).not.toMatch(/<script|<link|src="(?!data:)/);
});

test.each([
  ['run', 'Name an experiment'],
  ['run flying', 'Choose from binding'],
  ['run binding --target blue-moon', 'Choose from red-diamond'],
  ['run binding --traget red-square', 'It takes --target'],
  ['run binding --seed 1.5', 'whole number'],
  ['run binding --cycles=-3', 'whole number'],
  ['run three-units --no-tone', 'It takes --lesion'],
  ['run binding --robot nowhere.yaml', 'no such file'],
  ['run binding --out /dev/null/run', 'Cannot write to the folder'],
  ['dance', 'unknown command'],
])('"%s" exits 2 and explains', async (line, words) => {
  const { code, stdout, stderr } = await reentry(...line.split(' '));
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toContain(words);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('look names the colour and the edges of a photograph', async () => {
  const { rgb, ...size } = drawShapes([{ colour: 'green', form: 'diamond', size: 0.25 }], { width: 900, height: 1200 });
  const path = join(scratch(), 'photo.jpg');
  await sharp(rgb, { raw: { ...size, channels: 3 } }).toFile(path);
  const { channels } = await reentryJson('look', path);
  expect(Object.keys(channels)).toEqual(['red', 'green', 'horizontal', 'vertical', 'diagonalRight', 'diagonalLeft']);
  expect(channels.red).toBe(0);
  expect(channels.green).toBeGreaterThan(0.1);
  expect(channels.diagonalLeft).toBeGreaterThan(3 * channels.vertical);
});

test('listen and doctor say when two beepers are too close in pitch', async () => {
  const [close, apart] = [3600, 3900].map((rightHz) => toneWav({ leftHz: 3300, rightHz }));
  const advice = /3300 and 3600 Hz are too close.*Tune/;
  expect((await reentry('listen', close)).stdout).toMatch(advice);
  expect(await Promise.all([close, apart].map((device) => checkMicrophones({ device })))).toMatchObject([
    { status: 'warning', detail: expect.stringMatching(advice) },
    { status: 'ok' },
  ]);
}, 60_000);

test('listen measures each ear', async () => {
  expect(await reentryJson('listen', toneWav({ leftHz: 3200, rightHz: 1000 }))).toEqual({
    heard: 1,
    side: 'left',
    beepersHz: [3200],
    left: { rms: expect.closeTo(0.566, 2), frequencyHz: expect.closeTo(3200, 0), tone: true },
    right: { rms: expect.closeTo(0.566, 2), frequencyHz: expect.closeTo(1000, 0), tone: false },
  });
});

test('listen says in words that it hears no tone', async () => {
  const path = toneWav({ leftHz: 1000, rightHz: 1000 });
  expect(await reentryJson('listen', path)).toMatchObject({ heard: 0, side: null });
  expect((await reentry('listen', path)).stdout).toContain('hears no tone');
});

test.each(['look', 'listen'])('%s refuses another kind of file', async (command) => {
  const path = join(scratch(), 'notes.txt');
  writeFileSync(path, 'neither picture nor sound');
  expect(await reentry(command, path)).toMatchObject({ code: 2, stderr: expect.stringContaining(path) });
});
