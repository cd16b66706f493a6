/** Runs the real command on a rigged robot, reads what it says, and presses the button when it asks. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { Fault } from '../../common/errors.js';
import type { Summary } from '../../controller/run/run.js';
import { wheelsTurning } from '../../test/rig/rig.js';
import type { RiggedRobot } from '../../test/rig/rigged-robot.js';
import { MAIN } from '../speed/programs.js';

const LOOK_MS = 50;
/** In the board's time: before the first press, and before another if the wheels have still not turned. */
const WAIT_MS = { first: 600, again: 2000 };
const MOST_RESUMES = 5;

/**
 * `read` gets each line of standard error, before any press that the line asks for. On a crowded machine a press may
 * last long enough to end the run, which is then resumed from `out`, as its last words advise.
 */
export async function attend(
  robot: RiggedRobot,
  words: readonly string[],
  out: string,
  read: (line: string) => void,
): Promise<Summary> {
  let summary = await attendOnce(robot, [...words, '--out', out], read);
  for (let resumes = 0; !summary.completed; resumes++) {
    if (resumes === MOST_RESUMES) throw new Fault('The run keeps stopping before its end. Try on an idle machine.');
    summary = await attendOnce(robot, ['--resume', out], read);
  }
  return summary;
}

async function attendOnce(
  { rig, file, folder, env }: RiggedRobot,
  words: readonly string[],
  read: (line: string) => void,
): Promise<Summary> {
  const host = spawn(process.execPath, [MAIN, 'run', ...words, '--robot', file, '--json'], {
    cwd: folder,
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const end = (): void => void host.kill('SIGTERM');
  process.on('SIGINT', end).on('SIGTERM', end);
  const [printed, closed] = [text(host.stdout), once(host, 'close')];
  let lastLine = '';
  let asked = 0;
  createInterface({ input: host.stderr }).on('line', (line) => {
    read((lastLine = line));
    if (line.includes('Press the button to')) asked++;
  });

  try {
    let [answered, pressedFor, stillMs] = [0, 0, 0];
    while (host.exitCode === null && host.signalCode === null) {
      const turning = wheelsTurning(await rig.wait(LOOK_MS));
      if (turning) answered = pressedFor;
      stillMs = turning || answered === asked ? 0 : stillMs + LOOK_MS;
      if (stillMs < (pressedFor === asked ? WAIT_MS.again : WAIT_MS.first)) continue;
      [pressedFor, stillMs] = [asked, 0];
      await rig.pressButton();
    }
  } finally {
    end();
    await closed;
    process.off('SIGINT', end).off('SIGTERM', end);
  }
  if (host.killed) throw new Fault('The benchmark was interrupted.');
  if (host.exitCode !== 0) throw new Fault(`The run failed. Its last words were: ${lastLine}`);
  return JSON.parse(await printed) as Summary;
}
