import type { Subscription } from 'rxjs';
import { wordsFor } from '../common/trouble.js';
import { obeyButton, showMode } from '../controller/robot/panel.js';
import { BUTTON_PRESSED, type Robot } from '../controller/robot/robot.js';
import type { Mode } from '../controller/robot/state-machine.js';
import { wordsIn } from './request.js';
import type { Service } from './service.js';

/** For this long the LED shows that a task failed or could not start, since the robot may have nothing else to say so. */
const COMPLAINT_MS = 3000;
/** A press this soon after driving by hand was meant to stop the robot, and must not start it. */
const AFTER_DRIVING_MS = 2000;

/** Puts a service behind a robot's button and LED. A short press starts `experiment`: a name, then any options. */
export function attachPanel(service: Service, robot: Robot, experiment: string): Subscription {
  const { clock } = robot.body;
  const [name, ...words] = wordsIn(experiment);
  /** What the button has asked for, while that is being prepared. */
  let starting: Mode | undefined;
  let failedMs = -Infinity;
  let drivenMs = -Infinity;

  const complain = (error: unknown): void => service.events$.next({ kind: 'failed', text: wordsFor(error) });
  const busy = (): boolean => starting !== undefined || service.status().state !== 'idle';
  const justDriven = (): boolean => clock.nowMs() - drivenMs < AFTER_DRIVING_MS;
  function begin(task: Mode, start: () => Promise<unknown>): void {
    if (justDriven()) return;
    starting = task;
    void start()
      .catch(complain)
      .finally(() => (starting = undefined));
  }
  function shownMode(): Mode {
    const { state } = service.status();
    if (state !== 'idle') return state;
    return starting ?? (clock.nowMs() - failedMs < COMPLAINT_MS ? 'fault' : 'idle');
  }

  const panel = obeyButton(robot, {
    pressed() {
      if (busy()) service.pause(BUTTON_PRESSED).catch(() => undefined);
      else begin('running', () => service.start(name, words));
    },
    held() {
      if (busy()) void service.stop();
      else begin('calibrating', () => service.calibrate());
    },
  });
  panel.add(
    robot.board.samples$.subscribe(({ buttonDown }) => {
      if (robot.status.task === 'driving' || (buttonDown && justDriven())) drivenMs = clock.nowMs();
    }),
  );
  panel.add(showMode(robot, shownMode));
  panel.add(service.events$.subscribe(({ kind }) => kind === 'failed' && (failedMs = clock.nowMs())));
  return panel;
}
