import { record } from 'node-record-lpcm16';
import { defer, map, type Observable, switchMap, timer } from 'rxjs';
import type { Clock } from '../../common/clock.js';
import { Fault, messageOf } from '../../common/errors.js';
import { type CaptureProgram, captures } from '../capture-program.js';
import type { Microphones, Sound } from '../devices.js';
import { readWav, type Wav } from './wav-file.js';

/** Each stretch of sound is a whole cycle of Darwin VIII's, so that no pulse can fall between two cycles. */
const STRETCH_MS = 100;
/** How often one comes. Stretches overlap. */
const PERIOD_MS = 40;
/** The rate that nearly every sound card has, so that ALSA need not resample. */
const RECORDING_RATE_HZ = 48_000;
const STEREO_SAMPLE_BYTES = 4;

/** Anything that ends in .wav, or has a slash before any colon. The rest are ALSA names. */
export const isSoundFile = (device: string): boolean => /\.wav$|^[^:]*\//i.test(device);

export function openMicrophones({ device }: { device: string }, clock: Clock): Microphones {
  return { sound$: defer(() => (isSoundFile(device) ? playFile(device, clock) : recordDevice(device, clock))) };
}

function emptyStretch(sampleRateHz: number): Omit<Sound, 'timeMs'> {
  const length = Math.ceil((sampleRateHz * STRETCH_MS) / 1000);
  return { sampleRateHz, left: new Float32Array(length), right: new Float32Array(length) };
}

function recordDevice(device: string, clock: Clock): Observable<Sound> {
  const stretch = emptyStretch(RECORDING_RATE_HZ);
  const arecord: CaptureProgram = {
    name: 'arecord',
    device: `microphones ${device}`,
    installAdvice: 'Install it with `sudo apt install alsa-utils`',
    deviceAdvice: 'Check the cable, and that microphones.device is a name that `arecord -L` lists',
    recordBytes: STEREO_SAMPLE_BYTES,
    records: stretch.left.length,
    mustChange: false,
    start: () =>
      record({
        recorder: require.resolve('./arecord.js'),
        device,
        sampleRate: RECORDING_RATE_HZ,
        channels: 2,
        audioType: 'raw', // arecord ends a WAV stream at 2 GiB, after three hours.
        periodMs: PERIOD_MS,
      }).process,
  };
  return captures(arecord, clock).pipe(
    map(({ timeMs, bytes }) => {
      for (let i = 0; i < stretch.left.length; i++) {
        stretch.left[i] = bytes.readInt16LE(STEREO_SAMPLE_BYTES * i) / 2 ** 15;
        stretch.right[i] = bytes.readInt16LE(STEREO_SAMPLE_BYTES * i + 2) / 2 ** 15;
      }
      return { timeMs, ...stretch };
    }),
  );
}

function playFile(path: string, clock: Clock): Observable<Sound> {
  const load = (): Promise<Wav> => readWav(path).catch((error: unknown) => Promise.reject(new Fault(messageOf(error))));
  return defer(load).pipe(switchMap((wav) => loop(wav, clock)));
}

function loop(wav: Wav, clock: Clock): Observable<Sound> {
  const stretch = emptyStretch(wav.sampleRateHz);
  const startMs = clock.nowMs();
  return timer(0, PERIOD_MS).pipe(
    map(() => {
      const timeMs = clock.nowMs();
      const first = Math.floor(((timeMs - startMs) * wav.sampleRateHz) / 1000);
      for (let i = 0; i < stretch.left.length; i++) {
        stretch.left[i] = wav.left[(first + i) % wav.left.length];
        stretch.right[i] = wav.right[(first + i) % wav.right.length];
      }
      return { timeMs, ...stretch };
    }),
  );
}
