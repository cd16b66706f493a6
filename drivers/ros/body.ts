/** A ROS robot from a robot file. */
import { InputError } from '../../common/errors.js';
import type { BodyContext, OpenedBody } from '../devices.js';
import { OwnBody } from '../own/own-body.js';
import { openSenses, type SenseSettings } from '../senses.js';
import { RosBody } from './ros-body.js';
import type { RosSettings } from './section.js';

export const DRIVES_ON = 'If the link is lost, this robot may drive on, and nothing here can stop it.';

/** Why a robot with no measured time-out is not driven. `timeoutMs` is null if calibration found none. */
export function refusalFor(timeoutMs: null | undefined): string {
  const mend =
    timeoutMs === null
      ? 'Calibration found that it has no time-out. Give it one (docs/robots/ros.md#the-time-out), and run `reentry calibrate timeout` again.'
      : 'Its time-out has not been measured. Run `reentry calibrate timeout` with this robot file.';
  return `${DRIVES_ON} ${mend} Or accept the risk, with \`driveWithoutTimeout: true\` under \`ros\`.`;
}

export function openBody(file: SenseSettings & { ros?: RosSettings }, context: BodyContext): OpenedBody {
  const { ros } = file;
  const { timeoutMs, needsNoTimeout, warn } = context;
  if (!ros) throw new Error('A ROS body was opened from a robot file with no `ros`.');
  if (typeof timeoutMs !== 'number' && !needsNoTimeout) {
    if (!ros.driveWithoutTimeout) throw new InputError(refusalFor(timeoutMs));
    warn(`${DRIVES_ON} Stay by its power switch.`);
  }
  const robot = new RosBody(ros, context.notify);
  const body = new OwnBody(robot, 'In the ROS driver');
  body.notify = context.notify;
  body.stopOwed = () => robot.mayBeMoving;
  return Object.assign(body, openSenses(file, context)).opened;
}
