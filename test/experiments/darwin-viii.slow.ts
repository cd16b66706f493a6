import { mean } from '../../common/numbers.js';
import { reentryJson } from '../support/cli.js';

jest.setTimeout(600_000);

// One subject, with a shortened test, for each of two opposite targets, so that no inborn preference can pass. docs/ has the full figures.
async function subjects(...flags: string[]) {
  const lengths = ['--test-cycles', '5000'];
  const runs = ['red-diamond', 'green-square'].map((target, i) =>
    reentryJson('run', 'binding', '--target', target, '--seed', String(101 + i), ...lengths, ...flags),
  );
  return (await Promise.all(runs)).map(({ result }) => result);
}

test('Darwin VIII learns to track the target in silence, and the camera alone can tell', async () => {
  for (const { tracking, cameraTracking } of await subjects()) {
    expect(tracking).toBeGreaterThan(0.8);
    expect(Math.abs(cameraTracking - tracking)).toBeLessThan(0.05);
  }
});

test.each(['--no-tone', '--lesion test', '--lesion both'])('it fails with %s', async (flags) => {
  expect(mean((await subjects(...flags.split(' '))).map(({ tracking }) => tracking))).toBeLessThan(0.65);
});

test('three units fall into phase only with reentry', async () => {
  const synchrony = async (lesion: string) =>
    (await reentryJson('run', 'three-units', '--seed', '101', '--lesion', lesion)).result.synchrony;
  expect(await synchrony('none')).toBeGreaterThan(0.7);
  expect(await synchrony('both')).toBeLessThan(0.3);
});
