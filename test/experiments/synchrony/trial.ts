import type { Picture } from '../../../brain/brain.js';
import { findExperiment } from '../../../experiments/catalog.js';
import type { IsolatedExperiment } from '../../../experiments/experiment.js';
import { withDefaults } from '../../../experiments/options.js';

/** Runs an experiment in this process, without its report, and gives its result as JSON would. */
export async function trial(name: string, options: object = {}, seed = 101, picture?: Picture, cycles = Infinity) {
  const listing = findExperiment(name);
  const experiment = (await listing.load()) as IsolatedExperiment;
  const running = experiment.begin(withDefaults(listing.options, { ...options }), seed, picture);
  for (let cycle = 0; cycle < Math.min(cycles, running.cycles); cycle++) running.step();
  return JSON.parse(JSON.stringify(running.outcome().result));
}
