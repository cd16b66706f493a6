import { join } from 'node:path';
import { DARWIN_VII } from '../../../brain/darwin-vii/darwin-vii.js';
import { median, sum } from '../../../common/numbers.js';
import { writeJob } from '../peers/job.js';
import { compileNative, requireAgreement, requireRefusal, requireSameDrives, runNative } from '../peers/run.js';
import { playByStage, STAGES, type Stage } from '../probes.js';
import { referenceRun, withFault, type Reference } from '../peers/reference.js';
import { ROUNDS, type Findings, type Section } from '../section.js';
import { ms, percentile, times } from '../table.js';
import type { Target } from '../targets.js';
import { play, type Workload } from '../workload.js';

type Part = Stage | 'all but the senses' | 'whole cycle';
type Timing = Record<Part, number>;

const PARTS: readonly Part[] = [...STAGES, 'all but the senses', 'whole cycle'];
const NEED_SENSES: readonly Part[] = ['eye', 'ears', 'whole cycle'];

export const CYCLE: Section = {
  heading: 'A cycle, beside C',
  needs: ['gcc'],
  async measure({ defaults, fixedSenses, folder }) {
    const programs = await Promise.all([compileNative(folder), compileNative(folder, true)]);
    const races: Race[] = [];
    for (const record of [defaults.darwinViii, defaults.darwinVii, fixedSenses.darwinViii, fixedSenses.darwinVii])
      races.push(await race(await record(), programs, join(folder, 'cycle.job')));
    return {
      header: ['Brain', 'Stage', 'Median, ms', 'p99, ms', 'C, ms', 'Narrow C, ms', 'Ours ÷ C', 'Ours ÷ narrow C'],
      rows: races.flatMap(({ rows }) => rows),
      targets: races.flatMap(({ targets }) => targets),
    };
  },
};

type Race = Required<Pick<Findings, 'rows' | 'targets'>>;

async function race(workload: Workload, [native, narrow]: readonly string[], job: string): Promise<Race> {
  const { title, model, moments } = workload;
  const reference = referenceRun(workload);
  const control = withFault(reference);
  writeJob(job, control);
  requireRefusal(control.fault, reference, await runNative(native, job, reference), 0);
  writeJob(job, reference);

  const [ours, theirs, narrowly]: Timing[][] = [[], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    theirs.push(...(await timeNative(native, job, reference)));
    narrowly.push(...(await timeNative(narrow, job, reference)));
    reference.rewind();
    const byStage = playByStage(reference.brain, moments);
    reference.rewind();
    // Timing the stages takes time too, so the whole is timed without that.
    ours.push(...play(reference.brain, moments).map((wholeMs, i) => withSums(byStage[i], wholeMs)));
  }

  const timesMs = (timings: readonly Timing[], part: Part): number[] => timings.map((timing) => timing[part]);
  const ratio = (peer: readonly Timing[], part: Part): number =>
    median(timesMs(ours, part)) / median(timesMs(peer, part));
  const rows = PARTS.map((part) => {
    const own = [title, part, ms(median(timesMs(ours, part))), ms(percentile(timesMs(ours, part), 99))];
    if (reference.fed && NEED_SENSES.includes(part)) return [...own, 'not in C'];
    const peers = [theirs, narrowly];
    return [
      ...own,
      ...peers.map((peer) => ms(median(timesMs(peer, part)))),
      ...peers.map((peer) => times(ratio(peer, part))),
    ];
  });
  const most = reference.fed ? 'all but the senses' : 'whole cycle';
  const atMost = model.name === DARWIN_VII.name ? 1 : undefined;
  const targets: Target[] = [
    { measure: `${title}: ${most}, against narrow C`, value: ratio(narrowly, most), unit: '×', atMost },
  ];
  if (!reference.fed)
    targets.push({ measure: `${title}: the ears, against C`, value: ratio(theirs, 'ears'), unit: '×', atMost: 2 });
  return { rows, targets };
}

function withSums(stages: Record<Stage, number>, wholeMs = sum(Object.values(stages))): Timing {
  const networkMs = stages.neurons + stages.learning + stages['the rest'];
  return { ...stages, 'all but the senses': networkMs, 'whole cycle': wholeMs };
}

async function timeNative(program: string, job: string, reference: Reference): Promise<Timing[]> {
  const outcome = await runNative(program, job, reference);
  requireAgreement('The C peer', reference, outcome, 0);
  requireSameDrives(reference, outcome);
  return reference.workload.moments.map((_, cycle, { length: cycles }) => {
    const stages = STAGES.map((stage, i) => [stage, outcome.timesMs[i * cycles + cycle]]);
    return withSums(Object.fromEntries(stages) as Record<Stage, number>);
  });
}
