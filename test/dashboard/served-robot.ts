import { setTimeout } from 'node:timers/promises';
import { Subject } from 'rxjs';
import { Robot, type RobotSettings } from '../../controller/robot/robot.js';
import { attachDashboard } from '../../dashboard/controls/service-controls.js';
import type { DashboardChoice } from '../../dashboard/options.js';
import type { Board, Frame, Part, Reading } from '../../drivers/devices.js';
import { CATALOG } from '../../experiments/catalog.js';
import { realBodyProvider, simulatedBodyProvider, type BodyProvider } from '../../service/body-provider.js';
import { describeEvent } from '../../service/events.js';
import { Service } from '../../service/service.js';
import { scratch } from '../support/cli.js';
import { printedBy } from './speaking-service.js';

const READING_MS = 20;
const NO_GRIPPER: Part[] = ['gripper servo', 'gripper beam', 'conductivity sensor'];
/** Red on its left half, so that a mirror shows. */
const PICTURE = {
  width: 80,
  height: 60,
  rgb: Uint8Array.from({ length: 80 * 60 * 3 }, (_, i) => (i % 3 === 0 && i % 240 < 120 ? 200 : 90)),
};

const cleanUps: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

async function serve(provider: BodyProvider, folder: string, choice: DashboardChoice) {
  const service = new Service(provider, CATALOG, folder);
  const events: string[] = [];
  service.events$.subscribe((event) => events.push(describeEvent(event)));
  let shutDown = () => Promise.resolve();
  const printed = await printedBy(async () => {
    const attached = await attachDashboard(service, { port: 0, ...choice });
    shutDown = () => service.close().then(() => attached.unsubscribe());
  });
  cleanUps.push(shutDown);
  return { service, events, folder, shutDown, link: new URL(/Dashboard: (\S+)/.exec(printed)![1]) };
}

export const servedSimulator = (folder = scratch(), choice: DashboardChoice = {}) =>
  serve(simulatedBodyProvider(folder), folder, choice);

/** A service in this process, on a robot with a sonar and no gripper or ears. Its time passes only in `pass` and in a run. */
export async function servedRobot({
  blind = false,
  folder = scratch(),
  ...settings
}: RobotSettings & { blind?: boolean; folder?: string } = {}) {
  const [readings$, frames$] = [new Subject<Reading>(), new Subject<Frame>()];
  const felt = {
    ringVolts: [0],
    sonar: 1,
    floorVolts: null,
    conductivityVolts: null,
    beamVolts: null,
    batteryVolts: 7,
    buttonDown: false,
  };
  const wheels = { turning: false, everTurned: false };
  const nothing = () => undefined;
  const board: Board = {
    ...{ readings$, arm: nothing, heartbeat: nothing, turnServo: nothing, light: nothing },
    drive({ left, right }) {
      wheels.turning = left !== 0 || right !== 0;
      wheels.everTurned ||= wheels.turning;
    },
    flush: () => Promise.resolve(),
  };
  let timeMs = 0;
  function pass(durationMs: number, change: Partial<Reading> = {}) {
    Object.assign(felt, change);
    for (const endMs = timeMs + durationMs; timeMs < endMs;) {
      timeMs += READING_MS;
      frames$.next({ ...PICTURE, timeMs });
      readings$.next({ ...felt, timeMs });
    }
  }
  const clock = { nowMs: () => timeMs, sleepUntil: (dueMs: number) => setTimeout(30).then(() => pass(dueMs - timeMs)) };
  const body = { clock, board, camera: blind ? undefined : { frames$ } };
  const robot = new Robot(body, { unfitted: NO_GRIPPER, battery: { minimumVolts: 6, dividerRatio: 1 }, ...settings });
  robot.connect();
  cleanUps.push(() => robot.disconnect());
  pass(500);
  return { robot, wheels, pass, ...(await serve(realBodyProvider(robot, `${folder}/calibration.json`), folder, {})) };
}
