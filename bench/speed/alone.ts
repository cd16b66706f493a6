/** Measurements that need a process to themselves. This file is both the caller and the program. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { deserialize, serialize } from 'node:v8';
import '../../common/node-host.js';
import type { Brain } from '../../brain/brain.js';
import { MODELS } from '../../brain/models.js';
import { output } from './programs.js';
import { SEED, type Moment, type Workload } from './workload.js';

const FLAGS = { buildMs: [], megabytes: ['--expose-gc'] };

const MEASURES = {
  buildMs(build: () => Brain): number {
    const beganMs = performance.now();
    build();
    return performance.now() - beganMs;
  },

  /** The resident memory that a running brain adds. */
  async megabytes(build: () => Brain, moments: readonly Moment[]): Promise<number> {
    const before = await settledBytes();
    const brain = build();
    stepThrough(brain, moments);
    const after = await settledBytes();
    stepThrough(brain, moments.slice(0, 1)); // it and the workload must outlive the measurement
    return (after - before) / 1e6;
  },
};

function stepThrough(brain: Brain, moments: readonly Moment[]): void {
  for (let cycle = 0; cycle < moments.length; cycle++) brain.step(moments[cycle].senses, moments[cycle].conditions);
}

async function settledBytes(): Promise<number> {
  for (let i = 0; i < 3; i++) {
    globalThis.gc?.();
    await setTimeout(100); // arrays are freed on another thread
  }
  return process.memoryUsage.rss();
}

type Measure = keyof typeof MEASURES;

interface Order extends Pick<Workload, 'anatomy' | 'moments'> {
  readonly model: string;
}

export async function measureAlone(
  measure: Measure,
  { model, anatomy, moments }: Workload,
  folder: string,
): Promise<number> {
  const path = join(folder, 'alone.v8');
  writeFileSync(path, serialize({ model: model.name, anatomy, moments } satisfies Order));
  return Number(await output(process.execPath, [...FLAGS[measure], __filename, measure, path]));
}

async function main(measure: Measure, path: string): Promise<void> {
  const { model, anatomy, moments } = deserialize(readFileSync(path)) as Order;
  const [{ model: kind }] = Object.values(MODELS).filter((entry) => entry.model.name === model);
  console.log(String(await MEASURES[measure](() => kind.build(anatomy, SEED), moments)));
}

if (require.main === module) void main(process.argv[2] as Measure, process.argv[3]);
