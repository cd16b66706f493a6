import { execFile } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { packagePath } from '../../common/files.js';
import { CATALOG } from '../../experiments/catalog.js';
import { describeOnRig, newRobot, startRun } from '../controller/safety/live-run.js';
import { MAIN, reentry, reentryJson, scratch } from '../support/cli.js';
import { describeOnArm64, ON_ARM64, read, record, rewrite } from './support.js';

describe('a simulated run', () => {
  let path: string;
  beforeAll(async () => {
    path = await record('binding', '--seed', '3', '--train-cycles', '40', '--test-cycles', '40', '--flaws', '2');
  });

  test('replays bit for bit, named by its folder', async () => {
    const { compared, ...verdict } = await reentryJson('replay', dirname(path));
    expect(verdict).toMatchObject({ experiment: 'binding', seed: 3, cycles: 80, complete: true, matches: true });
    expect(compared.intents).toBe(80);
    expect(compared.commands).toBeGreaterThan(400);
  });

  test('does not match if one command is off by its last bit', async () => {
    const changed = await rewrite(path, (entry) => {
      if (entry.topic !== 'commands' || entry.cycle !== 30 || entry.data.cause !== 'intent') return entry;
      const { left, right } = entry.data.wheels;
      return { ...entry, data: { ...entry.data, wheels: { left: left * (1 + Number.EPSILON), right } } };
    });
    const { code, stdout, stderr } = await reentry('replay', changed, '--json');
    expect([code, stderr]).toEqual([1, expect.stringContaining('departs from the recording in cycle 30')]);
    expect(JSON.parse(stdout).differing).toEqual({ intents: 0, commands: 1, results: 0 });
  });

  test('does not match if the camera saw something else', async () => {
    const blinded = await rewrite(path, (entry) => {
      if (entry.topic === 'camera' && entry.cycle >= 20) entry.data.rgb.fill(0);
      return entry;
    });
    const { code, stdout } = await reentry('replay', blinded, '--json');
    expect(code).toBe(1);
    expect(JSON.parse(stdout).firstDifference).toMatchObject({ topic: 'intent' });
    expect(JSON.parse(stdout).firstDifference.cycle).toBeGreaterThanOrEqual(20);
  });

  test('with --lesion shows another brain departing, from the cycle of the cut', async () => {
    // The flawed body veers away from the shapes, and a brain that sees nothing does not miss its connections.
    const seeing = await record('binding', '--seed', '3', '--train-cycles', '40', '--test-cycles', '40');
    const both = await reentryJson('replay', seeing, '--lesion');
    const test = await reentryJson('replay', seeing, '--lesion', 'test');
    expect(both.firstDifference.cycle).toBeLessThan(40);
    expect(both.meanGap.turn).toBeGreaterThan(0);
    expect(test.firstDifference.cycle).toBeGreaterThan(40);
  });
});

test.concurrent('each part of a resumed run replays alone, and so does a run with a loaded brain', async () => {
  const folder = dirname(await record('binding', '--cycles', '30'));
  await reentryJson('run', '--resume', folder, '--cycles', '50');
  expect(await reentryJson('replay', join(folder, 'run-2.mcap'))).toMatchObject({ cycles: 20, matches: true });
  const loaded = await record('binding', '--seed', '9', '--cycles', '20', '--brain', join(folder, 'brain.bin'));
  expect(await reentryJson('replay', loaded)).toMatchObject({ cycles: 20, matches: true });
});

test.concurrent.each(CATALOG.map(({ name }) => name))('%s replays', async (name) => {
  const { compared, ...verdict } = await reentryJson('replay', await record(name, '--cycles', '25'));
  expect(verdict).toMatchObject({ cycles: 25, matches: true });
  expect(compared.commands + compared.results).toBeGreaterThan(0);
});

test('--no-record writes none, and an unknown area is refused before the run', async () => {
  expect(existsSync(await record('three-units', '--cycles', '5', '--no-record'))).toBe(false);
  const { code, stderr } = await reentry('run', 'binding', '--record-areas', 'IT,V9');
  expect([code, stderr]).toEqual([2, expect.stringContaining('no area "V9"')]);
});

// Darwin VII has the stencils, the pooling and the Fourier transforms, and an ordinary room has the simulator's kernels.
describeOnArm64('arm64', () => {
  const script = `(async () => {
    const load = (path) => require(process.argv[1] + '/' + path);
    load('common/node-host.js');
    const { EmbodiedRun, simulate } = load('controller/run/embodied-run.js');
    const spectra = new (load('brain/senses/hearing/spectra.js').Spectra)();
    const { plan, experiment } = await load('recording/plan.js').planRun(['conditioning'], { robot: 'sim', seed: 3, cycles: 8 });
    const run = await EmbodiedRun.prepare(plan, experiment, await simulate(plan, experiment));
    const hash = require('node:crypto').createHash('sha256');
    run.cycles$.subscribe(({ senses: { picture, sound } }) => {
      spectra.take(sound);
      for (const array of [picture.rgb, sound.left, sound.right, spectra.spectrum]) hash.update(array);
    });
    await run.perform(() => undefined);
    const { weights, activity } = run.brain.copy();
    for (const array of [...Object.values(weights), ...Object.values(activity)]) hash.update(array);
    console.log(plan.options.room, run.cycles, hash.digest('hex'));
    await run.platform.robot.disconnect();
  })()`;

  test.concurrent(
    'wires, simulates, senses and learns to the same bits',
    async () => {
      const args = ['-e', script, packagePath('dist')];
      const here = await promisify(execFile)(process.execPath, args);
      const there = await promisify(execFile)('nice', ['qemu-aarch64', ...ON_ARM64, ...args]);
      expect(here.stdout).toMatch(/^ordinary 8 \w{64}\n$/);
      expect(there.stdout).toBe(here.stdout);
    },
    300_000,
  );
});

describeOnRig('a run through the real drivers, with an obstacle and a pause,', () => {
  const path = join(scratch(), 'run.mcap');
  const MATCH = { cycles: 40, complete: true, matches: true };

  test('replays bit for bit', async () => {
    const robot = await newRobot();
    const run = startRun(robot, { cycles: 40 });
    await run.stopBy(() => robot.rig.pressButton());
    await run.stopBy(() => robot.rig.setVolts(0, 3));
    await robot.rig.setVolts(0, 0);
    expect((await run.finish()).code).toBe(0);
    copyFileSync(join(robot.folder, 'run/run.mcap'), path);

    const { entries } = await read(path);
    const seen = entries.map(({ topic, data }) => `${topic} ${topic === 'camera' ? '' : JSON.stringify(data)}`).join();
    for (const part of [/camera/, /sound/, /"mode":"paused"/, /button was pressed/, /"ringVolts":\[(3|2\.9)/]) {
      expect(seen).toMatch(part);
    }
    expect(await reentryJson('replay', path)).toMatchObject(MATCH);
  });

  test('exports the picture and the sound as the brain had them: shrunk, and at 16 kHz', async () => {
    const { folder } = await reentryJson('export', path, '--out', scratch());
    const header = (name: string) => readFileSync(join(folder, name)).toString('latin1', 0, 128);
    expect(header('camera.npy')).toMatch(/\(\d+, 60, 80, 3\b/);
    expect(header('sound.npy')).toMatch(/\(\d+, 2, 1600\b/);
  });

  describeOnArm64('on arm64', () => {
    const onArm64 = async (...args: string[]) =>
      (await promisify(execFile)('nice', ['qemu-aarch64', ...ON_ARM64, ...args])).stdout;

    test.concurrent(
      'too',
      async () => {
        expect(await onArm64('-p', 'process.arch')).toBe('arm64\n');
        expect(JSON.parse(await onArm64(MAIN, 'replay', path, '--json'))).toMatchObject(MATCH);
      },
      300_000,
    );

    test.concurrent(
      "and so does the seeker's lesson",
      async () => {
        const lesson = await record(
          'lesson',
          '--room-cycles',
          '5',
          '--thing-cycles',
          '15',
          '--no-turn',
          '--cycles',
          '40',
        );
        const { compared, matches } = JSON.parse(await onArm64(MAIN, 'replay', lesson, '--json'));
        expect([compared.intents, matches]).toEqual([40, true]);
      },
      300_000,
    );
  });
});
