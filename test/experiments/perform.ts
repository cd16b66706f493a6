import { EmbodiedRun, simulate } from '../../controller/run/embodied-run.js';
import type { ResolvedRun } from '../../controller/run/resolve.js';
import type { EmbodiedExperiment } from '../../experiments/experiment.js';

/** Performs a whole simulated run in this process. */
export async function perform({ plan, experiment }: ResolvedRun) {
  const platform = await simulate(plan, experiment as EmbodiedExperiment);
  try {
    const run = await EmbodiedRun.prepare(plan, experiment as EmbodiedExperiment, platform);
    await run.perform(() => undefined);
    return run;
  } finally {
    await platform.robot.disconnect();
  }
}
