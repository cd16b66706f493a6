/** Darwin VIII through the real drivers, in a simulated room and in real time. docs/measure/closed-loop.md has the figures. */
import '../common/node-host.js';
import { join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { InputError, messageOf } from '../common/errors.js';
import { randomStream, uniform } from '../common/random.js';
import { DEFAULT_SEED, flagFor, numberIn, SEEDS } from '../recording/inputs/flags.js';
import { sceneryOf } from '../controller/run/scenery.js';
import { findingLines, printResult, say } from '../common/terminal.js';
import { BINDING_OPTIONS } from '../experiments/darwin-viii/options.js';
import type { BindingResult } from '../experiments/darwin-viii/outcome.js';
import { CYCLE_COUNT } from '../experiments/options.js';
import { percent } from '../experiments/report/report.js';
import { ShapeRoom } from '../simulator/arenas/shape-room.js';
import { wheelsTurning } from '../test/rig/rig.js';
import { robotInWorld } from '../test/rig/robot-in-world.js';
import { attend } from './loop/attend.js';
import { Operator } from './loop/operator.js';
import { Truth } from './loop/truth.js';
import { isInstalled } from './speed/programs.js';

const LEAST_TRACKING = 0.8;
const PACKAGES = ['ffmpeg', 'socat', 'alsa-utils'] as const;

interface Flags {
  readonly room: string;
  readonly noise?: string;
  readonly seed: number;
  readonly trainCycles: number;
  readonly testCycles: number;
  readonly brain?: string;
  readonly side?: 'left' | 'right';
  readonly out?: string;
  readonly json?: boolean;
}

function readFlags(): Flags {
  return new Command('npm run bench:loop --')
    .option('--room <picture|ordinary>', 'a photograph for the walls, or a room drawn from the seed', 'ordinary')
    .addOption(flagFor('noise', BINDING_OPTIONS.noise))
    .option('--seed <n>', 'of the room, the body and the brain', numberIn(SEEDS), DEFAULT_SEED)
    .option('--train-cycles <n>', 'length of training, at ten a second', numberIn(CYCLE_COUNT), 5000)
    .option('--test-cycles <n>', 'length of the silent test', numberIn({ ...CYCLE_COUNT, min: 1 }), 3600)
    .option('--brain <file>', 'start from this saved brain')
    .addOption(
      new Option('--side <name>', 'where the first target hangs (default: by seed)').choices(['left', 'right']),
    )
    .option('--out <folder>', "keep the run's brain, recording and report")
    .option('--json', 'print the result as JSON')
    .parse()
    .opts<Flags>();
}

async function roomFor({ room, noise, seed }: Flags): Promise<ShapeRoom> {
  const options = { room, noise: noise ?? null };
  const scenery = await sceneryOf({ experiment: 'binding', options, seed, cycleLimit: null });
  if (!scenery) throw new InputError('No real camera or microphone is ideal. Give --room ordinary, or a photograph.');
  return new ShapeRoom(scenery, seed);
}

function wordsFor({ seed, trainCycles, testCycles, brain }: Flags): string[] {
  return [
    ...`binding --seed ${seed} --train-cycles ${trainCycles} --test-cycles ${testCycles}`.split(' '),
    ...(brain === undefined ? [] : ['--brain', resolve(brain)]),
  ];
}

async function main(): Promise<void> {
  const flags = readFlags();
  const missing = PACKAGES.filter((name) => !isInstalled(name)).join(' ');
  if (missing) throw new InputError(`The closed loop needs more programs. Run \`sudo apt install ${missing}\`.`);
  const room = await roomFor(flags);
  const random = randomStream(flags.seed, 'operator');
  const drawSide = (): 1 | -1 => (uniform(random) < 0.5 ? 1 : -1);
  const operator = new Operator(room, [flags.side ? (flags.side === 'left' ? 1 : -1) : drawSide(), drawSide()]);
  const truth = new Truth(room);

  const robot = await robotInWorld(room, flags.seed, (timeMs, outputs) => {
    operator.watchBeams(timeMs);
    if (operator.target && wheelsTurning(outputs)) truth.sample(operator.target, operator.silent ? 'test' : 'training');
  });
  const out = resolve(flags.out ?? join(robot.folder, 'run'));
  const instructions: string[] = [];
  const otherPauses: string[] = [];
  const { cycles, lateCycles, result } = await attend(robot, wordsFor(flags), out, (line) => {
    if (line !== '') say(line);
    if (operator.read(line)) instructions.push(line);
    else if (line.startsWith('Paused.')) otherPauses.push(line);
  }).finally(() => robot.stop());

  const trueTracking = truth.tracking();
  const { cameraTracking } = result as BindingResult;
  const { approaches } = truth;
  const verdict = (trueTracking ?? 0) >= LEAST_TRACKING ? 'met' : 'MISSED';
  const findings = [
    { label: 'True tracking', value: percent(trueTracking), note: `at least ${percent(LEAST_TRACKING)}: ${verdict}` },
    { label: 'By the camera judge', value: percent(cameraTracking) },
    { label: 'Late cycles', value: `${lateCycles} of ${cycles}` },
    { label: 'Instructions obeyed', value: String(instructions.length) },
    { label: 'Other pauses', value: String(otherPauses.length) },
  ];
  const figures = { trueTracking, cameraTracking, cycles, lateCycles, instructions, otherPauses, approaches };
  printResult(flags.json, figures, findingLines(findings));
}

main().catch((error: unknown) => {
  console.error(`error: ${messageOf(error)}`);
  process.exit(1);
});
