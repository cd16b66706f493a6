import { Subscription } from 'rxjs';
import { BUTTON_PRESSED } from '../../controller/robot/robot.js';
import type { Service, ServiceEvent } from '../../service/service.js';
import type { DashboardChoice } from '../options.js';
import { Archive } from '../server/archive.js';
import { ServedDashboard } from '../server/served-dashboard.js';
import { PAUSED_HERE, type LogEntry, type Status } from '../wire.js';
import { abilitiesOf, setupOf } from './offers.js';

const SHUT_DOWN = 'reentry was shut down. The page connects again when it is back.';

/**
 * Puts a service behind a dashboard. A simulation that nobody watches runs at full speed. `ownFiles` are the user's
 * experiments, which replays of their runs need.
 */
export async function attachDashboard(
  service: Service,
  choice: DashboardChoice,
  ownFiles: readonly string[] = [],
): Promise<Subscription> {
  const { robot } = service.provider;
  const { hand } = service;
  const abilities = await abilitiesOf(service);
  const archive = new Archive(service, ownFiles, (past) => (setup = setupOf(service, abilities, past)));
  let setup = setupOf(service, abilities);
  let lastWord: string | null = null;
  const dashboard = new ServedDashboard(choice, archive);
  await dashboard.serve({
    get setup() {
      return setup;
    },
    robot,
    hand,
    status: () => statusOf(service, lastWord),
    stop: () => service.stop(),
    pause: () => service.pause(PAUSED_HERE),
    resume: () => service.resume(),
    start: (experiment, words, briefFirst) => service.start(experiment, words, { briefFirst }),
    calibrate: () => service.calibrate(),
  });

  let following: Subscription | undefined;
  const duties = new Subscription(() => dashboard.close({ label: 'ended', reason: SHUT_DOWN }));
  duties.add(archive.watch());
  duties.add(
    service.events$.subscribe((event) => {
      const entries = entriesFor(event);
      for (const { level, text, cycle } of entries) dashboard.scene.note(level, text, cycle);
      if (event.kind === 'failed' || event.kind === 'calibrated') lastWord = entries.map(({ text }) => text).join(' ');
      else if (event.kind === 'state' && event.status.state !== 'idle') lastWord = null;
    }),
  );
  duties.add(
    service.run$.subscribe((run) => {
      following?.unsubscribe();
      following = run ? dashboard.follow(run, () => dashboard.watched) : undefined;
    }),
  );
  return duties;
}

/** `lastWord` is how the last task ended, where nothing but the folded log would say so. */
function statusOf(service: Service, lastWord: string | null): Status {
  const status = service.status();
  const { state, reason, cycle } = status;
  if (state === 'driving' && reason !== null) return { ...status, label: 'held' };
  if (state === 'idle') return { ...status, reason: reason ?? lastWord };
  if (state !== 'paused') return status;
  if (cycle === 0 && service.provider.robot?.status.troubled === false) return { ...status, state: 'waiting' };
  const asks = service.provider.robot?.status.task === 'calibrating' && !service.provider.robot.status.troubled;
  return asks && reason !== null && reason !== PAUSED_HERE && reason !== BUTTON_PRESSED
    ? { ...status, instruction: reason }
    : status;
}

function entriesFor(event: ServiceEvent): LogEntry[] {
  const entry = (level: LogEntry['level'], text: string, cycle: number | null = null): LogEntry => ({
    level,
    text,
    cycle,
  });
  switch (event.kind) {
    case 'state':
      return [];
    case 'notice':
      return [entry(event.level ?? 'warning', event.text)];
    case 'failed':
      return [entry('error', event.text)];
    case 'finished': {
      const { experiment, cycles, completed } = event.summary;
      return [
        entry(
          'info',
          `${experiment} ${completed ? 'finished' : 'was stopped'}, and is saved in ${event.folder}.`,
          cycles,
        ),
      ];
    }
    case 'calibrated': {
      const refused = event.report.steps.filter(({ outcome }) => outcome === 'refused').map(({ step }) => step);
      const saved = entry('info', event.report.saved ? 'The calibration is saved.' : 'The calibration is unchanged.');
      if (refused.length === 0) return [saved];
      return [entry('error', `Calibration refused: ${refused.join(', ')}. reentry calibrate says why.`), saved];
    }
  }
}
