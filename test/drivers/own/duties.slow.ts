/** The real commands, on a body that takes duties and has flaws which reentry is not told of. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { examineRobot } from '../../../calibration/doctor/examine.js';
import { packagePath } from '../../../common/files.js';
import { loadRobotFile } from '../../../drivers/robot-file/robot-file.js';
import { reentry, reentryJson, scratch } from '../../support/cli.js';

/** Our simulator before the calibration card. It leaves its place in a file as it closes. */
const script = (seed: number, skids: boolean) => `
const ours = (path) => require(${JSON.stringify(packagePath('dist'))} + path);
ours('/common/node-host.js');
const { calibrationArena, standCard } = ours('/controller/calibration/simulated-operator.js');
const { NOMINAL, SimulatedBody } = ours('/simulator/simulated-body.js');
const world = calibrationArena('${skids ? 'kit' : 'full'}', ${seed});
standCard(world, ${skids ? 0.59 : 0.5}, 0);
const flaws = ours('/simulator/flaws.js').drawFlaws(${seed});
const body = new SimulatedBody(world, ${seed}, { ...NOMINAL, flaws: { ...flaws, kit: undefined } });
const { board, camera, clock } = body;
let lookedMs = 0;
board.readings$.subscribe();
module.exports = {
  gives: ['frame'],
  open: (inputs) => camera.frames$.subscribe(inputs.frame),
  setDuties: (duties) => (board.heartbeat(), board.drive(duties)),
  step({ look }) {
    body.tick();
    if (!look) return;
    body.capture(clock.nowMs() - lookedMs);
    lookedMs = clock.nowMs();
  },
  close: () => require('node:fs').writeFileSync(__dirname + '/pose', JSON.stringify(world.state.pose)),
};`;

/** Its sides are swapped, and one motor is reversed. */
const SEED = 5;

const AHEAD = `module.exports = {
  name: 'ahead',
  cycles: 80,
  brain: { engine: 'rate', areas: { Eye: { sees: 'red' } } },
  act: () => ({ forwardMps: 0.05, turnRadPerS: 0 }),
};`;

test.each([
  ['motors that crawl', false],
  ['motors that need bursts', true],
])('a car with %s is calibrated, and then drives as it is told', async (_name, skids) => {
  const folder = scratch();
  const put = (name: string, text: string) => (writeFileSync(join(folder, name), text), join(folder, name));
  put('car.cjs', script(SEED, skids));
  const robot = [
    '--robot',
    put('robot.yaml', `body: car.cjs\nmicrophones: none\n${skids ? 'wheels: { bursts: true }' : ''}`),
  ];
  const calibrationCheck = async () => (await examineRobot(await loadRobotFile(robot[1]), robot[1])).at(-1);
  /** How far it ends from where 8 s at 5 cm/s should take it. */
  async function missM(warning: RegExp) {
    const { code, stderr } = await reentry('run', put('ahead.cjs', AHEAD), ...robot, '--no-record');
    expect([code, stderr]).toEqual([0, expect.stringMatching(warning)]);
    const { xM, yM } = JSON.parse(readFileSync(join(folder, 'pose'), 'utf8'));
    return Math.hypot(xM - 0.4, yM);
  }

  expect(await missM(/not calibrated/)).toBeGreaterThan(0.3);
  expect(await calibrationCheck()).toMatchObject({
    name: 'calibration',
    fix: expect.stringMatching(/^reentry calibrate/),
  });
  const { steps, calibration } = await reentryJson('calibrate', ...robot);
  expect(steps).toMatchObject([
    { step: 'camera', outcome: 'measured' },
    { step: 'wheels', outcome: 'measured' },
    { step: 'microphones', outcome: 'skipped' },
  ]);
  expect('bursts' in calibration.wheels).toBe(skids);
  expect(await calibrationCheck()).toMatchObject({ name: 'calibration', status: 'ok' });
  expect(await missM(/^(?!.*warning)/s)).toBeLessThan(0.1);
});
