/** Measures the binaural ear, and the calibration of microphones, in simulated rooms. docs/results.md has the figures. */
import { basename } from 'node:path';
import { Command } from 'commander';
import '../common/node-host.js';
import { TONE_HZ } from '../brain/darwin-viii/hearing.js';
import { WINDOW_S } from '../brain/senses/hearing/bands.js';
import { BinauralEar } from '../brain/senses/hearing/binaural-ear.js';
import { PULSE_S } from '../brain/senses/hearing/cues.js';
import { mean, median } from '../common/numbers.js';
import { normal, randomStream } from '../common/random.js';
import { SEEDS } from '../experiments/startable.js';
import { numberIn } from '../recording/inputs/flags.js';
import { readWav } from '../drivers/sound/wav-file.js';
import { ROOM } from '../simulator/arenas/full.js';
import { RoomSound, type NoiseClip } from '../simulator/sound/room-sound.js';
import { approach, type Approach } from '../test/brain/approach.js';
import { calibrateInEcho, MICROPHONE_KINDS } from '../test/calibration/echoing-room.js';
import { markdown, ms, type Table } from './speed/table.js';

const TONES = ['steady', 'pulsed'] as const;
const DEGREES = [15, 35, 65];
/** A pulsed tone's RMS lies this far under a steady one's of the same peak. */
const DUTY_DB = 10 * Math.log10(WINDOW_S / PULSE_S);

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function detection(noises: readonly [string, NoiseClip | undefined][], seeds: readonly number[]): Table {
  const rows = noises.map(([name, noise]) => {
    const heard = (trial: Omit<Approach, 'seed'>): string =>
      percent(mean(seeds.map((seed) => approach({ ...trial, seed, noise }).heard)));
    const cells = TONES.flatMap((tone) => {
      const acoustics = { toneDbfs: -40, snrDb: tone === 'pulsed' ? DUTY_DB : 0 };
      return [heard({ tone, acoustics: { ...acoustics, rt60S: 0 }, atOneMetre: true }), heard({ tone, acoustics })];
    });
    return [name, heard({ tone: null, acoustics: { snrDb: 0 }, cycles: 600 }), ...cells];
  });
  return { header: ['Noise', 'False alarms', ...TONES.flatMap((tone) => [`${tone}, no echo`, `${tone}, echo`])], rows };
}

function sides(seeds: readonly number[]): Table {
  const rows = TONES.flatMap((tone) =>
    Object.entries(MICROPHONE_KINDS).map(([name, acoustics]) => [
      tone,
      name,
      ...DEGREES.map((degrees) =>
        percent(mean(seeds.map((seed) => approach({ seed, tone, acoustics, degrees }).rightSide))),
      ),
    ]),
  );
  return { header: ['Tone', 'Microphones', ...DEGREES.map((degrees) => `${degrees}°`)], rows };
}

async function calibrations(seeds: readonly number[]): Promise<Table> {
  const rows: string[][] = [];
  for (const careless of [false, true]) {
    for (const tone of TONES) {
      const counts = { right: 0, refused: 0, wrong: 0 };
      for (const acoustics of Object.values(MICROPHONE_KINDS)) {
        for (const [seed, swapped] of seeds.flatMap((seed) => [[seed, false] as const, [seed, true] as const])) {
          const found = await calibrateInEcho({ seed, pulsed: tone === 'pulsed', swapped, acoustics, careless });
          counts[typeof found === 'string' ? 'refused' : found.swapped === swapped ? 'right' : 'wrong']++;
        }
      }
      rows.push([tone, careless ? 'careless' : 'as told', ...Object.values(counts).map(String)]);
    }
  }
  return { header: ['Tone', 'Speaker held', 'Passed, right', 'Refused', 'Passed, wrong'], rows };
}

function costs(seed: number): Table {
  const random = randomStream(seed, 'bench');
  const timed = (work: () => unknown): string => {
    const batches = Array.from({ length: 50 }, () => {
      const beganMs = performance.now();
      for (let i = 0; i < 100; i++) work();
      return (performance.now() - beganMs) / 100;
    });
    return ms(median(batches));
  };
  const ears = [16_000, 48_000].map((sampleRateHz) => {
    const tone = (i: number): number => 0.1 * Math.sin((2 * Math.PI * TONE_HZ * i) / sampleRateHz);
    const channel = (): Float32Array =>
      new Float32Array(WINDOW_S * sampleRateHz).map((_, i) => tone(i) + 0.03 * normal(random));
    const [ear, sound] = [new BinauralEar(TONE_HZ), { sampleRateHz, left: channel(), right: channel() }];
    return [`the ear, at ${sampleRateHz / 1000} kHz`, timed(() => ear.hear(sound))];
  });
  const rooms = TONES.map((tone) => {
    const tones = [{ xM: 1, yM: 0, frequencyHz: TONE_HZ, amplitude: 1, pulsed: tone === 'pulsed' }];
    const room = new RoomSound({ room: ROOM, tones: () => tones }, seed);
    const [head, wheels] = [
      { xM: 0, yM: 0, yawRad: 0 },
      { leftMps: 0.05, rightMps: 0.07 },
    ];
    return [`the room, with a ${tone} tone`, timed(() => room.capture(head, wheels, 0))];
  });
  return { header: ['Part', 'ms a cycle'], rows: [...ears, ...rooms] };
}

async function main(paths: string[], { seed, rooms }: { seed: number; rooms: number }): Promise<void> {
  const seeds = Array.from({ length: rooms }, (_, i) => seed + i);
  const noises: [string, NoiseClip | undefined][] = [["the simulator's own", undefined]];
  for (const path of paths) {
    const { sampleRateHz, left } = await readWav(path);
    noises.push([basename(path, '.wav'), { sampleRateHz, samples: left }]);
  }
  const show = (title: string, table: Table): void => console.log(`${title}\n\n${markdown(table)}`);
  show('Time', costs(seed));
  show('Cycles in which a tone is heard, at −40 dBFS and an SNR of 0 dB', detection(noises, seeds));
  show('Cycles in which the side is right, of those in which the tone is heard', sides(seeds));
  show('Calibrations', await calibrations(seeds));
}

void new Command('hearing')
  .argument('[noises...]', 'WAV files of noise to try')
  .option('--seed <n>', "the first room's seed", numberIn(SEEDS), 3001)
  .option('--rooms <n>', 'how many rooms for each figure', numberIn({ min: 1, max: 1000, whole: true }), 24)
  .action(main)
  .parseAsync();
