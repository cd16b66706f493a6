import { Subscription } from 'rxjs';
import { BUTTON_PRESSED } from '../../controller/robot/robot.js';
import type { Service, ServiceEvent } from '../../service/service.js';
import type { DashboardChoice } from '../options.js';
import { Archive } from '../server/archive.js';
import { ServedDashboard } from '../server/served-dashboard.js';
import type { Scene } from '../scene.js';
import { PAUSED_HERE } from '../controls.js';
import type { Status } from '../wire.js';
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
  const dashboard = new ServedDashboard(choice, archive);
  await dashboard.serve({
    get setup() {
      return setup;
    },
    robot,
    hand,
    status: () => statusOf(service),
    stop: () => service.stop(),
    pause: () => service.pause(PAUSED_HERE),
    resume: () => service.resume(),
    start: (experiment, words, briefFirst) => service.start(experiment, words, { briefFirst }),
    calibrate: () => service.calibrate(),
  });

  let following: Subscription | undefined;
  const duties = new Subscription(() => dashboard.close({ label: 'ended', reason: SHUT_DOWN }));
  duties.add(archive.watch());
  duties.add(service.events$.subscribe((event) => note(dashboard.scene, event)));
  duties.add(
    service.run$.subscribe((run) => {
      following?.unsubscribe();
      following = run ? dashboard.follow(run, () => dashboard.watched) : undefined;
    }),
  );
  return duties;
}

function statusOf(service: Service): Status {
  const status = service.status();
  const { state, reason, cycle } = status;
  if (state === 'driving' && reason !== null) return { ...status, label: 'held' };
  if (state !== 'paused') return status;
  if (cycle === 0 && service.provider.robot?.status.troubled === false) return { ...status, state: 'waiting' };
  const asks = service.provider.robot?.status.task === 'calibrating' && !service.provider.robot.status.troubled;
  return asks && reason !== null && reason !== PAUSED_HERE && reason !== BUTTON_PRESSED
    ? { ...status, instruction: reason }
    : status;
}

function note(scene: Scene, event: ServiceEvent): void {
  if (event.kind === 'notice') scene.note('warning', event.text);
  if (event.kind === 'failed') scene.note('error', event.text);
  if (event.kind === 'finished') {
    const { experiment, cycles, completed } = event.summary;
    scene.note(
      'info',
      `${experiment} ${completed ? 'finished' : 'was stopped'}, and is saved in ${event.folder}.`,
      cycles,
    );
  }
  if (event.kind === 'calibrated') {
    const refused = event.report.steps.filter(({ outcome }) => outcome === 'refused').map(({ step }) => step);
    if (refused.length > 0)
      scene.note('error', `Calibration refused: ${refused.join(', ')}. reentry calibrate says why.`);
    scene.note('info', event.report.saved ? 'The calibration is saved.' : 'The calibration is unchanged.');
  }
}
