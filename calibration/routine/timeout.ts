/** Whether the robot stops by itself when commands end, which is all that stops it if the link is lost. */
import { dutiesFor, LONGEST_TIMEOUT_MS, RANGE_OBSTACLE_M } from '../calibration.js';
import { keepUp, Refusal, type Command, type Step, type RobotUnderTest } from './step.js';

const INSTRUCTION =
  'Clear 50 cm before the robot, and stay by its power switch. It will MOVE: slowly ahead, for up to 25 cm.';
const SPEED_MPS = 0.05;
const WATCH_MS = 2500;
/** Far above the noise of wheel encoders, and 60 ms of the way at this speed. */
const STEP_M = 0.003;
const RUN_UP = { lengthM: 0.03, patienceMs: 4000 };
/** The last movement may have been short of a step, and is missed for this long at most. */
const MISSED_MS = 100;
/** A controller that is held up for longer sends a stop of its own, which would pass for a time-out. */
const STALL_MS = 280;

export const TIMEOUT: Step = {
  async measure(robot, before) {
    await robot.ask(INSTRUCTION);
    const ahead = (forwardMps = SPEED_MPS): Command => ({ duties: dutiesFor({ forwardMps, turnRadPerS: 0 }, before) });
    await runUp(robot, ahead());
    // Only a changed command is sure to go out at once, and so to have a known time.
    const afterMs = await coast(robot, ahead(0.99 * SPEED_MPS));
    // A robot that had only run into something would not move again.
    if (afterMs <= LONGEST_TIMEOUT_MS) await runUp(robot, ahead());
    await keepUp(robot, 500);
    if (afterMs <= LONGEST_TIMEOUT_MS)
      return { changes: { timeoutMs: afterMs }, summary: `it stands still ${afterMs} ms after its last command` };
    const summary = `NONE: it still moved ${afterMs} ms after its last command, and ${LONGEST_TIMEOUT_MS} is the most that counts. See docs/robots/ros.md#the-time-out`;
    return { changes: { timeoutMs: null }, summary };
  },
};

async function look(robot: RobotUnderTest, command: Command): Promise<{ timeMs: number; xM: number; yM: number }> {
  const { timeMs, reading, odometry } = await robot.next(command);
  if ((reading.rangesM?.[0] ?? Infinity) < RANGE_OBSTACLE_M)
    throw new Refusal('Something is in the way. Clear 50 cm before the robot.');
  if (!odometry) throw new Refusal('No odometry came. Run `reentry doctor`.');
  return { timeMs, ...odometry };
}

async function runUp(robot: RobotUnderTest, ahead: Command): Promise<void> {
  const start = await look(robot, ahead);
  for (let now = start; Math.hypot(now.xM - start.xM, now.yM - start.yM) < RUN_UP.lengthM;) {
    if (now.timeMs - start.timeMs > RUN_UP.patienceMs) {
      throw new Refusal(
        'By its odometry, the robot did not move. Take it off its dock, switch its motors on, and check that nothing else commands it.',
      );
    }
    now = await look(robot, ahead);
  }
}

/** Sends nothing after `last`, and gives the time until the last movement. */
async function coast(robot: RobotUnderTest, last: Command): Promise<number> {
  const start = await look(robot, { ...last, forMs: 0 });
  let moved = start;
  let stalledMs = Infinity;
  for (let now = start; now.timeMs - start.timeMs < WATCH_MS;) {
    const beforeMs = now.timeMs;
    now = await look(robot, { silent: true, forMs: 40 });
    if (now.timeMs - beforeMs > STALL_MS) stalledMs = Math.min(stalledMs, beforeMs);
    if (Math.hypot(now.xM - moved.xM, now.yM - moved.yM) >= STEP_M) moved = now;
  }
  const afterMs = Math.round(moved.timeMs - start.timeMs + MISSED_MS);
  if (afterMs <= LONGEST_TIMEOUT_MS && stalledMs < start.timeMs + afterMs)
    throw new Refusal('This computer was too busy to tell what stopped the robot. Close other programs.');
  return afterMs;
}
