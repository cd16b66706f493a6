/** Builds and runs the programs in bench/peers. None is timed until it has shown that it computes what we do. */
import { spawn } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Fault } from '../../../common/errors.js';
import { packagePath } from '../../../common/files.js';
import { STAGES } from '../probes.js';
import { output } from '../programs.js';
import { disagreement, type Outcome, type Reference } from './reference.js';

/** A fused multiply-add would round differently, and the phases would then go their own way. */
const NATIVE_FLAGS = ['-O3', '-march=native', '-ffp-contract=off', '-fno-trapping-math', '-fopenmp-simd'];
/** C sums a drive in another order, and reports it in single precision. */
const DRIVE_TOLERANCE = 1e-6;
/** The peers in Python sum in another order and may have an exact tanh, which can tip a unit over its threshold. */
export const TOLERANCE = 0.001;

export interface NativeOutcome extends Outcome {
  /** Each cycle's time in the first of the `STAGES`, then in the second, and so on. */
  readonly timesMs: Float32Array;
  /** Cycle by cycle, in the order of the intent. */
  readonly drives: Float32Array;
}

/** Returns the function that gives the file's next floats. */
function floatsIn(path: string): (count: number) => Float32Array {
  const floats = new Float32Array(Uint8Array.from(readFileSync(path)).buffer);
  let at = 0;
  return (count) => floats.subarray(at, (at += count));
}

/** Returns the program's path. A `narrow` one has vectors of 128 bits, as WebAssembly has, and as arm64 has anyway. */
export async function compileNative(folder: string, narrow = false): Promise<string> {
  const sources = packagePath('bench/peers/native');
  const files = readdirSync(sources).filter((name) => name.endsWith('.c'));
  const program = join(folder, narrow ? 'narrow' : 'native');
  const width = narrow && process.arch === 'x64' ? ['-mno-avx'] : [];
  await output('gcc', [...NATIVE_FLAGS, ...width, ...files, '-o', program, '-lm'], { cwd: sources });
  return program;
}

export async function runNative(program: string, job: string, ours: Reference): Promise<NativeOutcome> {
  await output(program, [job, `${job}.out`]);
  const take = floatsIn(`${job}.out`);
  return {
    activity: take(ours.activity.length),
    weights: take(ours.weights.length),
    timesMs: take(STAGES.length * ours.intents.length),
    drives: take(Infinity),
  };
}

export interface PythonSetup {
  readonly python: string;
  /** Names the folder bench/peers/with_TOOL. */
  readonly tool: string;
  readonly threads: number;
  /** A folder for what it compiles. */
  readonly cache: string;
}

/** A process that has built and run a job, and waits to run it again. */
export interface PythonPeer extends Outcome {
  readonly version: string;
  /** Of all the job's cycles. */
  timeMs(): Promise<number>;
  close(): void;
}

export async function startPython(setup: PythonSetup, job: string, ours: Reference): Promise<PythonPeer> {
  const { python, tool, threads, cache } = setup;
  const outcome = `${job}.${tool}-${threads}.out`;
  // Where these are set, they hold OpenBLAS to the instructions of an older processor.
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  const child = spawn(python, ['-B', packagePath('bench/peers/run.py'), tool, job, outcome, String(threads), cache], {
    env,
  });
  let complaints = '';
  child.stderr.on('data', (text: Buffer) => (complaints += text.toString()));
  for (const part of [child, child.stdin]) part.on('error', ({ message }: Error) => (complaints += message));
  const closed = new Promise((resolve) => child.on('close', resolve));
  const lines: AsyncIterator<string, undefined> = createInterface(child.stdout)[Symbol.asyncIterator]();

  async function answer(): Promise<string> {
    const { value } = await lines.next();
    if (value !== undefined) return value;
    await closed;
    throw new Fault(`The peer in bench/peers/with_${tool} stopped:\n${complaints}`);
  }
  const version = await answer();
  const take = floatsIn(outcome);
  return {
    version,
    activity: take(ours.activity.length),
    weights: take(ours.weights.length),
    async timeMs() {
      child.stdin.write('\n');
      return Number(await answer());
    },
    // It has nothing to save, and threads that spin while it winds down would slow whatever is timed next.
    close: () => child.kill(),
  };
}

export function requireAgreement(peer: string, ours: Reference, theirs: Outcome, tolerance: number): void {
  const { activity, learning } = disagreement(ours, theirs);
  if (activity <= tolerance && learning <= tolerance) return;
  throw new Fault(
    `${peer} does not compute what ${ours.workload.title} does: activity differs by a share of ${activity}, and learning by ${learning}. Bring bench/peers in line with brain/.`,
  );
}

/** Shows that the check can fail: `theirs` comes from a job with one `fault`. */
export function requireRefusal(fault: string, ours: Reference, theirs: Outcome, tolerance: number): void {
  if (Object.values(disagreement(ours, theirs)).some((share) => share > tolerance)) return;
  throw new Fault(
    `A peer with ${fault} passes for ${ours.workload.title}, so the check shows nothing. Use a longer workload.`,
  );
}

export function requireSameDrives({ workload, intents }: Reference, { drives }: NativeOutcome): void {
  const ours = intents.flatMap((intent, cycle) =>
    Object.entries(intent).map(([name, size]) => ({ cycle, name, size })),
  );
  ours.forEach(({ cycle, name, size }, i) => {
    if (Math.abs(drives[i] - size) <= DRIVE_TOLERANCE * Math.max(1, Math.abs(size))) return;
    throw new Fault(
      `The C peer does not compute what ${workload.title} does: in cycle ${cycle}, ${name} is ${drives[i]} and not ${size}. Bring bench/peers in line with brain/.`,
    );
  });
}
