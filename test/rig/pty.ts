import { spawn } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

/** The far end of a serial port. */
export interface Pty {
  /** socat's. */
  readonly pid: number | undefined;
  /** As on a wire, bytes that nobody reads are lost. */
  write(bytes: Uint8Array): void;
  /** Pulls the cable: the port fails for whoever has it open, and its name goes. */
  close(): Promise<void>;
}

/** Makes a serial port appear at `path`, through socat, which ends with this process. */
export async function openPty(path: string, onData: (bytes: Buffer) => void = () => undefined): Promise<Pty> {
  const address = `PTY,raw,echo=0,link=${path.replace(/[^\w/.-]/g, '\\$&')}`;
  const socat = spawn('socat', ['STDIO', address], { stdio: ['pipe', 'pipe', 'inherit'] });
  const ended = new Promise((resolve) => socat.on('close', resolve));
  socat.on('error', () => undefined).stdin.on('error', () => undefined);
  socat.stdout.on('data', onData);
  while (!existsSync(path)) {
    if (socat.exitCode !== null) throw new Error(`socat could not make ${path}. Is it installed?`);
    await setTimeout(2);
  }
  return {
    pid: socat.pid,
    write(bytes) {
      if (socat.stdin.writableLength === 0) socat.stdin.write(bytes);
    },
    async close() {
      rmSync(path, { force: true });
      socat.kill('SIGKILL');
      await ended;
    },
  };
}
