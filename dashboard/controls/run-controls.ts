import { Fault, InputError } from '../../common/errors.js';
import { EmbodiedRun } from '../../controller/run/embodied-run.js';
import type { Run } from '../../controller/run/run.js';
import type { Controls } from '../controls.js';
import { PAUSED_HERE, type Status } from '../wire.js';

/** Whoever starts a real robot. */
export interface Operator {
  readonly briefing: string | undefined;
  giveGoAhead(): void;
  callOff(): void;
}

/** The buttons of a single run. */
export function controlsFor(run: Run, operator?: Operator): Controls {
  const platform = run instanceof EmbodiedRun ? run.platform : undefined;
  const robot = platform?.robot;
  const [real, virtual] = platform?.wheelless ? (['desk', 'footage'] as const) : (['robot', 'simulator'] as const);
  const cyclesBefore = run.cycles;

  function status(): Status {
    if (!robot) return { state: 'running', reason: null };
    const { mode, reason } = robot.status;
    if (mode !== 'idle' || !operator) return { state: mode, reason };
    // The robot is idle again while an ended run is being saved.
    if (run.cycles > cyclesBefore) return { state: 'idle', reason: null, label: 'saving' };
    const { briefing } = operator;
    return { state: 'waiting', reason: robot.troubles().at(0)?.text ?? briefing ?? null, instruction: briefing };
  }

  return {
    setup: { place: run.realTime ? real : virtual, offers: [] },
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
  };
}
