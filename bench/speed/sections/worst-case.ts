import type { Picture } from '../../../brain/brain.js';
import { mean, median } from '../../../common/numbers.js';
import { below, randomStream } from '../../../common/random.js';
import { FRAME } from '../../../drivers/camera/frame-format.js';
import type { Section } from '../section.js';
import { figure, ms, percentile } from '../table.js';
import { bookmark, play, SEED, type Moment, type Workload } from '../workload.js';

const TRIAL_CYCLES = 25;
const CYCLES = 300;

const PAINT = { red: [255, 0, 0], green: [0, 255, 0], darkGreen: [0, 90, 0], white: [255, 255, 255], black: [0, 0, 0] };
const TONE = Float32Array.from({ length: 1024 }, (_, i) => 0.9 * Math.sin((2 * Math.PI * 3200 * i) / 32_000));

type Pattern = (x: number, y: number) => number[];

/** Patches of stripes, each patch at its own angle and in two of the paints. */
function patchwork(paints: number[][], patchPixels: number, stripePixels: number): Pattern {
  return (x, y) => {
    const random = randomStream(SEED, `${Math.floor(x / patchPixels)} ${Math.floor(y / patchPixels)}`);
    const across = [x, y, (x + y) * Math.SQRT1_2, (x - y) * Math.SQRT1_2][below(random, 4)];
    return paints[(below(random, paints.length) + (Math.floor(across / stripePixels) & 1)) % paints.length];
  };
}

function candidates(): [name: string, pattern: Pattern][] {
  const { red, green, darkGreen, white, black } = PAINT;
  const palettes = {
    'red and green': [red, darkGreen],
    'four colours': [red, black, green, white],
    'black and white': [black, white],
  };
  return [
    ['plain red', () => red],
    ['plain white', () => white],
    ...Object.entries(palettes).flatMap(([name, paints]) =>
      [20, 40].flatMap((patch) =>
        [6, 10, 14].map((stripe): [string, Pattern] => [
          `${name}, patches of ${patch} px, stripes of ${stripe} px`,
          patchwork(paints, patch, stripe),
        ]),
      ),
    ),
  ];
}

function paint(pattern: Pattern): Picture {
  const { width, height } = FRAME;
  const rgb = new Uint8Array(3 * width * height);
  for (let pixel = 0; pixel < width * height; pixel++)
    rgb.set(pattern(pixel % width, Math.floor(pixel / width)), 3 * pixel);
  return { width, height, rgb };
}

export const WORST_CASE: Section = {
  heading: 'The worst picture',
  needs: [],
  async measure({ defaults }) {
    const strains = [...strain(await defaults.darwinViii()), ...strain(await defaults.darwinVii())];
    const worstMs = Math.max(...strains.map(({ p99Ms }) => p99Ms));
    return {
      header: ['Brain', 'Picture', 'Areas lit', 'Units firing', 'Median, ms', 'p99, ms'],
      rows: strains.map(({ row }) => row),
      targets: [
        { measure: "Either Darwin's cycle on its worst picture: p99", value: worstMs, unit: ' ms', atMost: 10 },
      ],
    };
  },
};

/** The slowest picture, and also the slowest of those that light the most areas if that is another. */
function strain({ title, model, anatomy, moments: [{ conditions }] }: Workload): { row: string[]; p99Ms: number }[] {
  const brain = model.build(anatomy, SEED);
  const rewind = bookmark(brain);
  const sound = { sampleRateHz: 32_000, left: TONE, right: TONE };

  function hold(picture: Picture, cycles: number): { timesMs: number[]; lit: number; firing: number } {
    const moment: Moment = { senses: { picture, sound, touch: { goodTaste: 1, badTaste: 1 } }, conditions };
    const lit = new Set<string>();
    rewind();
    const timesMs = Array.from({ length: cycles }, () => {
      const [tookMs] = play(brain, [moment]);
      for (const { name, rates } of brain.areas) if (!lit.has(name) && rates.some((rate) => rate > 0)) lit.add(name);
      return tookMs;
    });
    return { timesMs, lit: lit.size, firing: mean(brain.areas.flatMap(({ rates }) => [...rates].map(Math.sign))) };
  }

  const trials = candidates().map(([name, pattern]) => {
    const picture = paint(pattern);
    const { timesMs, lit } = hold(picture, TRIAL_CYCLES);
    return { name, picture, lit, medianMs: median(timesMs) };
  });
  const slowestFirst = trials.toSorted((a, b) => b.medianMs - a.medianMs);
  const finalists = new Set([slowestFirst[0], slowestFirst.toSorted((a, b) => b.lit - a.lit)[0]]);
  return [...finalists].map(({ name, picture }) => {
    const { timesMs, lit, firing } = hold(picture, CYCLES);
    const p99Ms = percentile(timesMs, 99);
    const row = [
      ...[title, name, `${lit} of ${brain.areas.length}`, `${figure(100 * firing)}%`],
      ...[ms(median(timesMs)), ms(p99Ms)],
    ];
    return { row, p99Ms };
  });
}
