import fc from 'fast-check';
import { hearsTone } from '../../brain/darwin-viii/hearing.js';
import { Ears } from '../../brain/senses/ear.js';
import { CHANNELS, Eye } from '../../brain/senses/eye.js';
import { Retina } from '../../brain/senses/retina.js';
import { mean } from '../../common/numbers.js';
import { normal, randomStream } from '../../common/random.js';
import { drawShapes } from '../support/media.js';
import { plainEye } from './plain/eye.js';

function paint(width: number, height: number, colourAt: (x: number, y: number) => number[]) {
  const rgb = new Uint8Array(3 * width * height);
  for (let pixel = 0; pixel < width * height; pixel++)
    rgb.set(colourAt(pixel % width, Math.floor(pixel / width)), 3 * pixel);
  return { width, height, rgb };
}

describe('the eye', () => {
  const eye = new Eye('fixed');
  const look = (picture: Parameters<Eye['see']>[0]) => {
    eye.see(picture);
    return Object.fromEntries(CHANNELS.map((channel) => [channel, mean(eye.maps[channel])]));
  };

  test('matches the plain filters on random blots', () => {
    const byte = fc.nat(255);
    const blot = fc.record({ x: fc.nat(79), y: fc.nat(59), radius: fc.nat(25), colour: fc.tuple(byte, byte, byte) });
    fc.assert(
      fc.property(fc.array(blot, { minLength: 1, maxLength: 8 }), (blots) => {
        const picture = paint(
          80,
          60,
          (x, y) => blots.find((b) => Math.hypot(b.x - x, b.y - y) < b.radius)?.colour ?? [9, 9, 9],
        );
        eye.see(picture);
        const errors = plainEye(picture.rgb).flatMap(({ maps, borderline }, pixel) =>
          borderline ? [] : maps.map((expected, i) => Math.abs(expected - eye.maps[CHANNELS[i]][pixel])),
        );
        expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-4);
      }),
      { numRuns: 6 },
    );
  });

  test.each([
    ['horizontal', (_x: number, y: number) => y],
    ['vertical', (x: number) => x],
    ['diagonalRight', (x: number, y: number) => x + y],
    ['diagonalLeft', (x: number, y: number) => x - y + 1000],
  ])('%s stripes light that map', (channel, across) => {
    const seen = look(paint(320, 240, (x, y) => Array(3).fill(across(x, y) % 80 < 40 ? 230 : 20)));
    for (const other of CHANNELS.filter((name) => name !== channel))
      expect(seen[channel]).toBeGreaterThan(5 * seen[other]);
  });

  test('a shape looks within a tenth the same in a third of the light', () => {
    const picture = drawShapes([{ colour: 'red', form: 'diamond' }]);
    const [bright, dim] = [look(picture), look({ ...picture, rgb: picture.rgb.map((level) => level / 3) })];
    expect(bright.red).toBeGreaterThan(0.05);
    for (const channel of CHANNELS)
      expect(Math.abs(dim[channel] - bright[channel])).toBeLessThanOrEqual(0.1 * bright[channel]);
  });

  test('a grey wall under a warm lamp shows nothing', () => {
    expect(Object.values(look(paint(80, 60, () => [150, 120, 90])))).toEqual([0, 0, 0, 0, 0, 0]);
  });
});

test('the retina takes the middle of a picture of any size', () => {
  const retina = new Retina(60, 80);
  const side = fc.integer({ min: 1, max: 400 });
  fc.assert(
    fc.property(side, side, (width, height) => {
      retina.expose(paint(width, height, (x, y) => [x < width / 2 ? 255 : 0, y < height / 2 ? 255 : 0, 51]));
      expect(retina.blue.every((level) => Math.abs(level - 0.2) < 1e-6)).toBe(true);
      if (Math.min(width, height) < 40) return;
      expect(mean(retina.red)).toBeCloseTo(0.5, 1);
      expect(mean(retina.green)).toBeCloseTo(0.5, 1);
    }),
    { numRuns: 40 },
  );
});

describe('the ear', () => {
  const ears = new Ears();
  function listen(rateHz: number, wave: (seconds: number) => number) {
    return ears.hearOne(
      Float32Array.from({ length: Math.round(0.04 * rateHz) }, (_, i) => wave(i / rateHz)),
      rateHz,
    );
  }
  const sine = (hz: number, amplitude: number) => (seconds: number) => amplitude * Math.sin(2 * Math.PI * hz * seconds);

  test('measures any tone at any rate', () => {
    const rates = fc.constantFrom(8000, 11_025, 16_000, 44_100, 96_000);
    fc.assert(
      fc.property(
        rates,
        fc.integer({ min: 400, max: 3800 }),
        fc.integer({ min: 1, max: 100 }),
        (rateHz, hz, percent) => {
          const ear = listen(rateHz, sine(hz, percent / 100));
          expect(Math.abs(ear.frequencyHz - hz)).toBeLessThan(1);
          expect(Math.abs(ear.amplitude / (percent / 100) - 1)).toBeLessThan(0.02);
          expect(Math.abs(ear.rms / (percent / 100) - Math.SQRT1_2)).toBeLessThan(0.02);
        },
      ),
    );
  });

  test.each([
    [2880, 0.9, false],
    [2920, 0.9, true],
    [3480, 0.9, true],
    [3520, 0.9, false],
    [3200, 0.38, false],
    [3200, 0.42, true],
  ])('%d Hz at %d passes the gate: %s', (hz, amplitude, passes) => {
    expect(hearsTone(listen(16_000, sine(hz, amplitude)))).toBe(passes);
  });

  test('hears the tone through hum and an offset, and takes no noise for it', () => {
    expect(hearsTone(listen(48_000, (t) => 0.1 + sine(50, 0.3)(t) + sine(3200, 0.5)(t)))).toBe(true);
    const random = randomStream(1, 'noise');
    for (let i = 0; i < 200; i++) expect(hearsTone(listen(8000, () => 0.5 * normal(random)))).toBe(false);
  });

  test.each([0, NaN, Infinity])('samples of %d are silence', (sample) => {
    expect(listen(16_000, () => sample)).toMatchObject({ rms: 0, frequencyHz: 0, amplitude: 0 });
  });
});
