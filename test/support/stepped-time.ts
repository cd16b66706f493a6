/**
 * One clock for a test and for the real processes that it starts. It moves on by a step only once every thread of theirs
 * has gone to sleep, so no load on the computer can make a process late, and every trial counts. It needs Linux.
 * Programs other than Node, such as ffmpeg, are waited for but keep real time, so runs need not repeat to the bit.
 */
import { closeSync, existsSync, openSync, readSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import type { Clock } from '../../common/clock.js';
import { packagePath } from '../../common/files.js';
import { startRig, type Rig, type RigOptions } from '../rig/rig.js';
import { scratch } from './cli.js';
import { Threads } from './threads.js';

export const STEP_MS = 10;
const PATIENCE_MS = 30_000;
/** From the opening of its port until a board's firmware starts. */
const BOOT_MS = 120;

/** For each test of the block that calls it. */
export function useSteppedTime() {
  const time = new SteppedTime();
  beforeEach(() => time.begin());
  afterEach(() => time.end());
  return time;
}

export class SteppedTime implements Clock {
  /** For a process that is to live by this clock, with all that it starts. Tell `follow` its id. */
  env: NodeJS.ProcessEnv = {};
  private readonly threads = new Threads();
  private readonly files = new Map<string, number>();
  private readonly text = Buffer.alloc(4096);
  private readonly rigs = new Map<Rig, () => Promise<void>>();
  private clockFile = 0;

  begin() {
    jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate', 'clearImmediate', 'queueMicrotask', 'hrtime'] });
    const path = join(scratch(), 'clock');
    const preload = `--require ${JSON.stringify(packagePath('dist/test/rig/stepped-clock.js'))}`;
    this.env = { ...process.env, STEPPED_CLOCK: path, NODE_OPTIONS: preload };
    this.clockFile = openSync(path, 'w');
    this.showTime(this.nowMs());
  }

  async end() {
    this.threads.signal('SIGKILL');
    this.threads.close();
    jest.useRealTimers();
    await Promise.all([...this.rigs.keys()].map((rig) => rig.stop()));
    for (const descriptor of [this.clockFile, ...this.files.values()]) closeSync(descriptor);
    for (const held of [this.files, this.rigs]) held.clear();
  }

  follow(pid: number) {
    this.threads.follow(pid);
  }

  /** Those that are followed, and all that they have started, unless they have ended. */
  get living() {
    return this.threads.living;
  }

  nowMs() {
    return performance.now();
  }

  sleepUntil(timeMs: number) {
    return this.until(() => this.nowMs() >= timeMs, Infinity);
  }

  pass(durationMs: number) {
    return this.sleepUntil(this.nowMs() + durationMs);
  }

  /** The condition is tried at once, and after each step. */
  async until(condition: () => unknown, patienceMs = PATIENCE_MS) {
    const beganMs = this.nowMs();
    while (!condition()) {
      if (this.nowMs() >= beganMs + patienceMs) throw new Error(`Gave up waiting for ${condition}`);
      await (this.nowMs() === beganMs ? this.step() : this.stepFromRest());
    }
  }

  /** Lets time pass until the promise has settled. */
  async during<T>(work: Promise<T>) {
    let settled = false;
    void Promise.allSettled([work]).then(() => (settled = true));
    await this.until(() => settled);
    return work;
  }

  /** An emulated board that keeps this time, and resets when a process that does too first opens its port. */
  async startRig(options: RigOptions) {
    const rig = await startRig({ ...options, onOpen: undefined, stepped: true });
    const [toChip, fromChip] = ['to-chip', 'from-chip'].map((end) => `${rig.port}.${end}`);
    let bootMs: number | undefined;
    this.rigs.set(rig, async () => {
      if (bootMs === undefined && !existsSync(fromChip)) return;
      bootMs ??= this.nowMs() + BOOT_MS;
      if (this.nowMs() < bootMs) return;
      if (this.nowMs() === bootMs) await rig.reset();
      const count = readSync(this.open(toChip, 'r'), this.text);
      if (count > 0) void rig.inject({ toChip: [...this.text.subarray(0, count)] });
      await rig.wait(STEP_MS);
      writeSync(this.open(fromChip, 'a'), rig.takeSaid());
    });
    return rig;
  }

  async step() {
    await this.threads.asleep();
    await this.stepFromRest();
  }

  private async stepFromRest() {
    for (const run of this.rigs.values()) await run();
    // First, or a process that is quick to read what the world sends would stamp it with the last step's time.
    this.showTime(this.nowMs() + STEP_MS);
    jest.advanceTimersByTime(STEP_MS);
    // What the world has just sent is taken in before the timers of the same instant fire.
    await this.threads.asleep();
    await this.threads.wake('SIGURG');
  }

  private showTime(timeMs: number) {
    writeSync(this.clockFile, Float64Array.of(timeMs), 0, 8, 0);
  }

  private open(path: string, flags: string) {
    if (!this.files.has(path)) this.files.set(path, openSync(path, flags));
    return this.files.get(path)!;
  }
}
