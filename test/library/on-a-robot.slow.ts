import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../common/files.js';
import { describeOnRig, newRobot, startRun } from '../controller/safety/live-run.js';
import { reentryJson } from '../support/cli.js';

describeOnRig('on the rigged robot', () => {
  test('a sensor of its own steers the robot, stops it within 500 ms when lost, and may come back', async () => {
    const robot = await newRobot({ camera: 'none', microphones: 'none' });
    const [x, y] = ['x', 'y'].map((axis) => join(robot.folder, `in_magn_${axis}_raw`));
    writeFileSync(x, '0\n');
    writeFileSync(y, '400\n'); // north is to the left
    robot.env.COMPASS = robot.folder;
    const experiment = packagePath('examples/compass.cjs');
    const run = startRun(robot, { experiment });
    expect(await run.msToStop(() => rmSync(x))).toBeLessThan(500);
    await run.said(/Cannot read the compass: ENOENT/);
    await run.expectStill(300);
    writeFileSync(x, '0\n');
    await run.said(/The compass came back/);
    await run.moving();
    run.child.kill('SIGTERM');
    const { result } = JSON.parse((await run.ended).stdout);
    expect(result.steering).toBeGreaterThan(0.1);
    expect(result.facingNorth).toBeNull();
    expect(await reentryJson('replay', join(robot.folder, 'run'), '--experiment', experiment)).toMatchObject({
      matches: true,
    });
  });

  test("a table's brain is built in the brain's thread", async () => {
    const run = startRun(await newRobot(), {
      experiment: join(__dirname, '../fixtures/brain-table-v1.yaml'),
      cycles: 5,
    });
    expect(await run.finish()).toMatchObject({ code: 0 });
    expect(JSON.parse(run.output.stdout)).toMatchObject({ cycles: 5, brain: { areas: 27 } });
  });
});
