/** Runs the real process on the rigged robot for an hour, breaks something every few seconds, and looks for leaks. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { Command } from 'commander';
import { messageOf } from '../common/errors.js';
import { numberIn } from '../recording/inputs/flags.js';
import { type Holdings, holdingsOf } from '../test/rig/processes.js';
import { wheelsTurning } from '../test/rig/rig.js';
import { type Device, riggedRobot, type RiggedRobot } from '../test/rig/rigged-robot.js';
import { MAIN } from './speed/programs.js';

const DRIVING_MS = 5000;
const OUTAGE_MS = 700;
const ENDLESS_CYCLES = '1000000';
/** How much each may grow. The garbage collector alone moves memory by several MiB. */
const ALLOWED_GROWTH: Holdings = { memoryMiB: 16, descriptors: 0, children: 0 };

type Mishap = (robot: RiggedRobot, pid: number) => unknown;

function outage(device: Device): Mishap {
  return async (robot, pid) => {
    await robot.unplug(device, pid);
    await setTimeout(OUTAGE_MS);
    await robot.plug(device);
  };
}

const MISHAPS: Record<string, Mishap> = {
  'board unplugged': outage('board'),
  'camera unplugged': outage('camera'),
  'microphones unplugged': outage('microphones'),
  'board reset': ({ rig }) => rig.reset(),
  'camera frozen': (robot, pid) => robot.freeze('camera', pid),
  'firmware hung': ({ rig }) => rig.hang(),
  'microphones frozen': (robot, pid) => robot.freeze('microphones', pid),
  'commands lost': async ({ rig }) => {
    await rig.mute({ toChip: true });
    await rig.wait(OUTAGE_MS);
    await rig.mute({});
  },
  'process suspended': async (_robot, pid) => {
    process.kill(pid, 'SIGSTOP');
    await setTimeout(OUTAGE_MS);
    process.kill(pid, 'SIGCONT');
  },
};

async function soak(robot: RiggedRobot, minutes: number): Promise<boolean> {
  const run = ['run', 'binding', '--train-cycles', ENDLESS_CYCLES, '--cycles', ENDLESS_CYCLES, '--json'];
  const places = ['--robot', robot.file, '--out', join(robot.folder, 'run')];
  const host = spawn(process.execPath, [MAIN, ...run, ...places], {
    env: robot.env,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const ended = once(host, 'close');
  const pid = host.pid ?? NaN;
  process.on('exit', () => host.kill('SIGKILL'));
  let summary = '';
  let lastWords = '';
  let pauses = 0;
  host.stdout.on('data', (text: Buffer) => (summary += text.toString()));
  createInterface(host.stderr).on('line', (line) => {
    lastWords = line;
    if (line.startsWith('Paused.')) pauses++;
  });

  /** Answers every pause with the button, whether a mishap or a busy machine caused it. */
  async function drive(durationMs: number): Promise<void> {
    for (let drivenMs = 0; drivenMs < durationMs;) {
      if (host.exitCode !== null || host.signalCode !== null) throw new Error(`The run ended early: ${lastWords}`);
      if (wheelsTurning(await robot.rig.outputs())) drivenMs += 500;
      else await robot.rig.pressButton();
      await setTimeout(500);
    }
  }

  const mishaps = Object.entries(MISHAPS);
  const samples: Holdings[] = [];
  await drive(DRIVING_MS);
  const beganMs = performance.now();
  for (let elapsedMinutes = 0; elapsedMinutes < minutes;) {
    const [name, mishap] = mishaps[samples.length % mishaps.length];
    await mishap(robot, pid);
    await setTimeout(OUTAGE_MS);
    await drive(DRIVING_MS);
    const held = holdingsOf(pid);
    samples.push(held);
    elapsedMinutes = (performance.now() - beganMs) / 60_000;
    const figures = `${held.memoryMiB.toFixed(1)} MiB, ${held.descriptors} descriptors, ${held.children} children`;
    console.error(`${elapsedMinutes.toFixed(1).padStart(5)} min  ${name.padEnd(22)} ${figures}`);
  }
  host.kill('SIGTERM');
  await ended;
  const { cycles } = JSON.parse(summary) as { cycles: number };
  console.log(`${cycles} cycles in ${minutes} minutes, with ${samples.length} faults injected and ${pauses} pauses.`);
  return reportGrowth(samples);
}

/** The first quarter is left to warm up. A leak raises the floor, while a save or a reconnection only makes a peak. */
function reportGrowth(samples: readonly Holdings[]): boolean {
  const quarter = Math.ceil(samples.length / 4);
  const verdicts = (Object.keys(ALLOWED_GROWTH) as (keyof Holdings)[]).map((kind) => {
    const floorOf = (some: readonly Holdings[]): number => Math.round(Math.min(...some.map((held) => held[kind])));
    const [early, late] = [samples.slice(quarter, 2 * quarter), samples.slice(-quarter)].map(floorOf);
    const flat = late - early <= ALLOWED_GROWTH[kind];
    console.log(`${kind.padEnd(12)} ${early} in the second quarter, ${late} in the last: ${flat ? 'flat' : 'GROWING'}`);
    return flat;
  });
  return verdicts.every(Boolean);
}

async function main(): Promise<void> {
  const { minutes } = new Command('npm run soak --')
    .option('--minutes <n>', 'how long to run', numberIn({ min: 1, max: 1440, whole: true }), 60)
    .parse()
    .opts<{ minutes: number }>();
  process.on('SIGTERM', () => process.exit(1));
  const robot = await riggedRobot();
  try {
    process.exitCode = (await soak(robot, minutes)) ? 0 : 1;
  } finally {
    await robot.stop();
  }
}

main().catch((error: unknown) => {
  console.error(`error: ${messageOf(error)}`);
  process.exit(1);
});
