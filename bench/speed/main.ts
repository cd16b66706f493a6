/** `npm run bench`: prints the tables of docs/measure/performance.md. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, tmpdir, type } from 'node:os';
import { join } from 'node:path';
import { Argument, Command } from 'commander';
import '../../common/node-host.js';
import { ExplainedError, messageOf } from '../../common/errors.js';
import { packagePath } from '../../common/files.js';
import type { Options } from '../../experiments/options.js';
import { figureFiles } from '../../studies/figure-files.js';
import { isInstalled, output, requirePackages } from './programs.js';
import type { Section, Workloads } from './section.js';
import { ALLOCATION } from './sections/allocation.js';
import { CYCLE } from './sections/cycle.js';
import { GROWTH } from './sections/growth.js';
import { LAB } from './sections/lab.js';
import { LARGE } from './sections/large.js';
import { LATENCY } from './sections/latency.js';
import { ROBOT } from './sections/robot.js';
import { SEEKER } from './sections/seeker.js';
import { SENSES } from './sections/senses.js';
import { SIMULATORS } from './sections/simulators.js';
import { START } from './sections/start.js';
import { SUBJECT } from './sections/subject.js';
import { WATCHING } from './sections/watching.js';
import { WORST_CASE } from './sections/worst-case.js';
import { markdown, withTable, type Table } from './table.js';
import { summary, type Target } from './targets.js';
import { recordWorkload, type Workload } from './workload.js';

const PAGE = packagePath('docs/measure/performance.md');
const SECTIONS: Record<string, Section> = {
  cycle: CYCLE,
  senses: SENSES,
  seeker: SEEKER,
  simulators: SIMULATORS,
  growth: GROWTH,
  large: LARGE,
  'worst-case': WORST_CASE,
  allocation: ALLOCATION,
  subject: SUBJECT,
  robot: ROBOT,
  latency: LATENCY,
  start: START,
  lab: LAB,
  watching: WATCHING,
};

async function machine(): Promise<Table> {
  const gcc = isInstalled('gcc') ? (await output('gcc', ['-dumpfullversion'])).trim() : 'none';
  const [processor, system] = [cpus().at(0)?.model ?? 'unknown', `${type()} ${process.arch}`];
  return {
    header: ['Processor', 'Cores', 'System', 'Node', 'GCC', 'Load before the run'],
    rows: [[processor, String(availableParallelism()), system, process.versions.node, gcc, loadavg()[0].toFixed(1)]],
  };
}

function recordedOnce(title: string, experiment: string, cycles: number, given?: Options): () => Promise<Workload> {
  let workload: Promise<Workload> | undefined;
  return () => (workload ??= recordWorkload(title, experiment, cycles, given));
}

async function main(): Promise<void> {
  const command = new Command('npm run bench --')
    .addArgument(new Argument('[section...]', 'run only these').choices(Object.keys(SECTIONS)))
    .option('--write', 'also put the tables into docs/measure/performance.md')
    .parse();
  const sections = command.args.length > 0 ? command.args.map((name) => SECTIONS[name]) : Object.values(SECTIONS);
  requirePackages(sections.flatMap(({ needs }) => needs));

  function show(heading: string, table: Table): void {
    console.log(`## ${heading}\n\n${markdown(table)}`);
    if (!command.opts().write) return;
    writeFileSync(PAGE, withTable(readFileSync(PAGE, 'utf8'), heading, table));
    for (const [name, svg] of figureFiles(table.plot ? [table.plot] : []))
      writeFileSync(packagePath('docs/pictures', name), svg);
  }
  const workloads: Workloads = {
    folder: mkdtempSync(join(tmpdir(), 'reentry-bench-')),
    darwinViii: recordedOnce('Darwin VIII', 'binding', 1000, { room: 'ideal', senses: 'fixed' }),
    darwinVii: recordedOnce('Darwin VII', 'conditioning', 500, { room: 'ideal', senses: 'fixed', network: 'ungated' }),
    defaults: {
      darwinViii: recordedOnce('Darwin VIII', 'binding', 1000),
      darwinVii: recordedOnce('Darwin VII', 'conditioning', 500),
    },
  };
  process.on('exit', () => rmSync(workloads.folder, { recursive: true, force: true }));
  process.on('SIGINT', () => process.exit(1));
  show('The machine', await machine());
  const targets: Target[] = [];
  for (const section of sections) {
    const findings = await section.measure(workloads);
    show(section.heading, findings);
    if (findings.earlier) console.log(markdown(findings.earlier));
    targets.push(...(findings.targets ?? []));
  }
  if (targets.length > 0) console.log(`## Summary\n\n${markdown(summary(targets))}`);
}

main().catch((error: unknown) => {
  console.error(`error: ${messageOf(error)}`);
  process.exit(error instanceof ExplainedError ? error.exitCode : 1);
});
