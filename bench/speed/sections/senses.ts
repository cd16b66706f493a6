import { median } from '../../../common/numbers.js';
import { ROUNDS, type Section } from '../section.js';
import { ms, times } from '../table.js';
import { bookmark, play, SEED, type Workload } from '../workload.js';

/** Each one's median cycle in milliseconds. */
function inTurns(workloads: readonly Workload[]): number[] {
  const contestants = workloads.map(({ model, anatomy, moments }) => {
    const brain = model.build(anatomy, SEED);
    return { brain, moments, rewind: bookmark(brain), timesMs: [] as number[] };
  });
  for (let round = 0; round < ROUNDS; round++) {
    for (const { brain, moments, rewind, timesMs } of contestants) {
      rewind();
      timesMs.push(...play(brain, moments));
    }
  }
  return contestants.map(({ timesMs }) => median(timesMs));
}

export const SENSES: Section = {
  heading: 'The adaptive senses',
  needs: [],
  async measure({ defaults, fixedSenses, papers }) {
    const lineUps = [
      [await defaults.darwinViii(), await fixedSenses.darwinViii()],
      [await defaults.darwinVii(), await fixedSenses.darwinVii(), await papers.darwinVii()],
    ];
    const pairs = lineUps.flatMap(([adaptive, ...others]) => {
      const [adaptiveMs, ...othersMs] = inTurns([adaptive, ...others]);
      return others.map((fixed, i) => ({ adaptive, adaptiveMs, fixed, fixedMs: othersMs[i] }));
    });
    return {
      header: ['In an ordinary room', 'Median cycle, ms', 'In the ideal room', 'Median cycle, ms', 'Ratio'],
      rows: pairs.map(({ adaptive, adaptiveMs, fixed, fixedMs }) => {
        return [adaptive.title, ms(adaptiveMs), fixed.title, ms(fixedMs), times(adaptiveMs / fixedMs)];
      }),
      targets: pairs.map(({ adaptiveMs, fixed, fixedMs }) => {
        return {
          measure: `The default brain's cycle, against ${fixed.title}`,
          value: adaptiveMs / fixedMs,
          unit: '×',
          atMost: 1.5,
        };
      }),
    };
  },
};
