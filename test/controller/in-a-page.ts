/** All that a page needs to run a subject. browser.slow.ts bundles it. */
import { fromBase64, toBase64 } from '../../common/base64.js';
import { host } from '../../common/host.js';
import { EmbodiedRun, simulate } from '../../controller/run/embodied-run.js';
import { findExperiment } from '../../experiments/catalog.js';
import type { EmbodiedExperiment } from '../../experiments/experiment.js';
import { withDefaults, type Options } from '../../experiments/options.js';

/** Gives JSON, with the brain's arrays in base64. */
export async function runSubject(kernels: string, name: string, options: Options, seed: number, cycleLimit: number) {
  host.kernels = () => fromBase64(kernels);
  const listing = findExperiment(name);
  const experiment = (await listing.load()) as EmbodiedExperiment;
  const plan = { experiment: name, options: withDefaults(listing.options, options), seed, cycleLimit };
  const platform = await simulate(plan, experiment);
  const run = await EmbodiedRun.prepare(plan, experiment, platform);
  await run.perform(() => undefined);
  const outcome = { saved: await run.save(), result: run.outcome().result };
  await platform.robot.disconnect();
  return JSON.stringify(outcome, (_, value) => (value instanceof Uint8Array ? { base64: toBase64(value) } : value));
}
