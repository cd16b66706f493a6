import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mean, sum } from '../../common/numbers.js';
import { reentry, reentryJson, scratch } from '../support/cli.js';

jest.setTimeout(600_000);

/** It takes half the time of an ordinary room, and a change to the simulator's rooms leaves its subjects as they are. */
const IDEAL = '--room ideal';
const UNGATED = `--network ungated --senses fixed ${IDEAL}`;

// Two subjects each, roaming freely. `reentry study darwin-vii` gives the full figures.
async function subjects(command: string, count = 2) {
  const runs = Array.from({ length: count }, (_, i) =>
    reentryJson('run', ...command.split(' '), '--seed', `${101 + i}`),
  );
  const results = (await Promise.all(runs)).map(({ result }) => result);
  return { results, meanOf: (key: string) => mean(results.map((result) => result[key])) };
}

test.each(['', ' --reverse', ' --cue auditory'])('conditioning%s learns to respond before the taste', async (flags) => {
  const { results, meanOf } = await subjects(`conditioning ${IDEAL}${flags}`);
  expect(meanOf('afterSixth')).toBeGreaterThan(0.7);
  expect(meanOf('conditioned')).toBeGreaterThan(0.9);
  for (const { byExemplar, mishaps } of results) expect([byExemplar[0], mishaps.misread]).toEqual([0, 0]);
  expect(meanOf('bySenses')).toBeCloseTo(meanOf('conditioned'), 1);
});

test.concurrent('it does so on an ordinary floor too, where the senses alone can score it', async () => {
  const { results, meanOf } = await subjects('conditioning');
  expect(meanOf('afterSixth')).toBeGreaterThan(0.7);
  expect(meanOf('conditioned')).toBeGreaterThan(0.9);
  for (const { byExemplar, mishaps } of results) expect([byExemplar[0], mishaps.misread]).toEqual([0, 0]);
  expect(meanOf('bySenses')).toBeCloseTo(meanOf('conditioned'), 1);
});

test('after a swap it drops its old responses, and learns the new ones', async () => {
  const { results, meanOf } = await subjects(`conditioning --swap-after 10 ${IDEAL}`);
  expect(mean(results.map(({ swap }) => swap.before))).toBeGreaterThan(0.7);
  expect(mean(results.map(({ swap }) => swap.oldByExemplar[0]))).toBeGreaterThan(0.5);
  expect(mean(results.map(({ swap }) => swap.old))).toBeLessThan(0.2);
  expect(meanOf('conditioned')).toBeGreaterThanOrEqual(0.8);
});

test('the ungated network learns without its value system, which the default one needs', async () => {
  const { meanOf } = await subjects(`conditioning --lesion value ${UNGATED}`);
  expect(meanOf('conditioned')).toBeGreaterThan(0.9);
});

test.concurrent('the synapses from VAp-H are potentiated over more of the view with each block', async () => {
  const [{ potentiated, position }] = (await subjects('invariance', 1)).results;
  expect(potentiated).toHaveLength(5);
  expect(potentiated[4]).toBeGreaterThan(potentiated[0]);
  expect(position).toBeGreaterThan(0.8);
});

// These controls score 0 in every subject, so one is enough.
test.concurrent.each(['--no-learning', '--lesion value'])('with %s, only the taste gets a response', async (flags) => {
  const { results, meanOf } = await subjects(`conditioning ${flags} ${IDEAL}`, 1);
  expect(meanOf('conditioned')).toBeLessThan(0.1);
  for (const { responses } of results) {
    expect(responses.good.unconditionedAppetitive).toBeGreaterThanOrEqual(15);
    expect(responses.bad.unconditionedAversive).toBeGreaterThanOrEqual(15);
  }
});

// The default network names fewer than nine blocks in ten during the approach, and all in the gripper: see studies/papers/darwin-vii/table.md.
describe('IT comes to name a block during the approach', () => {
  test.concurrent('but not with plasticity off', async () => {
    const staged = `categorization --staged ${IDEAL}`;
    const trained = (await subjects(staged)).meanOf('accuracy');
    // An IT that cannot learn is the same at every exemplar, so it needs fewer.
    const untrained = (await subjects(`${staged} --no-learning --exemplars 12`)).meanOf('accuracy');
    expect(untrained).toBeLessThan(0.7);
    expect(trained).toBeGreaterThan(untrained + 0.15);
  });

  test('nine times in ten with the ungated network', async () => {
    expect((await subjects(`categorization ${UNGATED}`)).meanOf('accuracy')).toBeGreaterThanOrEqual(0.9);
  });

  test.concurrent('on an ordinary floor too, though less surely than a gripped one', async () => {
    const [{ accuracy, inGripper }] = (await subjects('categorization', 1)).results;
    expect(accuracy).toBeGreaterThan(0.4); // chance is 0.25, and subjects score from 0.5 to 1
    expect(mean(inGripper.all.slice(5))).toBeGreaterThan(0.9);
  });
});

test('a tone that was paired with a pattern gets its response, and one that was not gets none', async () => {
  // In a room, a grey block from afar can look like a pattern, and so pair the cues after all. The study has that figure.
  const [paired, unpaired] = await Promise.all([
    subjects(`second-order ${IDEAL}`),
    subjects(`second-order --unpaired --senses fixed ${IDEAL}`, 1),
  ]);
  for (const response of ['appetitive', 'aversive']) {
    expect(paired.meanOf(response)).toBeGreaterThan(0.8);
    expect(unpaired.meanOf(response)).toBe(0);
  }
  const { strengthened, histogram } = paired.results[0].fromIt.aversive;
  expect(strengthened).toBeGreaterThan(50);
  expect(sum(histogram)).toBe(strengthened);
});

test.concurrent('a run that is cut short has no score, and resumes to the same brain as an unbroken one', async () => {
  const [broken, whole] = [scratch(), scratch()];
  const start = (folder: string, cycles: string) =>
    reentryJson('run', 'conditioning', '--staged', '--no-record', '--cycles', cycles, '--out', folder);
  expect((await start(broken, '130')).result.conditioned).toBeNull();
  await reentryJson('run', '--resume', broken, '--no-record', '--cycles', '400');
  expect((await start(whole, '400')).result.encounters).toBeGreaterThan(2);
  expect(readFileSync(join(broken, 'brain.bin')).equals(readFileSync(join(whole, 'brain.bin')))).toBe(true);
});

test.each(['--blob-share 0.5', '--apart'])('%s with --staged is refused', async (flags) => {
  expect(await reentry('run', 'categorization', '--staged', ...flags.split(' '))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Leave out --staged'),
  });
});
