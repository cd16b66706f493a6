import { existsSync, statSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { InputError, messageOf } from '../common/errors.js';
import { prepareFolder, unwritable, writeAtomically } from '../common/files.js';
import { claimFolder, releaseFolder } from '../common/folder-claim.js';
import type { Report } from '../experiments/report/report.js';
import { moveAside, newFolder } from '../common/folders.js';
import { clamp } from '../common/numbers.js';
import { wantsRecording, type RecordingChoice } from './options.js';
import { Recorder } from './recorder.js';
import { encodeBrain } from './brain-file.js';
import { acuityFor } from './room.js';
import { EmbodiedRun } from '../controller/run/embodied-run.js';
import type { Plan, Run, Summary } from '../controller/run/run.js';

export const RUN_FILES = { brain: 'brain.bin', result: 'result.json', report: 'report.html', recording: 'run.mcap' };
/** Each resumed part of a run has a recording of its own, run-2.mcap and so on. A recording's exports lie beside it. */
const RECORDED = /^run(-\d+)?(\.mcap|-export|-ros2)$/;
const SAVE_EVERY_MS = { least: 10_000, most: 30_000 };
const SAVED_BYTES_PER_MS = 35;

/** Each save wears a robot's memory card, so a larger brain is saved less often. */
export const saveEveryMs = (brainBytes: number): number =>
  clamp(brainBytes / SAVED_BYTES_PER_MS, SAVE_EVERY_MS.least, SAVE_EVERY_MS.most);

/**
 * Makes `out`, or a new folder under `parent`, and keeps other writers out of it until `performInFolder` ends. Unless
 * `out` is being resumed, an earlier run's files in it are moved aside.
 */
export async function openRunFolder(
  plan: Pick<Plan, 'experiment' | 'resumeFrom'>,
  out: string | undefined,
  parent = 'runs',
): Promise<string> {
  const refuse = (error: unknown): never => {
    throw unwritable(out ?? parent, error);
  };
  if (out === undefined) await prepareFolder(parent);
  const folder = out ?? (await newFolder(parent, `${plan.experiment}-${timestamp()}`).catch(refuse));
  await claimFolder(folder);
  try {
    const earlier = (await readdir(folder)).filter(
      (name) => Object.values(RUN_FILES).includes(name) || RECORDED.test(name),
    );
    const resumed = plan.resumeFrom !== undefined && resolve(plan.resumeFrom) === resolve(folder);
    if (earlier.length > 0 && !resumed) await moveAside(folder, earlier);
    return folder;
  } catch (error) {
    releaseFolder(folder);
    return refuse(error);
  }
}

const timestamp = (): string => new Date().toISOString().slice(0, 19).replace(/[T:]/g, '-');

/** The recording that the user means by naming a file or a run's folder. */
export function recordingAt(path: string): string {
  if (!existsSync(path) || !statSync(path).isDirectory()) return path;
  const recording = join(path, RUN_FILES.recording);
  if (existsSync(recording) || !existsSync(join(path, RUN_FILES.brain))) return recording;
  throw new InputError(`The run in ${path} has no ${RUN_FILES.recording}. Run it again with --record.`);
}

function startRecorder(run: Run, folder: string, watcher: Watcher, choice: RecordingChoice): Recorder {
  let path = join(folder, RUN_FILES.recording);
  for (let part = 2; existsSync(path); part++) path = join(folder, `run-${part}.mcap`);
  return Recorder.start(run, path, choice, (text) => watcher.warn(text));
}

export interface Finished {
  readonly summary: Summary;
  readonly report: Report;
}

export interface Watcher {
  /** The next cycle waits for a promise that it returns. */
  afterCycle(): unknown;
  warn(text: string): void;
}

/** Performs a run, recording it and saving its brain as it goes, and then writes its result and report. */
export function performInFolder(
  run: Run,
  folder: string,
  watcher: Watcher,
  choice: RecordingChoice = {},
): Promise<Finished> {
  return performAndReport(run, folder, watcher, choice).finally(() => releaseFolder(folder));
}

async function performAndReport(
  run: Run,
  folder: string,
  watcher: Watcher,
  choice: RecordingChoice,
): Promise<Finished> {
  if (run instanceof EmbodiedRun) run.acuity = acuityFor(run, choice);
  const recorder = wantsRecording(choice, run.realTime) ? startRecorder(run, folder, watcher, choice) : undefined;
  try {
    await performAndSave(run, folder, watcher, recorder).finally(() => recorder?.close());
  } catch (error) {
    // What it did until then is on the page, and an earlier part's result must not stand for it.
    if (run.cycles > 0) await writeReport(run, folder).catch(() => undefined); // the first failure is the one to report
    throw error;
  }
  return writeReport(run, folder);
}

async function writeReport(run: Run, folder: string): Promise<Finished> {
  const { result, report } = run.outcome();
  const summary = run.summary(result, report.answer);
  await writeAtomically(join(folder, RUN_FILES.result), `${JSON.stringify(summary, null, 2)}\n`);
  const { reportPage } = await import('./report/page.js');
  await writeAtomically(join(folder, RUN_FILES.report), reportPage(report, describeRun(summary)));
  return { summary, report };
}

/** Saves the brain now and then, and however the run ends. */
async function performAndSave(run: Run, folder: string, watcher: Watcher, recorder?: Recorder): Promise<void> {
  let everyMs = SAVE_EVERY_MS.least;
  const saveBrain = async (): Promise<void> => {
    const bytes = encodeBrain(await run.save());
    if (run.realTime) everyMs = saveEveryMs(bytes.length);
    await writeAtomically(join(folder, RUN_FILES.brain), bytes);
  };
  let saving: Promise<unknown> | undefined;
  let savedMs = performance.now();
  try {
    await run.perform(async () => {
      await recorder?.catchUp();
      await watcher.afterCycle();
      await run.pace();
      if (saving || performance.now() - savedMs < everyMs) return;
      savedMs = performance.now();
      saving = saveBrain()
        .catch((error: unknown) => watcher.warn(`${messageOf(error)} The run goes on, and will try again.`))
        .finally(() => (saving = undefined));
    });
  } catch (error) {
    await saving;
    await saveBrain().catch(() => undefined); // the first failure is the one to report
    throw error;
  }
  await saving;
  await saveBrain();
}

export function describeRun(summary: Summary): string {
  const { experiment, table, seed, cycles, completed, brain, cycleMs, lateCycles } = summary;
  const count = (value: number): string => value.toLocaleString('en');
  const speed = cycleMs.median === null ? '' : `, ${cycleMs.median.toPrecision(2)} ms a cycle`;
  return [
    `${experiment}${table === undefined ? '' : ` with ${table}`}, seed ${seed}, ${completed ? '' : 'stopped after '}${count(cycles)} cycles.`,
    `${count(brain.units)} units, ${count(brain.synapses)} synapses${speed}.`,
    ...(lateCycles > 0 ? [`Late cycles: ${count(lateCycles)}.`] : []),
  ].join(' ');
}
