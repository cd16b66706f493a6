/** What recording and one viewer add to the cycle's 99th percentile. Runs with and without them take turns. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { Command, Option } from 'commander';
import { WebSocket } from 'ws';
import '../common/node-host.js';
import { median } from '../common/numbers.js';
import { SOCKET_PATH } from '../dashboard/wire.js';
import { numberIn } from '../recording/inputs/flags.js';
import { RUN_FILES } from '../recording/run-folder.js';
import type { Summary } from '../controller/run/run.js';
import { riggedRobot, type RiggedRobot } from '../test/rig/rigged-robot.js';
import { MAIN } from './speed/programs.js';

const ALLOWED_RATIO = 1.2;
const CYCLES = { sim: 5000, rig: 600 };
const WATCHED = ['--record', '--dashboard', '--port', '0', '--speed', 'max'];

interface Settings {
  readonly experiment: string;
  readonly body: 'sim' | 'rig';
  readonly rounds: number;
  readonly cycles?: number;
}

interface Timing {
  readonly median: number;
  readonly p99: number;
  readonly updates: number;
  readonly recordedBytes: number;
}

/** The viewer takes every update that it can get. It draws none, since a browser belongs on another machine. */
async function time(settings: Settings, watched: boolean, robot: RiggedRobot | undefined): Promise<Timing> {
  const out = mkdtempSync(join(tmpdir(), 'reentry-bench-'));
  const run = ['run', settings.experiment, '--cycles', String(settings.cycles ?? CYCLES[settings.body]), '--json'];
  const flags = ['--robot', robot?.file ?? 'sim', '--out', out, ...(watched ? WATCHED : ['--no-record'])];
  const host = spawn(process.execPath, [MAIN, ...run, ...flags], { env: robot?.env });
  let updates = 0;
  let lastLine = '';
  createInterface(host.stderr).on('line', (line) => {
    lastLine = line;
    if (line.startsWith('Paused.')) void robot?.rig.pressButton();
    const address = /^Dashboard: http(.*)\/$/.exec(line)?.[1];
    if (address === undefined) return;
    const viewer = new WebSocket(`ws${address}${SOCKET_PATH}`);
    viewer.on('message', () => {
      updates++;
      viewer.send(JSON.stringify({ order: 'next' }));
    });
  });
  try {
    const [result] = await Promise.all([text(host.stdout), once(host, 'close')]);
    if (host.exitCode !== 0) throw new Error(`The run failed: ${lastLine}`);
    if (watched && updates === 0) throw new Error('The viewer saw nothing. Give the run more --cycles.');
    const { cycleMs } = JSON.parse(result) as Summary;
    const recordedBytes = watched ? statSync(join(out, RUN_FILES.recording)).size : 0;
    return { median: cycleMs.median ?? NaN, p99: cycleMs.p99 ?? NaN, updates, recordedBytes };
  } finally {
    rmSync(out, { recursive: true });
  }
}

async function compare(settings: Settings): Promise<void> {
  const robot = settings.body === 'rig' ? await riggedRobot() : undefined;
  const [bare, watched]: Timing[][] = [[], []];
  const brief = (timing: Timing): string => `median ${timing.median.toFixed(2)} ms, p99 ${timing.p99.toFixed(2)} ms`;
  try {
    for (let round = 0; round < settings.rounds; round++) {
      // Each goes first in turn, so that a machine that warms up or gets busy favours neither.
      for (const side of round % 2 === 0 ? [bare, watched] : [watched, bare]) {
        side.push(await time(settings, side === watched, robot));
      }
      const { updates, recordedBytes } = watched[round];
      const work = `${updates} updates, ${(recordedBytes / 1e6).toFixed(1)} MB`;
      console.log(`bare: ${brief(bare[round])}    watched: ${brief(watched[round])} (${work})`);
    }
  } finally {
    await robot?.stop();
  }
  const [before, after] = [bare, watched].map((timings) => median(timings.map(({ p99 }) => p99)));
  const ratio = after / before;
  console.log(`The median p99 goes from ${before.toFixed(2)} to ${after.toFixed(2)} ms: × ${ratio.toFixed(2)}.`);
  console.log(`The target of at most × ${ALLOWED_RATIO} is ${ratio <= ALLOWED_RATIO ? 'met' : 'MISSED'}.`);
  if (!(ratio <= ALLOWED_RATIO)) process.exitCode = 1;
}

void new Command('watching')
  .option('--experiment <name>', 'one with a robot', 'binding')
  .addOption(
    new Option('--body <kind>', 'the simulator at full speed, or the real drivers on emulated devices in real time')
      .choices(['sim', 'rig'])
      .default('sim'),
  )
  .option('--rounds <n>', 'of one run each way', numberIn({ min: 1, max: 1000, whole: true }), 7)
  .option('--cycles <n>', 'in each run (default: 5000, or 600 on the rig)', numberIn({ min: 1, max: 1e6, whole: true }))
  .action(compare)
  .parseAsync();
