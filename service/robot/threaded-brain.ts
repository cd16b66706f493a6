import { on } from 'node:events';
import { MessageChannel, Worker } from 'node:worker_threads';
import type { Conditions, Intent, Model, NervousSystem, Senses } from '../../brain/brain.js';
import { WeightAccess, type TractStore } from '../../brain/weights.js';
import { Fault } from '../../common/errors.js';
import { packagePath } from '../../common/files.js';
import { wordsFor } from '../../common/trouble.js';
import { SMALL_THREAD } from '../../common/process/small-heap.js';
import type { Blueprint, BrainArrays, BrainRunner } from '../../controller/run/brain-runner.js';
import { remoteTracts, type TractLine } from './remote-tracts.js';
import { sensesSharer } from './shared-senses.js';

export interface WorkerSetup {
  readonly model: string;
  readonly blueprint: Blueprint;
  readonly line: TractLine;
}

/** The worker's first message. */
export type WorkerReady = NervousSystem & Pick<TractStore, 'labels'> & Pick<BrainRunner, 'weightSamples'>;

export type WorkerRequest = 'copy' | { readonly senses: Senses; readonly conditions: Conditions };

/** Steps the brain off the main thread, so that the reflexes never wait for a cycle. */
export async function threadedBrain({ name }: Model, blueprint: Blueprint): Promise<BrainRunner> {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(packagePath('dist/service/robot/brain-worker.js'), {
    workerData: { model: name, blueprint, line: { port: port2, answered } } satisfies WorkerSetup,
    transferList: [port2],
    resourceLimits: SMALL_THREAD,
  });
  const answers = on(worker, 'message'); // they come in the order asked, and the worker's error ends them
  const share = sensesSharer();

  async function answer<T>(): Promise<T> {
    const next = await answers.next().catch((error: unknown) => {
      throw new Fault(`The brain's thread failed: ${wordsFor(error)}`);
    });
    if (next.done) throw new Fault("The brain's thread has ended.");
    return (next.value as [T])[0];
  }
  function ask<T>(request: WorkerRequest): Promise<T> {
    worker.postMessage(request);
    return answer();
  }

  const { areas, synapses, labels, weightSamples } = await answer<WorkerReady>();
  const tracts = remoteTracts(labels, { port: port1, answered }, () => worker.threadId === -1);
  return {
    areas,
    synapses,
    weightSamples,
    weightAccess: new WeightAccess(areas, tracts),
    step: (senses, conditions) => ask<Intent>({ senses: share(senses), conditions }),
    copy: () => ask<BrainArrays>('copy'),
    async close() {
      await worker.terminate();
    },
  };
}
