/** The other end of threaded-job.ts. */
import { Console } from 'node:console';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { Writable } from 'node:stream';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { parentPort, workerData } from 'node:worker_threads';
import '../common/node-host.js';
import { InputError } from '../common/errors.js';
import { temporaryFolder } from '../common/files.js';
import { addressSpaceBytes } from '../common/process/address-space.js';
import { findExperiment } from '../experiments/catalog.js';
import { namesFile } from '../experiments/options.js';
import { pictureFor, ROOM_FILES } from '../recording/inputs/picture.js';
import { EmbodiedRun, simulate } from '../controller/run/embodied-run.js';
import { IsolatedRun } from '../controller/run/isolated-run.js';
import type { Run } from '../controller/run/run.js';
import { jobOptions, resolveJob, type Job, type JobResult } from './job.js';
import { changedFile, loadScript, type Script } from './script.js';
import type { Assignment, JobAnswer, JobMessage } from './threaded-job.js';

/** A larger brain's thread ends with its job, so that its memory is free before the next brain is built. */
const MOST_SYNAPSES_TO_GO_ON = 4e6;
/** A subject's WebAssembly memories reserve 60 GB of address space. This holds a thousand subjects. */
const AMPLE_BYTES = 2 ** 46;

const send = (message: JobMessage): void => parentPort?.postMessage(message);

/** A thread's own streams lag, and lose what they hold when it is ended. Messages arrive before its answer. */
function sendLogs(): void {
  const write = (text: Buffer, _encoding: string, done: () => void): void => {
    send({ logged: text.toString() });
    done();
  };
  globalThis.console = new Console(new Writable({ write }));
  // The main thread has loaded the script too, and has shown what Node had to say of it.
  process.removeAllListeners('warning');
}

/** Only from the job's own files: one from a queue cannot make this machine open anything of its own. */
async function prepare(job: Job, folder: string, script?: Script): Promise<Run> {
  const { experiment: name, seed, options: given, files } = job;
  const options = { ...given };
  for (const [option, spec] of Object.entries(jobOptions(script?.listing ?? findExperiment(name)))) {
    if (!Object.hasOwn(files, option) && !namesFile(spec, given[option])) continue;
    const path = (options[option] = join(folder, `${option}-${basename(String(given[option]))}`));
    const inFolder = Object.keys(files).filter((key) => key.startsWith(`${option}/`));
    await (inFolder.length > 0 ? mkdir(path) : writeFile(path, files[option], 'base64'));
    for (const key of inFolder) await writeFile(join(path, basename(key)), files[key], 'base64');
  }
  const { plan, experiment } = await resolveJob({ experiment: name, seed, options }, script);
  if (experiment.kind === 'isolated') return new IsolatedRun(plan, experiment, await pictureFor(plan, 'sim'));
  return EmbodiedRun.prepare(plan, experiment, await simulate(plan, experiment, ROOM_FILES));
}

/** Or the subject would be stored as one of the script that the study began with. */
async function refuseIfEdited(job: Job, script: Script): Promise<void> {
  const file = await changedFile(script, job);
  if (file === undefined) return;
  throw new InputError(
    `${file} has changed since the study began. Give the command again, to study it as it is now. If the script writes that file, return those values from its score instead.`,
  );
}

async function perform({ job, script: path }: Assignment): Promise<JobAnswer> {
  try {
    if (path !== undefined) sendLogs();
    const script = path === undefined ? undefined : await loadScript(path);
    const folder = await temporaryFolder();
    const run = await prepare(job, folder, script).finally(() => rm(folder, { recursive: true }));
    if (script) await refuseIfEdited(job, script);
    await run.perform(() => undefined);
    const { result, report } = run.outcome();
    // Through JSON, as it would be from the cache or the queue.
    const found = JSON.parse(
      JSON.stringify({ result, figures: job.keepFigures ? report.figures : undefined }),
    ) as JobResult;
    const reusable = !script && run.size.synapses <= MOST_SYNAPSES_TO_GO_ON;
    // Or its simulated body would go on beside the next one.
    if (reusable && run instanceof EmbodiedRun) await run.platform.robot.disconnect();
    return { found, reusable };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}

/** A thread that runs out of address space can free only its own, so none may keep its earlier subjects. It takes about 25 ms. */
function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc(); gc({ type: "minor" })'); // the second waits until the first has freed its buffers
}

/** It listens only between jobs, so that a script which waits for ever lets the thread end. */
function take(assignment: Assignment): void {
  void perform(assignment).then((answer) => {
    parentPort?.once('message', take);
    send(answer);
    if ('found' in answer && answer.reusable && addressSpaceBytes() < AMPLE_BYTES) collectGarbage();
  });
}

take(workerData as Assignment);
