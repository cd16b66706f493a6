import fc from 'fast-check';
import { areaNamed } from '../../brain/brain.js';
import { FEATURE_MAPS } from '../../brain/darwin-vii/anatomy.js';
import { BAND_HZ } from '../../brain/darwin-vii/cochlea.js';
import { DARWIN_VII, DARWIN_VII_ENTRY } from '../../brain/darwin-vii/darwin-vii.js';
import type { RateAnatomy } from '../../brain/engine/rate/anatomy.js';
import { BeepEar } from '../../brain/senses/hearing/beep-ear.js';
import { beeperAdvice, Beepers } from '../../calibration/doctor/beepers.js';
import { sum } from '../../common/numbers.js';
import { normal, randomStream } from '../../common/random.js';
import { Arena } from '../../simulator/arena/arena.js';
import { BLOCK_ARENA } from '../../simulator/arenas/blocks.js';
import { makeBlock, type BlockDesign } from '../../simulator/arena/block.js';
import { Webcam } from '../../simulator/room/webcam.js';

const { sin, sign, PI } = Math; // jest's sandbox is slow to look up a global
const brain = DARWIN_VII.build(DARWIN_VII_ENTRY.anatomy as RateAnatomy, 101);
const activity = (name: string) => sum(areaNamed(brain.areas, name).rates);

describe.each([...[101, 102, 103, 104, 105, 106].map((seed) => ['ordinary', seed] as const), ['black', 107] as const])(
  'on the floor of the %s room of seed %i',
  (look, seed) => {
    const room = new Arena(BLOCK_ARENA, { seed, body: 'gripper', scenery: { look } });
    const random = randomStream(seed, 'test');

    function see(top?: BlockDesign['top'], yawRad = 0) {
      room.state.things = top
        ? [makeBlock({ top, toneHz: null, conductive: true }, { xM: 0.16, yM: 0, yawRad }, random)]
        : [];
      const picture = new Webcam(room, seed).capture(
        { ...room.state.pose, panRad: 0, tiltRad: 0 },
        [1, 1, 1],
        random,
        0,
        0,
      );
      for (const { rates } of brain.areas) rates.fill(0);
      for (let cycle = 0; cycle < 4; cycle++) brain.step({ picture, touch: {} }, { plastic: false, lesioned: false });
      const least = Math.max(20, ...Object.values(FEATURE_MAPS).map((map) => activity(map) / 2));
      return Object.entries(FEATURE_MAPS).flatMap(([pattern, map]) => (activity(map) > least ? pattern : []));
    }

    test('each pattern lights its own map twice as much as any other, and neither a grey block nor the floor and jaws light any', () => {
      expect([see('blobs'), see('stripes', PI / 2), see('stripes'), see('grey'), see()]).toEqual([
        ['blobs'],
        ['horizontal'],
        ['vertical'],
        [],
        [],
      ]);
    });
  },
);

const hiss = ((random) => Float32Array.from({ length: 10_000 }, () => normal(random)))(randomStream(1, 'hiss'));

/** Square waves, sampled with no filter, in white noise. The right ear lags by `leadRad`. */
function beeps(
  pitchesHz: number[],
  { amplitude = 0.1, noise = 0.1 * amplitude, leadRad = 0, sampleRateHz = 48_000 } = {},
) {
  const ear = (lagRad: number, first: number) =>
    Float32Array.from({ length: sampleRateHz / 10 }, (_, i) => {
      const waves = pitchesHz.map((hertz) => sign(sin((2 * PI * hertz * i) / sampleRateHz + 0.1 - lagRad)));
      return amplitude * sum(waves) + noise * hiss[first + i];
    });
  return { sampleRateHz, left: ear(0, 0), right: ear(leadRad, 5000) };
}

function heard(sound: ReturnType<typeof beeps>) {
  const ear = new BeepEar(BAND_HZ);
  for (let cycle = 0; cycle < 4; cycle++) ear.hear(sound);
  return ear.beep;
}

test('a square wave is heard at its pitch and on its side, 20 dB up or down, 3% off, and in noise as loud', () => {
  const beepers = fc.record({
    pitchHz: fc.oneof(fc.integer({ min: 3200, max: 3400 }), fc.integer({ min: 3780, max: 4020 })),
    amplitude: fc.constantFrom(0.004, 0.04, 0.4),
    leadRad: fc.constantFrom(-1, 1),
    sampleRateHz: fc.constantFrom(16_000, 44_100, 48_000),
  });
  fc.assert(
    fc.property(beepers, ({ pitchHz, ...sound }) => {
      const { frequencyHz, leftward } = heard(beeps([pitchHz], { ...sound, noise: sound.amplitude }));
      expect(Math.abs(frequencyHz - pitchHz)).toBeLessThan(5);
      expect(leftward * sound.leadRad).toBeGreaterThan(0.1);
    }),
    { numRuns: 40 },
  );
});

test.each([
  ['noise', beeps([], { noise: 0.3 })],
  ['silence', beeps([], { noise: 0 })],
  ['a low buzz with a harmonic in the band', beeps([470])],
  ['samples that are not numbers', beeps([3300], { amplitude: NaN })],
  ['a moment of sound', { ...beeps([3300]), left: new Float32Array(5) }],
])('%s is no beep', (_, sound) => expect(heard(sound).frequencyHz).toBe(0));

test.each([
  [[[3300, 3900]], false],
  [[[3400], [3790]], false],
  [[[3280, 3350, 3900]], false],
  [[[3300]], false],
  [[[3500, 3700]], true],
  [[[3450], [3720]], true],
])('beepers at %j are too close in pitch: %s', (turns, tooClose) => {
  const beepers = new Beepers();
  for (const sound of turns.map((pitchesHz) => beeps(pitchesHz))) for (let i = 0; i < 3; i++) beepers.add(sound);
  expect(beepers.pitchesHz()).toEqual(turns.flat());
  expect(beeperAdvice(beepers.pitchesHz()) !== undefined).toBe(tooClose);
});
