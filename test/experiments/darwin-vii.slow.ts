import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean } from '../../common/numbers.js';
import { reentry, reentryJson, scratch } from '../support/cli.js';

jest.setTimeout(600_000);

// Two subjects each, roaming freely. `reentry study darwin-vii` gives the full figures.
async function subjects(command: string, count = 2) {
  const runs = Array.from({ length: count }, (_, i) =>
    reentryJson('run', ...command.split(' '), '--seed', `${101 + i}`),
  );
  const results = (await Promise.all(runs)).map(({ result }) => result);
  return { results, meanOf: (key: string) => mean(results.map((result) => result[key])) };
}

test.each(['', ' --reverse', ' --cue auditory'])('conditioning%s learns to respond before the taste', async (flags) => {
  const { results, meanOf } = await subjects(`conditioning${flags}`);
  expect(meanOf('afterSixth')).toBeGreaterThan(0.7);
  expect(meanOf('conditioned')).toBeGreaterThan(0.9);
  for (const { byExemplar, mishaps } of results) expect([byExemplar[0], mishaps.misread]).toEqual([0, 0]);
});

test('without learning, only the taste gets a response', async () => {
  const { results, meanOf } = await subjects('conditioning --no-learning');
  expect(meanOf('conditioned')).toBeLessThan(0.1);
  for (const { responses } of results) {
    expect(responses.good.unconditionedAppetitive).toBeGreaterThanOrEqual(15);
    expect(responses.bad.unconditionedAversive).toBeGreaterThanOrEqual(15);
  }
});

test('IT comes to name a block during the approach, but not with plasticity off', async () => {
  expect((await subjects('categorization')).meanOf('accuracy')).toBeGreaterThanOrEqual(0.9);
  // Untrained subjects range from 0.47 to 0.73, so two are too few.
  expect((await subjects('categorization --no-learning', 8)).meanOf('accuracy')).toBeLessThan(0.7);
});

test('a tone that was paired with a pattern gets its response, and one that was not gets none', async () => {
  const [paired, unpaired] = [await subjects('second-order'), await subjects('second-order --unpaired')];
  for (const response of ['appetitive', 'aversive']) {
    expect(paired.meanOf(response)).toBeGreaterThan(0.8);
    expect(unpaired.meanOf(response)).toBe(0);
  }
});

test('a run that is cut short has no score, and resumes to the same brain as an unbroken one', async () => {
  const [broken, whole] = [scratch(), scratch()];
  const start = (folder: string, cycles: string) =>
    reentryJson('run', 'conditioning', '--staged', '--no-record', '--cycles', cycles, '--out', folder);
  expect((await start(broken, '130')).result.conditioned).toBeNull();
  await reentryJson('run', '--resume', broken, '--no-record', '--cycles', '400');
  expect((await start(whole, '400')).result.encounters).toBeGreaterThan(2);
  expect(readFileSync(join(broken, 'brain.bin')).equals(readFileSync(join(whole, 'brain.bin')))).toBe(true);
});

test('options that contradict each other are refused', async () => {
  expect(await reentry('run', 'categorization', '--staged', '--blob-share', '0.5')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Leave out --staged'),
  });
});
