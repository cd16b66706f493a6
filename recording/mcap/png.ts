/**
 * A PNG (W3C 2003) whose pixels are predicted but not deflated. Any viewer reads it, and the recording's own zstd then does
 * the compressing, better and faster than deflate would.
 */
import { crc32, deflateSync } from 'node:zlib';
import type { Picture } from '../../brain/brain.js';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
const [BITS, TRUE_COLOUR] = [8, 2];
const [FROM_THE_LEFT, PAETH] = [1, 4];

let rows = new Uint8Array(0);

export function predictedPng(picture: Picture): Uint8Array {
  const { width, height } = picture;
  const header = Buffer.from([...bigEndian(width), ...bigEndian(height), BITS, TRUE_COLOUR, 0, 0, 0]);
  if (rows.length !== height * (1 + 3 * width)) rows = new Uint8Array(height * (1 + 3 * width));
  predict(picture, rows);
  const pixels = deflateSync(rows, { level: 0, chunkSize: rows.length + 1024 });
  return Buffer.concat([SIGNATURE, ...chunk('IHDR', header), ...chunk('IDAT', pixels), ...chunk('IEND', Buffer.of())]);
}

/** Each row is the number of its filter, and then each byte's difference from the neighbour that should be most like it. */
function predict({ width, height, rgb }: Picture, into: Uint8Array): void {
  const rowBytes = 3 * width;
  into[0] = FROM_THE_LEFT;
  for (let at = 0; at < rowBytes; at++) into[1 + at] = rgb[at] - (at < 3 ? 0 : rgb[at - 3]);
  for (let row = 1; row < height; row++) {
    const first = row * rowBytes;
    into[first + row] = PAETH;
    for (let at = first; at < first + 3; at++) into[at + row + 1] = rgb[at] - rgb[at - rowBytes];
    for (let at = first + 3; at < first + rowBytes; at++)
      into[at + row + 1] = rgb[at] - paeth(rgb[at - 3], rgb[at - rowBytes], rgb[at - rowBytes - 3]);
  }
}

/** It has no branches, since a sensor's noise would make a processor guess half of them wrongly. */
function paeth(left: number, above: number, corner: number): number {
  const leftOff = Math.abs(above - corner);
  const aboveOff = Math.abs(left - corner);
  const cornerOff = Math.abs(left + above - 2 * corner);
  const other = above ^ ((above ^ corner) & ((cornerOff - aboveOff) >> 31));
  return left ^ ((left ^ other) & (((aboveOff - leftOff) | (cornerOff - leftOff)) >> 31));
}

function chunk(type: string, data: Buffer): Buffer[] {
  const name = Buffer.from(type);
  return [bigEndian(data.length), name, data, bigEndian(data.length > 0 ? crc32(data, crc32(name)) : crc32(name))];
}

function bigEndian(value: number): Buffer {
  const bytes = Buffer.allocUnsafe(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
