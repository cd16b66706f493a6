/** The robot file's `board`. */
import { z } from 'zod';
import { BOARD_MODELS, OTHER_BOARDS } from './models.js';

export const none = z.literal('none');
export const text = z.string().min(1, 'is empty. Give a value, or leave the key out');

const PIN_ADVICE = 'must be a pin, such as 5 or A3';
const pin = z.union([z.int().nonnegative(), z.string().regex(/^[AaDd]\d{1,2}$/, PIN_ADVICE)], PIN_ADVICE);
const optionalPin = z.union([none, ...pin.options], `${PIN_ADVICE}, or none`).optional();

const INPUT_ADVICE = 'must be an analog input, such as A3, or none';
const analogInput = z.union([none, z.string().regex(/^[Aa]\d{1,2}$/, INPUT_ADVICE)], INPUT_ADVICE);

const motor = z.strictObject({
  pwm: pin.optional().describe('Speed: PWM, ENA or ENB on the driver.'),
  direction: pin.optional().describe('pwm-direction only. High is forward.'),
  in1: pin.optional().describe('l298n and tb6612 only. High is forward.'),
  in2: pin.optional().describe('l298n and tb6612 only. High is backward.'),
  servo: pin.optional().describe('servo only: the signal of a continuous-rotation servo, 1,000 to 2,000 µs.'),
  reversed: z.boolean().optional().describe('This wheel turns backward when it is driven forward.'),
});

export const bursts = z
  .boolean()
  .optional()
  .describe(
    'Move in short bursts, for motors that cannot crawl. A kit does by default, and others move as calibrated.',
  );

const wheels = z.strictObject({
  driver: z
    .enum(['pwm-direction', 'l298n', 'tb6612', 'servo'])
    .default('pwm-direction')
    .describe('The kind of motor driver.'),
  left: motor.prefault({}),
  right: motor.prefault({}),
  standby: optionalPin.describe("A pin held high to wake the driver, such as the TB6612's STBY."),
  bursts: bursts.describe('The same as wheels.bursts.'),
});

const servos = z.strictObject({
  gripper: optionalPin.describe('Shuts the jaws.'),
  pan: optionalPin.describe('Turns the head.'),
  tilt: optionalPin.describe('Tilts the head.'),
  centrePan: z
    .boolean()
    .optional()
    .describe('Turns the head straight ahead on connecting, even for doctor. By default, true with a sonar.'),
});

// Both are needed, but a kit may give either.
const sonar = z.strictObject({
  trigger: pin.optional().describe('Its TRIG pin.'),
  echo: pin.optional().describe('Its ECHO pin.'),
});

export const boardSection = z
  .strictObject({
    port: z
      .union([z.literal('auto'), text])
      .default('auto')
      .describe('The serial port, such as /dev/ttyACM0 or COM3.'),
    model: z
      .enum(BOARD_MODELS, `is not a model that reentry knows. ${OTHER_BOARDS}`)
      .default('mega')
      .describe('Chooses the default pins.'),
    wheels: wheels.prefault({}),
    servos: z.union([none, servos]).prefault({}),
    ring: z
      .union([
        none,
        z.array(analogInput).length(8, 'must list 8 places, from the front anticlockwise. Fill gaps with none'),
      ])
      .optional()
      .describe('Eight IR rangers, 45° apart, from the front anticlockwise. Higher volts mean nearer.'),
    sonar: z.union([none, sonar]).optional().describe('An HC-SR04 that faces forward.'),
    floor: optionalPin.describe(
      'The IR sensor that looks down: an analog input such as A3, or a digital pin (pulled up).',
    ),
    conductivity: analogInput
      .optional()
      .describe("The contacts on the gripper's jaws. Higher volts mean a better conductor."),
    battery: analogInput.optional().describe('The battery, through a divider.'),
    beam: analogInput.optional().describe('The light beam, which is high while a block lies between the jaws.'),
    button: optionalPin.describe('A push button to ground.'),
    led: optionalPin.describe('The status LED.'),
  })
  .prefault({});

export type BoardSection = z.output<typeof boardSection>;
export type MotorPins = Omit<z.output<typeof motor>, 'reversed'>;
