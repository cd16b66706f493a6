import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { median } from '../../../common/numbers.js';
import { measureAlone } from '../alone.js';
import { MAIN, timeNode } from '../programs.js';
import { forBoth, ROUNDS, type Section } from '../section.js';
import { atMost, figure, times } from '../table.js';

const STARTS = 21;

export const START: Section = {
  heading: 'Starting',
  needs: [],
  async measure(workloads) {
    const { folder } = workloads;
    writeFileSync(join(folder, 'empty.js'), '');
    const bare: number[] = [];
    const help: number[] = [];
    for (let start = 0; start < STARTS; start++) {
      bare.push((await timeNode(['empty.js'], folder)).tookMs);
      help.push((await timeNode([MAIN, '--help'], folder)).tookMs);
    }
    const ratio = median(help) / median(bare);
    const builds = await forBoth(workloads.defaults, async (workload) => {
      const buildsMs: number[] = [];
      while (buildsMs.length < ROUNDS)
        buildsMs.push(await measureAlone('buildMs', { ...workload, moments: [] }, folder));
      return [[`Building ${workload.title}`, figure(median(buildsMs)), '', atMost(median(buildsMs), 500, ' ms')]];
    });
    return {
      header: ['What', 'Median, ms', '÷ bare Node', 'Target'],
      rows: [
        ['Node with an empty script', figure(median(bare))],
        ['`reentry --help`', figure(median(help)), times(ratio), atMost(ratio, 2, '×')],
        ...builds,
      ],
    };
  },
};
