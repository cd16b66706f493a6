import { availableParallelism } from 'node:os';
import { Command, InvalidArgumentError, Option } from 'commander';
import { STEP_NAMES } from '../calibration/step-names.js';
import { packageVersion } from '../common/files.js';
import { BOARD_MODELS, OTHER_BOARDS } from '../drivers/board/models.js';
import { CATALOG } from '../experiments/catalog.js';
import { BINDING_OPTIONS } from '../experiments/darwin-viii/options.js';
import { CYCLE_COUNT } from '../experiments/options.js';
import { TEACHING_OPTIONS as LESSON } from '../experiments/seeker/options.js';
import { STUDIES } from '../studies/papers/catalog.js';
import { SUBJECT_COUNT } from '../studies/study.js';
import type { CalibrateFlags } from './commands/calibrate.js';
import type { DeployFlags } from './commands/deploy.js';
import type { InitFlags } from './commands/init.js';
import type { RunCommandFlags } from './commands/run.js';
import type { ServeFlags } from './commands/serve.js';
import type { StudyFlags, WorkerFlags } from './commands/study.js';
import type { LabFlags } from './commands/lab.js';
import type { TeachFlags } from './commands/teach.js';
import { addAddressFlags, addDashboardFlags, portFlag } from '../dashboard/options.js';
import { DEFAULT_SEED, SEEDS } from '../experiments/startable.js';
import { flagFor, numberIn } from '../recording/inputs/flags.js';
import { addRecordingFlags, areaPairsIn, areasFlag } from '../recording/options.js';

const OWN_FLAG = ['--experiment <file>', 'the script that was run, if it is your own'] as const;
const WATCH = 'watch it in a browser; --host, --port and --speed imply this';
const JSON_FLAG = ['--json', 'print the result as one JSON object'] as const;

/** Declares the commands. Each loads its code only when it runs, so that `--help` is instant. */
export function commandLine(): Command {
  const program = new Command('reentry')
    .description('Runs a brain-based robot, in the simulator or on its own hardware.')
    .version(packageVersion())
    .showHelpAfterError('Add --help to see what it takes.')
    .exitOverride();

  const run = program
    .command('run')
    .description('run one subject through an experiment')
    .argument('[experiment...]', 'its name, a script or a brain table, and then its options')
    .option('--robot <file>', "a robot file, a body's script, or sim for the simulator", 'sim')
    .option('--seed <n>', `wires the brain and lays out the world (default: ${DEFAULT_SEED})`, numberIn(SEEDS))
    .option(
      '--cycles <n>',
      'end the run after this many cycles; a robot then starts at once, and asks nothing',
      numberIn(CYCLE_COUNT),
    )
    .option('--out <dir>', 'where the results go (default: a new folder under runs/)')
    .option(
      '--brain <file>',
      'start afresh with a brain table, or a saved brain.bin, which brings its network, senses, arena and room',
    )
    .addOption(new Option('--resume <dir>', 'go on with the interrupted run in this folder').conflicts('brain'))
    .addOption(
      new Option('--flaws <n>', 'give the simulated body hidden flaws, from this seed')
        .argParser(numberIn(SEEDS))
        .conflicts('resume'),
    )
    .addOption(new Option('--calibration <file>', 'correct those flaws with what calibrate found').conflicts('resume'))
    .option(...JSON_FLAG)
    .allowUnknownOption()
    .addHelpText('after', experimentsHelp)
    .action(async (words: string[], flags: RunCommandFlags) =>
      (await import('./commands/run.js')).runCommand(words, flags),
    );
  addRecordingFlags(run);
  addDashboardFlags(run, WATCH);

  program
    .command('lab')
    .description('serve one page in which to watch, alter and teach a brain, with nothing else running')
    .option('--out <dir>', 'write it there as index.html, to open as a file or put on any web host')
    .addOption(portFlag('its port').conflicts('out'))
    .action(async (flags: LabFlags) => (await import('./commands/lab.js')).labCommand(flags));

  const teach = program
    .command('teach')
    .description('teach a brain any thing, through a camera or from a video; or teach Darwin VIII a card')
    .argument('[option...]', 'those of the experiment `lesson`, or for a card of `teaching`: see `run --help`')
    .addOption(
      flagFor('thing', { ...LESSON.thing, help: 'teach the seeker any thing, which you call this (default: a card)' }),
    )
    .addOption(
      new Option(
        '--from <path>',
        'teach from a video or a folder of photographs, with the thing in the middle',
      ).conflicts(['robot', 'camera']),
    )
    .option('--without <path>', 'with --from: a video or folder of the room without the thing')
    .option('--robot <file>', "use this robot's camera; for a thing it turns on the spot, unless --no-turn")
    .addOption(
      new Option('--camera <source>', 'a device, rpicam, an address or a video file (default: /dev/video0)').conflicts(
        'robot',
      ),
    )
    .addOption(
      new Option('--microphones <device>', 'an ALSA name, to reward a card with the real tone').conflicts('robot'),
    )
    .option('--seed <n>', `wires the brain (default: ${DEFAULT_SEED})`, numberIn(SEEDS))
    .option('--brain <file>', 'go on from a saved brain.bin, or start with a brain table in YAML')
    .option('--out <dir>', 'where the results go (default: a new folder under runs/)')
    .option(...JSON_FLAG)
    .allowUnknownOption()
    .action(async (words: string[], flags: TeachFlags) =>
      (await import('./commands/teach.js')).teachCommand(words, flags),
    );
  addAddressFlags(teach);

  const replay = program
    .command('replay')
    .description('feed a recording through the brain again, and check that the commands match')
    .argument('<file>', 'a run.mcap, or its folder')
    .addOption(
      new Option('--lesion [when]', 'cut the reentrant connections, to see what that brain would have done')
        .choices(['none', 'test', 'both'])
        .preset('both'),
    )
    .option(...OWN_FLAG)
    .option(...JSON_FLAG)
    .action(async (path: string, flags: object) => (await import('./commands/replay.js')).replayCommand(path, flags));
  addDashboardFlags(replay, WATCH);

  program
    .command('export')
    .description('write a recording as CSV and NumPy files, or a ROS 2 bag')
    .argument('<file>', 'a run.mcap, or its folder')
    .option('--ros2', 'write a ROS 2 bag of standard messages')
    .option('--out <dir>', 'where the files go (default: run-export or run-ros2, beside the recording)')
    .addOption(areasFlag('--areas', 'compute these areas by replay'))
    .addOption(
      new Option('--weights <from:to>', 'compute these weights by replay, such as IT:C; may be repeated')
        .argParser(areaPairsIn)
        .conflicts('ros2'),
    )
    .option(
      '--weights-every <cycles>',
      'keep the weights this often (default: as often as fits in 50 MB)',
      numberIn({ ...CYCLE_COUNT, min: 1 }),
    )
    .option(...OWN_FLAG)
    .option(...JSON_FLAG)
    .action(async (path: string, flags: object) => (await import('./commands/export.js')).exportCommand(path, flags));

  program
    .command('study')
    .description('run many subjects, with controls, statistics and a report')
    .argument('<study>', 'its name, or your own YAML file')
    .option('--experiment <file>', "your own script, whose name the study's file gives as its experiment")
    .option('--subjects <n>', "subjects in each condition (default: the study's own)", numberIn(SUBJECT_COUNT))
    .option('--seed <n>', "the first subject's seed (default: 1001)", numberIn(SEEDS))
    .addOption(jobsFlag().conflicts('queue'))
    .option('--queue <url>', 'leave the subjects to workers, through the Redis at this address')
    .option('--out <dir>', 'where the results go, and the study goes on from (default: studies/NAME)')
    .option(...JSON_FLAG)
    .addHelpText('after', studiesHelp)
    .action(async (name: string, flags: StudyFlags) => (await import('./commands/study.js')).studyCommand(name, flags));

  program
    .command('worker')
    .description("run the subjects of other machines' studies")
    .requiredOption('--queue <url>', 'the Redis that the studies use')
    .option('--experiment <files...>', "this machine's copies of the scripts that are studied")
    .addOption(jobsFlag())
    .action(async (flags: WorkerFlags) => (await import('./commands/study.js')).workerCommand(flags));

  const serve = program
    .command('serve')
    .description('be the onboard service: wait for the button, or a command on the console')
    .option('--robot <file>', "a robot file, a body's script, or sim for the simulator", 'sim')
    .option('--out <dir>', 'each run gets a new folder under this one', 'runs')
    .action(async (flags: ServeFlags) => (await import('./commands/serve.js')).serveCommand(flags));
  addRecordingFlags(serve, 'always');
  addDashboardFlags(serve, 'serve the dashboard (default)');
  serve.option('--no-dashboard', 'serve no dashboard');

  program
    .command('deploy')
    .description("install reentry as a service on a robot's computer, over your own ssh")
    .argument('<user@host>', 'an account there that may sudo')
    .option('--robot <file>', "the robot file or body's script to install (default: keep the one there)")
    .option('--port <n>', 'the port for ssh', numberIn({ min: 1, max: 65_535, whole: true }))
    .option('--ssh-config <file>', 'use this in place of ~/.ssh/config')
    .option('--dry-run', 'show the steps and the systemd unit, and connect to nothing')
    .option(...JSON_FLAG)
    .action(async (target: string, flags: DeployFlags) =>
      (await import('./commands/deploy.js')).deployCommand(target, flags),
    );

  program
    .command('init')
    .summary('find the board, the camera and the microphones, and write a robot file; nothing moves')
    .description(
      "find the robot's parts, and write a robot file. Nothing moves, but boards on USB restart. " +
        'It cannot see your wiring, so check the motor driver and the pins before the first drive',
    )
    .option('--out <file>', 'the robot file to write', 'robot.yaml')
    .addOption(
      new Option('--ros <url>', "a ROS robot's rosbridge, such as ws://turtlebot.local:9090").conflicts([
        'port',
        'model',
        'camera',
      ]),
    )
    .option('--port <port>', "the board's serial port, or auto (default: look on USB)")
    .addOption(modelFlag('the board, if it cannot say so itself'))
    .option('--camera <source>', 'a device, rpicam, an address, a file or none (default: look for one)')
    .option('--microphones <device>', 'an ALSA name, a file or none (default: look for them)')
    .option('--yes', 'ask nothing, and take the likeliest of each part')
    .option('--force', 'replace the file if it exists')
    .option(...JSON_FLAG)
    .action(async (flags: InitFlags) => (await import('./commands/init.js')).initCommand(flags));

  program
    .command('flash')
    .description("write reentry's firmware, with its dead-man timer, to the board")
    .option('--robot <file>', 'take the port and the model from this robot file')
    .option('--port <port>', "the board's serial port (default: look on USB)")
    .addOption(modelFlag('the board (default: mega)'))
    .option(...JSON_FLAG)
    .action(async (flags: object) => (await import('./commands/flash.js')).flashCommand(flags));

  program
    .command('calibrate')
    .description("measure a robot's wheels and senses, and save the result")
    .argument('[step...]', `redo only these: ${STEP_NAMES.join(', ')}`)
    .option('--robot <file>', "a robot file, a body's script, or sim for a simulated body with hidden flaws", 'sim')
    .option('--flaws <n>', `the seed of the simulated body's flaws (default: ${DEFAULT_SEED})`, numberIn(SEEDS))
    .option('--kit', 'simulate a kit, as the small arena has it')
    .option('--out <file>', "the simulated body's calibration file (default: runs/flaws-N.calibration.json)")
    .option(...JSON_FLAG)
    .action(async (steps: string[], flags: CalibrateFlags) =>
      (await import('./commands/calibrate.js')).calibrateCommand(steps, flags),
    );

  program
    .command('doctor')
    .description('check this computer and the robot, and say how to mend what is wrong; nothing moves')
    .option('--robot <file>', "a robot file, a body's script, or sim to check only the computer", 'sim')
    .option(...JSON_FLAG)
    .action(async (flags: { robot: string }) => (await import('./commands/doctor.js')).doctorCommand(flags));

  program
    .command('props')
    .description('write the shapes, block faces and calibration card for printing, and the tones')
    .option('--out <dir>', 'where the files go', 'props')
    .option(...JSON_FLAG)
    .action(async (flags: { out: string }) => (await import('./commands/props.js')).propsCommand(flags));

  program
    .command('look')
    .description("show what a taught brain finds in a picture, or what Darwin VIII's eye makes of it")
    .argument('<image>', 'a picture: PNG, JPEG, HEIC, WebP, AVIF, TIFF, GIF or BMP')
    .addOption(new Option('--brain <file>', 'a brain.bin that was taught a thing').conflicts(['senses', 'seed']))
    .option(
      '--out <dir>',
      'write a report on three models of binding there; with --brain, the marked picture, or name its file',
    )
    .addOption(flagFor('senses', BINDING_OPTIONS.senses))
    .option('--seed <n>', `with --out: wires and starts the models (default: ${DEFAULT_SEED})`, numberIn(SEEDS))
    .option(...JSON_FLAG)
    .action(async (path: string, flags: { brain?: string; out?: string; json?: boolean }) =>
      flags.brain === undefined
        ? (await import('./commands/look.js')).lookCommand(path, flags)
        : (await import('./commands/look-brain.js')).lookWithBrain(path, flags.brain, flags.out, flags.json),
    );

  program
    .command('listen')
    .description('show what the ears make of a sound')
    .argument('<wav>', 'a sound file: WAV, MP3, M4A, Ogg or FLAC')
    .option(...JSON_FLAG)
    .action(async (path: string, flags: object) => (await import('./commands/listen.js')).listenCommand(path, flags));

  return program;
}

function modelFlag(meaning: string): Option {
  return new Option('--model <model>', meaning).choices(BOARD_MODELS).argParser((typed) => {
    const model = BOARD_MODELS.find((name) => name === typed.toLowerCase());
    if (!model) throw new InvalidArgumentError(`${OTHER_BOARDS}.`);
    return model;
  });
}

function jobsFlag(): Option {
  return new Option('--jobs <n>', 'subjects at a time')
    .argParser(numberIn({ min: 1, max: 1024, whole: true }))
    .default(availableParallelism(), 'one for each core');
}

function studiesHelp(): string {
  const lines = Object.entries(STUDIES).map(([name, { summary }]) => `  ${name.padEnd(14)} ${summary}`);
  return `\nStudies:\n${lines.join('\n')}`;
}

function experimentsHelp(): string {
  const sections = CATALOG.map(({ name, summary, options }) => {
    const flags = Object.entries(options).map(([key, option]) => flagFor(key, option));
    return [`  ${name}: ${summary}`, ...flags.map((flag) => `    ${flag.flags.padEnd(22)} ${flag.description}`)].join(
      '\n',
    );
  });
  return `\nExperiments (the first choice is the default):\n${sections.join('\n\n')}`;
}
