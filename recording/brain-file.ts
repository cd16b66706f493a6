/** brain.bin. docs/extend/formats.md describes the layout. */
import { createHash } from 'node:crypto';
import type { Calibration } from '../calibration/calibration.js';
import { InputError } from '../common/errors.js';
import { readUserFile } from '../common/files.js';
import type { Options } from '../experiments/options.js';
import type { Arrays, BrainArrays } from '../controller/run/brain-runner.js';

const MAGIC = Buffer.from('REENTRYB');
const VERSION = 2;
const PREAMBLE_BYTES = MAGIC.length + 8;
const CHECKSUM_BYTES = 32;
const LARGEST_MEGABYTES = 1000;

/** How a simulated body departs from a flawless, uncalibrated one. */
export interface BodyPlan {
  /** The seed that its flaws are drawn from. */
  readonly flaws?: number;
  readonly calibration?: Calibration;
}

/** The files of `--room` and `--noise` as the simulator takes them, in base64: sRGB bytes, and 16-bit samples. */
export interface KeptScenery {
  readonly photograph?: { readonly width: number; readonly height: number; readonly rgb: string };
  readonly noise?: { readonly sampleRateHz: number; readonly pcm: string };
}

/** Where a run stands. */
export interface SavedRun {
  readonly experiment: string;
  readonly table?: string;
  readonly options: Options;
  readonly seed: number;
  readonly cycles: number;
  /** The `--cycles` that it was stopped short of, if any. */
  readonly cycleLimit: number | null;
  readonly simulated: boolean;
  readonly body?: BodyPlan;
  readonly scenery?: KeptScenery;
  /** The `state` of each part besides the brain, by name. */
  readonly parts: Readonly<Record<string, object>>;
}

export interface SavedBrain extends BrainArrays {
  readonly model: string;
  readonly anatomy: unknown;
  /** What it was wired from, which need not be the seed of its last run. */
  readonly seed: number;
  readonly run: SavedRun;
}

type Lengths = [name: string, bytes: number][];
type Header = Omit<SavedBrain, keyof BrainArrays> & Record<keyof BrainArrays, Lengths>;

const checksum = (bytes: Uint8Array): Buffer => createHash('sha256').update(bytes).digest();

/** A reader of version 1 would pass over named senses and rooms, and run another brain. What has neither stays open to it. */
function fitsVersion1(anatomy: unknown, { options }: SavedRun): boolean {
  return !(anatomy instanceof Object && 'senses' in anatomy) && !('room' in options);
}

export function encodeBrain({ model, anatomy, seed, run, weights, activity }: SavedBrain): Buffer {
  const lengths = (arrays: Arrays): Lengths => Object.entries(arrays).map(([name, bytes]) => [name, bytes.length]);
  const header: Header = { model, seed, anatomy, run, weights: lengths(weights), activity: lengths(activity) };
  const json = Buffer.from(JSON.stringify(header));
  const preamble = Buffer.concat([MAGIC], PREAMBLE_BYTES);
  preamble.writeUInt32LE(fitsVersion1(anatomy, run) ? 1 : VERSION, MAGIC.length);
  preamble.writeUInt32LE(json.length, MAGIC.length + 4);
  const content = Buffer.concat([preamble, json, ...Object.values(weights), ...Object.values(activity)]);
  return Buffer.concat([content, checksum(content)]);
}

export function decodeBrain(file: Buffer, path: string): SavedBrain {
  const damaged = new InputError(`${path} is damaged: it is cut short, or its checksum is wrong. Use a backup of it.`);
  if (!MAGIC.subarray(0, file.length).equals(file.subarray(0, MAGIC.length))) {
    throw new InputError(`${path} is not a reentry brain file. Name the brain.bin in a run's folder.`);
  }
  if (file.length < PREAMBLE_BYTES + CHECKSUM_BYTES) throw damaged;
  const version = file.readUInt32LE(MAGIC.length);
  if (version > VERSION) {
    throw new InputError(
      `${path} is from a newer reentry: it has format ${version}, and this one reads ${VERSION}. Upgrade.`,
    );
  }
  if (!checksum(file.subarray(0, -CHECKSUM_BYTES)).equals(file.subarray(-CHECKSUM_BYTES))) throw damaged;

  let offset = PREAMBLE_BYTES;
  const take = (bytes: number): Buffer => file.subarray(offset, (offset += bytes));
  const arrays = (lengths: Lengths): Arrays => Object.fromEntries(lengths.map(([name, bytes]) => [name, take(bytes)]));
  const header = JSON.parse(take(file.readUInt32LE(MAGIC.length + 4)).toString()) as Header;
  return { ...header, weights: arrays(header.weights), activity: arrays(header.activity) };
}

export async function readBrain(path: string): Promise<SavedBrain> {
  return decodeBrain(await readUserFile(path, 'brain file', LARGEST_MEGABYTES), path);
}
