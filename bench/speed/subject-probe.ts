/** Preloaded into a run of Darwin VIII, to leave its `Costs` in its working folder. */
import { readFileSync, writeFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import type { Brain } from '../../brain/brain.js';
import { DARWIN_VIII } from '../../brain/darwin-viii/darwin-viii.js';

export interface Costs {
  readonly steps: number;
  /** Inside the brain's steps: its senses, neurons, learning and drives. */
  readonly brainMs: number;
  readonly peakKiB: number;
}

const costs = { steps: 0, brainMs: 0 };

function timed(brain: Brain): Brain {
  return {
    ...brain,
    step(senses, conditions) {
      const beganMs = performance.now();
      const intent = brain.step(senses, conditions);
      costs.brainMs += performance.now() - beganMs;
      costs.steps++;
      return intent;
    },
  };
}

/** Not `maxRSS`, which starts at the size of the process that started this one. */
const peakKiB = (): number => Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1]);

if (isMainThread) {
  const plain = { ...DARWIN_VIII };
  const build: typeof plain.build = (anatomy, seed) => timed(plain.build(anatomy, seed));
  Object.assign(DARWIN_VIII, { build });
  process.on('exit', () =>
    writeFileSync('costs.json', JSON.stringify({ ...costs, peakKiB: peakKiB() } satisfies Costs)),
  );
}
