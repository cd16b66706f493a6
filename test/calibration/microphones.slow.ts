import { drawAcoustics } from '../../simulator/sound/acoustics.js';
import { calibrateInEcho, MICROPHONE_KINDS } from './echoing-room.js';

const SEEDS = [1, 2, 3, 4];
const wiringOf = (found: Awaited<ReturnType<typeof calibrateInEcho>>) =>
  typeof found === 'string' ? 'refused' : found.swapped;

describe.each(Object.entries(MICROPHONE_KINDS))('in echo, with microphones that are %s', (_, acoustics) => {
  test('pulses find the wiring, and a steady tone never gets it wrong', async () => {
    const steady = [];
    for (const seed of SEEDS) {
      const attempt = { seed, acoustics, swapped: seed % 2 === 1 };
      expect(wiringOf(await calibrateInEcho({ ...attempt, pulsed: true }))).toBe(attempt.swapped);
      steady.push(wiringOf(await calibrateInEcho({ ...attempt, pulsed: false })));
      expect(steady.at(-1)).not.toBe(!attempt.swapped);
    }
    expect(steady.filter((wiring) => wiring !== 'refused').length).toBeGreaterThanOrEqual(2);
  });

  test.each([true, false])('a speaker that is only stood at the side is refused (pulsed: %s)', async (pulsed) => {
    const found = await calibrateInEcho({ seed: 5, acoustics, pulsed, swapped: true, careless: true });
    expect(found).toMatch(pulsed ? /Start near and in front/ : /tone-3200-pulsed\.wav/);
  });
});

test.each([-40, -10])('the gains bring pulses of %d dBFS near the fixed level in both ears', async (toneDbfs) => {
  const found = await calibrateInEcho({
    seed: 6,
    pulsed: true,
    swapped: true,
    acoustics: { toneDbfs, floorReflection: 0 },
  });
  if (typeof found === 'string') throw new Error(found);
  const levelsDb = [found.leftGain, found.rightGain].map(
    (gain, ear) => toneDbfs + drawAcoustics(6).gainsDb[ear] + 20 * Math.log10(gain / 0.55),
  );
  // The speaker's distance is judged by eye.
  expect(Math.abs(levelsDb[0])).toBeLessThan(4);
  expect(Math.abs(levelsDb[0] - levelsDb[1])).toBeLessThan(1);
});

test('a tone too faint for any gain still gives the wiring', async () => {
  const found = await calibrateInEcho({
    seed: 6,
    pulsed: false,
    swapped: true,
    acoustics: { toneDbfs: -52, rt60S: 0 },
  });
  if (typeof found === 'string') throw new Error(found);
  expect([found.swapped, Math.max(found.leftGain, found.rightGain)]).toEqual([true, expect.closeTo(100)]);
});

test.each([true, false])('a microphone wired in the opposite sense is refused (pulsed: %s)', async (pulsed) => {
  const found = await calibrateInEcho({ seed: 2, pulsed, swapped: false, inverted: true, acoustics: { rt60S: 0.2 } });
  expect(found).toMatch(/out of phase/);
});
