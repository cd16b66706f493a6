import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { sizeOf, type Brain } from '../../../brain/brain.js';
import { idleHelpers, type HelperSetup } from '../../../brain/engine/thread-pool.js';
import { enlarge } from '../../../brain/engine/enlarge.js';
import type { Tables } from '../../../brain/engine/size.js';
import { Fault } from '../../../common/errors.js';
import { packagePath } from '../../../common/files.js';
import { mean, median, sum } from '../../../common/numbers.js';
import { output } from '../programs.js';
import type { Section } from '../section.js';
import { figure, ms, percentile, times } from '../table.js';
import { bookmark, play, SEED, withHost, type Moment } from '../workload.js';

const COPIES = 100;
/** One whole approach to the shapes, in turns. */
const CYCLES = { all: 400, turn: 100 };
/** A weight and its target; a row's two ends; a unit's rate, input and phase. */
const BYTES = { synapse: 6, row: 8, unit: 9 };

export const LARGE: Section = {
  heading: 'A hundred times as large',
  needs: ['gcc'],
  async measure({ papers, folder }) {
    const { model, anatomy, moments } = await papers.darwinViii();
    const setups: HelperSetup[] = [];
    const brain = withHost({ startHelper: (setup) => setups.push(setup as HelperSetup) }, () =>
      model.build(enlarge(anatomy as Tables, COPIES), SEED),
    );
    const [alone, together, bytes]: number[][] = [[], [], []];
    for (let first = 0; first < CYCLES.all; first += CYCLES.turn) {
      const turn = moments.slice(first, first + CYCLES.turn);
      const rewind = bookmark(brain);
      for (const moment of turn) {
        bytes.push(bytesNeeded(brain));
        alone.push(...play(brain, [moment]));
      }
      const expected = digestOf(brain);
      rewind();
      together.push(...(await playHelped(brain, turn, setups)));
      if (digestOf(brain) !== expected)
        throw new Fault('The threads changed the bits. Mend brain/engine/thread-pool.ts.');
    }

    const program = join(folder, 'bandwidth');
    await output('gcc', ['-O3', '-march=native', '-pthread', packagePath('bench/peers/bandwidth.c'), '-o', program]);
    async function row(threads: number, timesMs: number[]): Promise<string[]> {
      const [usedPerS, mostPerS] = [
        (1000 * sum(bytes)) / sum(timesMs),
        Number(await output(program, [String(threads)])),
      ];
      const [p99Ms, gain] = [percentile(timesMs, 99), mean(alone) / mean(timesMs)];
      return [
        ...[String(threads), brain.synapses.toLocaleString('en'), ms(median(timesMs)), ms(p99Ms), times(gain)],
        ...[figure(usedPerS / 1e9), figure(mostPerS / 1e9), `${((100 * usedPerS) / mostPerS).toFixed(0)}%`],
      ];
    }
    const roofline = ['Reads, GB/s', 'Bandwidth, GB/s', 'Share of it'];
    return {
      header: ['Threads', 'Synapses', 'Median cycle, ms', 'p99, ms', 'Speed', ...roofline],
      rows: [await row(1, alone), await row(1 + setups.length, together)],
      targets: [
        {
          measure: 'A hundred times Darwin VIII, on all cores: p99',
          value: percentile(together, 99),
          unit: ' ms',
          atMost: model.cycleMs,
        },
        { measure: 'Its speed, against one core', value: mean(alone) / mean(together), unit: '×', atLeast: 1.6 },
      ],
    };
  },
};

/** A helper may be ended between two cycles, since the brain waits for nobody who has not taken a job. */
async function playHelped(brain: Brain, moments: readonly Moment[], setups: readonly HelperSetup[]): Promise<number[]> {
  const helpers = setups.map((workerData) => new Worker(packagePath('dist/service/brain-helper.js'), { workerData }));
  while (setups.length > 0 && idleHelpers(setups[0].control) < setups.length) await setTimeout(100);
  const timesMs = play(brain, moments);
  await Promise.all(helpers.map((helper) => helper.terminate()));
  return timesMs;
}

/** What the next cycle has to read: the rows of the units that fire, and each unit's state. */
function bytesNeeded(brain: Brain): number {
  const firing = new Map(
    brain.areas.map(({ name, rates }) => [name, Uint32Array.from(rates.keys()).filter((unit) => rates[unit] > 0)]),
  );
  let bytes = BYTES.unit * sizeOf(brain).units;
  for (const { from, starts } of brain.tracts) {
    for (const unit of firing.get(from) ?? []) bytes += BYTES.row + BYTES.synapse * (starts[unit + 1] - starts[unit]);
  }
  return bytes;
}

function digestOf({ state }: Brain): string {
  const hash = createHash('sha256');
  for (const view of [...Object.values(state.weights), ...Object.values(state.activity)])
    hash.update(view as Uint8Array);
  return hash.digest('hex');
}
