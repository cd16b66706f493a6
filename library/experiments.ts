import { fromEvent } from 'rxjs';
import { areaNamed, type Area } from '../brain/brain.js';
import { storeOf, WeightAccess } from '../brain/weights.js';
import { InputError } from '../common/errors.js';
import type { EmbodiedExperiment, Listing } from '../experiments/experiment.js';
import { pictureFor, ROOM_FILES } from '../recording/inputs/picture.js';
import { checkBody } from '../drivers/own/check.js';
import type { BodyDefinition } from '../drivers/own/definition.js';
import { OwnBody } from '../drivers/own/own-body.js';
import { ownPlatform } from '../controller/own/own-platform.js';
import { connectUnattended, EmbodiedRun, simulate, type Platform } from '../controller/run/embodied-run.js';
import { IsolatedRun } from '../controller/run/isolated-run.js';
import { openRunFolder, performInFolder } from '../recording/run-folder.js';
import type { Plan, Run } from '../controller/run/run.js';
import { findExperiment } from '../experiments/catalog.js';
import type { AnyScore, ExperimentDefinition, OptionDefaults, OptionValues } from '../experiments/own/definition.js';
import { listingOf } from '../experiments/own/own-experiment.js';
import { resolveSettings } from './settings.js';
import type { RunSettings, RunSummary } from './types.js';

const OWNER = 'In the experiment';

/** Checks an experiment and its brain, and returns it with its options and its score typed. */
export function defineExperiment<const Defaults extends OptionDefaults, Score extends object = AnyScore>(
  definition: ExperimentDefinition<Defaults, OptionValues<Defaults>, Score>,
): ExperimentDefinition<Defaults, OptionValues<Defaults>, Score> {
  listingOf(definition, OWNER);
  return definition;
}

/** Runs one subject in the simulator or on a body of your own, through a built-in experiment or one of your own. */
export async function runExperiment<Defaults extends OptionDefaults, Score extends object = AnyScore>(
  which: string | ExperimentDefinition<Defaults, OptionValues<Defaults>, Score>,
  settings: RunSettings = {},
): Promise<RunSummary<Score>> {
  const listing = typeof which === 'string' ? findExperiment(which) : listingOf(which, OWNER);
  return (await runListing(listing, settings)) as RunSummary<Score>;
}

async function runListing(listing: Listing, settings: RunSettings): Promise<RunSummary> {
  const { plan, experiment } = await resolveSettings(listing, settings);
  const { body } = settings;
  if (body && experiment.kind === 'isolated')
    throw new InputError(`${plan.experiment} runs a network alone. Leave out the body.`);
  if (experiment.kind === 'isolated')
    return perform(new IsolatedRun(plan, experiment, await pictureFor(plan, 'sim')), settings);
  const platform = await (body ? onBody(body, plan, experiment) : simulate(plan, experiment, ROOM_FILES));
  let run: EmbodiedRun | undefined;
  try {
    run = await EmbodiedRun.prepare(plan, experiment, platform);
    run.instructions$.subscribe((instruction) => process.emitWarning(instruction));
    if (platform.unattended) await connectUnattended(platform);
    const summary = await perform(run, settings);
    for (const warning of run.protocol.warnings?.() ?? []) process.emitWarning(warning);
    return summary;
  } finally {
    await platform.robot.disconnect().finally(() => run?.brain.close());
  }
}

async function onBody(definition: BodyDefinition, plan: Plan, experiment: EmbodiedExperiment): Promise<Platform> {
  const { threadedBrain } = await import('../service/robot/threaded-brain.js');
  const body = new OwnBody(checkBody(definition, 'In the body'), 'In the body');
  body.notify = (notice) => process.emitWarning(notice);
  if (!definition.drive)
    body.notify('From code, a body with setDuties runs on default wheels. `reentry run` uses its calibration.');
  return { ...ownPlatform(body, body.opened, plan, experiment, threadedBrain), unattended: true };
}

async function perform(run: Run, { out, signal, afterCycle }: RunSettings): Promise<RunSummary> {
  // A network that runs alone shows no projections, as it shows no areas.
  const { weights, setWeights } =
    run instanceof EmbodiedRun ? run.brain.weightAccess : new WeightAccess([], storeOf([]));
  const area = (name: string): Area => areaNamed(run.areas, name);
  const watcher = {
    async afterCycle(): Promise<void> {
      await afterCycle?.({ cycles: run.cycles, stage: run.stage(), area, weights, setWeights });
      if (signal?.aborted) run.stop();
    },
    warn: (text: string) => process.emitWarning(text),
  };
  if (signal?.aborted) run.stop();
  // A body that hangs ends no cycle.
  const aborting = signal instanceof AbortSignal ? fromEvent(signal, 'abort').subscribe(() => run.stop()) : undefined;
  try {
    if (out !== undefined)
      return (await performInFolder(run, await openRunFolder(run.plan, out), watcher, { record: true })).summary;
    await run.perform(() => watcher.afterCycle());
    const { result, report } = run.outcome();
    return run.summary(result, report.answer);
  } finally {
    aborting?.unsubscribe();
  }
}
