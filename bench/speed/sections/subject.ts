import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DARWIN_VIII } from '../../../brain/darwin-viii/darwin-viii.js';
import { Fault } from '../../../common/errors.js';
import { packagePath } from '../../../common/files.js';
import type { Summary } from '../../../controller/run/run.js';
import { MAIN, timeNode } from '../programs.js';
import type { Section } from '../section.js';
import type { Costs } from '../subject-probe.js';
import { figure, times } from '../table.js';
import { SEED } from '../workload.js';

export const SUBJECT: Section = {
  heading: 'A simulated subject',
  needs: [],
  async measure({ folder }) {
    const command = ['run', 'binding', '--seed', String(SEED)];
    const probe = ['--require', packagePath('dist/bench/speed/subject-probe.js')];
    const { tookMs, printed } = await timeNode([...probe, MAIN, ...command, '--json'], folder);
    const { cycles } = JSON.parse(printed) as Summary;
    const { steps, brainMs, peakKiB } = JSON.parse(readFileSync(join(folder, 'costs.json'), 'utf8')) as Costs;
    if (steps !== cycles)
      throw new Fault(`The probe timed ${steps} of the brain's ${cycles} steps. Mend bench/speed/subject-probe.ts.`);
    const megabytes = (1024 * peakKiB) / 1e6;
    return {
      header: [`\`reentry ${command.join(' ')}\``, 'Measured'],
      rows: [
        [`Time for ${cycles.toLocaleString('en')} cycles`, `${figure(tookMs / 1000)} s`],
        ['Of that, in the brain', `${figure(brainMs / 1000)} s`],
        ["Against the brain's own time", times(tookMs / brainMs)],
        ['Speed against real time', times((cycles * DARWIN_VIII.cycleMs) / tookMs)],
        ['Peak resident memory', `${figure(megabytes)} MB`],
      ],
      targets: [
        {
          measure: "A subject of `binding`, against its brain's own time",
          value: tookMs / brainMs,
          unit: '×',
          atMost: 1.5,
        },
        { measure: "That subject's peak resident memory", value: megabytes, unit: ' MB', atMost: 250 },
      ],
    };
  },
};
