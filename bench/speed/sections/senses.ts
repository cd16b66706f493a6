import { median } from '../../../common/numbers.js';
import { ROUNDS, type Section } from '../section.js';
import { atMost, ms, times } from '../table.js';
import { play, SEED, type Tape } from '../tape.js';

function compare(fixed: Tape, adaptive: Tape, mostTimes?: number): string[] {
  const contestants = [fixed, adaptive].map((tape) => ({ ...tape, timesMs: [] as number[] }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { model, anatomy, moments, timesMs } of contestants)
      timesMs.push(...play(model.build(anatomy, SEED), moments));
  }
  const [fixedMs, adaptiveMs] = contestants.map(({ timesMs }) => median(timesMs));
  const ratio = adaptiveMs / fixedMs;
  return [fixed.title, ms(fixedMs), ms(adaptiveMs), times(ratio), mostTimes ? atMost(ratio, mostTimes, '×') : ''];
}

export const SENSES: Section = {
  heading: 'The adaptive senses',
  needs: [],
  measure: async (bench) => ({
    header: ['Brain', 'Fixed senses in the ideal room, ms', 'Default brain in an ordinary room, ms', 'Ratio', 'Target'],
    rows: [
      compare(await bench.darwinViii(), await bench.defaults.darwinViii(), 1.5),
      compare(await bench.darwinVii(), await bench.defaults.darwinVii()),
    ],
  }),
};
