import { median } from '../../../common/numbers.js';
import { ROUNDS, type Section } from '../section.js';
import { atMost, ms, times } from '../table.js';
import { play, recordTape, SEED } from '../tape.js';

const CYCLES = 1000;

export const SENSES: Section = {
  heading: 'The adaptive senses',
  needs: [],
  async measure(bench) {
    const tapes = [await bench.darwinViii(), await recordTape('Darwin VIII', 'binding', CYCLES)];
    const contestants = tapes.map((tape) => ({ ...tape, timesMs: [] as number[] }));
    for (let round = 0; round < ROUNDS; round++) {
      for (const { model, anatomy, moments, timesMs } of contestants)
        timesMs.push(...play(model.build(anatomy, SEED), moments));
    }
    const [fixedMs, adaptiveMs] = contestants.map(({ timesMs }) => median(timesMs));
    return {
      header: ['Darwin VIII', 'Median cycle, ms', '÷ the first', 'Target'],
      rows: [
        ['Fixed senses, in the ideal room', ms(fixedMs)],
        [
          'The default brain, in an ordinary room',
          ms(adaptiveMs),
          times(adaptiveMs / fixedMs),
          atMost(adaptiveMs / fixedMs, 1.5, '×'),
        ],
      ],
    };
  },
};
