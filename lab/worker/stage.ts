import { messageOf } from '../../common/errors.js';
import type { Controls } from '../../dashboard/controls.js';
import { controlsFor } from '../../dashboard/controls/run-controls.js';
import { Dashboard } from '../../dashboard/dashboard.js';
import type { Report } from '../../experiments/report/report.js';
import type { Entry } from '../../recording/journal.js';
import { floorPlanOf } from '../../simulator/world.js';
import type { Ending } from '../messages.js';
import type { Subject } from './subject.js';

/** The speed at the start, at which one approach to a shape takes ten seconds. */
const FIRST_SPEED = 4;

/** The lab's dashboard. It performs one subject at a time, and no report passes it without that subject's caveats. */
export class Stage extends Dashboard {
  private subject: Subject | undefined;
  private report: Report | undefined;

  constructor(private readonly offers: Controls['setup']['offers']) {
    super(FIRST_SPEED);
    this.open(idle({ place: 'simulator', offers }));
  }

  override show(entry: Entry): void {
    if (entry.topic === 'scores') this.report = entry.data;
    super.show(
      entry.topic === 'scores' && this.subject ? { ...entry, data: this.subject.qualified(entry.data) } : entry,
    );
  }

  /** Null if it was stopped short. */
  async perform(subject: Subject): Promise<Ending | null> {
    const { run, robot } = subject.session;
    const controls = controlsFor(run);
    const setup = { place: controls.setup.place, offers: this.offers };
    [this.subject, this.report] = [subject, undefined];
    this.open({ ...controls, setup });
    const following = this.follow(run, () => true);
    this.showChanges();
    try {
      await run.perform(() => run.pace());
      const { alteredByHand } = subject.history;
      return run.progress() >= 1 ? { ...run.outcome().result, alteredByHand } : null;
    } catch (error) {
      this.scene.note('error', messageOf(error), run.cycles);
      return null;
    } finally {
      subject.ended = true;
      following.unsubscribe();
      this.open(idle(setup));
      await robot?.disconnect();
    }
  }

  /** A paused run has no cycles to show what the user has just done. */
  showChanges(): void {
    if (!this.subject) return;
    const { run, hand, brain } = this.subject.session;
    this.scene.showGains(new Map(brain?.tracts.map(({ name, gain }) => [name, gain])));
    const when = { timeMs: 0, cycle: run.cycles };
    if (this.report) this.show({ ...when, topic: 'scores', data: this.report });
    if (!hand) return;
    this.show({ ...when, topic: 'pose', data: { ...hand.world.state.pose } });
    this.show({ ...when, topic: 'arena', data: structuredClone(floorPlanOf(hand.world)) });
  }
}

function idle(setup: Controls['setup']): Controls {
  const ignore = (): undefined => undefined;
  return {
    setup,
    status: () => ({ state: 'idle', reason: null }),
    stop: ignore,
    pause: ignore,
    resume: ignore,
  };
}
