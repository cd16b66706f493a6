/** The calibration file: JSON that `calibrate` writes and a person may edit. docs/reference/formats.md describes its keys. */
import { dirname } from 'node:path';
import { z } from 'zod';
import { Fault, InputError } from '../common/errors.js';
import { tryFolder, writeAtomically } from '../common/files.js';
import { fileTrouble } from '../common/trouble.js';
import { readYamlFile } from '../common/yaml/file.js';
import { BURST } from './bursts.js';
import { LONGEST_TIMEOUT_MS, type Calibration } from './calibration.js';
import { STEP_NAMES } from './step-names.js';

const VERSIONS = [1, 2, 3, 4];
const DECIMALS = 4;

const within = (least: number, most: number): z.ZodNumber => z.number().min(least).max(most);
const volts = within(0, 5);
const gain = within(0.01, 100);
const wheel = z.strictObject({ reversed: z.boolean(), deadBand: within(0, 0.9), trim: within(0.05, 1) });
const burst = { left: within(-1, 1), right: within(-1, 1), everyMs: within(BURST.everyMs, 2000).optional() };
const endStops = z.array(within(0, 3.1416)).length(2);

const schema = z.strictObject({
  version: z.number().refine((version) => VERSIONS.includes(version), 'is not 1, 2, 3 or 4, which this reentry reads'),
  measured: z.array(z.enum(STEP_NAMES)),
  wheels: z.strictObject({
    trackM: within(0.02, 2),
    topSpeedMps: within(0.005, 20),
    swapped: z.boolean(),
    left: wheel,
    right: wheel,
    bursts: z
      .strictObject({
        drive: z.strictObject({ ...burst, stepM: within(0.002, 0.2) }),
        spin: z.strictObject({ ...burst, stepRad: within(0.02, 1) }),
      })
      .optional(),
  }),
  camera: z.strictObject({
    flipLeftRight: z.boolean(),
    flipTopBottom: z.boolean(),
    gains: z.array(gain).length(3),
    colourGain: gain,
    vividness: gain.optional(),
    controls: z
      .strictObject({
        shutterMs: within(0, 10_000),
        gain: z.number(),
        kelvin: within(0, 100_000),
        redGain: gain,
        blueGain: gain,
      })
      .partial()
      .optional(),
  }),
  microphones: z.strictObject({ swapped: z.boolean(), leftGain: gain, rightGain: gain, noiseRms: within(0, 1) }),
  ir: z.strictObject({
    obstacleVolts: z.array(volts).length(8),
    boundaryVolts: volts,
    boundaryFalls: z.boolean().optional(),
  }),
  gripper: z.strictObject({ beamVolts: volts, conductiveVolts: volts }),
  servos: z.strictObject({ gripper: endStops, pan: endStops, tilt: endStops }),
  readingsToAgree: z.int().min(2).max(25).optional(),
  timeoutMs: within(0, LONGEST_TIMEOUT_MS).nullable().optional(),
});

export async function loadCalibration(path: string): Promise<Calibration> {
  const { value } = await readYamlFile(path, 'calibration file', schema).catch((error: unknown) => {
    const aboutContent = error instanceof InputError && !error.message.startsWith('Cannot read');
    throw aboutContent ? new InputError(`${error.message}\nCorrect it, or delete it and calibrate again.`) : error;
  });
  const { measured, wheels, camera, microphones, ir, gripper, servos, readingsToAgree, timeoutMs } = value;
  const ends = ([first, second]: number[]): [number, number] => [first, second];
  return {
    measured,
    wheels,
    camera: { ...camera, gains: [camera.gains[0], camera.gains[1], camera.gains[2]] },
    microphones,
    ir,
    gripper,
    servos: { gripper: ends(servos.gripper), pan: ends(servos.pan), tilt: ends(servos.tilt) },
    ...(readingsToAgree && { readingsToAgree }),
    ...(timeoutMs !== undefined && { timeoutMs }),
  };
}

/** For what opens only the camera, and can do without. Undefined if the file is missing or damaged. */
export function storedCamera(path: string): Promise<Calibration['camera'] | undefined> {
  return loadCalibration(path).then(
    ({ camera }) => camera,
    () => undefined,
  );
}

/** Refuses a path that cannot be written. Call it before measuring, so that ten minutes' work is not lost. */
export async function prepareToSave(path: string): Promise<void> {
  try {
    await tryFolder(dirname(path));
  } catch (error) {
    throw new Fault(`Cannot write the calibration file ${path}: ${fileTrouble(error)}.`);
  }
}

/** The lowest version of the format that can hold this calibration, so that older releases can open it too. */
function versionOf({ wheels, ir, camera, timeoutMs }: Calibration): number {
  if (wheels.bursts?.drive.everyMs ?? wheels.bursts?.spin.everyMs) return 4;
  if (timeoutMs !== undefined) return 3;
  return wheels.bursts || ir.boundaryFalls || camera.vividness ? 2 : 1;
}

/** Returns it as the next start will read it. */
export async function saveCalibration(path: string, calibration: Calibration): Promise<Calibration> {
  const round = (_key: string, value: unknown): unknown =>
    typeof value === 'number' ? Number(value.toFixed(DECIMALS)) : value;
  const text = JSON.stringify({ version: versionOf(calibration), ...calibration }, round, 2);
  const misfit = schema.safeParse(JSON.parse(text)).error?.issues.at(0);
  if (misfit) throw new Fault(`The result for ${misfit.path.join('.')} is out of range, and was not saved. Try again.`);
  await writeAtomically(path, `${text}\n`);
  return loadCalibration(path);
}
