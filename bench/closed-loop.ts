/** Either robot through the real drivers, in a simulated room and in real time. bench/README.md has the method. */
import '../common/node-host.js';
import { InputError, messageOf } from '../common/errors.js';
import { randomStream, uniform } from '../common/random.js';
import { findingLines, printResult } from '../common/process/terminal.js';
import { sceneryOf } from '../controller/run/scenery.js';
import type { ConditioningResult } from '../experiments/darwin-vii/conditioning.js';
import type { BindingResult } from '../experiments/darwin-viii/scoring/outcome.js';
import { percent } from '../experiments/report/report.js';
import { ROOM_FILES } from '../recording/inputs/picture.js';
import { Arena } from '../simulator/arena/arena.js';
import { BLOCK_ARENA } from '../simulator/arenas/blocks.js';
import { SHAPE_ARENAS } from '../simulator/arenas/catalog.js';
import type { Scenery } from '../simulator/scenery.js';
import { wheelsTurning } from '../test/rig/rig.js';
import { launchChromium } from '../test/support/browser.js';
import { BlockSetter } from './loop/block-setter.js';
import { closeLoop, type LoopOutcome } from './loop/close-loop.js';
import { readFlags, type Flags } from './loop/flags.js';
import { Operator } from './loop/operator.js';
import { Phones } from './loop/phones.js';
import { Truth } from './loop/truth.js';
import { isInstalled } from './speed/programs.js';

const LEAST_TRACKING = 0.8;
const PACKAGES = ['ffmpeg', 'socat', 'alsa-utils'] as const;
/** About a webcam's 4:3, with a pixel for each unit of Darwin VII's retina. */
const BLOCK_VIEW = { width: 86, height: 64 };

async function binding(scenery: Scenery, flags: Flags): Promise<LoopOutcome> {
  const { seed, side } = flags;
  const layout = SHAPE_ARENAS[flags.arena];
  const arena = new Arena(layout, { seed, body: layout.usualBody, scenery });
  const random = randomStream(seed, 'operator');
  const drawSide = (): 1 | -1 => (uniform(random) < 0.5 ? 1 : -1);
  const operator = new Operator(arena, [side ? (side === 'left' ? 1 : -1) : drawSide(), drawSide()]);
  const truth = new Truth(arena);
  const browser = arena.kit && (await launchChromium());
  const phones = browser && new Phones(browser);
  const { trainCycles = phones ? 3000 : 5000, testCycles = phones ? 3000 : 3600 } = flags;
  const command = `binding --arena ${flags.arena} --train-cycles ${trainCycles} --test-cycles ${testCycles}`;
  const { result, figures, findings } = await closeLoop(arena, phones ? `${command} --port 0` : command, flags, {
    read(line) {
      phones?.read(line);
      return operator.read(line);
    },
    afterStep(timeMs, outputs) {
      if (phones) operator.sound(phones.sounding);
      else operator.watchBeams(timeMs);
      const stage = phones ? phones.stage : wheelsTurning(outputs) && (operator.silent ? 'test' : 'training');
      if (operator.target && stage) truth.sample(operator.target, stage);
    },
  }).finally(() => browser?.close());

  const bumps = arena.state.touches;
  const trueTracking = truth.tracking();
  const { cameraTracking } = result as BindingResult;
  const verdict = (trueTracking ?? 0) >= LEAST_TRACKING ? 'met' : 'MISSED';
  return {
    figures: {
      trueTracking,
      cameraTracking,
      ...figures,
      approaches: truth.approaches,
      ...(phones && { tones: phones.tones, bumps }),
    },
    findings: [
      { label: 'True tracking', value: percent(trueTracking), note: `at least ${percent(LEAST_TRACKING)}: ${verdict}` },
      { label: 'By the camera judge', value: percent(cameraTracking) },
      ...findings,
      ...(phones ? [{ label: 'Tones from the two phones', value: phones.tones.join(' and ') }] : []),
      { label: 'Bumps', value: String(bumps) },
    ],
  };
}

async function conditioning(scenery: Scenery, flags: Flags): Promise<LoopOutcome> {
  const room = new Arena(BLOCK_ARENA, { seed: flags.seed, body: 'gripper', scenery, view: BLOCK_VIEW });
  const setter = new BlockSetter(room, flags.seed);
  const command = `conditioning --staged --exemplars ${flags.exemplars} --cue ${flags.cue ?? 'visual'}`;
  const { result, figures, findings } = await closeLoop(room, command, flags, {
    read: (line) => setter.read(line),
    afterStep: () => setter.watch(),
  });

  const { responses, byExemplar } = result as unknown as ConditioningResult;
  const [good, bad] = [true, false].map((taste) =>
    setter.presentations.filter((shown) => shown.good === taste).map(({ gripped }) => gripped),
  );
  const inOrder = (gripped: boolean[]): string => gripped.map((was) => (was ? 'yes' : 'no')).join(' ');
  return {
    figures: { gripped: { good, bad }, responses, byExemplar, ...figures },
    findings: [
      { label: 'Good blocks gripped', value: inOrder(good) },
      { label: 'Bad blocks gripped', value: inOrder(bad) },
      { label: 'Right before tasting', value: byExemplar.map(percent).join(' '), note: "by the run's own score" },
      ...findings,
    ],
  };
}

async function main(): Promise<void> {
  const flags = readFlags();
  const { experiment, room, noise = null } = flags;
  const missing = [...PACKAGES, ...(flags.arena === 'small' ? (['chromium'] as const) : [])]
    .filter((name) => !isInstalled(name))
    .join(' ');
  if (missing) throw new InputError(`The closed loop needs more programs. Run \`sudo apt install ${missing}\`.`);
  const scenery = await sceneryOf({ options: { room, noise } }, ROOM_FILES);
  if (!scenery) throw new InputError('No real camera or microphone is ideal. Give --room ordinary, or a photograph.');
  const { figures, findings } = await { binding, conditioning }[experiment](scenery, flags);
  printResult(flags.json, figures, findingLines(findings));
}

main().catch((error: unknown) => {
  console.error(`error: ${messageOf(error)}`);
  process.exit(1);
});
