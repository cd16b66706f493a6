import { EventEmitter } from 'node:events';
import { readSync, writeSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { SerialPort } from 'serialport';
import { codeOf } from '../../../common/errors.js';
import { type AnalogListener, END_SYSEX, messageFramer, START_SYSEX } from './framing.js';
import { openingFault, refuseIfHeld } from './ports.js';

const BAUD_RATE = 57_600;
const DRAIN_PATIENCE_MS = 250;
const READ_BYTES = 4096;
/** libuv's UV_READABLE. The poller reports it once for each time that it is asked. */
const READABLE = 1;

/** An open port, as firmata-io's transport. It emits `lost` if the port fails, and `data` for each whole message but a scan's. */
export class SerialLine extends EventEmitter {
  /** Hears the scans, which are 600 messages a second. firmata-io would make two events of each, and name them anew. */
  onAnalog: AnalogListener | undefined;
  private closing: Promise<void> | undefined;
  private gathered: Buffer[] | undefined;

  private constructor(private readonly port: SerialPort) {
    super();
    port.on('error', this.lose).on('close', this.lose);
    this.listen(messageFramer(this.deliver, this.deliverAnalog));
  }

  static async open(path: string): Promise<SerialLine> {
    await refuseIfHeld(path, 'board');
    const port = new SerialPort({ path, baudRate: BAUD_RATE, autoOpen: false });
    const error = await new Promise<Error | null>((resolve) => port.open(resolve));
    if (error) throw await openingFault(path, error);
    return new SerialLine(port);
  }

  get path(): string {
    return this.port.path;
  }

  /** The port's file descriptor. Windows has none that can be written to. */
  get descriptor(): number | undefined {
    return process.platform === 'win32' ? undefined : (this.port.port?.fd ?? undefined);
  }

  /**
   * Hands the bytes to the kernel before it returns. So a stop gets out of a process that is exiting or about to block,
   * and no earlier command can overtake it. Windows has no descriptor to write to, and gets the usual queue.
   */
  write(bytes: Buffer, done?: () => void): void {
    const descriptor = this.port.port?.fd;
    try {
      if (this.closing || !this.port.isOpen || typeof descriptor !== 'number') return;
      if (this.gathered) this.gathered.push(bytes);
      else if (process.platform === 'win32') this.port.write(bytes);
      else writeSync(descriptor, bytes);
    } catch {
      // Even a full buffer means a dead port: it holds seconds of commands.
      process.nextTick(this.lose);
    } finally {
      done?.();
    }
  }

  /**
   * Sends all that `writeParts` writes as one piece, before it returns. Calls must not nest.
   * Each piece costs a system call and a USB packet.
   */
  inOneWrite(writeParts: () => void): void {
    const parts: Buffer[] = (this.gathered = []);
    try {
      writeParts();
    } finally {
      this.gathered = undefined;
      if (parts.length > 0) this.write(Buffer.concat(parts));
    }
  }

  /** Resolves once what was written has left, or has had time to. */
  async drain(): Promise<void> {
    if (!this.port.isOpen) return;
    const drained = new Promise((resolve) => this.port.drain(resolve));
    await Promise.race([drained, setTimeout(DRAIN_PATIENCE_MS, undefined, { ref: false })]);
  }

  close(): Promise<void> {
    return (this.closing ??= this.drain().then(() => new Promise((resolve) => this.port.close(() => resolve()))));
  }

  /**
   * serialport's own reads go through Node's thread pool, twice for each few bytes. That is costly, and a slow disk can
   * fill the pool. So this reads as soon as the port's poller says so. Windows has no poller.
   */
  private listen(onBytes: (bytes: Uint8Array) => void): void {
    const binding = this.port.port;
    if (!binding || !('poller' in binding)) {
      this.port.on('data', onBytes);
      return;
    }
    const buffer = new Uint8Array(READ_BYTES);
    const onReadable = (error: Error | null): void => {
      const count = error || this.closing || binding.fd === null ? null : readReady(binding.fd, buffer);
      if (count === null) {
        binding.poller.off('readable', onReadable);
        this.lose();
        return;
      }
      binding.poller.poll(READABLE);
      onBytes(buffer.subarray(0, count));
    };
    binding.poller.on('readable', onReadable).poll(READABLE);
  }

  private readonly deliver = (message: Uint8Array): void => {
    if (this.closing) return;
    if (message[0] !== START_SYSEX) return void this.emit('data', message);
    try {
      this.emit('data', message);
    } catch {
      // firmata-io throws on noise that looks like a reply, and keeps the bytes. An empty sysex clears them.
      this.emit('data', Uint8Array.of(START_SYSEX, END_SYSEX));
    }
  };

  private readonly deliverAnalog: AnalogListener = (channel, counts) => {
    if (!this.closing) this.onAnalog?.(channel, counts);
  };

  private readonly lose = (): void => {
    if (!this.closing) this.emit('lost');
  };
}

/** How many bytes were waiting, or null if the port is gone. A terminal that has hung up reads as ended. */
function readReady(descriptor: number, buffer: Uint8Array): number | null {
  try {
    return readSync(descriptor, buffer) || null;
  } catch (error) {
    return codeOf(error) === 'EAGAIN' || codeOf(error) === 'EINTR' ? 0 : null;
  }
}
