/** The bytes of brain.bin, for Node and for a browser. docs/reference/formats.md describes the layout. */
import { InputError } from '../common/errors.js';
import { sum } from '../common/numbers.js';
import type { Arrays, BrainArrays } from '../controller/run/brain-runner.js';
import type { SavedBrain } from '../controller/run/saved-run.js';
import { migrateBrain } from './migrations/migrate.js';

const MAGIC = new TextEncoder().encode('REENTRYB');
const VERSION = 4;
const PREAMBLE_BYTES = MAGIC.length + 8;
const CHECKSUM_BYTES = 32;

type Sha256 = (bytes: Uint8Array) => Uint8Array;
type Lengths = [name: string, bytes: number][];
type Header = Omit<SavedBrain, keyof BrainArrays> & Record<keyof BrainArrays, Lengths>;

const startsWith = (bytes: Uint8Array, start: Uint8Array): boolean => start.every((byte, at) => bytes[at] === byte);

export function packBrain(
  { model, anatomy, seed, run, weights, activity }: SavedBrain,
  sha256: Sha256,
): Uint8Array<ArrayBuffer> {
  const lengths = (arrays: Arrays): Lengths => Object.entries(arrays).map(([name, bytes]) => [name, bytes.length]);
  const header: Header = { model, seed, anatomy, run, weights: lengths(weights), activity: lengths(activity) };
  const json = new TextEncoder().encode(JSON.stringify(header));
  const parts = [json, ...Object.values(weights), ...Object.values(activity)];
  const file = new Uint8Array(PREAMBLE_BYTES + sum(parts.map(({ length }) => length)) + CHECKSUM_BYTES);
  const numbers = new DataView(file.buffer, MAGIC.length);
  file.set(MAGIC);
  numbers.setUint32(0, VERSION, true);
  numbers.setUint32(4, json.length, true);
  let offset = PREAMBLE_BYTES;
  for (const part of parts) {
    file.set(part, offset);
    offset += part.length;
  }
  file.set(sha256(file.subarray(0, offset)), offset);
  return file;
}

/** `name` starts each message. */
export function unpackBrain(file: Uint8Array, name: string, sha256: Sha256): SavedBrain {
  const damaged = new InputError(`${name} is damaged: it is cut short, or its checksum is wrong. Use a backup of it.`);
  if (!startsWith(file, MAGIC.subarray(0, file.length))) {
    throw new InputError(`${name} is not a reentry brain file. Name the brain.bin in a run's folder.`);
  }
  if (file.length < PREAMBLE_BYTES + CHECKSUM_BYTES) throw damaged;
  const numbers = new DataView(file.buffer, file.byteOffset + MAGIC.length);
  const version = numbers.getUint32(0, true);
  if (version > VERSION) {
    throw new InputError(
      `${name} is from a newer reentry: it has format ${version}, and this one reads ${VERSION}. Upgrade.`,
    );
  }
  if (!startsWith(file.subarray(-CHECKSUM_BYTES), sha256(file.subarray(0, -CHECKSUM_BYTES)))) throw damaged;

  let offset = PREAMBLE_BYTES;
  const take = (bytes: number): Uint8Array => file.subarray(offset, (offset += bytes));
  const arrays = (lengths: Lengths): Arrays => Object.fromEntries(lengths.map(([key, bytes]) => [key, take(bytes)]));
  try {
    const header = JSON.parse(new TextDecoder().decode(take(numbers.getUint32(4, true)))) as Header;
    return migrateBrain({ ...header, weights: arrays(header.weights), activity: arrays(header.activity) });
  } catch {
    throw new InputError(`${name} is damaged: its header cannot be read. Use a backup of it.`);
  }
}
