/** Named pipes that carry a simulated body's frames to ffmpeg, and its sound to arecord. */
import { execFileSync } from 'node:child_process';
import { constants, openSync } from 'node:fs';
import { Socket } from 'node:net';
import { codeOf } from '../../common/errors.js';
import { clamp } from '../../common/numbers.js';
import type { Frame, Sound } from '../../drivers/devices.js';
import { SOUND_PERIOD_MS } from './rigged-robot.js';

/** A multiple of the body's tick, at about the rate that the driver asks of a camera. */
const FRAME_MS = 60;
const RECORDING_RATE_HZ = 48_000;
const FULL_SCALE = 2 ** 15 - 1;

/** Like a device, it loses what nobody reads, and starts afresh for each program that opens it. */
class LivePipe {
  private socket: Socket | undefined;

  constructor(readonly path: string) {
    execFileSync('mkfifo', [path]);
  }

  close(): void {
    this.socket?.destroy();
  }

  protected send(record: Uint8Array, header = ''): void {
    if (!this.socket || this.socket.destroyed) {
      this.socket = this.open();
      this.socket?.write(header);
    }
    if (this.socket?.writableLength === 0) this.socket.write(record);
  }

  private open(): Socket | undefined {
    try {
      const fd = openSync(this.path, constants.O_WRONLY | constants.O_NONBLOCK);
      return new Socket({ fd, readable: false }).on('error', () => undefined); // its reader has gone
    } catch (error) {
      if (codeOf(error) === 'ENXIO') return undefined; // it has no reader yet
      throw error;
    }
  }
}

/** YUV4MPEG2 in 4:2:0, by ITU-R BT.601. Each pixel becomes four, so that the colours lose no detail. */
export class VideoPipe extends LivePipe {
  private sentMs = -Infinity;

  show({ timeMs, width, height, rgb }: Frame): void {
    if (timeMs - this.sentMs < FRAME_MS) return;
    this.sentMs = timeMs;
    const pixels = width * height;
    const planes = new Uint8ClampedArray(6 * pixels);
    for (let pixel = 0; pixel < pixels; pixel++) {
      const [red, green, blue] = [rgb[3 * pixel] / 255, rgb[3 * pixel + 1] / 255, rgb[3 * pixel + 2] / 255];
      const luma = 0.299 * red + 0.587 * green + 0.114 * blue;
      const [above, below] = [4 * pixel - 2 * (pixel % width), 4 * pixel - 2 * (pixel % width) + 2 * width];
      planes[above] = planes[above + 1] = planes[below] = planes[below + 1] = 16 + 219 * luma;
      planes[4 * pixels + pixel] = 128 + (224 * (blue - luma)) / 1.772;
      planes[5 * pixels + pixel] = 128 + (224 * (red - luma)) / 1.402;
    }
    const header = `YUV4MPEG2 W${2 * width} H${2 * height} F1000:${FRAME_MS} Ip A1:1 C420jpeg\n`;
    this.send(Buffer.concat([Buffer.from('FRAME\n'), Buffer.from(planes.buffer)]), header);
  }
}

/** 16-bit stereo at 48 kHz, in whole periods: ALSA's file plug-in would leave a gap after a short read. */
export class SoundPipe extends LivePipe {
  private readonly period = new Int16Array((2 * RECORDING_RATE_HZ * SOUND_PERIOD_MS) / 1000);
  private filled = 0;
  private last = [0, 0];

  /** Each sound must begin where the last one ended, at a rate that divides the recorder's. */
  play({ sampleRateHz, left, right }: Sound): void {
    const { period } = this;
    const steps = RECORDING_RATE_HZ / sampleRateHz;
    for (let i = 0; i < left.length; i++) {
      const next = [left[i], right[i]];
      for (let step = 1; step <= steps; step++) {
        for (const ear of [0, 1]) {
          const sample = this.last[ear] + ((next[ear] - this.last[ear]) * step) / steps;
          period[this.filled++] = Math.round(FULL_SCALE * clamp(sample, -1, 1));
        }
      }
      this.last = next;
      if (this.filled < period.length) continue;
      this.send(new Uint8Array(period.slice().buffer));
      this.filled = 0;
    }
  }
}
