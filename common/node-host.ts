/** Makes Node the core's host. Each program and each thread that builds a brain imports it. */
import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { inspect } from 'node:util';
import { getHeapStatistics } from 'node:v8';
import { packagePath } from './files.js';
import { host, type Host } from './host.js';
import { fileTrouble } from './trouble.js';

Object.assign(host, {
  kernels: () => readFileSync(packagePath('dist/brain/kernels.wasm')),
  nextTurn: () => setImmediate(),
  memoryBytes: () => ({
    total: Math.min(totalmem(), process.constrainedMemory() || Infinity),
    heap: getHeapStatistics().heap_size_limit,
  }),
  explain: fileTrouble,
  show: (value) => inspect(value, { maxArrayLength: 8, breakLength: Infinity, compact: true }),
  isOwnCode: (place) => place.includes(packagePath('dist')),
} satisfies Host);
