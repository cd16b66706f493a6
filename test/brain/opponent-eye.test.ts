import fc from 'fast-check';
import { CHANNELS, Eye } from '../../brain/senses/eye.js';
import { inspect } from '../../brain/senses/inspection.js';
import { mean } from '../../common/numbers.js';
import { encode, lampColour, srgb, type Colour } from '../../simulator/room/colour.js';

const [RED, GREEN, WHITE] = [srgb(175, 54, 60), srgb(70, 148, 73), srgb(235, 235, 235)];
const OAK = srgb(176, 128, 82);
const { abs, max, SQRT1_2 } = Math; // jest's sandbox is slow to look up a global
type Form = (x: number, y: number) => boolean;
const square =
  (side: number, atX = 40): Form =>
  (x, y) =>
    max(abs(x - atX), abs(y - 30)) < side / 2;
const diamond =
  (side: number, atX = 40): Form =>
  (x, y) =>
    abs(x - atX) + abs(y - 30) < side * SQRT1_2;

/** A wall with a white skirting, and things on it, through a camera with a gamma and no white balance. */
function scene(wall: Colour, things: [Form, Colour][], kelvin = 6500, exposure = 0.6) {
  const lamp = lampColour(kelvin);
  const bytesOf = (colour: Colour) =>
    colour.map((level, i) => Math.round(255 * encode(Math.min(1, exposure * lamp[i] * level))));
  const [painted, skirting, plain] = [things.map(([, colour]) => bytesOf(colour)), bytesOf(WHITE), bytesOf(wall)];
  const rgb = new Uint8Array(3 * 80 * 60);
  for (let pixel = 0; pixel < 80 * 60; pixel++) {
    const [x, y] = [(pixel % 80) + 0.5, ((pixel / 80) | 0) + 0.5];
    rgb.set(painted.find((_, i) => things[i][0](x, y)) ?? (y > 50 && y < 53 ? skirting : plain), 3 * pixel);
  }
  return { width: 80, height: 60, rgb };
}

const eye = new Eye('opponent');
function look(picture: ReturnType<typeof scene>) {
  eye.see(picture);
  return Object.fromEntries(CHANNELS.map((channel) => [channel, 4800 * mean(eye.maps[channel])]));
}
const lamps = fc.integer({ min: 2700, max: 7000 });
const exposures = fc.double({ min: 0.25, max: 1, noNaN: true });

test('printed red and green are kept whole, under any lamp and on any ordinary wall', () => {
  const walls = fc.constantFrom(WHITE, OAK, srgb(40, 40, 40), srgb(110, 140, 190), srgb(160, 190, 160));
  fc.assert(
    fc.property(walls, lamps, exposures, (wall, kelvin, exposure) => {
      const seen = look(
        scene(
          wall,
          [
            [square(12, 20), RED],
            [square(12, 60), GREEN],
          ],
          kelvin,
          exposure,
        ),
      );
      expect([seen.red, seen.green].map(Math.round)).toEqual([144, 144]);
    }),
  );
});

test.each([
  ['oak', OAK],
  ['light skin', srgb(232, 185, 160)],
  ['dark skin', srgb(115, 82, 68)],
  ['cardboard', srgb(184, 142, 96)],
  ['orange', srgb(214, 126, 44)],
  ['yellow', srgb(231, 199, 31)],
  ['sky blue', srgb(98, 122, 157)],
  ['black', srgb(20, 20, 20)],
])('%s has neither colour nor edges, under any lamp', (_, colour) => {
  fc.assert(
    fc.property(lamps, exposures, (kelvin, exposure) => {
      expect(Object.values(look(scene(WHITE, [[square(20), colour]], kelvin, exposure)))).toEqual([0, 0, 0, 0, 0, 0]);
    }),
    { numRuns: 20 },
  );
});

test('edges are those of the coloured thing, and not of the striped wall behind it', () => {
  const stripes: [Form, Colour] = [(x) => x % 10 < 5, srgb(30, 30, 30)];
  const [onPlain, onStripes] = [[], [stripes]].map((more) => look(scene(WHITE, [[diamond(16), RED], ...more])));
  expect(onStripes).toEqual(onPlain);
  expect(onPlain.diagonalLeft).toBeGreaterThan(10 * (onPlain.vertical + onPlain.horizontal));
});

test("a small square's corners are not taken for a diamond's sides", () => {
  const seen = look(scene(WHITE, [[square(12), GREEN]]));
  expect(seen.vertical).toBeGreaterThan(20);
  expect(seen.diagonalLeft + seen.diagonalRight).toBeLessThan((seen.horizontal + seen.vertical) / 10);
});

test('a green floor and a red speck are thrown away, and shown as such', () => {
  const picture = scene(WHITE, [
    [(_, y) => y > 36, GREEN],
    [square(4, 10), RED],
    [square(10, 50), RED],
  ]);
  expect(look(picture)).toMatchObject({ red: expect.closeTo(100), green: 0 });
  const { shares, warnings } = inspect(picture);
  expect([shares.kept, shares.thrownAway].map((share) => Math.round(4800 * share))).toEqual([100, 24 * 80 + 16]);
  expect(warnings).toEqual([expect.stringMatching(/^42% of the picture is red or green/)]);
});

test.each([
  [0.6, []],
  [4, [expect.stringContaining('bleached')]],
  [0.005, [expect.stringContaining('too dark')]],
])('at an exposure of %d it warns %j', (exposure, warnings) => {
  expect(inspect(scene(WHITE, [[square(12), RED]], 6500, exposure)).warnings).toEqual(warnings);
});

test('any picture gives maps from 0 to 1, whatever was seen before it', () => {
  const byte = fc.nat(255);
  const blot = fc.tuple(fc.integer({ min: 1, max: 70 }), fc.nat(79), byte, byte, byte);
  fc.assert(
    fc.property(fc.array(blot, { maxLength: 6 }), (blots) => {
      const picture = scene(
        OAK,
        blots.map(([side, x, r, g, b]) => [diamond(side, x), srgb(r, g, b)]),
        6500,
        1,
      );
      const fresh = new Eye('opponent');
      fresh.see(picture);
      eye.see(picture);
      for (const channel of CHANNELS) {
        expect(eye.maps[channel].every((rate, i) => rate >= 0 && rate <= 1 && rate === fresh.maps[channel][i])).toBe(
          true,
        );
      }
    }),
    { numRuns: 25 },
  );
});
