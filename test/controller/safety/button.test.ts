import fc from 'fast-check';
import { Subject } from 'rxjs';
import { HOLD_MS, obeyButton } from '../../../controller/robot/panel.js';
import { Robot } from '../../../controller/robot/robot.js';
import { mayMove } from '../../../controller/robot/state-machine.js';
import type { Board, Reading } from '../../../drivers/devices.js';

const READING_MS = 20;

/** A robot whose board reports nothing but its button, and the battery at `volts.now`. */
function panelled() {
  const readings$ = new Subject<Reading>();
  const nothing = () => undefined;
  const commands = { arm: nothing, heartbeat: nothing, drive: nothing, turnServo: nothing, light: nothing };
  const board: Board = { readings$, ...commands, flush: () => Promise.resolve() };
  let timeMs = 0;
  let dueMs = 0;
  const volts = { now: 7 };
  const clock = { nowMs: () => timeMs, sleepUntil: () => Promise.resolve() };
  const robot = new Robot({ clock, board }, { battery: { minimumVolts: 6, dividerRatio: 1 } });
  robot.connect();
  obeyButton(robot, { pressed: () => robot.order('start'), held: () => robot.order('calibrate') });
  const unfitted = { ringVolts: [], floorVolts: null, conductivityVolts: null, beamVolts: null };

  /** Keeps the contact in one state for each duration in turn, and returns whether the robot was ever free to move. */
  function contact(buttonDown: boolean, ...durationsMs: number[]): boolean {
    let moved = false;
    for (const durationMs of durationsMs) {
      for (dueMs += durationMs; timeMs < dueMs; timeMs += READING_MS) {
        robot.feedWatchdog(1000);
        readings$.next({ timeMs, buttonDown, batteryVolts: volts.now, ...unfitted });
        moved ||= mayMove(robot.status);
      }
      buttonDown = !buttonDown;
    }
    return moved;
  }
  contact(false, 100);
  return { robot, contact, volts };
}

/** Down, up, down and so on, ending with the contact closed. */
const chatter = (longestLiftMs: number) =>
  fc
    .array(fc.tuple(fc.integer({ min: 1, max: longestLiftMs }), fc.integer({ min: READING_MS, max: 1200 })))
    .map((pairs) => pairs.flat());

test.each([
  [200, 'running'],
  [HOLD_MS + 500, 'calibrating'],
])('an idle robot pressed for %d ms waits for the release, and is then %s', async (heldMs, mode) => {
  const { robot, contact } = panelled();
  expect(contact(true, heldMs)).toBe(false);
  contact(false, 100);
  expect(robot.status.mode).toBe(mode);
  await robot.disconnect();
});

test('no chatter turns a stop into a start, and a press after a rest goes on', async () => {
  const property = fc.asyncProperty(fc.integer({ min: READING_MS, max: 4000 }), chatter(380), async (firstMs, rest) => {
    const { robot, contact } = panelled();
    robot.order('start');
    const moved = contact(true, firstMs, ...rest, 1000);
    const movesWhenAsked = contact(true, 100, 300);
    await robot.disconnect();
    expect({ moved, movesWhenAsked }).toEqual({ moved: false, movesWhenAsked: true });
  });
  await fc.assert(property, { examples: [[300, [55, 200]]] });
});

test('a paused robot that is held to end its task never moves, although the contact chatters', async () => {
  await fc.assert(
    fc.asyncProperty(chatter(130), async (lifts) => {
      const { robot, contact } = panelled();
      robot.order('start');
      robot.order('pause');
      const moved = contact(true, 100, ...lifts, 1, HOLD_MS, 1000);
      const { mode } = robot.status;
      await robot.disconnect();
      expect({ moved, mode }).toEqual({ moved: false, mode: 'idle' });
    }),
  );
});

test.each([1, 2])(
  'a spike on the line for %d readings starts neither an idle robot nor a paused one',
  async (count) => {
    const { robot, contact } = panelled();
    expect(contact(true, count * READING_MS, 1000)).toBe(false);
    robot.order('start');
    robot.order('pause');
    expect(contact(true, count * READING_MS, 1000)).toBe(false);
    await robot.disconnect();
  },
);

test('a press that clears a fault does not also go on, although it chatters', async () => {
  const { robot, contact, volts } = panelled();
  robot.order('start');
  volts.now = 5;
  contact(false, 400);
  volts.now = 7;
  contact(false, 400);
  expect(robot.status.mode).toBe('fault');
  expect(contact(true, 200, 250, 200, 1000)).toBe(false);
  expect(robot.status.mode).toBe('paused');
  await robot.disconnect();
});

test('a press whose task ends under it starts no other', async () => {
  const { robot, contact } = panelled();
  robot.order('start');
  robot.order('pause');
  contact(true, 200);
  robot.order('stop');
  expect(contact(true, 200, 1000)).toBe(false);
  await robot.disconnect();
});
