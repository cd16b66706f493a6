import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import type { Summary } from '../../controller/run/run.js';
import { RUN_FILES } from '../../recording/run-folder.js';
import { wheelsTurning } from '../../test/rig/rig.js';
import { MAIN } from '../speed/programs.js';
import { ENDLESS_CYCLES, type Subject } from './subject.js';

const LOOK_MS = 500;
const PATIENCE_MS = 180_000;
const LINES_KEPT = 8;
const LIMIT_MEGABYTES = '100000';
/** The run then takes Enter from a pipe. The button would not do: on a busy machine, a press may seem long and end the run. */
const AT_A_TERMINAL = `if (require('node:worker_threads').isMainThread) process.stdin.isTTY = true;`;

/** The real command, with an operator who answers every pause, whether a mishap or a busy machine caused it. */
export class AttendedRun {
  pauses = 0;
  /** Why the recording ended before the run, if it did. */
  recordingTrouble: string | undefined;
  private readonly host: ChildProcessWithoutNullStreams;
  private readonly out: string;
  private readonly printed: Promise<string>;
  private readonly ended: Promise<unknown>;
  private lastLines: string[] = [];
  private waits = false;
  private turned = false;

  constructor(private readonly subject: Subject) {
    const { folder, file, env, rig } = subject.robot;
    const preload = join(folder, 'terminal.cjs');
    writeFileSync(preload, AT_A_TERMINAL);
    this.out = join(folder, 'run');
    const flags = ['--cycles', ENDLESS_CYCLES, '--record-limit', LIMIT_MEGABYTES, '--robot', file, '--out', this.out];
    this.host = spawn(process.execPath, ['--require', preload, MAIN, 'run', ...subject.words, ...flags, '--json'], {
      env,
    });
    [this.printed, this.ended] = [text(this.host.stdout), once(this.host, 'close')];
    process.on('exit', () => this.host.kill('SIGKILL'));
    this.host.stdin.on('error', () => undefined); // `drive` reports that it has ended
    createInterface(this.host.stderr).on('line', (line) => this.read(line));
    // A kit moves in bursts, which a look now and then could miss.
    rig.watch((outputs) => (this.turned ||= wheelsTurning(outputs)));
  }

  get pid(): number {
    return this.host.pid ?? NaN;
  }

  async drive(durationMs: number): Promise<void> {
    for (let drivenMs = 0, stillMs = 0; drivenMs < durationMs;) {
      const over = this.host.exitCode !== null || this.host.signalCode !== null;
      if (over || stillMs > PATIENCE_MS)
        throw new Error(`The run ${over ? 'ended early' : 'no longer drives'}. It said:\n${this.lastLines.join('\n')}`);
      if (this.waits) this.host.stdin.write('\n');
      this.waits = false;
      this.turned = wheelsTurning(await this.subject.robot.rig.outputs());
      await setTimeout(LOOK_MS);
      if (this.turned) drivenMs += LOOK_MS;
      stillMs = this.turned ? 0 : stillMs + LOOK_MS;
    }
  }

  async end(): Promise<{ summary: Summary; recordedBytes: number }> {
    this.host.kill('SIGTERM');
    await this.ended;
    const summary = JSON.parse(await this.printed) as Summary;
    return { summary, recordedBytes: statSync(join(this.out, RUN_FILES.recording)).size };
  }

  private read(line: string): void {
    this.lastLines = [...this.lastLines.slice(1 - LINES_KEPT), line];
    if (line.startsWith('Paused.')) this.pauses++;
    if (/^(Paused|Not yet)\./.test(line)) this.waits = true;
    if (/The recording .* has stopped/.test(line)) console.error((this.recordingTrouble = line));
  }
}
