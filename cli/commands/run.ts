import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Fault, messageOf } from '../../common/errors.js';
import { shellWord } from '../../common/process/shell.js';
import type { EmbodiedExperiment } from '../../experiments/experiment.js';
import { wantsDashboard, type DashboardChoice } from '../../dashboard/options.js';
import type { Dashboard, Ending } from '../../dashboard/dashboard.js';
import { checkAreaNames, wantsRecording } from '../../recording/options.js';
import { connectUnattended, EmbodiedRun, simulate, type Platform } from '../../controller/run/embodied-run.js';
import { IsolatedRun } from '../../controller/run/isolated-run.js';
import { describeRun, openRunFolder, performInFolder, RUN_FILES, type Watcher } from '../../recording/run-folder.js';
import type { Plan, Run } from '../../controller/run/run.js';
import { lacksItsThing } from '../../controller/run/scenery.js';
import { shutdownSignal } from '../../common/process/shutdown.js';
import { findingLines, printResult, progressBar, say } from '../../common/process/terminal.js';
import { forRealRobot } from '../../service/request.js';
import { TerminalOperator, requireOperator } from '../../service/robot/terminal-operator.js';
import { pictureFor, ROOM_FILES } from '../../recording/inputs/picture.js';
import { roomNotice } from '../../recording/room.js';
import { planRun, type RunFlags } from '../../recording/plan.js';

export type RunCommandFlags = RunFlags & DashboardChoice;
type Flags = RunCommandFlags & { readonly again: string };

const NO_SUCH_THING =
  'this brain knows a real thing, and the simulator has only drawn ones. Add --robot FILE, or --thing PICTURE --lesson with a cut-out of it.';

/** `body` takes the place of the robot that the flags name. */
export async function runCommand(
  words: readonly string[],
  typedFlags: RunCommandFlags,
  body?: () => Platform,
): Promise<void> {
  const { plan, experiment, again, request } = await planRun(words, typedFlags);
  const flags = { ...typedFlags, again };
  if (flags.robot === 'sim' && lacksItsThing(plan)) say(`warning: ${NO_SUCH_THING}`);
  const unfit = flags.robot === 'sim' ? [] : forRealRobot(request).unfit;
  if (unfit.length > 0) say(`warning: only the simulator has ${unfit.join(', ')}. Leave that out.`);
  if (experiment.kind === 'embodied') return runEmbodied(plan, experiment, flags, body?.());
  const run = new IsolatedRun(plan, experiment, await pictureFor(plan, flags.robot));
  await prepareAndRun(run, flags);
}

export async function runEmbodied(
  plan: Plan,
  experiment: EmbodiedExperiment,
  flags: Flags,
  given?: Platform,
): Promise<void> {
  const platform =
    given ??
    (flags.robot === 'sim' ? await simulate(plan, experiment, ROOM_FILES) : await onRobot(flags, plan, experiment));
  const operator = platform.simulated || platform.unattended ? undefined : new TerminalOperator(platform.robot);
  let run: EmbodiedRun | undefined;
  try {
    run = await EmbodiedRun.prepare(plan, experiment, platform);
    if (platform.unattended) {
      run.instructions$.subscribe(say);
      await connectUnattended(platform);
    }
    await prepareAndRun(run, flags, operator);
    if (operator?.fault) throw operator.fault;
  } finally {
    operator?.leave();
    await platform.robot.disconnect().finally(() => run?.brain.close());
  }
}

async function onRobot(flags: Flags, plan: Plan, experiment: EmbodiedExperiment): Promise<Platform> {
  const { loadRobotFile } = await import('../../drivers/robot-file/robot-file.js');
  const file = await loadRobotFile(flags.robot);
  const { realPlatform } = await import('../../service/robot/real-robot.js');
  const platform = await realPlatform(file, plan, experiment, (warning) => say(`warning: ${warning}`));
  if (plan.cycleLimit === null && !wantsDashboard(flags) && !platform.unattended)
    requireOperator(platform.robot, 'A run without --cycles');
  if (file.console) {
    const { refuseIfHeld } = await import('../../drivers/board/serial/ports.js');
    await refuseIfHeld(file.console.port, 'console').catch((error: unknown) =>
      say(`warning: ${messageOf(error)} Only \`serve\` reads the console: Ctrl-C stops this run.`),
    );
  }
  return platform;
}

/** Opens the dashboard and the folder, and waits for any operator. */
async function prepareAndRun(run: Run, flags: Flags, operator?: TerminalOperator): Promise<void> {
  const { plan } = run;
  checkAreaNames(flags.recordAreas ?? [], run.areas);
  const shutdown = shutdownSignal();
  // Phones and a reward by hand both come through the dashboard.
  const protocol = run instanceof EmbodiedRun && (run.realTime || run.protocol.attended) ? run.protocol : undefined;
  const needed = protocol !== undefined && ('speaker' in protocol || 'reward' in protocol);
  const dashboard = needed || wantsDashboard(flags) ? await dashboardFor(run, flags, operator) : undefined;
  let ending: Ending | undefined;
  try {
    const folder = await openRunFolder(plan, flags.out ?? flags.resume);
    const room = await roomNotice(run, folder, flags);
    if (room) {
      say(room.level === 'warning' ? `warning: ${room.text}` : room.text);
      dashboard?.scene.note(room.level, room.text);
    }
    if (operator && run instanceof EmbodiedRun) {
      operator.listen();
      // Writing the report holds this program up, which every device would then be blamed for.
      run.cycles$.subscribe({ complete: () => operator.leave() });
      const briefing = plan.cycleLimit === null ? run.briefing() : undefined;
      if (!(await operator.untilStart(briefing, shutdown))) run.stop();
    }
    await runAndReport(run, folder, flags, shutdown, dashboard);
    const saved = `Its report is ${resolve(folder, RUN_FILES.report)}`;
    ending = operator?.fault
      ? { label: 'failed', reason: `${operator.fault.message} ${saved}` }
      : { label: run.progress() >= 1 ? 'finished' : 'stopped', reason: `The run is saved. ${saved}` };
  } catch (error) {
    ending = { label: 'failed', reason: messageOf(error) };
    throw error;
  } finally {
    dashboard?.close(ending);
  }
}

async function dashboardFor(run: Run, choice: DashboardChoice, operator?: TerminalOperator): Promise<Dashboard> {
  const { controlsFor } = await import('../../dashboard/controls/run-controls.js');
  const { ServedDashboard } = await import('../../dashboard/server/served-dashboard.js');
  const dashboard = new ServedDashboard(choice);
  await dashboard.serve(controlsFor(run, operator));
  dashboard.follow(run, () => true);
  return dashboard;
}

async function runAndReport(
  run: Run,
  folder: string,
  flags: Flags,
  shutdown: AbortSignal,
  dashboard?: Dashboard,
): Promise<void> {
  if (shutdown.aborted) run.stop();
  shutdown.addEventListener('abort', () => run.stop());
  const bar = progressBar();
  const watcher: Watcher = {
    afterCycle: () => bar.update(run.progress(), `${run.stage()}, cycle ${run.cycles}`),
    warn(text) {
      say(`warning: ${text}`);
      dashboard?.scene.note('warning', text, run.cycles);
    },
  };
  const recordedSoFar = existsSync(join(folder, RUN_FILES.recording));
  const record = wantsRecording(flags, run.realTime || flags.out !== undefined || recordedSoFar);
  const { summary, report } = await performInFolder(run, folder, watcher, { ...flags, record }).finally(() =>
    bar.stop(),
  );

  const reportPath = resolve(join(folder, RUN_FILES.report));
  const text = [
    `${report.question}\n${report.answer}`,
    `${report.title}\n${describeRun(summary)}`,
    findingLines(report.findings),
    `Report: ${reportPath}`,
  ].join('\n\n');
  printResult(flags.json, summary, text);
  if (flags.json) say(`Report: ${reportPath}`);
  if (!summary.completed) {
    if (run instanceof EmbodiedRun && run.platform.wheelless) say(`The brain is saved in ${folder}.`);
    else say(resumeHint(flags, folder));
  }
  const next = run instanceof EmbodiedRun ? run.experiment.leadsTo : undefined;
  if (next) say(nextHint(next, flags, folder));
  if (shutdown.reason instanceof Fault) throw shutdown.reason;
}

function resumeHint(flags: Flags, folder: string): string {
  const robot = flags.robot === 'sim' ? '' : ` --robot ${shellWord(flags.robot)}`;
  return `The brain is saved. To go on: reentry run ${shellWord(flags.again)} --resume ${shellWord(folder)}${robot}`;
}

function nextHint(experiment: string, { robot }: Flags, folder: string): string {
  const body = robot === 'sim' ? '' : ` --robot ${shellWord(robot === 'desk' ? 'robot.yaml' : robot)}`;
  return `Next: reentry run ${experiment} --brain ${shellWord(join(folder, RUN_FILES.brain))}${body}`;
}
