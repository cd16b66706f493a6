import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../../common/files.js';
import { median } from '../../../common/numbers.js';
import { measureAlone } from '../alone.js';
import { earlierBuild } from '../earlier-build.js';
import { gapsBetweenSubjects, type Times } from '../next-subject.js';
import { MAIN, timeNode } from '../programs.js';
import { forBoth, ROUNDS, type Section } from '../section.js';
import { figure } from '../table.js';
import type { Target } from '../targets.js';
import { SEED } from '../workload.js';

const STARTS = 21;
const EARLIER = '4206227';
const HEADER = ['What', 'Median, ms', 'Processor time, ms'];

async function nextSubject(dist: string, experiment: string): Promise<Times & { readonly row: string[] }> {
  const gaps = await gapsBetweenSubjects(dist, experiment, SEED);
  const [wallMs, processorMs] = [median(gaps.map((gap) => gap.wallMs)), median(gaps.map((gap) => gap.processorMs))];
  return {
    wallMs,
    processorMs,
    row: [`A study's next subject of \`${experiment}\``, figure(wallMs), figure(processorMs)],
  };
}

export const START: Section = {
  heading: 'Starting',
  needs: [],
  async measure({ defaults, folder }) {
    writeFileSync(join(folder, 'empty.js'), '');
    const bare: number[] = [];
    const help: number[] = [];
    for (let start = 0; start < STARTS; start++) {
      bare.push((await timeNode(['empty.js'], folder)).tookMs);
      help.push((await timeNode([MAIN, '--help'], folder)).tookMs);
    }
    const targets: Target[] = [
      { measure: '`reentry --help`, against bare Node', value: median(help) / median(bare), unit: '×', atMost: 2 },
    ];
    const builds = await forBoth(defaults, async (workload) => {
      const buildsMs: number[] = [];
      while (buildsMs.length < ROUNDS)
        buildsMs.push(await measureAlone('buildMs', { ...workload, moments: [] }, folder));
      targets.push({ measure: `Building ${workload.title}`, value: median(buildsMs), unit: ' ms', atMost: 500 });
      return [[`Building ${workload.title}`, figure(median(buildsMs))]];
    });

    const before = await nextSubject(join(await earlierBuild(EARLIER), '../..'), 'binding');
    const binding = await nextSubject(packagePath('dist'), 'binding');
    const others: string[][] = [];
    for (const name of ['conditioning', 'follow']) others.push((await nextSubject(packagePath('dist'), name)).row);
    targets.push(
      { measure: "Starting a study's next subject", value: binding.wallMs, unit: ' ms', atMost: 150 },
      {
        measure: `Starting a study's next subject, against ${EARLIER}`,
        value: binding.wallMs / before.wallMs,
        unit: '×',
      },
    );
    return {
      header: HEADER,
      rows: [
        ['Node with an empty script', figure(median(bare))],
        ['`reentry --help`', figure(median(help))],
        ...builds,
        binding.row,
        ...others,
      ],
      targets,
      earlier: { header: HEADER.with(0, `At ${EARLIER}`), rows: [before.row] },
    };
  },
};
