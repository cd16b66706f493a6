/** What `doctor` finds by running brains on this computer. */
import { availableParallelism } from 'node:os';
import type { Anatomy } from '../../brain/anatomy.js';
import type { Model } from '../../brain/brain.js';
import { enlarge } from '../../brain/engine/enlarge.js';
import { roomToGrow } from '../../brain/engine/size.js';
import { failed, passed, warned, type Check } from '../../calibration/doctor/check.js';
import { explanationOf } from '../../common/trouble.js';
import { EmbodiedRun, simulate } from '../../controller/run/embodied-run.js';
import type { Summary } from '../../controller/run/run.js';
import { CATALOG } from '../../experiments/catalog.js';
import type { EmbodiedExperiment, Listing } from '../../experiments/experiment.js';
import { withDefaults } from '../../experiments/options.js';
import { resolveRun } from '../../controller/run/resolve.js';

const TRIAL = { cycles: 200, longestMs: 3000 };
/** The share of a cycle that the brain may take. The camera, the board and the recording need the rest. */
const MOST_LOAD = 0.8;
/**
 * The trial brain is this many Darwins, which outgrow a small board's cache and are still soon built. A brain's busiest cycles
 * take about twice its median, and each further thread adds `threadGain` of a core (bench/speed/tables.md).
 */
const LARGER = { copies: 3, cycles: 60, load: 0.5, threadGain: 0.7 };

const LARGEST = 'largest brain';

/** Times each model's cycle on a simulated body, and then a larger brain's. */
export async function checkSpeed(): Promise<Check[]> {
  const trials = new Map<string, { listing: Listing; experiment: EmbodiedExperiment }>();
  for (const listing of CATALOG) {
    const experiment = await listing.load();
    if (experiment.kind === 'embodied' && !trials.has(experiment.model.name))
      trials.set(experiment.model.name, { listing, experiment });
  }
  const checks: Check[] = [];
  for (const { listing, experiment } of trials.values())
    checks.push(judgeHeadroom(experiment.model, (await trial(listing, experiment, TRIAL.cycles)).cycleMs));
  const [{ listing, experiment }] = trials.values();
  return [...checks, await checkLargest(listing, experiment)];
}

async function trial(listing: Listing, experiment: EmbodiedExperiment, cycles: number): Promise<Summary> {
  const { plan } = await resolveRun({ listing: { ...listing, load: () => Promise.resolve(experiment) }, cycles });
  const platform = await simulate(plan, experiment);
  try {
    const run = await EmbodiedRun.prepare(plan, experiment, platform);
    const beganMs = performance.now();
    await run.perform(() => performance.now() - beganMs > TRIAL.longestMs && run.stop());
    return run.summary({});
  } finally {
    await platform.robot.disconnect();
  }
}

async function checkLargest(listing: Listing, experiment: EmbodiedExperiment): Promise<Check> {
  const larger = enlarge(experiment.anatomy(withDefaults(listing.options, {})) as Anatomy, LARGER.copies);
  try {
    const { brain, cycleMs } = await trial(listing, { ...experiment, anatomy: () => larger }, LARGER.cycles);
    const measured = { synapses: brain.synapses, medianMs: cycleMs.median ?? Infinity, room: roomToGrow(larger) };
    return judgeLargest(experiment.model, measured, availableParallelism());
  } catch (error) {
    const trouble = explanationOf(error);
    if (trouble === undefined) throw error;
    return warned(LARGEST, `One of ${LARGER.copies} times the usual size does not run here. ${trouble}`, 'free -h');
  }
}

/** `room` is how many such brains the memory would hold. */
export function judgeLargest(
  { name, cycleMs }: Pick<Model, 'name' | 'cycleMs'>,
  { synapses, medianMs, room }: Record<'synapses' | 'medianMs' | 'room', number>,
  cores: number,
): Check {
  const timesOn = (threads: number): number =>
    ((1 + LARGER.threadGain * (threads - 1)) * LARGER.load * cycleMs) / medianMs;
  const millions = (times: number): string => `${Number(((times * synapses) / 1e6).toPrecision(2))} million`;
  const [alone, onRobot] = [cores, Math.max(1, cores - 1)].map((threads) => millions(Math.min(room, timesOn(threads))));
  const limit = room < timesOn(cores) ? ', and memory sets the limit' : '';
  return passed(
    LARGEST,
    `about ${alone} synapses in real time, or ${onRobot} on a robot (an estimate: ${name} with ${millions(1)} took ${medianMs.toFixed(1)} ms on one core${limit})`,
  );
}

export function judgeHeadroom(
  { name, cycleMs }: Pick<Model, 'name' | 'cycleMs'>,
  work: { readonly median: number | null; readonly p99: number | null },
): Check {
  const [median, p99] = [work.median ?? Infinity, work.p99 ?? Infinity];
  const detail = `${name} takes ${median.toFixed(1)} ms of its ${cycleMs} ms cycle (99th percentile ${p99.toFixed(1)} ms)`;
  if (p99 <= cycleMs && median <= MOST_LOAD * cycleMs) return passed('headroom', detail);
  const judge = median > MOST_LOAD * cycleMs ? failed : warned;
  const advice = 'Close other programs, cool the processor, or use a faster computer.';
  return judge('headroom', `${detail}. ${advice}`, 'ps -eo pcpu,pid,comm --sort=-pcpu | head');
}
