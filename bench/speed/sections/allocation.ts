import { measureAlone } from '../alone.js';
import { forBoth, type Section } from '../section.js';
import { atMost, figure } from '../table.js';

export const ALLOCATION: Section = {
  heading: 'Allocation',
  needs: [],
  measure: async (bench) => ({
    header: ['Brain', 'Bytes allocated in a steady cycle', 'Target'],
    rows: await forBoth(bench.defaults, async (tape) => {
      const bytes = await measureAlone('bytesPerCycle', tape, bench.folder);
      return [[tape.title, figure(bytes), atMost(bytes, 0, '')]];
    }),
  }),
};
