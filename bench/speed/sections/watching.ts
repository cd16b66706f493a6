import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { WebSocket } from 'ws';
import { Fault } from '../../../common/errors.js';
import { median } from '../../../common/numbers.js';
import type { Summary } from '../../../controller/run/run.js';
import { SOCKET_PATH } from '../../../dashboard/wire.js';
import { MAIN } from '../programs.js';
import type { Section } from '../section.js';
import { ms, times } from '../table.js';
import { SEED } from '../workload.js';

const CYCLES = 5000;
/** Fewer than in other sections, since each takes half a minute. */
const ROUNDS = 3;
const WATCHED = ['--record', '--dashboard', '--port', '0', '--speed', 'max'];

type Timing = Summary['cycleMs'];

export const WATCHING: Section = {
  heading: 'Recording and watching',
  needs: [],
  async measure({ folder }) {
    const [bare, watched]: Timing[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      // Each goes first in turn, so that a machine that warms up or gets busy favours neither.
      for (const side of round % 2 === 0 ? [bare, watched] : [watched, bare]) {
        side.push(await time(join(folder, 'watching'), side === watched));
      }
    }
    const rows = (['median', 'p99'] as const).map((rank) => {
      const [before, after] = [bare, watched].map((timings) => median(timings.map((timing) => timing[rank] ?? NaN)));
      return { rank, before, after, ratio: after / before };
    });
    return {
      header: ['A simulated cycle', 'Without, ms', 'With, ms', 'Ratio'],
      rows: rows.map(({ rank, before, after, ratio }) => [rank, ms(before), ms(after), times(ratio)]),
      targets: [
        {
          measure: "A cycle's p99, recorded and watched, against neither",
          value: rows[1].ratio,
          unit: '×',
          atMost: 1.2,
        },
      ],
    };
  },
};

/** The viewer takes every update that it can get. It draws none, since a browser belongs on another machine. */
async function time(out: string, watched: boolean): Promise<Timing> {
  const run = ['run', 'binding', '--seed', String(SEED), '--cycles', String(CYCLES), '--json', '--out', out];
  const host = spawn(process.execPath, [MAIN, ...run, ...(watched ? WATCHED : ['--no-record'])]);
  let updates = 0;
  let lastLine = '';
  createInterface(host.stderr).on('line', (line) => {
    lastLine = line;
    const address = /^Dashboard: http(.*)\/$/.exec(line)?.[1];
    if (address === undefined) return;
    const viewer = new WebSocket(`ws${address}${SOCKET_PATH}`);
    viewer.on('message', () => {
      updates++;
      viewer.send(JSON.stringify({ order: 'next' }));
    });
  });
  const [result] = await Promise.all([text(host.stdout), once(host, 'close')]);
  rmSync(out, { recursive: true, force: true });
  if (host.exitCode !== 0) throw new Fault(`The run failed: ${lastLine}`);
  if (watched && updates === 0) throw new Fault('The viewer saw nothing of the run.');
  return (JSON.parse(result) as Summary).cycleMs;
}
