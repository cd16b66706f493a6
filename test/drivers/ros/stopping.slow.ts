/** Each way in which a ROS robot stops (docs/robots/ros.md) that test/controller/safety/every-body.slow.ts does not have. */
import { turtleBot } from '../../controller/safety/bodies.js';
import { startDriving } from '../../controller/safety/stepped-run.js';
import { useSteppedTime } from '../../support/stepped-time.js';
import { isGuard, isMove, type TurtleBot } from './turtlebot.js';

const PROMISED_MS = 500;

const time = useSteppedTime();
const signalGuard = (signal: NodeJS.Signals) => process.kill(time.living.find(isGuard)!, signal);

async function driving(model: 3 | 4 = 3) {
  const body = await turtleBot(model);
  const run = await startDriving(time, body);

  /** The run has its robot back, and waits to be told to go on. */
  async function expectStillUntilTold() {
    await run.said(/came back/);
    await run.expectStill();
    await run.goOn();
  }
  return { robot: body.robot, run, expectStillUntilTold };
}

test.each<[string, number, (robot: TurtleBot) => unknown, RegExp]>([
  ['a killed guard', PROMISED_MS, () => signalGuard('SIGKILL'), /Paused\. The guard.* has ended/],
  ['a frozen guard', PROMISED_MS, () => signalGuard('SIGSTOP'), /Paused\. The guard.* does not answer/],
  ["a stall of the guard's connection", 800, ({ bridge }) => bridge.stall('guard'), /Paused\. The guard.* not answer/],
])('%s stops it within %d ms, and a new guard then covers a kill', async (_name, limitMs, cause, words) => {
  const { robot, run, expectStillUntilTold } = await driving();
  await run.expectStop(limitMs, () => cause(robot));
  await run.said(words);
  await expectStillUntilTold();
  await run.expectStop(PROMISED_MS, () => run.child.kill('SIGKILL'));
});

test.each<[string, (robot: TurtleBot) => unknown, RegExp]>([
  ['a frozen camera', (robot) => (robot.frozen = true), /\/camera\/image_raw is listed, but nothing new comes/],
  ['a scan that is sent again', (robot) => (robot.frozenScan = 'same stamp'), /ranges stopped coming/],
  ['silent odometry', (robot) => robot.silent.add('/odom'), /odometry stopped coming/],
])('%s stops it within 500 ms, and is named', async (_name, cause, words) => {
  const { robot, run } = await driving();
  await run.expectStop(PROMISED_MS, () => cause(robot));
  await run.said(words);
  expect(robot.moving).toBe(false);
});

test("when only the controller's connection stalls, the guard stops it, and no stale move outlasts the stall", async () => {
  const { robot, run, expectStillUntilTold } = await driving();
  await run.expectStop(PROMISED_MS, () => robot.bridge.stall('controller'));
  expect(robot.commands.at(-1)!.fromGuard).toBe(true);
  const before = robot.commands.length;
  robot.bridge.mend();
  await run.expectStill();
  expect(robot.commands.slice(before).filter(isMove).length).toBeLessThanOrEqual(1);
  await expectStillUntilTold();
});

test.each([
  [3, 'drives on until the link is back'],
  [4, 'stops by its time-out'],
] as const)('with the link cut, a TurtleBot %d %s, and then stays still', async (model) => {
  const { robot, run, expectStillUntilTold } = await driving(model);
  robot.bridge.cut();
  await time.pass(PROMISED_MS + 20);
  expect([run.output.stderr, robot.moving]).toEqual([expect.stringContaining('Paused.'), model === 3]);
  await time.pass(3500);
  robot.bridge.mend();
  await run.expectStill();
  await expectStillUntilTold();
});

test('a bridge that comes back before its rosapi is sent the stop that was owed', async () => {
  const { robot, run, expectStillUntilTold } = await driving();
  await robot.bridge.stop();
  await run.said(/Cannot reach rosbridge.*may still be moving/);
  expect(robot.moving).toBe(true);
  robot.bridge.hasRosapi = false;
  await robot.bridge.start();
  await run.until(() => !robot.moving, PROMISED_MS);
  await run.said(/rosapi does not answer/);
  robot.bridge.hasRosapi = true;
  await expectStillUntilTold();
  expect(robot.bridge.errors).toEqual([]);
});

test.each<[string, (robot: TurtleBot) => unknown]>([
  ['the link is cut', ({ bridge }) => bridge.cut()],
  ['the bridge is away', ({ bridge }) => bridge.stop()],
])('Ctrl-C while %s saves the brain, and ends by saying that the stop never arrived', async (_name, cause) => {
  const { robot, run } = await driving();
  await cause(robot);
  await run.said(/Paused\./);
  run.child.kill('SIGINT');
  const { code, stderr } = await run.ended();
  expect([code, robot.moving]).toEqual([1, true]);
  expect(stderr).toMatch(/error: .*The last stop never reached the robot.*switch it off\.\n$/);
  expect(await run.savedCycles()).toBeGreaterThan(0);
});
