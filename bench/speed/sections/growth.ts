import { sizeOf } from '../../../brain/brain.js';
import { median } from '../../../common/numbers.js';
import type { Series, Xy } from '../../../experiments/report/report.js';
import { measureAlone } from '../alone.js';
import { enlarge } from '../../../brain/engine/enlarge.js';
import type { Tables } from '../../../brain/engine/size.js';
import { forBoth, type Section } from '../section.js';
import { figure, ms, times } from '../table.js';
import type { Target } from '../targets.js';
import { play, SEED, withHost, type Workload } from '../workload.js';

const COPIES = [1, 3, 10];
/** Long enough that a brain has the cache to itself for most of its turn. */
const CYCLES_A_TURN = 50;

export const GROWTH: Section = {
  heading: 'Larger brains',
  needs: [],
  async measure({ papers, folder }) {
    const series: Series[] = [];
    const targets: Target[] = [];
    const rows = await forBoth(papers, async (workload) => {
      const { rows, points, growth } = await grow(workload, folder);
      const measure = `${workload.title}: time or memory, whichever grows more, at ten times the size`;
      targets.push({ measure, value: growth, unit: '×', atMost: 10 });
      const [[firstMillions, firstMs], [lastMillions]] = [points[0], points[points.length - 1]];
      const proportional: Xy[] = [points[0], [lastMillions, (firstMs * lastMillions) / firstMillions]];
      const style = { name: workload.title, colour: series.length === 0 ? '#1c7ed6' : '#e8590c' };
      series.push(
        { ...style, mark: 'dashes', points: proportional },
        { ...style, mark: 'line', points },
        { ...style, mark: 'dots', points },
      );
      return rows;
    });
    const axes = { x: { label: 'millions of synapses', min: 0 }, y: { label: 'median cycle, ms', min: 0 } };
    const caption = 'On one thread. Time that grew just as the synapses do would follow the dashes.';
    return {
      header: ['Brain', 'Units', 'Synapses', 'Median cycle, ms', 'Time', 'Memory, MB', 'Memory'],
      rows,
      targets,
      plot: { kind: 'plot', title: 'Cycle by size', caption, ...axes, series },
    };
  },
};

async function grow(workload: Workload, folder: string): Promise<{ rows: string[][]; points: Xy[]; growth: number }> {
  const anatomies = COPIES.map((copies) => enlarge(workload.anatomy as Tables, copies));
  const megabytes: number[] = [];
  for (const anatomy of anatomies) {
    megabytes.push(
      await measureAlone('megabytes', { ...workload, anatomy, moments: workload.moments.slice(0, 10) }, folder),
    );
  }
  const brains = withHost({ threadsFor: () => 1 }, () =>
    anatomies.map((anatomy) => workload.model.build(anatomy, SEED)),
  );
  const timesMs = brains.map((): number[] => []);
  for (let first = 0; first < workload.moments.length; first += CYCLES_A_TURN) {
    brains.forEach((brain, i) => timesMs[i].push(...play(brain, workload.moments.slice(first, first + CYCLES_A_TURN))));
  }

  const cycleMs = timesMs.map(median);
  const rows = brains.map(sizeOf).map(({ units, synapses }, i) => {
    const [time, memory] = [cycleMs[i] / cycleMs[0], megabytes[i] / megabytes[0]];
    return [
      `${workload.title} × ${COPIES[i]}`,
      ...[units, synapses].map((count) => count.toLocaleString('en')),
      ...[ms(cycleMs[i]), times(time), figure(megabytes[i]), times(memory)],
    ];
  });
  const growth = Math.max(...[cycleMs, megabytes].map((values) => values[COPIES.length - 1] / values[0]));
  return { rows, growth, points: brains.map(({ synapses }, i) => [synapses / 1e6, cycleMs[i]]) };
}
