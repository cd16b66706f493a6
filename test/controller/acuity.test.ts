import fc from 'fast-check';
import type { Anatomy } from '../../brain/anatomy.js';
import { Retina } from '../../brain/senses/retina.js';
import { acuityOf, withAcuity, type Conditioner } from '../../controller/run/acuity.js';

const AS_IT_IS: Conditioner = { picture: (frame) => frame, sound: (sound) => sound };
const frameOf = (width: number, height: number, seed = 1) => {
  const rgb = Uint8Array.from({ length: 3 * width * height }, (_, at) => Math.imul(at + seed, at * 2654435761) >>> 24);
  return { timeMs: 5, width, height, rgb };
};

test('a retina gets from a shrunk picture what it would from the whole one, to half a level', () => {
  const side = fc.integer({ min: 1, max: 200 });
  for (const retina of [new Retina(60, 80), new Retina(64, 64)]) {
    const { picture } = withAcuity(AS_IT_IS, { retina });
    const seen = (frame: ReturnType<typeof picture>) => {
      retina.expose(frame);
      return [...retina.red, ...retina.green, ...retina.blue];
    };
    const agree = (width: number, height: number) => {
      const frame = frameOf(width, height);
      const [whole, shrunk] = [seen(frame), seen(picture(frame))];
      expect(255 * Math.max(...whole.map((level, i) => Math.abs(level - shrunk[i])))).toBeLessThan(0.501);
    };
    fc.assert(fc.property(side, side, agree), { numRuns: 25, examples: [[160, 120]] });
  }
});

test('a shrunk picture keeps its sides, and a small one is left alone', () => {
  const { picture } = withAcuity(AS_IT_IS, { retina: { rows: 64, columns: 64 } });
  expect(picture(frameOf(160, 120))).toMatchObject({ timeMs: 5, width: 84, height: 64 });
  const small = frameOf(80, 60);
  expect(picture(small)).toBe(small);
});

describe('sound for an ear that listens for tones', () => {
  const { sound } = withAcuity(AS_IT_IS, { hearing: 'tones' });
  const tone = (hz: number, sampleRateHz: number) => {
    const wave = (leadRad: number) =>
      Float32Array.from(
        { length: sampleRateHz / 10 },
        (_, i) => 0.5 * Math.sin((2 * Math.PI * hz * i) / sampleRateHz + leadRad),
      );
    return { timeMs: 0, sampleRateHz, left: wave(1), right: wave(0) };
  };

  test.each([
    [48_000, 16_000],
    [44_100, 22_050],
    [96_000, 16_000],
  ])('goes from %d Hz to %d, and each ear keeps its level and phase', (fromHz, toHz) => {
    for (const hz of [100, 2900, 4200]) {
      const [given, step] = [tone(hz, fromHz), fromHz / toHz];
      const heard = sound(given);
      expect([heard.sampleRateHz, heard.left.length]).toEqual([toHz, toHz / 10]);
      for (const ear of ['left', 'right'] as const) {
        const errors = heard[ear].map((sample, i) => Math.abs(sample - given[ear][i * step + (step >> 1)]));
        expect(Math.max(...errors.subarray(4, -4))).toBeLessThan(0.005);
        expect(heard[ear].every((sample) => Number.isInteger(sample * 2 ** 15))).toBe(true);
      }
    }
  });

  test.each([11_800, 12_800, 19_200])('does not turn %d Hz into a tone that it listens for', (hz) => {
    expect(Math.max(...sound(tone(hz, 48_000)).left.subarray(4, -4))).toBeLessThan(0.002);
  });

  test('is left alone at a low rate', () => {
    const given = tone(3000, 22_050);
    expect(sound(given)).toBe(given);
  });
});

test("a sense that a user's area is tied to stays whole, and so do both of a user's own model", () => {
  const tied = (port: object) => ({ ports: { Mine: port } }) as unknown as Anatomy;
  expect(acuityOf('darwin-viii', tied({ sees: 'red' }), [])).toEqual({ hearing: 'tones' });
  expect(acuityOf('seeker', tied({ hears: 'left' }), [])).toEqual({ retina: { rows: 120, columns: 160 } });
  expect(acuityOf('rate', tied({}), [])).toEqual({});
});
