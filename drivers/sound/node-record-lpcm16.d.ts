declare module 'node-record-lpcm16' {
  import type { ChildProcess } from 'node:child_process';

  export interface RecordOptions {
    /** The name of a built-in recorder, or the path of a module that makes a command from these options. */
    recorder: string;
    device: string;
    sampleRate: number;
    channels: number;
    audioType: 'raw' | 'wav';
    /** Ours: options that the library does not know are handed on to the recorder. */
    periodMs: number;
    format: string;
  }

  export function record(options: RecordOptions): { process: ChildProcess };
}
