import { riggedRobot } from '../../test/rig/rigged-robot.js';
import { commonMishaps, ENDLESS_CYCLES, outage, type Subject } from './subject.js';

/** The full robot on the emulated Mega, with a video through ffmpeg and hiss through arecord. */
export async function binding(): Promise<Subject> {
  const robot = await riggedRobot();
  return {
    robot,
    words: ['binding', '--train-cycles', ENDLESS_CYCLES],
    mishaps: {
      'camera unplugged': outage(robot, 'camera'),
      'microphones unplugged': outage(robot, 'microphones'),
      'camera frozen': (pid) => robot.freeze('camera', pid),
      'microphones frozen': (pid) => robot.freeze('microphones', pid),
      ...commonMishaps(robot.rig),
    },
  };
}
