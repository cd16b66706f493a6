import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { InputError } from '../../../common/errors.js';
import { readWav } from '../../../drivers/sound/wav-file.js';
import { scratch } from '../../support/cli.js';
import { ffmpeg, measureTone, toneWav } from '../../support/media.js';
import { describeWith } from '../../support/needs.js';

const cleanPath = toneWav({ leftHz: 3200, rightHz: 1000, seconds: 0.1 });
const clean = readFileSync(cleanPath);
const [riff, fmt, data] = [clean.subarray(0, 12), clean.subarray(12, 36), clean.subarray(36)];
const path = join(scratch(), 'sound.wav');

function read(...parts: Uint8Array[]) {
  writeFileSync(path, Buffer.concat(parts));
  return readWav(path);
}

function patched(at: number, value: number, bytes = 4) {
  const copy = Buffer.from(clean);
  copy.writeUIntLE(value, at, bytes);
  return copy;
}

const oddChunk = Buffer.from('LIST\x03\0\0\0abc', 'latin1');
const padding = Buffer.alloc(1);

describeWith('ffmpeg')('WAVs as ffmpeg streams them', () => {
  test.each([
    ['u8', 8000, 2],
    ['s16le', 44_100, 1],
    ['s24le', 96_000, 2],
    ['s32le', 48_000, 2],
    ['f32le', 22_050, 2],
    ['f64le', 16_000, 1],
  ])('%s at %d Hz with %d channels', async (codec, rate, channels) => {
    const mix = channels === 1 ? ['-af', 'pan=mono|c0=c0'] : [];
    const wav = await read(ffmpeg(['-i', cleanPath, ...mix, ...`-c:a pcm_${codec} -ar ${rate} -f wav -`.split(' ')]));
    expect(wav).toMatchObject({ sampleRateHz: rate, channels });
    expect(measureTone(wav.left, rate).rms).toBeCloseTo(0.56, 1);
    expect(measureTone(wav.left, rate).frequencyHz).toBeCloseTo(3200, -2);
    expect(measureTone(wav.right, rate).frequencyHz).toBeCloseTo(channels === 1 ? 3200 : 1000, -2);
  });
});

test.each([
  ['extra chunks', [riff, oddChunk, padding, fmt, oddChunk, padding, data, oddChunk]],
  ['an odd chunk without its padding', [riff, fmt, oddChunk, data]],
  ['the format last', [riff, data, fmt]],
  ['a data size of 0', [patched(40, 0)]],
  ['a data size of 0xFFFFFFFF', [patched(40, 0xffffffff)]],
  ['a file size of 0', [patched(4, 0)]],
])('a file with %s reads as the clean one', async (_, parts) => {
  expect(await read(...parts)).toEqual(await readWav(cleanPath));
});

test('a file that is cut off gives its whole samples', async () => {
  expect((await read(clean.subarray(0, 44 + 403))).right).toEqual((await readWav(cleanPath)).right.slice(0, 100));
});

test.each([
  ['not a WAV', Buffer.from('words of a song')],
  ['not a WAV', Buffer.alloc(0)],
  ['no sound', clean.subarray(0, 44)],
  ['no sound', Buffer.concat([patched(40, 0).subarray(0, 44), oddChunk])],
  ['compressed', patched(20, 0x55, 2)],
  ['6 channels', patched(22, 6, 2)],
  ['192000 Hz', patched(24, 192_000)],
])('refuses a file, saying "%s"', async (reason, file) => {
  await expect(read(file)).rejects.toMatchObject({ exitCode: 2, message: expect.stringContaining(reason) });
});

test('refuses a file over the size limit', async () => {
  writeFileSync(path, clean);
  truncateSync(path, 101e6);
  await expect(readWav(path)).rejects.toThrow('over 100 MB');
});

test('any damage gives samples in range or an InputError', () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(fc.nat(60), fc.nat(255))), fc.nat(300), async (edits, length) => {
      const file = Buffer.from(clean.subarray(0, length));
      for (const [at, byte] of edits) file[at] = byte;
      await read(file).then(
        ({ left, right }) => expect([...left, ...right].every((sample) => Math.abs(sample) <= 1)).toBe(true),
        (error) => expect(error).toBeInstanceOf(InputError),
      );
    }),
  ));
