import { once } from 'node:events';
import { resolve } from 'node:path';
import { fromEvent, Subscription, type Observable } from 'rxjs';
import { checkKernels } from '../../brain/engine/heap.js';
import type { RobotFile } from '../../drivers/robot-file/robot-file.js';
import { codeOf, Fault, InputError, messageOf } from '../../common/errors.js';
import { tryFolder, unwritable } from '../../common/files.js';
import { listingsWith } from '../../recording/inputs/experiment-file.js';
import type { RecordingChoice } from '../../recording/options.js';
import type { DashboardChoice } from '../../dashboard/options.js';
import { converse } from '../../service/console/console.js';
import { describeEvent } from '../../service/events.js';
import { wordsIn } from '../../service/request.js';
import { attachPanel } from '../../service/service-panel.js';
import { Service } from '../../service/service.js';
import { realBodyProvider, simulatedBodyProvider, type BodyProvider } from '../../service/body-provider.js';
import { reportToSystemd } from '../../service/systemd.js';
import { shutdownSignal } from '../../common/process/shutdown.js';
import { say } from '../../common/process/terminal.js';

export interface ServeFlags extends DashboardChoice, RecordingChoice {
  readonly robot: string;
  readonly out: string;
}

/** Longer than any wait matters: the timer only keeps a process with nothing open from ending. */
const KEEP_ALIVE_MS = 2 ** 30;

export async function serveCommand(flags: ServeFlags): Promise<void> {
  const folder = resolve(flags.out);
  const { provider, file } =
    flags.robot === 'sim' ? { provider: simulatedBodyProvider(folder) } : await onRobot(flags.robot);
  const service = new Service(provider, await listingsWith(file?.experiments ?? []), folder, flags);
  if (file) checkButtonExperiment(service, file, flags.robot);
  await checkComputer(folder);
  const shutdown = shutdownSignal();
  const duties = new Subscription();
  const keepAlive = setInterval(() => undefined, KEEP_ALIVE_MS);
  try {
    duties.add(await openDashboard(service, flags, file));
    const atTerminal = process.stdin.isTTY;
    if (atTerminal) duties.add(terminalConsole(service));
    if (!atTerminal || !process.stderr.isTTY)
      duties.add(service.events$.subscribe((event) => say(describeEvent(event))));
    if (provider.robot && file) {
      provider.robot.connect();
      duties.add(attachPanel(service, provider.robot, file.experiment));
    }
    if (file?.console) {
      const { serialConsole } = await import('../../service/console/serial-console.js');
      duties.add(serialConsole(service, file.console.port));
    }
    duties.add(reportToSystemd(service));
    say(`Ready. Runs are saved under ${folder}.${atTerminal ? ' Type help for the commands. Ctrl-C ends it.' : ''}`);
    if (!shutdown.aborted) await once(shutdown, 'abort');
  } finally {
    await service.close();
    duties.unsubscribe();
    clearInterval(keepAlive);
    await provider.robot?.disconnect();
  }
  if (shutdown.reason instanceof Fault) throw shutdown.reason;
  process.exitCode = 0; // a signal is how a service is meant to end
}

/** It must not say that it is ready if no run could start. A full disk can be mended while it waits. */
async function checkComputer(folder: string): Promise<void> {
  checkKernels();
  await tryFolder(folder).catch((error: unknown) => {
    const refusal = unwritable(folder, error);
    if (codeOf(error) !== 'ENOSPC' && codeOf(error) !== 'EDQUOT') throw refusal;
    say(`warning: ${refusal.message} Until then, no run can start.`);
  });
}

function terminalConsole(service: Service): Subscription {
  const typed$ = fromEvent(process.stdin, 'data') as Observable<Buffer>;
  const conversation = converse(service, typed$).subscribe((line) => process.stdout.write(`${line}\n`));
  conversation.add(() => process.stdin.pause());
  return conversation;
}

/** At once, and not at the first press, when there may be nobody to read the error. */
function checkButtonExperiment(service: Service, { experiment }: RobotFile, path: string): void {
  const [name = '', ...words] = wordsIn(experiment);
  try {
    for (const flag of service.check(name, words))
      say(`warning: ${path}: only the simulator has ${flag}, so the button leaves it out.`);
  } catch (error) {
    throw new InputError(`${path}: the button cannot start \`experiment: ${experiment}\`. ${messageOf(error)}`);
  }
}

/** Flags outrank the robot file. A robot without its dashboard still has its button, so it goes on. */
async function openDashboard(service: Service, flags: ServeFlags, file?: RobotFile): Promise<Subscription | undefined> {
  if (!(flags.dashboard ?? file?.dashboard !== null)) return undefined;
  const { attachDashboard } = await import('../../dashboard/controls/service-controls.js');
  return attachDashboard(service, { ...file?.dashboard, ...flags }, file?.experiments).catch((error: unknown) => {
    if (!file || !(error instanceof InputError)) throw error;
    say(`warning: ${error.message}`);
    return undefined;
  });
}

async function onRobot(path: string): Promise<{ provider: BodyProvider; file?: RobotFile }> {
  const file = await (await import('../../drivers/robot-file/robot-file.js')).loadRobotFile(path);
  const { realRobot } = await import('../../service/robot/real-robot.js');
  const robot = await realRobot(file, (warning) => say(`warning: ${warning}`));
  return { provider: realBodyProvider(robot, file.calibration), file };
}
