import { z } from 'zod';
import { nearest } from '../../common/yaml/shapes.js';
import { bursts, none, text } from '../board/section.js';
import { BODY_SECTIONS } from '../bodies.js';
import { KIT_NAMES } from '../kits/kits.js';

function unknownKit({ input }: { input: unknown }): string {
  const meant = typeof input === 'string' && nearest(input, KIT_NAMES);
  return (
    `must be ${KIT_NAMES.join(' or ')}.${meant ? ` Did you mean ${meant}?` : ''} For another car, leave \`kit\` out. ` +
    'If it has a Mega, an Uno or a Nano, give its pins under `board`: see docs/robots/arduino.md. ' +
    'If its motors hang on a Pi, see docs/robots/pi-car.md'
  );
}

const camera = z.strictObject({
  source: z
    .union([z.literal('rpicam'), text])
    .default('/dev/video0')
    .describe('A device or its number, rpicam, an http or rtsp address, a picture, or a video file (looped).'),
  backend: z
    .enum(['auto', 'opencv', 'ffmpeg', 'rpicam'])
    .default('auto')
    .describe('The program that reads the camera.'),
  exposure: z
    .enum(['calibrated', 'auto'])
    .optional()
    .describe('By default, the fixed exposure that calibration found.'),
});

const microphones = z.strictObject({
  device: z
    .union([z.literal('default'), text])
    .default('default')
    .describe('An ALSA name, or a sound file (looped). Inside { }, quote a name with a comma.'),
});

const serialConsole = z.strictObject({
  port: z.union([none, text]).default('none').describe('A second serial port, for commands at 115,200 baud.'),
});

const dashboard = z.strictObject({
  host: text.optional().describe('Where `serve` listens. 0.0.0.0 lets the network in. By default, 127.0.0.1.'),
  port: z.int().min(0).max(65535).optional().describe('By default, the first free one from 8484.'),
  token: text.optional().describe("The viewers' password: 12 or more letters, digits or hyphens."),
});

const battery = z.strictObject({
  minimumVolts: z.union([none, z.number().positive()]).default('none').describe('A run stops below this.'),
  dividerRatio: z.number().min(1).default(3).describe("The battery's volts for each volt at the pin."),
});

export const robotFileSchema = z
  .strictObject({
    version: z
      .literal(1, 'must be 1. A later version needs a newer reentry')
      .optional()
      .describe("The format's version, which is 1."),
    kit: z
      .enum(KIT_NAMES, { error: unknownKit })
      .optional()
      .describe("A robot that is sold whole. Any other key overrides the kit's."),
    ...BODY_SECTIONS,
    wheels: z
      .strictObject({ bursts })
      .optional()
      .describe('For a board, or a body that takes duties. Pins go under board.wheels.'),
    camera: z.union([none, camera]).prefault({}),
    microphones: z.union([none, microphones]).prefault({}),
    console: z.union([none, serialConsole]).prefault({}),
    dashboard: z.union([none, dashboard]).optional(),
    experiment: text.default('binding').describe('What the button starts: a name, then any options.'),
    experiments: z
      .array(text)
      .default([])
      .describe('Your own scripts and brain tables, which the console and the dashboard may then start.'),
    calibration: text
      .optional()
      .describe('Where calibration is kept. By default, NAME.calibration.json beside NAME.yaml.'),
    battery: battery.prefault({}),
  })
  .meta({ title: 'reentry robot file' });

/** The text of robot.schema.json. */
export function editorSchema(): object {
  return z.toJSONSchema(robotFileSchema, { io: 'input', target: 'draft-7' });
}
