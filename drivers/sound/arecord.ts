/** A recorder for node-record-lpcm16. Its own cannot shorten arecord's 125 ms chunks, which outlast a brain's cycle. */
import type { SpawnOptions } from 'node:child_process';
import type { RecordOptions } from 'node-record-lpcm16';
import { captureSpawnOptions } from '../capture-program.js';

const BUFFERED_PERIODS = 8;

export = (options: RecordOptions): { cmd: string; args: string[]; spawnOptions: SpawnOptions } => ({
  cmd: 'arecord',
  args: [
    // No --quiet, which would hide its warning of a wrong rate.
    `--device=${options.device}`,
    `--rate=${options.sampleRate}`,
    `--channels=${options.channels}`,
    `--file-type=${options.audioType}`,
    `--format=${options.format}`,
    `--period-time=${options.periodMs * 1000}`,
    `--buffer-time=${options.periodMs * 1000 * BUFFERED_PERIODS}`,
  ],
  spawnOptions: captureSpawnOptions(),
});
