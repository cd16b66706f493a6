import fc from 'fast-check';
import { clamp, sum } from '../../common/numbers.js';
import { between, randomStream } from '../../common/random.js';
import { SimulatorHeap } from '../../simulator/heap.js';
import { raysOf, drawLens } from '../../simulator/room/lens.js';
import { EAST, FLOOR, NORTH, SOUTH, WEST } from '../../simulator/room/surfaces.js';

const heap = new SimulatorHeap(1 << 24);
const list = <T>(length: number, of: (i: number) => T) => Array.from({ length }, (_, i) => of(i));
const size = fc.integer({ min: 1, max: 9 });

/** Tries pictures of every small size, so that each way for a row to end within a vector is met. */
function forAll(check: (width: number, height: number, draw: (low: number, high: number) => number) => void) {
  const property = fc.property(size, size, fc.nat(999), (width, height, seed) => {
    const random = randomStream(seed, 'test');
    check(width, height, (low, high) => between(random, low, high));
  });
  fc.assert(property, { numRuns: 40 });
}

const floats = (length: number, of: (i: number) => number) => heap.copyOf(Float32Array.from(list(length, of)));
function doubles(values: number[]) {
  const array = heap.doubles(values.length);
  array.set(values);
  return array;
}
const blurred = (before: number, here: number, after: number, share: number) =>
  here + share * (before + after - 2 * here);

test('a row is blurred within itself, however far the taps reach', () =>
  forAll((width, height, draw) => {
    const light = floats(3 * width * height, () => draw(0, 2));
    const [smeared, reach, share] = [heap.floats(light.length), Math.ceil(draw(0, 6)), draw(0, 0.3)];
    heap.bind('smearRows', light, smeared, width, height, reach, share)();
    const plain = light.map((here, i) => {
      const column = Math.floor(i / 3) % width;
      return blurred(
        column < reach ? here : light[i - 3 * reach],
        here,
        column + reach < width ? light[i + 3 * reach] : here,
        share,
      );
    });
    expect([...smeared]).toEqual([...plain]);
  }));

test('light becomes levels, their sums and grainy bytes', () =>
  forAll((width, height, draw) => {
    const [row, count, top] = [3 * width, 3 * width * height, 63];
    const [smeared, falloff] = [floats(count + 2 * row, () => draw(0, 2)), floats(count, () => draw(0.5, 1))];
    const [noise, curve] = [floats(count + 5, () => draw(-3, 3)), doubles(list(top + 1, (level) => 4.05 * level))];
    const [levels, totals, bytes] = [heap.indices(count), heap.indices(4), heap.bytes(count)];
    const gains = list(3, () => draw(5, 60));
    heap.bind('expose', smeared.subarray(row), falloff, levels, width, count, 0.1, 0.4, top, ...gains)();
    heap.bind('sumChannels', levels, count, totals)();
    heap.bind('develop', levels, curve, noise, bytes, count, 9, 5)();
    const plain = list(count, (i) => {
      const light = blurred(smeared[i], smeared[i + row], smeared[i + 2 * row], 0.1);
      return Math.floor(Math.min(top, 0.4 + gains[i % 3] * falloff[i] * light));
    });
    expect([...levels]).toEqual(plain);
    expect([...totals.subarray(0, 3)]).toEqual(list(3, (channel) => sum(plain.filter((_, i) => i % 3 === channel))));
    expect([...bytes]).toEqual(plain.map((level, i) => clamp(Math.round(curve[level] + 9 * noise[5 + i]), 0, 255)));
  }));

test('a ray sees the nearest wall or the floor, and from outside the room no more than the texels', () =>
  forAll((width, height, draw) => {
    const [side, length, breadth, top] = [21, 20, 14, 9];
    const [x, y, z] = [draw(0, length), draw(0, breadth), draw(1, 5)];
    const viewpoint = { xM: 0, yM: 0, yawRad: draw(-4, 4), panRad: 0, tiltRad: draw(-1, 1) };
    const { corner, right, down } = raysOf(drawLens(width), viewpoint, 0, { width, height });
    const seen = heap.indices(width * (height + 1));
    const [texels, light] = [floats(15 * side * side, (i) => i), heap.floats(3 * seen.length)];
    const castFrom = (...eye: number[]) => {
      const rays = doubles([...eye, ...corner, ...right, ...down]);
      heap.bind('castRays', rays, texels, seen, light, width, height, side, length, breadth, top)();
    };
    castFrom(-900, 900, z);
    expect(Math.max(...seen)).toBeLessThan(texels.length / 3);
    castFrom(x, y, z);
    const plain = list(width * height, (pixel) => {
      const [dx, dy, dz] = corner.map(
        (start, i) => start + (pixel % width) * right[i] + Math.floor(pixel / width) * down[i],
      );
      const steps = {
        [EAST]: (length - x) / dx,
        [WEST]: -x / dx,
        [NORTH]: (breadth - y) / dy,
        [SOUTH]: -y / dy,
        [FLOOR]: -z / dz,
      };
      const [[name, nearest]] = Object.entries(steps)
        .filter(([, each]) => each > 0)
        .sort((a, b) => a[1] - b[1]);
      const [face, atX, atY] = [Number(name), x + nearest * dx, y + nearest * dy];
      const row = face === FLOOR ? atY : Math.min(top, z + nearest * dz);
      return (face * side + Math.floor(row)) * side + Math.floor(face < NORTH ? atY : atX);
    });
    expect([...seen.subarray(0, plain.length)]).toEqual(plain);
    expect([...light.subarray(0, 3 * plain.length)]).toEqual(plain.flatMap((texel) => list(3, (i) => 3 * texel + i)));
  }));

test('a figure covers each pixel by its share, in the light of the texel behind it', () =>
  forAll((width, height, draw) => {
    const edges = list(3, () => [draw(-1, 6), draw(-1, 1), draw(-1, 1)]);
    const [light, lighting] = [floats(3 * width * height, () => draw(0, 1)), floats(15, () => draw(0, 1))];
    const [seen, colour] = [heap.indices(width * height), list(3, () => draw(0, 1))];
    seen.set(list(seen.length, () => draw(0, 5)));
    const plain = light.map((before, i) => {
      const pixel = Math.floor(i / 3);
      const inside = edges.map(
        ([at, perColumn, perRow]) => at + (pixel % width) * perColumn + Math.floor(pixel / width) * perRow,
      );
      const share = inside.reduce((total, pixels) => total + Math.min(0, pixels - 0.5), 1);
      return before + Math.max(0, share) * (colour[i % 3] * lighting[3 * seen[pixel] + (i % 3)] - 0.7 * before);
    });
    heap.bind('coverFigure', doubles(edges.flat()), seen, lighting, light, width, height, 3, ...colour, 0.7)();
    expect([...light]).toEqual([...plain]);
  }));

test('noise, a motor and hiss add up at an ear, which clips', () =>
  forAll((length, pairs, draw) => {
    const count = 2 * pairs;
    const [loop, noise] = [floats(length + 1, () => draw(-1, 1)), floats(count + 3, () => draw(-1, 1))];
    loop[length] = loop[0];
    const [near, far] = [heap.floats(count), heap.floats(count)];
    const [start, pace, noisy] = [draw(0, 2 * length), draw(0, 3), Math.floor(draw(0, count))];
    heap.bind('addScaled', noise, near, 2, 1, noisy, 0.3)();
    heap.bind('addMotor', loop, length, near, far, count, 0.8, 0.6, start, pace, 0.5)();
    heap.bind('digitise', near, count, 3, noise, 0.1, 3)();
    for (let i = 0; i < count; i++) {
      const at = (start + i * pace) % length;
      const motor = 0.5 * (loop[at | 0] + (at % 1) * (loop[(at | 0) + 1] - loop[at | 0]));
      const room = i >= 1 && i <= noisy ? 0.3 * noise[i + 1] : 0;
      expect(far[i]).toBeCloseTo(0.6 * motor, 5);
      expect(near[i]).toBeCloseTo(clamp(3 * (room + 0.8 * motor) + 0.1 * noise[3 + i], -1, 1), 5);
    }
  }));
