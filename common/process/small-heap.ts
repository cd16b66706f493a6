import { setFlagsFromString } from 'node:v8';
import type { ResourceLimits } from 'node:worker_threads';

/** For a robot's threads. The arrays that a thread is sent are freed only when its space for new objects is full. */
export const SMALL_THREAD: ResourceLimits = { maxYoungGenerationSizeMb: 1 };

/**
 * Left alone, V8 grows each thread's space for new objects to 48 MB, which a small board would miss. Call this just before
 * a command loads: loading makes that space grow, and a changed flag makes Node compile its own modules afresh.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
}

/**
 * For a real robot, which has time to spare and little memory. V8 then collects garbage sooner and gives the pages back.
 * It also copies less of one function into another as it compiles, which in a robot's first minute costs more than it saves.
 */
export function spareMemory(): void {
  setFlagsFromString('--optimize-for-size');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
  // Code that runs 10 or 50 times a second would wait minutes to be compiled. Until then, it misses the cache far more.
  setFlagsFromString('--interrupt-budget=4000');
  setFlagsFromString('--wasm-tiering-budget=20000');
}
