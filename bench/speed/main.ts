/** `npm run bench`: bench/README.md has the method of each section. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, tmpdir, type } from 'node:os';
import { join } from 'node:path';
import { Argument, Command } from 'commander';
import '../../common/node-host.js';
import { ExplainedError, Fault, messageOf } from '../../common/errors.js';
import { packagePath } from '../../common/files.js';
import type { Options } from '../../experiments/options.js';
import { figureFiles } from '../../studies/figure-files.js';
import { isInstalled, output, requirePackages } from './programs.js';
import type { Findings, Section, Workloads } from './section.js';
import { CYCLE } from './sections/cycle.js';
import { GROWTH } from './sections/growth.js';
import { LAB } from './sections/lab.js';
import { LARGE } from './sections/large.js';
import { LATENCY } from './sections/latency.js';
import { ROBOT } from './sections/robot.js';
import { SEEKER } from './sections/seeker.js';
import { SENSES } from './sections/senses.js';
import { BRIAN, NUMBA } from './sections/simulators.js';
import { START } from './sections/start.js';
import { SUBJECT } from './sections/subject.js';
import { WATCHING } from './sections/watching.js';
import { WORST_CASE } from './sections/worst-case.js';
import { markdown, withSection } from './table.js';
import { summary, type Target } from './targets.js';
import { recordWorkload, type Workload } from './workload.js';

const FOLDER = packagePath('bench/speed');
const USUAL: Record<string, Section> = {
  subject: SUBJECT,
  cycle: CYCLE,
  senses: SENSES,
  'worst-case': WORST_CASE,
  seeker: SEEKER,
  start: START,
  robot: ROBOT,
  numba: NUMBA,
};
/** Each of these takes minutes. */
const LONG: Record<string, Section> = {
  brian: BRIAN,
  growth: GROWTH,
  large: LARGE,
  latency: LATENCY,
  lab: LAB,
  watching: WATCHING,
};
const SECTIONS = { ...USUAL, ...LONG };

async function machine(): Promise<string> {
  const gcc = isInstalled('gcc') ? `, GCC ${(await output('gcc', ['-dumpfullversion'])).trim()}` : '';
  const processor = `${cpus().at(0)?.model ?? 'an unknown processor'}, ${availableParallelism()} cores`;
  const system = `${type()} ${process.arch}, Node ${process.versions.node}${gcc}`;
  return `Measured on ${processor}, ${system}. The load before the run was ${loadavg()[0].toFixed(1)}.`;
}

function recordedOnce(title: string, experiment: string, cycles: number, given?: Options): () => Promise<Workload> {
  let workload: Promise<Workload> | undefined;
  return () => (workload ??= recordWorkload(title, experiment, cycles, given));
}

function workloadsIn(folder: string): Workloads {
  const fixed = { room: 'ideal', senses: 'fixed' };
  const darwinViii = recordedOnce('Darwin VIII, fixed senses', 'binding', 1000, fixed);
  const ungated = { ...fixed, network: 'ungated' };
  return {
    folder,
    defaults: {
      darwinViii: recordedOnce('Darwin VIII', 'binding', 1000),
      darwinVii: recordedOnce('Darwin VII', 'conditioning', 1500), // in an ordinary room, the first taste may take 700
    },
    fixedSenses: { darwinViii, darwinVii: recordedOnce('Darwin VII, fixed senses', 'conditioning', 500, fixed) },
    papers: { darwinViii, darwinVii: recordedOnce('Darwin VII, ungated, fixed senses', 'conditioning', 500, ungated) },
  };
}

function write(heading: string, findings: Findings, measuredOn: string): void {
  const { plot } = findings;
  const pictures = [...figureFiles(plot ? [plot] : [])];
  for (const [name, svg] of pictures) writeFileSync(join(FOLDER, name), svg);
  const body = [measuredOn, ...pictures.map(([name]) => `![${plot?.title ?? name}](${name})`), markdown(findings)];
  const page = join(FOLDER, 'tables.md');
  writeFileSync(page, withSection(readFileSync(page, 'utf8'), heading, body.join('\n\n')));
}

async function main(): Promise<void> {
  const command = new Command('npm run bench --')
    .addArgument(new Argument('[section...]', 'run only these').choices(Object.keys(SECTIONS)))
    .option('--all', `also run the long sections: ${Object.keys(LONG).join(', ')}`)
    .option('--write', 'also put the tables into bench/speed/tables.md')
    .parse();
  const flags = command.opts<{ all?: true; write?: true }>();
  const names = flags.all ? Object.keys(SECTIONS) : command.args.length > 0 ? command.args : Object.keys(USUAL);
  requirePackages(names.flatMap((name) => SECTIONS[name].needs));

  const workloads = workloadsIn(mkdtempSync(join(tmpdir(), 'reentry-bench-')));
  process.on('exit', () => rmSync(workloads.folder, { recursive: true, force: true }));
  process.on('SIGINT', () => process.exit(1));
  const measuredOn = await machine();
  console.log(`${measuredOn}\n`);
  const targets: Target[] = [];
  const failed: string[] = [];
  for (const name of names) {
    const [section, beganMs] = [SECTIONS[name], performance.now()];
    console.log(`## ${section.heading}\n`);
    try {
      const findings = await section.measure(workloads);
      console.log(markdown(findings));
      if (findings.earlier) console.log(markdown(findings.earlier));
      if (flags.write) write(section.heading, findings, measuredOn);
      targets.push(...(findings.targets ?? []));
    } catch (error) {
      // The other sections still have their use.
      console.error(`error: ${messageOf(error)}\n`);
      failed.push(name);
    }
    console.log(`\`${name}\` took ${((performance.now() - beganMs) / 1000).toFixed(0)} s.\n`);
  }
  if (targets.length > 0) console.log(`## Summary\n\n${markdown(summary(targets))}`);
  if (failed.length > 0)
    throw new Fault(`Not all was measured. Mend the cause above, and run \`npm run bench -- ${failed.join(' ')}\`.`);
}

main().catch((error: unknown) => {
  console.error(`error: ${messageOf(error)}`);
  process.exit(error instanceof ExplainedError ? error.exitCode : 1);
});
