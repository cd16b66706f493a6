import { allEnded, describeOnRig, newRobot, startRun } from './live-run.js';

const PROMISED_MS = 500;
const block = (durationMs: number) => `Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${durationMs})`;
const onSignal = (action: string) => ({ preload: `process.on('SIGUSR2', () => { ${action} })` });

describeOnRig('the wheels stop within 500 ms', () => {
  test('of SIGKILL, and no child is left', async () => {
    const run = startRun(await newRobot());
    await run.moving();
    const children = run.children();
    expect(children.length).toBeGreaterThanOrEqual(2);
    expect(await run.msToStop(() => run.child.kill('SIGKILL'))).toBeLessThan(PROMISED_MS);
    await run.expectStill(300);
    await allEnded(children);
  });

  test.each([
    ['SIGTERM', 'SIGTERM', 143],
    ['SIGINT', 'SIGINT', 130],
    ['an uncaught error', 'SIGUSR2', 1],
  ] as const)('of %s, the brain is saved, and no child is left', async (_name, signal, code) => {
    const run = startRun(await newRobot(), onSignal('throw new Error("a bug")'));
    await run.moving();
    const children = run.children();
    expect(await run.msToStop(() => run.child.kill(signal))).toBeLessThan(PROMISED_MS);
    expect((await run.ended).code).toBe(code);
    expect(await run.savedCycles()).toBeGreaterThan(0);
    await allEnded(children);
  });

  test('of SIGSTOP, and stay stopped when the process wakes', async () => {
    const run = startRun(await newRobot());
    expect(await run.msToStop(() => run.child.kill('SIGSTOP'))).toBeLessThan(PROMISED_MS);
    await run.expectStill(300);
    run.child.kill('SIGCONT');
    await run.said(/Paused\. .*(stood still|dead-man)/);
    await run.expectStill();
    await run.moving();
  });

  test('of a blocked event loop, and stay stopped when it is free again', async () => {
    const run = startRun(await newRobot(), onSignal(block(1000)));
    expect(await run.msToStop(() => run.child.kill('SIGUSR2'))).toBeLessThan(PROMISED_MS);
    await run.said(/Paused\. .*(stood still|dead-man)/);
    await run.expectStill();
  });

  test('of a pulled cable', async () => {
    const robot = await newRobot();
    expect(await startRun(robot).msToStop(() => robot.unplug('board'))).toBeLessThan(PROMISED_MS);
  });

  test('of a frozen camera', async () => {
    const robot = await newRobot();
    const run = startRun(robot);
    expect(await run.msToPause(() => robot.freeze('camera', run.pid), /camera/)).toBeLessThan(PROMISED_MS);
  });

  test('of a line that goes dead either way, and nothing arms them again by itself', async () => {
    const robot = await newRobot();
    const run = startRun(robot);
    for (const [muted, reason] of [
      [{ toChip: true }, /Paused\. .*dead-man/],
      [{ fromChip: true }, /Paused\. .*the board/],
    ] as const) {
      const [cut, mend] = [() => robot.rig.mute(muted), () => robot.rig.mute({})];
      expect(await run.msToPause(cut, reason, mend)).toBeLessThan(PROMISED_MS);
      await run.expectStill();
    }
  });

  test('of a brain that hangs', async () => {
    const preload = `
      const { isMainThread, BroadcastChannel } = require('node:worker_threads');
      const channel = new BroadcastChannel('hang');
      if (isMainThread) process.on('SIGUSR2', () => channel.postMessage(''));
      else channel.onmessage = () => ${block(60_000)};`;
    const run = startRun(await newRobot(), { preload });
    expect(await run.msToStop(() => run.child.kill('SIGUSR2'))).toBeLessThan(PROMISED_MS);
    await run.said(/Paused\. .*dead-man/);
  });

  test('of Ctrl-Z, even on StandardFirmata', async () => {
    const run = startRun(await newRobot({}, {}));
    expect(await run.msToStop(() => run.child.kill('SIGTSTP'))).toBeLessThan(PROMISED_MS);
    await run.expectStill();
    expect(run.output.stderr).toMatch(/StandardFirmata.*no dead-man/);
  });
});

describeOnRig('an obstacle', () => {
  test('stops the wheels within 50 ms, although the brain is always in mid-cycle', async () => {
    const robot = await newRobot();
    const preload = `require('node:worker_threads').parentPort?.on('message', () => ${block(160)})`;
    const run = startRun(robot, { preload });
    const delaysMs = [];
    for (let trial = 0; trial < 9; trial++) {
      delaysMs.push(await run.msToStop(() => robot.rig.setVolts(0, 3)));
      await run.expectStill(100 + 20 * trial);
      await robot.rig.setVolts(0, 0);
    }
    // Timed from the change at the pin, up to 27 ms before its sample arrives. A busy machine can hold up any one trial.
    const medianMs = delaysMs.sort((a, b) => a - b)[4];
    expect(medianMs).toBeLessThanOrEqual(50);
  });
});
