import { Fault, InputError } from '../../common/errors.js';
import type { TerminalOperator } from '../../service/robot/terminal-operator.js';
import { EmbodiedRun } from '../../controller/run/embodied-run.js';
import type { Run } from '../../controller/run/run.js';
import type { DashboardChoice } from '../options.js';
import { Dashboard } from '../dashboard.js';
import type { Status } from '../wire.js';
import { PAUSED_HERE } from '../controls.js';

/** A dashboard for the one run of `reentry run`, which on a real robot has an operator. */
export async function dashboardFor(run: Run, choice: DashboardChoice, operator?: TerminalOperator): Promise<Dashboard> {
  const robot = run instanceof EmbodiedRun ? run.platform.robot : undefined;
  const dashboard = new Dashboard(choice);

  function status(): Status {
    if (!robot) return { state: 'running', reason: null };
    const { mode, reason } = robot.status;
    if (mode !== 'idle' || !operator) return { state: mode, reason };
    return { state: 'waiting', reason: robot.troubles().at(0)?.text ?? operator.briefing ?? null };
  }

  await dashboard.open({
    setup: { place: run.realTime ? 'robot' : 'simulator', offers: [] },
    robot: run.realTime ? robot : undefined,
    status,
    stop() {
      run.stop();
      operator?.callOff();
    },
    pause() {
      if (!robot) throw new InputError('A network that runs alone cannot pause. Slow it down instead.');
      robot.order('pause', PAUSED_HERE);
    },
    resume() {
      const trouble = robot?.troubles().at(0);
      if (trouble) throw new Fault(`Not yet. ${trouble.text}`);
      if (status().state === 'waiting') operator?.giveGoAhead();
      else robot?.order('resume');
    },
  });
  dashboard.follow(run, () => true);
  return dashboard;
}
