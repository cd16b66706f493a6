import type { Subscription } from 'rxjs';
import { InputError } from '../common/errors.js';
import { journal, type Entry } from '../recording/journal.js';
import { outlineOf, type Outline } from '../recording/manifest.js';
import type { Run } from '../controller/run/run.js';
import { EmbodiedRun } from '../controller/run/embodied-run.js';
import type { Protocol } from '../experiments/experiment.js';
import type { Controls } from './controls.js';
import { Instruction } from './instruction.js';
import { Pacer } from './pacer.js';
import { insidesOf, Scene } from './scene.js';
import { Viewer, type Line } from './viewer.js';
import type { Order, SpeakersView, Status } from './wire.js';

/**
 * At most 25 updates a second while cycles come, and one every 150 ms while none do. At full speed nobody can follow the
 * motion, and drawing 25 would take half a core from the run.
 */
const UPDATE_GAP_MS = { busy: 40, flatOut: 200, quiet: 150 };
/** A network alone has no time of its own. At speed 1 its whole run takes this long. */
const TRIAL_MS = 20_000;

export type Ending = Required<Pick<Status, 'label' | 'reason'>>;

/** Shows a journal to its viewers, and takes their orders to the controls. Nothing that it does waits for a viewer. */
export class Dashboard {
  readonly scene = new Scene();
  private readonly pacer: Pacer;
  protected readonly viewers = new Set<Viewer>();
  private opened: { readonly controls: Controls; readonly timer: ReturnType<typeof setInterval> } | undefined;
  protected protocol: Protocol | undefined;
  private readonly instruction = new Instruction();
  private updatedMs = 0;
  private pacedProgress = 0;

  constructor(speed = 1) {
    this.pacer = new Pacer(speed);
  }

  get watched(): boolean {
    return this.viewers.size > 0;
  }

  /** A second call replaces the controls. */
  open(controls: Controls): void {
    clearInterval(this.opened?.timer);
    this.opened = { controls, timer: setInterval(() => this.updateIfQuiet(controls), UPDATE_GAP_MS.quiet) };
  }

  welcome(line: Line): Viewer {
    const viewer: Viewer = new Viewer(line, (order) => this.opened && this.obey(order, this.opened.controls, viewer));
    this.viewers.add(viewer);
    return viewer;
  }

  /** The viewer's line has closed. */
  dismiss(viewer: Viewer): void {
    this.viewers.delete(viewer);
    this.controls?.hand?.letGo(viewer);
  }

  /** Call it before the run's first cycle. A simulation keeps to the chosen speed whenever `paced` says so. */
  follow(run: Run, paced: () => boolean): Subscription {
    const outline = outlineOf(run);
    this.protocol = run instanceof EmbodiedRun ? run.protocol : undefined;
    this.scene.begin(outline, run.areas, this.protocol, insidesOf(run));
    if (!run.realTime) run.pace = () => (paced() ? this.pace(outline, run.progress()) : undefined);
    const following = journal(run).subscribe((entry) => this.show(entry));
    if (run instanceof EmbodiedRun) following.add(this.instruction.follow(run));
    return following;
  }

  /** Updates go out at a cycle's end, when the next is furthest off. */
  show(entry: Entry): void {
    this.scene.add(entry);
    if (entry.topic === 'cycle' && performance.now() - this.updatedMs >= this.gapMs) this.update();
  }

  /** Waits out a cycle of virtual time. */
  pace({ body }: Outline, progress: number): Promise<void> {
    const share = Math.min(0.01, Math.max(0, progress - this.pacedProgress));
    this.pacedProgress = progress;
    return this.pacer.wait(body?.cycleMs ?? share * TRIAL_MS);
  }

  /** Each viewer is left with the last state, and with how it ended. */
  close(ending: Ending = { label: 'ended', reason: null }): void {
    this.update({ state: 'idle', ...ending, last: true });
    for (const viewer of this.viewers) viewer.line.close();
    clearInterval(this.opened?.timer);
    this.opened = undefined;
  }

  protected get controls(): Controls | undefined {
    return this.opened?.controls;
  }

  /** The phones that act as speakers. Only a dashboard on a network can have any. */
  protected speakersView(): SpeakersView | undefined {
    return undefined;
  }

  /** A real robot keeps its own time, whatever the speed. */
  private get gapMs(): number {
    return this.pacer.speed === Infinity && !this.controls?.robot ? UPDATE_GAP_MS.flatOut : UPDATE_GAP_MS.busy;
  }

  private async obey(order: Order, controls: Controls, viewer: Viewer): Promise<void> {
    if (order.order === 'speed') this.pacer.setSpeed(order.speed ?? Infinity);
    else if (order.order === 'pause') await controls.pause();
    else if (order.order === 'resume') await controls.resume();
    else if (order.order === 'reward' && this.protocol?.reward) this.protocol.reward();
    else if (order.order === 'yes' && this.protocol?.correct) this.protocol.correct(true);
    else if (order.order === 'not-that' && this.protocol?.correct) this.protocol.correct(false);
    else if (order.order === 'proceed' && this.protocol?.proceed) this.protocol.proceed();
    else if (order.order === 'done') this.instruction.dismiss();
    else if (order.order === 'start' && controls.start)
      await controls.start(order.experiment, order.words, order.briefFirst);
    else if (order.order === 'calibrate' && controls.calibrate) await controls.calibrate();
    else if (order.order === 'drive' && controls.hand) controls.hand.steer(viewer, order);
    else if (order.order === 'let-go') controls.hand?.letGo(viewer);
    else if (order.order === 'seek' && controls.seek) await controls.seek(order.progress);
    else if (order.order === 'stop') {
      this.pacer.setSpeed();
      await controls.stop();
    } else throw new InputError(`This dashboard cannot ${order.order}. Reload the page.`);
  }

  private updateIfQuiet({ robot }: Controls): void {
    // A driving robot's updates are left to its cycles, unless those have stopped coming.
    const cycling = robot?.status.mode === 'running';
    const gapMs = Math.max(this.gapMs, (cycling ? 4 : 0.5) * UPDATE_GAP_MS.quiet);
    if (!this.watched || performance.now() - this.updatedMs < gapMs) return;
    if (robot && !cycling) this.scene.glanceAt(robot);
    this.update();
  }

  private update(last?: Status): void {
    const ready = [...this.viewers].filter((viewer) => last !== undefined || viewer.ready);
    if (!this.opened || ready.length === 0) return;
    const { controls } = this.opened;
    const { speed } = this.pacer;
    const state = {
      status: last ?? { instruction: this.instruction.text, ...controls.status() },
      speed: Number.isFinite(speed) ? speed : null,
      robotMs: controls.robot?.body.clock.nowMs(),
      speakers: this.speakersView(),
    };
    const holder = controls.hand?.driver;
    for (const viewer of ready) {
      const driver = holder && (holder === viewer ? 'you' : 'another');
      viewer.send(this.scene, controls.setup, { ...state, driver });
    }
    this.updatedMs = performance.now();
  }
}
