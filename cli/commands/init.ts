import { access, constants, lstat, mkdir, realpath, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import {
  type Candidate,
  findBoards,
  findCameras,
  findMicrophones,
  type Folders,
  tryBoard,
  tryCamera,
  tryMicrophones,
} from '../../calibration/init/find-parts.js';
import { type Choices, robotText, rosRobotText } from '../../calibration/init/robot-text.js';
import { isAddress } from '../../common/user/address.js';
import { Fault, InputError } from '../../common/errors.js';
import { writeAtomically } from '../../common/files.js';
import { shellWord } from '../../common/process/shell.js';
import { fileTrouble } from '../../common/trouble.js';
import { BOARD_MODELS, type BoardModel, OTHER_BOARDS, PINOUTS, shareChip } from '../../drivers/board/models.js';
import { shownSource } from '../../drivers/camera/camera.js';
import { isSoundFile } from '../../drivers/sound/microphones.js';
import { findingLines, printResult, say } from '../../common/process/terminal.js';

export interface InitFlags {
  readonly out: string;
  readonly ros?: string;
  readonly port?: string;
  readonly model?: BoardModel;
  readonly camera?: string;
  readonly microphones?: string;
  readonly yes?: boolean;
  readonly force?: boolean;
  readonly json?: boolean;
}

/** Gives the line that was typed. */
type Ask = (question: string) => Promise<string>;

/** Tries the part that a flag names, or else offers those that are found. */
type Picker = (
  part: string,
  given: string | undefined,
  tryOne: (name: string) => Promise<Candidate>,
  findAll: () => Promise<Candidate[]>,
) => Promise<Candidate | undefined>;

const SYSTEM: Folders = { dev: '/dev', sys: '/sys' };
const FLEETING_NAME = /^\/dev\/(tty(ACM|USB)|video)\d+$|^(plug)?hw:\d/;

export async function initCommand(flags: InitFlags): Promise<void> {
  const ask = process.stdin.isTTY && !flags.yes ? askAtTerminal : undefined;
  if (flags.ros !== undefined) return initRos(flags.ros, flags, ask);
  const result = await init(flags, ask, SYSTEM);
  const { file, port, model, camera, microphones, next } = result;
  const parts = { board: `${port} (${model})`, camera, microphones };
  const findings = Object.entries(parts).map(([label, value]) => ({ label, value: value ?? 'none' }));
  const steps = `Check its motor driver and pins against your wiring. Then:\n${next.map((step) => `  ${step}`).join('\n')}`;
  printResult(flags.json, result, `\nWrote ${file}\n\n${findingLines(findings)}\n\n${steps}`);
}

/** Finds the parts and writes the robot file. Without `ask`, it takes the likeliest of each part. */
export async function init(
  flags: InitFlags,
  ask: Ask | undefined,
  folders: Folders,
): Promise<Choices & { file: string; warnings: string[]; next: string[] }> {
  const file = await claim(flags, ask);
  say('Trying what is plugged in, which takes some seconds. Nothing will move.');
  const { warnings, warn } = warner();
  const pick = picker(ask, warn);
  const board = await pick(
    'Board',
    flags.port,
    (port) => tryBoard(/^COM\d+$/i.test(port) ? port : resolve(port), folders.sys),
    () => findBoards(folders),
  );
  if (board?.model && flags.model && !shareChip(board.model, flags.model)) {
    throw new InputError(`The board is of the model ${board.model}, not ${flags.model}. Leave out --model.`);
  }
  const model = flags.model ?? board?.model ?? (await askModel(ask, warn));
  const camera = await pickCamera(pick, flags, folders);
  const microphones = await pickMicrophones(pick, flags);
  for (const part of [board, camera, microphones]) {
    if (part && FLEETING_NAME.test(part.name)) warn(`${part.name} may have another number after a reboot.`);
  }

  const choices = {
    port: board?.name ?? 'auto',
    model,
    camera: camera?.name ?? null,
    microphones: microphones?.name ?? null,
  };
  await writeAtomically(file, robotText(choices));
  const commands = [...(board?.flashed && board.model === model ? [] : ['flash']), 'doctor', 'calibrate'];
  const next = commands.map((command) => `reentry ${command} --robot ${shellWord(flags.out)}`);
  return { file, ...choices, camera: camera ? shownSource(camera.name) : null, warnings, next };
}

async function initRos(url: string, flags: InitFlags, ask: Ask | undefined): Promise<void> {
  const { findRosTopics, topicLines } = await import('../../calibration/init/ros-robot.js');
  const file = await claim(flags, ask);
  say("Trying the robot's topics, which takes some seconds. Nothing will move.");
  const { warnings, warn } = warner();
  const pick = picker(ask, warn);
  const ownCamera = flags.camera !== undefined;
  const { shown, topics, choices } = await findRosTopics({ url, ...(ownCamera && { camera: 'none' }) }, warn);
  if (ownCamera) choices.camera = 'none';
  say(`\nTopics\n${topicLines(topics)}`);
  const camera = (ownCamera ? await pickCamera(pick, flags, SYSTEM) : undefined)?.name ?? null;
  const microphones = (await pickMicrophones(pick, flags))?.name ?? null;
  await writeAtomically(file, rosRobotText({ url, ...choices }, camera, microphones));
  const next = ['calibrate', 'doctor'].map((command) => `reentry ${command} --robot ${shellWord(flags.out)}`);
  const onComputer = camera !== null && { camera: shownSource(camera) };
  const parts = Object.entries({ rosbridge: shown, ...choices, ...onComputer, microphones: microphones ?? 'none' });
  const findings = findingLines(parts.map(([label, value]) => ({ label, value })));
  const result = { file, ros: { url: shown, ...choices }, topics, ...onComputer, microphones, warnings, next };
  printResult(flags.json, result, `\nWrote ${file}\n\n${findings}\n\nNext:\n  ${next.join('\n  ')}`);
}

function warner(): { warnings: string[]; warn: (warning: string) => void } {
  const warnings: string[] = [];
  const warn = (warning: string): void => {
    warnings.push(warning);
    say(warning);
  };
  return { warnings, warn };
}

function picker(ask: Ask | undefined, warn: (warning: string) => void): Picker {
  return async (part, given, tryOne, findAll) => {
    const word = given?.toLowerCase();
    if (word === 'none' || (word === 'auto' && part === 'Board')) return undefined;
    if (given === undefined || word === 'auto') return choose(part, await findAll(), ask, warn);
    const candidate = await tryOne(given);
    if (candidate.trouble !== undefined) throw new Fault(`${candidate.trouble}\nNothing was written.`);
    say(`\n${part}: ${part === 'Camera' ? shownSource(candidate.name) : candidate.name} (${candidate.description})`);
    return candidate;
  };
}

const pickCamera = (pick: Picker, flags: InitFlags, folders: Folders): Promise<Candidate | undefined> =>
  pick(
    'Camera',
    flags.camera,
    (source) =>
      tryCamera(source === 'rpicam' || isAddress(source) ? source : resolve(source.replace(/^\d+$/, '/dev/video$&'))),
    () => findCameras(folders),
  );

const pickMicrophones = (pick: Picker, flags: InitFlags): Promise<Candidate | undefined> =>
  pick(
    'Microphones',
    flags.microphones,
    (device) => tryMicrophones(isSoundFile(device) ? resolve(device) : device),
    findMicrophones,
  );

/** Settles where the file goes before anything is tried. A link is followed, not replaced. */
async function claim({ out, force }: InitFlags, ask: Ask | undefined): Promise<string> {
  const file = await realpath(out).catch(() => resolve(out));
  if ((await stat(file).catch(() => undefined))?.isFile() === false) {
    throw new InputError(`${out} is not a file. Name one, as in --out robot.yaml.`);
  }
  if (!force && (await lstat(file).catch(() => undefined))) {
    const agreed = ask && /^y(es)?$/i.test(await ask(`${out} exists. Replace it? [y/N] `));
    if (!agreed)
      throw new InputError(`${out} exists, and is kept. Name another with --out, or add --force to replace it.`);
  }
  try {
    await mkdir(dirname(file), { recursive: true });
    await access(dirname(file), constants.W_OK);
  } catch (error) {
    throw new Fault(`Cannot write ${out}: ${fileTrouble(error)}.`);
  }
  return file;
}

async function choose(
  part: string,
  candidates: readonly Candidate[],
  ask: Ask | undefined,
  warn: (warning: string) => void,
): Promise<Candidate | undefined> {
  const usable = candidates.filter(({ trouble }) => trouble === undefined).sort((a, b) => b.merit - a.merit);
  const otherwise = part === 'Board' ? 'none of these: look for it at each start' : 'none';
  say(`\n${part}`);
  usable.forEach(({ name, description }, i) => say(`  ${i + 1}. ${name} (${description})`));
  if (ask && usable.length > 0) say(`  0. ${otherwise}`);
  for (const { name, trouble } of candidates) {
    if (trouble !== undefined) warn(trouble.includes(name) ? trouble : `${name}: ${trouble}`);
  }
  if (usable.length === 0) {
    const outcome = part === 'Board' ? 'it is looked for at each start' : 'the robot will do without';
    warn(
      `No working ${part.toLowerCase()} found, so ${outcome}. To mend that, plug in and run \`reentry init\` again.`,
    );
    return undefined;
  }
  if (ask) return usable[(await askNumber(ask, usable.length)) - 1];
  const flag = part === 'Board' ? 'port' : part.toLowerCase();
  if (usable.at(1)?.merit === usable[0].merit)
    warn(`Took ${usable[0].name}, the first of several. --${flag} names another.`);
  return usable[0];
}

async function askModel(ask: Ask | undefined, warn: (warning: string) => void): Promise<BoardModel> {
  const models = BOARD_MODELS;
  if (!ask) {
    warn(
      `The board's model is not known, so it is taken to be a ${PINOUTS[models[0]].title}. --model names another, and docs/robots/pi-car.md is for a car with no board.`,
    );
    return models[0];
  }
  say(`\nThe board's model\n${models.map((model, i) => `  ${i + 1}. ${PINOUTS[model].title}`).join('\n')}`);
  say('  0. another board, or none');
  const number = await askNumber(ask, models.length);
  if (number > 0) return models[number - 1];
  throw new InputError(
    `${OTHER_BOARDS}. For motors that hang on a Pi, see docs/robots/pi-car.md.\nNothing was written.`,
  );
}

async function askNumber(ask: Ask, most: number): Promise<number> {
  for (;;) {
    const answer = (await ask('Which one? [1] ')).replace(/\.$/, '') || '1';
    if (/^\d+$/.test(answer) && Number(answer) <= most) return Number(answer);
    say(`Type a number from 0 to ${most}, or only Enter for 1.`);
  }
}

/** The terminal is left in its usual mode, so that Ctrl-C ends the command as it does any other. */
function askAtTerminal(question: string): Promise<string> {
  process.stderr.write(question);
  const lines = createInterface({ input: process.stdin, terminal: false });
  return new Promise<string>((answered, failed) => {
    lines.once('line', (line) => answered(line.trim()));
    lines.once('close', () => failed(new Fault('\nNo answer was given, and nothing was written.')));
  }).finally(() => lines.close());
}
