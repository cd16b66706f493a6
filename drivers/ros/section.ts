/** The robot file's `ros`. */
import { z } from 'zod';
import { none, text } from '../board/section.js';

const NAME_ADVICE = 'must be a ROS name, such as /robot1/scan: letters, digits, _ and /';
const name = text.regex(/^\/?[A-Za-z_]\w*(\/\w+)*\/?$/, NAME_ADVICE);
const sensor = z.union([none, name], `${NAME_ADVICE}, or none`).optional();
const sideM = z.number().min(0.3).max(100);

export const rosSection = z
  .strictObject({
    url: text.describe(
      "Required: rosbridge's address, such as ws://turtlebot.local:9090. A name and password in it go as HTTP Basic.",
    ),
    namespace: name.optional().describe('What the usual names, and those with no leading /, lie under.'),
    drive: name.optional().describe('The Twist or TwistStamped topic. By default, /cmd_vel.'),
    camera: sensor.describe("An Image or CompressedImage topic. By default, a TurtleBot's."),
    ranges: sensor.describe('A LaserScan or Range topic. By default, /scan. With none, nothing sees obstacles.'),
    odometry: sensor.describe(
      'An Odometry topic. By default, /odom. With none, there is no boundary and no measured time-out.',
    ),
    ranger: z
      .strictObject({
        yawDeg: z
          .number()
          .min(-360)
          .max(360)
          .optional()
          .describe('How far it is turned to the left. By default 0, or 90 on a TurtleBot 4.'),
        edgeM: z
          .number()
          .min(0)
          .max(2)
          .optional()
          .describe("From it to the body's edge. By default 0.14, or 0.21 on a TurtleBot 4, or 0 for a Range."),
        zeroIsClear: z
          .boolean()
          .optional()
          .describe('Takes a beam of 0 for open space, though it may be a thing too near to measure.'),
      })
      .optional()
      .describe('How the scanner or ranger is mounted.'),
    boundary: z
      .strictObject({ lengthM: sideM.describe('By default, 2.286.'), widthM: sideM.describe('By default, 1.676.') })
      .optional()
      .describe('The area that odometry keeps the robot in. Give both sides, or neither.'),
    driveWithoutTimeout: z
      .boolean()
      .optional()
      .describe('Your consent to move a robot that will drive on if the link is lost.'),
  })
  .optional()
  .describe('A ROS robot, through rosbridge, in place of the board.');

export type RosSettings = NonNullable<z.output<typeof rosSection>>;
