/** The other end of threaded-brain.ts. */
import { availableParallelism } from 'node:os';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import '../../common/node-host.js';
import { host } from '../../common/host.js';
import { modelNamed } from '../../brain/models.js';
import { sampleWeights, storeOf } from '../../brain/weights.js';
import { localBrain } from '../../controller/run/brain-runner.js';
import { serveTracts } from './remote-tracts.js';
import type { WorkerReady, WorkerRequest, WorkerSetup } from './threaded-brain.js';

const SAMPLE_EVERY_STEPS = 20;

// A large brain leaves one core to the reflexes and the drivers.
const threadsFor = host.threadsFor.bind(host);
host.threadsFor = (synapses) => Math.max(1, Math.min(threadsFor(synapses), availableParallelism() - 1));

function serve(port: MessagePort, { model, blueprint, line }: WorkerSetup): void {
  const brain = localBrain(modelNamed(model), blueprint);
  const mirrors = brain.areas.map(({ name, rows, columns, rates, phases }) => ({
    name,
    rows,
    columns,
    rates: new Float32Array(new SharedArrayBuffer(rates.byteLength)),
    phases: phases && new Uint8Array(new SharedArrayBuffer(phases.byteLength)),
  }));
  const learnt = Object.entries(brain.state.weights).flatMap(([name, weights]) => {
    if (!(weights instanceof Float32Array)) return [];
    return { name, weights, sample: new Float32Array(new SharedArrayBuffer(sampleWeights(weights).byteLength)) };
  });
  const takeSamples = (): void => learnt.forEach(({ weights, sample }) => sample.set(sampleWeights(weights)));
  let steps = 0;
  takeSamples();

  port.on('message', (request: WorkerRequest) => {
    if (request === 'copy') {
      port.postMessage(brain.copy());
      return;
    }
    const intent = brain.step(request.senses, request.conditions);
    brain.areas.forEach(({ rates, phases }, i) => {
      mirrors[i].rates.set(rates);
      if (phases) mirrors[i].phases?.set(phases);
    });
    port.postMessage(intent);
    if (++steps % SAMPLE_EVERY_STEPS === 0) takeSamples();
  });
  const store = storeOf(brain.tracts);
  serveTracts(store, line);
  const weightSamples = Object.fromEntries(learnt.map(({ name, sample }) => [name, sample]));
  port.postMessage({
    areas: mirrors,
    synapses: brain.synapses,
    labels: store.labels,
    weightSamples,
  } satisfies WorkerReady);
}

if (parentPort) serve(parentPort, workerData as WorkerSetup);
