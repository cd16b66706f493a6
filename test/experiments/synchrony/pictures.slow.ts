import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { mean } from '../../../common/numbers.js';
import { score, standardised, verdict } from '../../../experiments/grouping/agreement.js';
import { Shapes } from '../../../experiments/grouping/shapes.js';
import { reentry, reentryJson, scratch } from '../../support/cli.js';
import { drawShapes, shapeVideo, type Shape } from '../../support/media.js';
import { describeWith } from '../../support/needs.js';
import { trial } from './trial.js';

const PICTURES = join(__dirname, '../../../docs/pictures');
const TWO_COLOURS = join(PICTURES, 'two-colours.png');
const PAIR: Shape[] = [
  { colour: 'red', form: 'square', x: 0.27 },
  { colour: 'green', form: 'diamond', x: 0.72 },
];
const SMALL = { width: 160, height: 120 };

test('look --out puts a picture before all three models, and a file name stays text', async () => {
  const [out, image] = [scratch(), join(scratch(), '<b>two.png')];
  writeFileSync(image, readFileSync(join(PICTURES, 'one-colour.png')));
  const printed = await reentryJson('look', image, '--out', out, '--seed', '101');
  const apart = { separates: true };
  expect(printed).toMatchObject({ shapes: 2, models: { binding: apart, contours: apart, segmentation: apart } });
  expect(printed.channels.red).toBeGreaterThan(0);
  expect(JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'))).toEqual(printed);
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toMatch(/All three: .* chance is 0\.<.*&lt;b&gt;two\.png/s);
});

test('uncoupled oscillators bind no shape, and the report says so', async () => {
  const out = scratch();
  const { result } = await reentryJson('run', 'contours', '--image', TWO_COLOURS, '--coupling', 'none', '--out', out);
  expect(Math.abs(result.within)).toBeLessThan(0.05);
  expect(result).toMatchObject({ separates: false, backgroundFiring: 0 });
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toContain('fails: ');
});

test('a blank picture gets no verdict', async () => {
  const result = await trial('segmentation', {}, 1, drawShapes([], SMALL));
  expect(result).toMatchObject({ shapes: 0, within: null, between: null, separates: null });
});

test.each([
  ['contours --coupling random', 'use --coupling bipole or none'],
  ['contours --stimulus single-bar', 'Leave out --stimulus'],
  ['segmentation --scene varied', 'Leave out --scene'],
])('run %s refuses a picture', async (words, advice) => {
  const { code, stderr } = await reentry('run', ...words.split(' '), '--image', TWO_COLOURS);
  expect(code).toBe(2);
  expect(stderr).toContain(advice);
});

describeWith('ffmpeg')("through a robot's camera", () => {
  test.each(['contours', 'segmentation'])('%s binds each shape', async (experiment) => {
    const file = join(scratch(), 'robot.yaml');
    writeFileSync(file, JSON.stringify({ camera: { source: shapeVideo(PAIR), backend: 'ffmpeg' } }));
    const { result } = await reentryJson('run', experiment, '--robot', file);
    expect(result).toMatchObject({ shapes: 2, separates: true });
  });
});

describe('the score', () => {
  const shapes = new Shapes(drawShapes(PAIR, SMALL));
  const pixelOf = (shape: number, unit: number) => 30 * 80 + [18, 54][shape] + unit;

  test.each([20, 128, 240])('finds the shapes on a background of %i, from the left', (background) => {
    const found = new Shapes(drawShapes(PAIR, { ...SMALL, background }));
    expect([found.count, found.under([pixelOf(0, 0)]), found.under([pixelOf(1, 0)])]).toEqual([2, 0, 1]);
  });

  test('is the mean over all pairs of units', () => {
    const course = fc.array(fc.nat(9), { minLength: 12, maxLength: 12 }).map(standardised);
    const group = fc.array(course, { minLength: 2, maxLength: 6 });
    const over = (some: Float32Array[], others: Float32Array[]) =>
      mean(some.flatMap((a) => others.filter((b) => b !== a).map((b) => a.reduce((r, v, i) => r + v * b[i], 0))));
    fc.assert(
      fc.property(group, group, (left, right) => {
        const witnesses = [left, right].flatMap((courses, shape) =>
          courses.map((own, unit) => ({ pixels: [pixelOf(shape, unit)], course: own })),
        );
        const { within, between } = score(witnesses, shapes).grouping;
        expect(within).toBeCloseTo((over(left, left) + over(right, right)) / 2, 5);
        expect(between).toBeCloseTo(over(left, right), 5);
      }),
      { numRuns: 40 },
    );
  });

  test.each([
    [90, 'separates'],
    [40, 'fails: the shapes agree'],
  ])('of two shapes %i° apart in phase: %s', (degrees, words) => {
    const witnesses = [0, 1].flatMap((shape) => {
      const phaseRad = (shape * degrees * Math.PI) / 180;
      const course = Float32Array.of(Math.cos(phaseRad), Math.sin(phaseRad));
      return [0, 1].map((unit) => ({ pixels: [pixelOf(shape, unit)], course }));
    });
    expect(verdict(score(witnesses, shapes).grouping)).toContain(words);
  });
});
