/** Each of these rooms has red or green things behind the cards. examples/cards-study.yaml gives the figures. */
import { DEFAULT_ANATOMY } from '../../brain/darwin-viii/conjunctive.js';
import { EmbodiedRun } from '../../controller/run/embodied-run.js';
import { resolveRun } from '../../controller/run/resolve.js';
import type { SavedBrain } from '../../controller/run/saved-run.js';
import { findExperiment } from '../../experiments/catalog.js';
import type { TeachingResult } from '../../experiments/darwin-viii/teaching/outcome.js';
import type { Options } from '../../experiments/options.js';
import { DEFAULT_SEED } from '../../experiments/startable.js';
import { perform } from './perform.js';

jest.setTimeout(120_000);

async function performNamed(name: string, seed: number, options: Options, saved?: SavedBrain) {
  return perform(await resolveRun({ listing: findExperiment(name), seed, options, saved }));
}

const preferenceOf = (run: EmbodiedRun) => (run.outcome().result as TeachingResult).preference;

test('the default seed learns the green diamond beside a green ball, and then tracks it in the arena', async () => {
  const target = 'green-diamond';
  const taught = await performNamed('teaching', DEFAULT_SEED, { target });
  expect(preferenceOf(taught)).toBeGreaterThan(0.9);
  const options = { target, trainCycles: 0, testCycles: 1200 };
  const driven = await performNamed('binding', DEFAULT_SEED, options, await taught.save());
  expect(driven.outcome().result.tracking).toBeGreaterThan(0.8);
});

test('with no reward it does not', async () => {
  const run = await performNamed('teaching', DEFAULT_SEED, { target: 'green-diamond', reward: false });
  expect(preferenceOf(run)).toBeLessThan(0.65);
});

test.each([
  ['in one place for much longer than in the others', 3, 'red-diamond'],
  ['beside green things that together are wider than it is', 20, 'red-square'],
])('it learns a card that is rewarded %s', async (_, seed, target) => {
  expect(preferenceOf(await performNamed('teaching', seed, { target }))).toBeGreaterThan(0.85);
});

test("the ideal room has binding's brain, and a real camera has the ordinary room's", async () => {
  const anatomyIn = async (room: string, simulated: boolean) =>
    (await resolveRun({ listing: findExperiment('teaching'), options: { room }, simulated })).plan.anatomy;
  expect(await anatomyIn('ideal', true)).toEqual(DEFAULT_ANATOMY);
  expect(await anatomyIn('ordinary', true)).not.toEqual(DEFAULT_ANATOMY);
  expect(await anatomyIn('ideal', false)).toEqual(await anatomyIn('ordinary', true));
});
