/** `npm run kit`: an emulated kit in a simulated room, for the real commands to drive. Its keys play the person. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { emitKeypressEvents, type Key } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { Command } from 'commander';
import { stringify } from 'yaml';
import '../../../common/node-host.js';
import { Fault, messageOf } from '../../../common/errors.js';
import { shutdownSignal } from '../../../common/process/shutdown.js';
import { Scene } from '../../../experiments/seeker/scene.js';
import { SEEDS } from '../../../experiments/startable.js';
import { numberIn } from '../../../recording/inputs/flags.js';
import type { Rig } from '../rig.js';
import { robotInWorld } from '../robot-in-world.js';
import { type Act, Person, PERSON_STEP_MS } from './person.js';

const ROBOT_FILE = 'emulated-kit.yaml';
const HEADER = '# `npm run kit` writes this file when it starts, and removes it when it ends.\n';
const ACTS: Partial<Record<string, Act>> = { s: 'show', h: 'hide', p: 'put down', m: 'move' };
const REPORT_EVERY_MS = 500;

const welcome = (thing: string): string => `An emulated kit stands in a simulated room. Your thing is a ${thing}.

In a second terminal, in this folder, give these commands one at a time:

  npx reentry doctor --robot ${ROBOT_FILE}       # checks each part
  npx reentry run follow --robot ${ROBOT_FILE}   # teach it, and it follows
  npx reentry serve --robot ${ROBOT_FILE}        # drive, teach and follow

In this terminal, you are the person in the room:

  s  show the thing to the camera    p  put it down, in a new place
  h  hide it                         m  move it slowly round the room
  b  press the kit's button          Ctrl-C  switch the kit off
`;

function checkComputer(): void {
  if (process.platform !== 'linux')
    throw new Fault('The emulated kit needs Linux. `npx reentry run follow --dashboard` simulates one anywhere.');
  if (spawnSync('socat', ['-h'], { stdio: 'ignore' }).error)
    throw new Fault('The emulated kit needs socat for its serial port. Run `sudo apt install socat`.');
  if (!existsSync(ROBOT_FILE)) return;
  const earlier = readFileSync(ROBOT_FILE, 'utf8');
  if (!earlier.startsWith(HEADER)) throw new Fault(`${ROBOT_FILE} is in the way. Give it another name.`);
  // A kit that was killed leaves its file behind, but not its port.
  if (existsSync(/port: (.*)/.exec(earlier)?.[1] ?? ''))
    throw new Fault('An emulated kit already runs in this folder. Use that one, or end it with Ctrl-C.');
}

/** The keys may come from a pipe too. */
function obeyKeys(person: Person, rig: Rig): void {
  const { stdin } = process;
  emitKeypressEvents(stdin);
  if (stdin.isTTY) stdin.setRawMode(true);
  stdin.on('keypress', (_text, { name = '', ctrl }: Key) => {
    const act = ACTS[name];
    // In raw mode the terminal sends no signal of its own.
    if (ctrl && name === 'c') process.kill(process.pid, 'SIGINT');
    else if (name === 'b') void rig.pressButton();
    else if (act) person.begin(act);
  });
}

/** A terminal has one line that changes, and a pipe gets a line for each change. */
async function keepReporting(person: Person, signal: AbortSignal): Promise<void> {
  const { stdout } = process;
  for (let shown = ''; !signal.aborted; await setTimeout(REPORT_EVERY_MS)) {
    const report = person.report();
    if (report !== shown) stdout.write(stdout.isTTY ? `\r\x1b[K${report}` : `${report}\n`);
    shown = report;
  }
  if (stdout.isTTY) stdout.write('\n');
}

async function main({ seed }: { seed: number }): Promise<void> {
  checkComputer();
  const signal = shutdownSignal();
  const scene = new Scene({}, seed, { look: 'ordinary' });
  const person = new Person(scene);
  const robot = await robotInWorld(scene, seed, (timeMs) => {
    if (timeMs % PERSON_STEP_MS === 0) person.step();
  });
  try {
    // The rig's microphones are left out, since a kit comes without any.
    const { kit, board, camera } = JSON.parse(readFileSync(robot.file, 'utf8')) as Record<string, unknown>;
    writeFileSync(ROBOT_FILE, HEADER + stringify({ kit, board, camera }, { lineWidth: 0 }));
    obeyKeys(person, robot.rig);
    console.log(welcome(scene.words));
    await keepReporting(person, signal);
    if (signal.reason instanceof Fault) throw signal.reason;
  } finally {
    process.stdin.destroy();
    await robot.stop();
    rmSync(ROBOT_FILE, { force: true });
  }
}

new Command('npm run kit --')
  .option('--seed <n>', 'draws the room and its things', numberIn(SEEDS), 4)
  .action(main)
  .parseAsync()
  .catch((error: unknown) => {
    console.error(`error: ${messageOf(error)}`);
    process.exit(1);
  });
