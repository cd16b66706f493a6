import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { Heap } from '../../brain/engine/heap.js';
import { Ears } from '../../brain/senses/ear.js';
import { Spectra } from '../../brain/senses/hearing/spectra.js';
import { powerAt, tablesFor, Transform } from '../../brain/senses/hearing/transform.js';
import { Retina } from '../../brain/senses/retina.js';
import { THINGS, WHITE, whiteMarks } from '../../brain/senses/white-marks.js';
import { mean, sum } from '../../common/numbers.js';
import { randomStream, uniform } from '../../common/random.js';

const { abs, cos, fround, max, min, sin, PI } = Math; // jest's sandbox is slow to look up a global
const seeds = fc.nat(999);
const upTo = (most: number) => fc.integer({ min: 1, max: most });
const range = (length: number) => Array.from({ length }, (_, i) => i);

function noise(seed: number, length: number, name = 'noise') {
  const random = randomStream(seed, name);
  return Float32Array.from({ length }, () => uniform(random) - 0.4);
}

/** One bin of the discrete Fourier transform, by its definition. */
function plainBin(real: number[], imaginary: number[], size: number, bin: number) {
  const angle = (i: number) => (-2 * PI * i * bin) / size;
  return [
    sum(real.map((re, i) => re * cos(angle(i)) - imaginary[i] * sin(angle(i)))),
    sum(real.map((re, i) => re * sin(angle(i)) + imaginary[i] * cos(angle(i)))),
  ];
}

function errorOf(spectrum: Float64Array, ear: number, bins: number[][]) {
  return max(...bins.flatMap((parts, bin) => parts.map((part, i) => abs(part - spectrum[4 * bin + 2 * i + ear]))));
}

test("a transform gives each ear's mean, energy and spectrum, from the end of a sound of any length", () => {
  fc.assert(
    fc.property(seeds, fc.integer({ min: 2, max: 8 }), fc.nat(100), (seed, doublings, older) => {
      const size = 2 ** doublings;
      const ears = [noise(seed, size + older, 'left'), noise(seed, size, 'right')];
      const transform = new Transform(size);
      transform.take(ears[0], ears[1]);
      transform.measure();
      transform.run();
      ears.forEach((sound, ear) => {
        const samples = [...sound.subarray(-size)];
        const offset = mean(samples);
        const windowed = samples.map((sample, i) => (sample - offset) * fround(sin((PI * i) / size) ** 2));
        const zeros = samples.map(() => 0);
        const bins = range(size / 2 + 1).map((bin) => plainBin(windowed, zeros, size, bin));
        expect(transform.levels[ear]).toBeCloseTo(offset, 12);
        expect(transform.levels[2 + ear]).toBeCloseTo(sum(samples.map((sample) => (sample - offset) ** 2)), 10);
        expect(errorOf(transform.spectrum, ear, bins)).toBeLessThan(1e-10);
      });
    }),
    { numRuns: 30 },
  );
});

test("a band's transform takes only its moments, and pads them with zeros", () => {
  fc.assert(
    fc.property(seeds, fc.constantFrom(4, 16, 64, 256), upTo(256), (seed, size, most) => {
      const heap = new Heap(1 << 16);
      const [band, window, spectrum] = [heap.floats(4 * size), heap.floats(size), heap.doubles(4 * size)];
      band.set(noise(seed, band.length));
      window.set(noise(seed, size, 'window'));
      const moments = min(size, most);
      heap.bind('transformBand', band, window, size, ...tablesFor(heap, size, false), spectrum)(moments);
      const part = (lane: number) => range(moments).map((i) => window[i] * band[4 * i + lane]);
      for (const ear of [0, 1]) {
        const [real, imaginary] = [part(2 * ear), part(2 * ear + 1)];
        const bins = range(size).map((bin) => plainBin(real, imaginary, size, bin));
        expect(errorOf(spectrum, ear, bins)).toBeLessThan(1e-10);
      }
    }),
    { numRuns: 16 },
  );
});

test("a spectrum's powers are added, and each ear's strongest bin is the lowest of equals", () => {
  const heap = new Heap(4096);
  const [spectrum, powers, peaks] = [heap.doubles(32), heap.doubles(8), heap.indices(2)];
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 32, maxLength: 32 }), upTo(8), (parts, bins) => {
      spectrum.set(parts);
      heap.bind('addPowers', spectrum, bins, powers, 0.5)();
      heap.bind('strongestBins', spectrum, bins, peaks)();
      const [left, right] = [0, 1].map((ear) => range(bins).map((bin) => powerAt(spectrum, bin, ear)));
      expect([...powers.subarray(0, bins)]).toEqual(left.map((power, bin) => (power + right[bin]) / 2));
      const withoutOffset = [left, right].map((ear) => [0, ...ear.slice(1)]);
      expect([...peaks]).toEqual(withoutOffset.map((ear) => ear.indexOf(max(...ear))));
    }),
  );
});

test('each ear hears what it would alone, however long or broken the other is', () => {
  const [both, one] = [new Ears(), new Ears()];
  const channel = fc
    .tuple(seeds, fc.constantFrom(3, 100, 512), fc.constantFrom(1, 1, 0, NaN))
    .map(([seed, length, gain]) => noise(seed, length).map((sample) => gain * sample));
  fc.assert(
    fc.property(channel, channel, (left, right) => {
      both.hear({ left, right, sampleRateHz: 16_000 });
      expect(both.left).toEqual(one.hearOne(left, 16_000));
      expect(both.right).toEqual(one.hearOne(right, 16_000));
    }),
    { numRuns: 50 },
  );
});

test("neither more ears nor a sound's changing length take more of the address space", () => {
  const spectra = new Spectra();
  const hearAll = () => {
    for (const length of [511, 512, 1023, 1024]) {
      const sound = { left: noise(1, length), right: noise(2, length), sampleRateHz: 16_000 };
      new Ears().hear(sound);
      spectra.take(sound);
    }
  };
  hearAll();
  const binds = jest.spyOn(Heap.prototype, 'bind'); // each new heap has kernels bound to it
  hearAll();
  expect(binds.mock.calls.length).toBe(0);
  binds.mockRestore();
});

// Stored recordings replay only with these bits, the signs of a dead microphone's zeros among them.
test.each([
  [16_000, 'c45778c82196e4e4'],
  [8000, '4b48ae01e8c5dec5'],
])('a spectrum at %d Hz keeps its bits', (sampleRateHz, digest) => {
  const spectra = new Spectra();
  spectra.take({ left: noise(1, 1600), right: new Float32Array(1600).fill(-0), sampleRateHz });
  const bins = spectra.spectrum.subarray(0, 4 * spectra.powers.length);
  expect(createHash('sha256').update(bins).digest('hex').slice(0, 16)).toBe(digest);
});

test('pooling gives the least, the most or the ordered sum of whatever part of a box lies in a plane of any size', () => {
  const heap = new Heap(1 << 14);
  const [from, turned, other, line] = [heap.floats(600), heap.floats(600), heap.floats(600), heap.floats(180)];
  const add = (values: number[]) => values.reduce((total, value) => fround(total + value));
  const kinds = [(values: number[]) => min(...values), (values: number[]) => max(...values), add];
  const near = (at: number, half: number, length: number) => range(length).filter((i) => abs(i - at) <= half);
  const sizes = fc.record({ rows: upTo(20), columns: upTo(20), halfRows: fc.nat(12), halfColumns: fc.nat(12) });
  fc.assert(
    fc.property(
      seeds,
      fc.nat(2),
      sizes,
      fc.boolean(),
      (seed, kind, { rows, columns, halfRows, halfColumns }, inPlace) => {
        const plane = noise(seed, rows * columns).map((level) => max(0, level));
        const to = inPlace ? from : other;
        from.fill(NaN).set(plane);
        heap.bind('pool', kind, from, rows, columns, halfRows, halfColumns, line, turned, to)();
        const pooled = kinds[kind];
        const expected = range(rows).flatMap((row) => {
          const ys = near(row, halfRows, rows);
          const down = range(columns).map((x) => pooled(ys.map((y) => plane[y * columns + x])));
          return range(columns).map((column) => pooled(near(column, halfColumns, columns).map((x) => down[x])));
        });
        expect([...to.subarray(0, plane.length)]).toEqual(expected);
      },
    ),
    { numRuns: 200 },
  );
});

test('pooling bytes gives what pooling floats does', () => {
  const heap = new Heap(1 << 16);
  const [floats, bytes, turned, line] = [heap.floats(2000), heap.bytes(8000), heap.floats(2000), heap.floats(280)];
  fc.assert(
    fc.property(seeds, fc.nat(1), upTo(40), upTo(40), fc.nat(12), fc.nat(12), (seed, kind, rows, columns, ...box) => {
      const plane = Uint8Array.from(noise(seed, rows * columns), (level) => 256 * (level + 0.4));
      floats.set(plane);
      bytes.set(plane);
      heap.bind('pool', kind, floats, rows, columns, ...box, line, turned, floats)();
      heap.bind('pool', kind + 3, bytes, rows, columns, ...box, line, turned, bytes)();
      expect(bytes.subarray(0, plane.length).join()).toBe(floats.subarray(0, plane.length).join());
    }),
  );
});

test('every level of a byte survives packing', () => {
  const heap = new Heap(4096);
  const plane = heap.floats(256);
  const levels = range(256).map((byte) => fround(byte / 255));
  plane.set(levels);
  heap.bind('toBytes', plane, 256, plane)();
  expect([...new Uint8Array(plane.buffer, plane.byteOffset, 256)]).toEqual(range(256));
  heap.bind('toLevels', plane, 256)();
  expect([...plane]).toEqual(levels);
});

test('white marks are the same in bytes as in floats, which a picture with doubled pixels takes', () => {
  const blots = fc.array(fc.tuple(fc.nat(63), fc.nat(63), upTo(9), fc.constantFrom(10, 90, 250)), {
    minLength: 150,
    maxLength: 150,
  });
  const shown = new Set<number>();
  fc.assert(
    fc.property(upTo(64), fc.constantFrom(16, 48, 64), blots, (rows, columns, squares) => {
      const greys = new Uint8Array(64 * 80).fill(140);
      for (const [x, y, side, grey] of squares)
        for (let row = y; row < y + side; row++) greys.fill(grey, 64 * row + x, 64 * row + x + side);
      const retina = new Retina(rows, columns);
      const marks = whiteMarks(retina);
      const [inBytes, inFloats, again] = [1, 2, 1].map((scale) => {
        const [width, height] = [scale * columns, scale * rows];
        const rgb = new Uint8Array(3 * width * height);
        for (let i = 0; i < rgb.length; i++)
          rgb[i] = greys[64 * ~~(i / (3 * width * scale)) + ~~((i % (3 * width)) / (3 * scale))];
        retina.expose({ width, height, rgb });
        for (const filter of marks.filters) filter();
        return marks.levels.join();
      });
      expect([inBytes, again]).toEqual([inFloats, inFloats]);
      for (const level of marks.levels) shown.add(level);
    }),
    { numRuns: 20 },
  );
  expect([WHITE, THINGS.dim].map((level) => shown.has(fround(level)))).toEqual([true, true]);
});

test('figures are filled as far as their cores spread, and the rest is cleared', () => {
  const [rows, columns] = [24, 12];
  const heap = new Heap(1 << 14);
  const [colour, out, cores] = [
    heap.floats(rows * columns),
    heap.floats(rows * columns),
    heap.floats((rows + 8) * columns),
  ];
  const [ground, weights, line, strongest] = [
    heap.floats(18),
    heap.floats(rows),
    heap.floats(columns + 8),
    heap.floats(1),
  ];
  const places = fc.array(fc.tuple(fc.nat(rows - 1), fc.nat(columns - 1), fc.constantFrom(0.5, 2)), { maxLength: 3 });
  colour.fill(2);
  weights.fill(1);
  fc.assert(
    fc.property(places, (found) => {
      cores.fill(0);
      for (const [y, x, level] of found) cores[(y + 4) * columns + x] = max(cores[(y + 4) * columns + x], level);
      out.fill(NaN);
      // prettier-ignore
      heap.bind('fillFigures', colour, ground, weights, rows, columns, line, cores, strongest, strongest, out, 1, 2, 0, 0, 0.5, 3)();
      const filled = (pixel: number) =>
        found.some(
          ([y, x, level]) => level >= 1 && abs(y - ~~(pixel / columns)) <= 4 && abs(x - (pixel % columns)) <= 4,
        );
      expect([...out]).toEqual(range(out.length).map((pixel) => (filled(pixel) ? 1 : 0)));
    }),
    { numRuns: 50 },
  );
});

test('a retina gives the mean of each box, be that one pixel or many', () => {
  fc.assert(
    fc.property(seeds, upTo(6), upTo(8), upTo(3), (seed, rows, columns, side) => {
      const [width, height] = [side * columns, side * rows];
      const rgb = Uint8Array.from(noise(seed, 3 * width * height), (level) => 256 * (level + 0.4));
      const retina = new Retina(rows, columns);
      retina.expose({ width, height, rgb });
      [retina.red, retina.green, retina.blue].forEach((plane, colour) => {
        const totals = range(rows * columns).fill(0);
        for (let y = 0; y < height; y++)
          for (let x = 0; x < width; x++)
            totals[~~(y / side) * columns + ~~(x / side)] += rgb[3 * (y * width + x) + colour];
        expect([...plane]).toEqual(totals.map((total) => fround(total / (255 * side * side))));
      });
    }),
    { numRuns: 30 },
  );
});
