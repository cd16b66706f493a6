import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { PhaseAnatomy } from '../../../brain/engine/phase/anatomy.js';
import { PhaseNetwork } from '../../../brain/engine/phase/network.js';
import type { RateAnatomy } from '../../../brain/engine/rate/anatomy.js';
import { RateNetwork } from '../../../brain/engine/rate/network.js';
import { median } from '../../../common/numbers.js';
import { writeJob } from '../peers/job.js';
import { requireAgreement, requireRefusal, startPython, TOLERANCE, type PythonPeer } from '../peers/run.js';
import { CACHE, PYTHON, requirePythonPeers } from '../programs.js';
import { disagreement, referenceRun, withFault, type Outcome, type Reference } from '../peers/reference.js';
import { ROUNDS, type Darwins, type Findings, type Section } from '../section.js';
import { figure, ms, times } from '../table.js';
import { bookmark, type Workload } from '../workload.js';

type Engine = 'rate' | 'phase';

interface Tool {
  readonly name: string;
  /** Names the folder bench/peers/with_TOOL. */
  readonly tool: string;
  readonly module: string;
}

const THREADS = [...new Set([1, availableParallelism()])];
/** A trace of Darwin VIII's whole workload would fill 200 MB. */
const PHASE_CYCLES = 400;

export const NUMBA: Section = {
  heading: 'Beside Numba',
  needs: [],
  measure: ({ defaults, folder }) => raceBoth({ name: 'Numba', tool: 'numba', module: 'numba' }, defaults, folder, 1),
};

export const BRIAN: Section = {
  heading: 'Beside Brian 2',
  needs: ['g++', 'make'],
  measure: ({ papers, folder }) => raceBoth({ name: 'Brian', tool: 'brian', module: 'brian2' }, papers, folder),
};

/** `mostTimes` is the most that our Darwin VII may take, as a multiple of the peer's time. */
async function raceBoth(rival: Tool, darwins: Darwins, folder: string, mostTimes?: number): Promise<Findings> {
  requirePythonPeers([rival.module, 'numba', 'scipy']);
  const [eight, seven] = [await darwins.darwinViii(), await darwins.darwinVii()];
  const phase = await race(rival, 'phase', { ...eight, moments: eight.moments.slice(0, PHASE_CYCLES) }, folder);
  const rate = await race(rival, 'rate', seven, folder);
  const measure = ({ title }: Workload): string => `${title}: neurons and learning, against ${rival.name}`;
  const checks = ['Activity differs by', 'Learning differs by'];
  return {
    header: ['Brain', 'Program', 'Threads', ...checks, 'Mean cycle, ms', 'Ours ÷ theirs'],
    rows: [...phase.rows, ...rate.rows],
    targets: [
      { measure: measure(eight), value: phase.ratio, unit: '×' },
      { measure: measure(seven), value: rate.ratio, unit: '×', atMost: mostTimes },
    ],
  };
}

interface Entrant {
  readonly threads: number;
  readonly peer: PythonPeer;
  readonly roundsMs: number[];
}

async function race(
  { name, tool }: Tool,
  engine: Engine,
  workload: Workload,
  folder: string,
): Promise<{ rows: string[][]; ratio: number }> {
  const reference = referenceRun(workload, { traced: true });
  const job = join(folder, `${engine}.job`);
  writeJob(job, reference);

  const entrants: Entrant[] = [];
  const runOursMs = networkAlone(engine, reference);
  const ourRoundsMs: number[] = [];
  let controlRow: string[];
  try {
    await Promise.all(
      THREADS.map(async (threads) => {
        entrants.push({ threads, peer: await start(engine, tool, threads, job, reference), roundsMs: [] });
      }),
    );
    for (const { peer } of entrants) requireAgreement(name, reference, peer, TOLERANCE);
    controlRow = await control(engine, reference, job);
    runOursMs(); // the peers have warmed up in their check
    for (let round = 0; round < ROUNDS; round++) {
      ourRoundsMs.push(runOursMs());
      for (const { peer, roundsMs } of entrants) roundsMs.push(await peer.timeMs());
    }
  } finally {
    for (const { peer } of entrants) peer.close();
  }

  const cycleMs = (roundsMs: number[]): number => median(roundsMs) / workload.moments.length;
  const [{ threads, peer, roundsMs }] = entrants.toSorted((a, b) => median(a.roundsMs) - median(b.roundsMs));
  const ratio = cycleMs(ourRoundsMs) / cycleMs(roundsMs);
  const rows = [
    ['reentry', '1', '', '', ms(cycleMs(ourRoundsMs))],
    [`${name} ${peer.version}`, String(threads), ...differences(reference, peer), ms(cycleMs(roundsMs)), times(ratio)],
    controlRow,
  ];
  return { rows: rows.map((row) => [workload.title, ...row]), ratio };
}

function start(engine: Engine, tool: string, threads: number, job: string, ours: Reference): Promise<PythonPeer> {
  const cache = join(CACHE, 'compiled', `${tool}-${engine}-${threads}`);
  return startPython({ python: PYTHON, tool, threads, cache }, job, ours);
}

function differences(ours: Reference, theirs: Outcome): string[] {
  return Object.values(disagreement(ours, theirs)).map((share) => `${figure(100 * share)}%`);
}

/** It is always Numba's, since Brian would compile the faulty job anew. */
async function control(engine: Engine, reference: Reference, job: string): Promise<string[]> {
  const faulty = withFault(reference);
  writeJob(job, faulty);
  const peer = await start(engine, 'numba', 1, job, reference);
  peer.close();
  requireRefusal(faulty.fault, reference, peer, TOLERANCE);
  return [`control: ${faulty.fault}`, '', ...differences(reference, peer), 'refused'];
}

/** The same work as theirs: neurons and learning, from given input. The function returns the time of all cycles. */
function networkAlone(engine: Engine, { workload: { anatomy, seed, moments }, given }: Reference): () => number {
  const [phase, rate] = [anatomy as PhaseAnatomy, anatomy as RateAnatomy];
  const network = engine === 'phase' ? new PhaseNetwork(phase, seed) : new RateNetwork(rate, seed);
  const isSense = (area: string): boolean =>
    engine === 'rate' || phase.areas.some(({ name, units }) => name === area && !units);
  const rewind = bookmark(network);
  const feeds = [...given].flatMap(([area, values]) => (isSense(area) ? { input: network.inputOf(area), values } : []));
  return () => {
    rewind();
    const beganMs = performance.now();
    moments.forEach(({ conditions }, cycle) => {
      for (const { input, values } of feeds)
        input.set(values.subarray(cycle * input.length, (cycle + 1) * input.length));
      network.step(conditions);
    });
    return performance.now() - beganMs;
  };
}
