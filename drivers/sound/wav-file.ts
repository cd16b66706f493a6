import { InputError } from '../../common/errors.js';
import { readUserFile } from '../../common/files.js';
import { clamp } from '../../common/numbers.js';
import { convertFile } from '../media-file.js';

const LIMIT_MEGABYTES = 100;
const MIN_RATE_HZ = 8000;
const MAX_RATE_HZ = 96_000;

const CHUNK_HEADER_BYTES = 8;
const FORMAT_TAGS = { integer: 1, float: 3, extensible: 0xfffe };
/** What voice recorders put in a WAV: two kinds of ADPCM, A-law, µ-law and GSM. */
const RECORDERS_TAGS = [0x02, 0x11, 0x06, 0x07, 0x31];
/** How the other formats start: MP3 and AAC; Ogg, FLAC, AIFF, CAF and AMR; M4A and a phone's videos; WebM. */
const OTHER_FORMATS = /^(ID3|\xff[\xe0-\xff]|OggS|fLaC|FORM|caff|#!AMR|....ftyp|.E\xdf\xa3)/s;
const ENDINGS = /\.(wave?|mp3|m4a|aac|og[ga]|opus|flac|aiff?|caf|amr|3gp|mp4|mov|webm)$/i;

/** Anything with the ending of a sound file, or a slash before any colon. The rest are ALSA names. */
export const isSoundFile = (device: string): boolean => ENDINGS.test(device) || /^[^:]*\//.test(device);

/** Samples run from −1 to 1. A mono file gives both ears the same sound. */
export interface Wav {
  readonly sampleRateHz: number;
  readonly left: Float32Array;
  readonly right: Float32Array;
  readonly channels: number;
}

type SampleReader = (data: Buffer, at: number) => number;

interface Format {
  readonly sampleRateHz: number;
  readonly channels: number;
  readonly sampleBytes: number;
  readonly readSample: SampleReader;
}

/** By format tag, then by bytes a sample. Float files may hold overshoot and NaN, which must not reach the brain. */
const SAMPLE_READERS: Partial<Record<number, Partial<Record<number, SampleReader>>>> = {
  [FORMAT_TAGS.integer]: {
    1: (data, at) => (data[at] - 128) / 2 ** 7,
    2: (data, at) => data.readInt16LE(at) / 2 ** 15,
    3: (data, at) => data.readIntLE(at, 3) / 2 ** 23,
    4: (data, at) => data.readInt32LE(at) / 2 ** 31,
  },
  [FORMAT_TAGS.float]: {
    4: (data, at) => clamp(data.readFloatLE(at) || 0, -1, 1),
    8: (data, at) => clamp(data.readDoubleLE(at) || 0, -1, 1),
  },
};

/** Reads a WAV itself, and any other sound, or the sound of a video, through ffmpeg. */
export async function readWav(path: string): Promise<Wav> {
  const file = await readUserFile(path, 'sound file', LIMIT_MEGABYTES);
  const refuse = (reason: string): never => {
    throw new InputError(`Cannot read the sound file ${path}: ${reason}.`);
  };
  const refuseContent = (reason: string): never =>
    refuse(`${reason}. Save it as a mono or stereo PCM WAV at 8 to 96 kHz`);
  const start = file.toString('latin1', 0, 12);
  if (/^(RIFF|RF64)....WAVE$/s.test(start)) {
    const { fmt } = findChunks(file);
    if (!fmt || fmt.length < 2 || !RECORDERS_TAGS.includes(fmt.readUInt16LE(0))) return parseWav(file, refuseContent);
  } else if (!OTHER_FORMATS.test(start)) refuseContent('it is not a WAV, MP3, M4A, Ogg or FLAC file');

  const mostBytes = LIMIT_MEGABYTES * 1e6;
  const decoded = await convertFile(path, '-map 0:a:0 -c:a pcm_s16le -f wav', mostBytes, refuse);
  if (decoded.length > mostBytes) refuse(`once decoded it is over ${LIMIT_MEGABYTES} MB. Use a shorter one`);
  return parseWav(decoded, refuseContent);
}

function parseWav(file: Buffer, refuse: (reason: string) => never): Wav {
  const { fmt, data } = findChunks(file);
  const format = parseFormat(fmt ?? refuse('its format is missing'), refuse);
  if (!data || data.length < format.channels * format.sampleBytes) return refuse('it holds no sound');

  const left = decodeChannel(data, format, 0);
  const right = format.channels === 2 ? decodeChannel(data, format, 1) : left;
  return { sampleRateHz: format.sampleRateHz, left, right, channels: format.channels };
}

/** The chunks are walked here because WAV libraries trust their sizes, which streamed and cut-off files get wrong. */
function findChunks(file: Buffer): { fmt?: Buffer; data?: Buffer } {
  let fmt: Buffer | undefined;
  let data: Buffer | undefined;
  for (let at = 12; at + CHUNK_HEADER_BYTES <= file.length && !(fmt && data);) {
    const name = file.toString('latin1', at, at + 4);
    const size = file.readUInt32LE(at + 4);
    const start = at + CHUNK_HEADER_BYTES;
    const end = start + size;
    if (name === 'fmt ') fmt = file.subarray(start, end);
    // A recorder that wrote to a pipe, or was killed, leaves a size of 0 or one past the end of the file.
    if (name === 'data') data = file.subarray(start, size === 0 && !startsChunk(file, start) ? undefined : end);
    // An odd chunk is followed by a byte of padding, which some writers leave out.
    at = size % 2 === 1 && !startsChunk(file, end) ? end + 1 : end;
  }
  return { fmt, data };
}

function startsChunk(file: Buffer, at: number): boolean {
  if (at + CHUNK_HEADER_BYTES > file.length) return false;
  const name = file.toString('latin1', at, at + 4);
  return name === 'data' || (/^\w[\w ]{3}$/.test(name) && file.readUInt32LE(at + 4) <= file.length - at);
}

function parseFormat(fmt: Buffer, refuse: (reason: string) => never): Format {
  if (fmt.length < 16) refuse('its format is cut short');
  const extensible = fmt.readUInt16LE(0) === FORMAT_TAGS.extensible && fmt.length >= 26;
  const tag = fmt.readUInt16LE(extensible ? 24 : 0);
  const channels = fmt.readUInt16LE(2);
  const sampleRateHz = fmt.readUInt32LE(4);
  const bits = fmt.readUInt16LE(14);
  const sampleBytes = Math.ceil(bits / 8);

  if (channels < 1 || channels > 2) refuse(`it has ${channels} channels`);
  if (sampleRateHz < MIN_RATE_HZ || sampleRateHz > MAX_RATE_HZ) refuse(`its sample rate is ${sampleRateHz} Hz`);
  const readers = SAMPLE_READERS[tag] ?? refuse(`it is compressed (format ${tag})`);
  const readSample = readers[sampleBytes] ?? refuse(`it has ${bits} bits a sample`);
  if (fmt.readUInt16LE(12) > channels * sampleBytes) refuse('its samples are padded in a way that it does not state');
  return { sampleRateHz, channels, sampleBytes, readSample };
}

function decodeChannel(data: Buffer, { channels, sampleBytes, readSample }: Format, channel: number): Float32Array {
  const samples = new Float32Array(Math.floor(data.length / (channels * sampleBytes)));
  for (let i = 0; i < samples.length; i++) samples[i] = readSample(data, (i * channels + channel) * sampleBytes);
  return samples;
}
