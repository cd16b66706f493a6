/**
 * Gives commands and files to the product's own readers, and starts nothing. It is a process of its own because Jest cannot
 * import a user's script. Each message is answered with what is wrong, if anything is.
 */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { parse } from 'yaml';
import '../../dist/common/node-host.js';
import { stepsNamed } from '../../dist/calibration/step-names.js';
import { commandLine } from '../../dist/cli/command-line.js';
import { loadRobotFile } from '../../dist/drivers/robot-file/robot-file.js';
import { CATALOG } from '../../dist/experiments/catalog.js';
import { flagName } from '../../dist/experiments/options.js';
import { startable } from '../../dist/experiments/startable.js';
import { runExperiment } from '../../dist/library/index.js';
import { listingOfFile, listingsWith } from '../../dist/recording/inputs/experiment-file.js';
import { parseFlags } from '../../dist/recording/inputs/flags.js';
import { planRun } from '../../dist/recording/plan.js';
import { forRealRobot, parseRequest, wordsIn } from '../../dist/service/request.js';
import { STUDIES } from '../../dist/studies/papers/catalog.js';
import { loadScript } from '../../dist/studies/script.js';
import { readStudyFile } from '../../dist/studies/study-file.js';

/** A word in capitals or in brackets stands for something of the reader's. */
const isPlaceholder = (word = '') => /^([A-Z]+|<.*>|\[.*\])$/.test(word);
const LACKS_VALUE = /argument missing/;
const UNFINISHED = /argument missing|missing required argument|required option|Name an experiment|\(outputHelp\)/;

function refuseUnfit(request) {
  const { unfit } = forRealRobot(request);
  if (unfit.length > 0) throw new Error(`Only the simulator has ${unfit.join(', ')}.`);
}

async function readRobot(path) {
  const { warnings, experiment, experiments } = await loadRobotFile(path);
  if (warnings) throw new Error(warnings.join(' '));
  const [name, ...words] = wordsIn(experiment);
  refuseUnfit(parseRequest(await listingsWith(experiments), name, words));
}

/** Only a result shows whether a study's measures exist, so one subject has one cycle. */
async function readStudy(path, script) {
  const { conditions, check } = await readStudyFile(path, script && (await loadScript(script)));
  const [{ experiment, options }] = conditions;
  check?.((await runExperiment(experiment, { options, cycles: 1 })).result);
}

function readYaml(path) {
  const keys = Object.keys(parse(readFileSync(path, 'utf8')));
  if (keys.includes('extends')) return listingsWith([path]);
  return keys.some((key) => ['conditions', 'sweep', 'subjects'].includes(key)) ? readStudy(path) : readRobot(path);
}

/** A file that only the reader has, such as a brain that a real robot saved, is left out. */
async function plan(words, { brain, calibration, resume, ...flags }) {
  const [there, missing] = [(path) => (existsSync(path ?? '') ? path : undefined), resume && !existsSync(resume)];
  if (isPlaceholder(words[0]) || (missing && words.length === 0)) return;
  const files = { brain: there(brain), calibration: there(calibration), resume: there(resume) };
  const { request } = await planRun(words, { ...flags, ...files });
  if (flags.robot !== 'sim') refuseUnfit(request);
}

/** What each command does with its arguments before it acts. */
const ARGUMENTS = {
  run: plan,
  teach: (words, flags) =>
    planRun([(flags.thing ?? flags.from) ? 'lesson' : 'teaching', ...words], { robot: flags.robot ?? 'desk' }),
  calibrate: (steps) => stepsNamed(steps.filter((step) => !isPlaceholder(step))),
  study: (name, flags) => isPlaceholder(name) || Object.hasOwn(STUDIES, name) || readStudy(name, flags.experiment),
};

async function parseCommand(words) {
  const silence = { writeOut() {}, writeErr() {} };
  const program = commandLine().configureOutput(silence);
  for (const command of program.commands) {
    command.configureOutput(silence).action(async (...given) => {
      const { robot = '' } = command.opts();
      if (existsSync(robot)) await readRobot(robot);
      await ARGUMENTS[command.name()]?.(...given);
    });
  }
  await program.parseAsync(words, { from: 'user' }).catch((error) => {
    if (error.exitCode !== 0) throw error;
  });
}

/** A flag with a placeholder need only take a value. A command within a sentence may stop short. */
async function readCommand(words, inline) {
  const isOpen = (i) => words[i]?.startsWith('--') && isPlaceholder(words[i + 1]);
  const rest = words.filter((_, i) => !isOpen(i) && !isOpen(i - 1));
  const open = words.filter((_, i) => isOpen(i));
  for (const flag of open) {
    const error = await parseCommand([...rest, flag]).catch((error) => error);
    if (!LACKS_VALUE.test(error?.message) && !isPlaceholder(rest[1]))
      throw error ?? new Error(`${flag} takes no value.`);
  }
  await parseCommand(rest).catch((error) => {
    if (!((inline || open.length > 0) && UNFINISHED.test(error.message))) throw error;
  });
}

/** A flag by itself must be a command's, or else fit an experiment that is built in or is among the examples. */
async function readFlag([flag, value]) {
  const program = commandLine();
  const flags = [program, ...program.commands].flatMap(({ options }) => options.map(({ long }) => long));
  if ([...flags, '--help', '--'].includes(flag)) return;
  const folders = readdirSync('examples').filter((name) => existsSync(`examples/${name}/study.yaml`));
  const examples = await Promise.all(folders.map((name) => listingOfFile(`examples/${name}`)));
  const owners = [...CATALOG, ...examples]
    .map((listing) => [listing.name, { ...startable(listing).options, ...listing.options }])
    .filter(([, options]) => Object.entries(options).some((entry) => flagName(...entry) === flag));
  if (owners.length === 0) throw new Error('No command or experiment has that flag.');
  if (value === undefined || isPlaceholder(value)) return;
  await Promise.any(owners.map(async ([name, options]) => parseFlags(name, options, [flag, value]))).catch(
    ({ errors }) => Promise.reject(errors[0]),
  );
}

process.on('message', async ({ folder, yaml, flag, words, inline }) => {
  try {
    process.chdir(folder);
    await (yaml ? readYaml(yaml) : flag ? readFlag(flag) : readCommand(words, inline));
    process.send({});
  } catch (error) {
    process.send({ problem: error.message });
  }
});
