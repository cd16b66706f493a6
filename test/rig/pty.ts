import { spawn } from 'node:child_process';
import { closeSync, constants, existsSync, openSync, rmSync, writeSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';

/** A byte that no Firmata message holds. */
const MARK = 0xfe;

/** The far end of a serial port. */
export interface Pty {
  /** socat's. */
  readonly pid: number | undefined;
  /** As on a wire, bytes that nobody reads are lost. */
  write(bytes: Uint8Array): void;
  /** Resolves once all the Firmata that was written to the port has come out, by sending a mark after it. */
  drain(): Promise<void>;
  /** Pulls the cable: the port fails for whoever has it open, and its name goes. */
  close(): Promise<void>;
}

/** Makes a serial port appear at `path`, through socat, which ends with this process. */
export async function openPty(path: string, onData: (bytes: Buffer) => void = () => undefined): Promise<Pty> {
  const address = `PTY,raw,echo=0,link=${path.replace(/[^\w/.-]/g, '\\$&')}`;
  const socat = spawn('socat', ['STDIO', address], { stdio: ['pipe', 'pipe', 'inherit'] });
  const ended = new Promise((resolve) => socat.on('close', resolve));
  socat.on('error', () => undefined).stdin.on('error', () => undefined);
  let onMark: (() => void) | undefined;
  socat.stdout.on('data', (bytes: Buffer) => {
    if (!onMark || !bytes.includes(MARK)) return onData(bytes);
    onData(Buffer.from(bytes.filter((byte) => byte !== MARK)));
    onMark();
    onMark = undefined;
  });
  while (!existsSync(path)) {
    if (socat.exitCode !== null) throw new Error(`socat could not make ${path}. Is it installed?`);
    await setTimeout(2);
  }
  return {
    pid: socat.pid,
    write(bytes) {
      if (socat.stdin.writableLength === 0) socat.stdin.write(bytes);
    },
    drain() {
      const port = openSync(path, constants.O_WRONLY | constants.O_NOCTTY);
      writeSync(port, Uint8Array.of(MARK));
      closeSync(port);
      return new Promise((resolve) => (onMark = resolve));
    },
    async close() {
      rmSync(path, { force: true });
      socat.kill('SIGKILL');
      await ended;
    },
  };
}
