import { copyFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../common/files.js';
import { startDashboard, view } from '../dashboard/support.js';
import { reentry, reentryJson, scratch, startReentry } from '../support/cli.js';
import { until } from '../support/programs.js';
import { describeWithPython, PYTHON } from '../support/python.js';

/** On wall time. It notes each order, and gives no ranges while a file says so. */
const CART = `
const { appendFileSync, existsSync } = require('node:fs');
let timer;
module.exports = {
  gives: ['frame', 'ranges'],
  open(inputs) {
    timer = setInterval(() => {
      inputs.frame({ width: 4, height: 3, rgb: new Uint8Array(36) });
      if (!existsSync(__dirname + '/blind')) inputs.ranges([{ bearingRad: 0, distanceM: 2 }]);
    }, 30);
  },
  drive: ({ forwardMps }) => appendFileSync(__dirname + '/orders', forwardMps + '\\n'),
  close: () => clearInterval(timer),
};`;

test('on wall time it waits for its operator, stops when a sense does, goes on when told, and replays', async () => {
  const folder = scratch();
  const [blind, orders, out] = ['blind', 'orders', 'run'].map((name) => join(folder, name));
  writeFileSync(join(folder, 'cart.cjs'), CART);
  writeFileSync(join(folder, 'robot.yaml'), 'body: cart.cjs\nmicrophones: none\n');
  const speedMps = () => (existsSync(orders) ? Number(readFileSync(orders, 'utf8').trim().split('\n').at(-1)) : 0);
  const flags = ['--no-tone', '--robot', join(folder, 'robot.yaml'), '--out', out, '--dashboard'];
  const { link, child, output, ended } = await startDashboard(['run', 'binding', ...flags]);
  const viewer = await view(link);
  // A busy computer may pause it too, as it should.
  const setGoing = () => until(() => speedMps() > 0 || (viewer.send({ order: 'resume' }), false));

  await until(() => output.stderr.includes('to start'));
  expect([speedMps(), output.stderr]).toEqual([0, expect.stringContaining('This body has no dead-man')]);
  await setGoing();
  await until(() => viewer.seen.body?.ranges[0]?.metres === 2);
  writeFileSync(blind, '');
  await until(() => output.stderr.includes("The body's ranges stopped coming") && speedMps() === 0);
  rmSync(blind);
  await setGoing();
  child.kill('SIGTERM');
  await ended;
  expect(speedMps()).toBe(0);
  expect(await reentryJson('replay', out)).toMatchObject({ matches: true });
});

describe("the manual's body", () => {
  const script = join(scratch(), 'body.mjs');
  writeFileSync(script, /```js.*\n([^`]*)/.exec(readFileSync(packagePath('docs/extend/bodies.md'), 'utf8'))![1]);

  test('runs as written, and resumes', async () => {
    const out = scratch();
    const flags = ['binding', '--no-tone', '--robot', script];
    expect(await reentryJson('run', ...flags, '--cycles', '250', '--out', out)).toMatchObject({
      cycles: 250,
      completed: true,
    });
    expect(await reentryJson('run', ...flags, '--cycles', '260', '--resume', out)).toMatchObject({ cycles: 260 });
    expect(await reentryJson('replay', out)).toMatchObject({ matches: true });
  });

  test('cannot be served, since it is in lock-step', async () => {
    expect(await reentry('serve', '--robot', script)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('`reentry run`'),
    });
  });
});

const MUJOCO = packagePath('examples/mujoco/body.mjs');

test('without Python, the example says what to install', async () => {
  const { ended } = startReentry(['run', 'binding', '--robot', MUJOCO], {
    env: { ...process.env, PYTHON: '/no/python' },
  });
  expect(await ended).toMatchObject({ code: 1, stderr: expect.stringMatching(/error: .*pip install mujoco/) });
});

describeWithPython('mujoco')('in MuJoCo', () => {
  test('a copy of the example learns the shape that sounds, which a brain trained in silence does not', async () => {
    const folder = scratch();
    for (const name of ['body.mjs', 'robot.py', 'room.xml'])
      copyFileSync(packagePath('examples/mujoco', name), join(folder, name));
    async function run(out: string, ...flags: string[]) {
      const stages = ['--seed', '2', '--train-cycles', '800', '--test-cycles', '800', '--out', join(folder, out)];
      const args = ['run', 'binding', '--robot', join(folder, 'body.mjs'), ...stages, ...flags, '--json'];
      const { stdout, stderr, code } = await startReentry(args, { env: { ...process.env, PYTHON } }, [], true).ended;
      expect([code, stderr]).toEqual([0, expect.not.stringMatching(/warning|error/i)]);
      return JSON.parse(stdout).result;
    }
    const [taught, control] = [await run('taught'), await run('control', '--no-tone')];
    expect(taught.approaches).toBeGreaterThanOrEqual(4);
    expect(taught.tracking).toBeGreaterThan(0.85);
    expect(control.tracking).toBeLessThan(0.7);
    expect(await reentryJson('replay', join(folder, 'taught'))).toMatchObject({ matches: true });
  });
});
