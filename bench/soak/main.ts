/** Runs the real process on a rigged robot for an hour, breaks something every few seconds, and looks for leaks. */
import { setTimeout } from 'node:timers/promises';
import { Argument, Command } from 'commander';
import '../../common/node-host.js';
import { messageOf } from '../../common/errors.js';
import { numberIn } from '../../recording/inputs/flags.js';
import { type Holdings, holdingsOf } from '../../test/rig/processes.js';
import { AttendedRun } from './attended-run.js';
import { binding } from './binding.js';
import { follow } from './follow.js';
import { OUTAGE_MS, type Subject } from './subject.js';

const SUBJECTS = { binding, follow };
const DRIVING_MS = 5000;
/** How much each may grow. The garbage collector alone moves memory by several MiB. */
const ALLOWED_GROWTH: Holdings = { memoryMiB: 16, descriptors: 0, children: 0 };
/** One for each quarter. */
const FEWEST_SAMPLES = 4;

async function soak(subject: Subject, minutes: number): Promise<boolean> {
  const run = new AttendedRun(subject);
  const mishaps = Object.entries(subject.mishaps);
  const samples: Holdings[] = [];
  await run.drive(DRIVING_MS);
  const beganMs = performance.now();
  for (let elapsedMinutes = 0; elapsedMinutes < minutes || samples.length < FEWEST_SAMPLES;) {
    const [name, mishap] = mishaps[samples.length % mishaps.length];
    await mishap(run.pid);
    await setTimeout(OUTAGE_MS);
    await run.drive(DRIVING_MS);
    const held = holdingsOf(run.pid);
    samples.push(held);
    elapsedMinutes = (performance.now() - beganMs) / 60_000;
    const figures = `${held.memoryMiB.toFixed(1)} MiB, ${held.descriptors} descriptors, ${held.children} children`;
    console.error(`${elapsedMinutes.toFixed(1).padStart(5)} min  ${name.padEnd(22)} ${figures}`);
  }
  const { summary, recordedBytes } = await run.end();
  const { cycles } = summary;
  console.log(
    `${cycles} cycles in ${minutes} minutes, with ${samples.length} faults injected and ${run.pauses} pauses.`,
  );
  console.log(summary.answer);
  console.log(run.recordingTrouble ?? `The recording took ${(recordedBytes / 1e3 / cycles).toFixed(1)} kB a cycle.`);
  return reportGrowth(samples) && run.recordingTrouble === undefined;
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
  const command = new Command('npm run soak --')
    .addArgument(new Argument('[experiment]', 'what the robot runs').choices(Object.keys(SUBJECTS)).default('binding'))
    .option('--minutes <n>', 'how long to run', numberIn({ min: 1, max: 1440, whole: true }), 60)
    .parse();
  const [name] = command.processedArgs as [keyof typeof SUBJECTS];
  process.on('SIGTERM', () => process.exit(1));
  const subject = await SUBJECTS[name]();
  try {
    process.exitCode = (await soak(subject, command.opts<{ minutes: number }>().minutes)) ? 0 : 1;
  } finally {
    await subject.robot.stop();
  }
}

main().catch((error: unknown) => {
  console.error(`error: ${messageOf(error)}`);
  process.exit(1);
});
