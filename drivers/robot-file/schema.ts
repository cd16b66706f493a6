import { z } from 'zod';

const none = z.literal('none');
const text = z.string().min(1, 'is empty. Give a value, or leave the key out');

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
  servo: pin.optional().describe('servo only: the signal wire.'),
});

const wheels = z.strictObject({
  driver: z.enum(['pwm-direction', 'l298n', 'tb6612', 'servo']).default('pwm-direction'),
  left: motor.prefault({}),
  right: motor.prefault({}),
  standby: optionalPin.describe("A pin held high to wake the driver, such as the TB6612's STBY."),
});

const servos = z.strictObject({ gripper: optionalPin, pan: optionalPin, tilt: optionalPin });

const board = z.strictObject({
  port: z
    .union([z.literal('auto'), text])
    .default('auto')
    .describe('Such as /dev/ttyACM0 or COM3.'),
  model: z.enum(['mega', 'uno']).default('mega').describe('Chooses the default pins.'),
  wheels: wheels.prefault({}),
  servos: z.union([none, servos]).prefault({}),
  ring: z
    .union([
      none,
      z.array(analogInput).length(8, 'must list 8 places, from the front anticlockwise. Fill gaps with none'),
    ])
    .optional()
    .describe('Eight IR rangers, 45° apart, from the front anticlockwise.'),
  floor: analogInput.optional().describe('The IR sensor that looks down.'),
  conductivity: analogInput.optional().describe("Across the gripper's jaws."),
  battery: analogInput.optional().describe('The battery, through a divider.'),
  beam: analogInput.optional().describe('High while a block lies between the jaws.'),
  button: optionalPin.describe('A push button to ground.'),
  led: optionalPin.describe('The status LED.'),
});

const camera = z.strictObject({
  source: z
    .union([z.literal('rpicam'), text])
    .default('/dev/video0')
    .describe('A device, rpicam, a picture, or a video file (looped).'),
  backend: z.enum(['auto', 'opencv', 'ffmpeg', 'rpicam']).default('auto'),
  exposure: z.enum(['calibrated', 'auto']).optional().describe('By default, the fixed one that calibration found.'),
});

const microphones = z.strictObject({
  device: z
    .union([z.literal('default'), text])
    .default('default')
    .describe('An ALSA name, or a sound file (looped).'),
});

const serialConsole = z.strictObject({
  port: z.union([none, text]).default('none').describe('A second serial port, for commands at 115,200 baud.'),
});

const dashboard = z.strictObject({
  host: text.optional().describe('Where `serve` listens. 0.0.0.0 lets the network in. By default, 127.0.0.1.'),
  port: z.int().min(0).max(65535).optional().describe('By default, the first free one from 8484.'),
  token: text.optional().describe('What viewers must show: 12 or more letters, digits or hyphens.'),
});

const battery = z.strictObject({
  minimumVolts: z.union([none, z.number().positive()]).default('none').describe('A run stops below this.'),
  dividerRatio: z.number().min(1).default(3).describe("The battery's volts for each volt at the pin."),
});

export const robotFileSchema = z
  .strictObject({
    version: z.literal(1, 'must be 1. A later version needs a newer reentry').optional(),
    board: board.prefault({}),
    camera: z.union([none, camera]).prefault({}),
    microphones: z.union([none, microphones]).prefault({}),
    console: z.union([none, serialConsole]).prefault({}),
    dashboard: z.union([none, dashboard]).optional(),
    experiment: text.default('binding').describe('What the button starts: a name, then any options.'),
    experiments: z.array(text).default([]).describe('What the console may start besides the built-in experiments.'),
    calibration: text.optional().describe('Where calibration is kept. By default, beside this file.'),
    battery: battery.prefault({}),
  })
  .meta({ title: 'reentry robot file' });

export type BoardSection = z.output<typeof board>;
export type MotorSection = z.output<typeof motor>;

/** The text of robot.schema.json. */
export function editorSchema(): object {
  return z.toJSONSchema(robotFileSchema, { io: 'input', target: 'draft-7' });
}
