import { BehaviorSubject, Subject, Subscription } from 'rxjs';
import { STEP_NAMES, type StepName } from '../calibration/step-names.js';
import { Fault, InputError } from '../common/errors.js';
import { wordsFor } from '../common/trouble.js';
import type { Listing } from '../experiments/experiment.js';
import { calibrateRobot, type CalibrationReport } from './robot/calibrate-robot.js';
import type { Robot } from '../controller/robot/robot.js';
import type { Mode, Task } from '../controller/robot/state-machine.js';
import { wantsRecording, type RecordingChoice } from '../recording/options.js';
import { roomNotice } from '../recording/room.js';
import { openRunFolder, performInFolder } from '../recording/run-folder.js';
import { HandDrive } from '../controller/run/hand-drive.js';
import { EmbodiedRun } from '../controller/run/embodied-run.js';
import { resolveRun, type ResolvedRun } from '../controller/run/resolve.js';
import type { Run, Summary } from '../controller/run/run.js';
import { IN_SIMULATOR, startable, type Startable } from '../experiments/startable.js';
import type { Circumstance } from '../experiments/wording.js';
import { forRealRobot, parseRequest, type Request } from './request.js';
import { newestTaughtBrain } from './taught-brain.js';
import { releasing, type Lease, type BodyProvider } from './body-provider.js';

export interface ServiceStatus {
  readonly state: Mode;
  /** These four are null unless a run is under way. */
  readonly experiment: string | null;
  readonly cycle: number | null;
  readonly stage: string | null;
  /** From 0 to 1. */
  readonly progress: number | null;
  /** Why it is paused or at fault, what keeps an idle robot from starting, or what holds a driven one. */
  readonly reason: string | null;
}

export type ServiceEvent =
  | { readonly kind: 'state'; readonly status: ServiceStatus }
  | { readonly kind: 'notice'; readonly text: string; readonly level?: 'info' | 'warning' }
  | { readonly kind: 'finished'; readonly summary: Summary; readonly folder: string }
  | { readonly kind: 'calibrated'; readonly report: CalibrationReport }
  /** A task that had begun could not finish or save, or the button could not start one. */
  | { readonly kind: 'failed'; readonly text: string };

export type TeachersWord = 'reward' | 'yes' | 'no' | 'next';

const SHUTTING_DOWN = 'The service is shutting down.';

interface Job {
  readonly task: Task;
  readonly robot?: Robot;
  readonly run?: Run;
}

/**
 * The one object behind the button, the console and the dashboard. It does one task at a time. Orders take turns, but
 * `stop` and `pause` halt the wheels before they wait for theirs. An order that cannot be carried out rejects with an
 * `ExplainedError`, and changes nothing.
 */
export class Service {
  readonly events$ = new Subject<ServiceEvent>();
  /** The run under way, from just before its first cycle until its files are written. */
  readonly run$ = new BehaviorSubject<Run | null>(null);
  /** Only on a real robot. Its orders take no turn, since one that has waited is too old to obey. */
  readonly hand: HandDrive | undefined;
  private job: Job | undefined;
  /** How many tasks have been asked for, and are not yet under way. */
  private preparing = 0;
  /** Resolves once the last job is over and saved. */
  private done: Promise<void> = Promise.resolve();
  private turn: Promise<unknown> = Promise.resolve();
  private closed = false;
  private announced = '';
  private readonly watching: Subscription;

  /** Each run gets a new folder under `folder`, and is recorded unless `recording` says otherwise. */
  constructor(
    readonly provider: BodyProvider,
    readonly listings: readonly Listing[],
    readonly folder: string,
    private readonly recording: RecordingChoice = {},
  ) {
    this.watching = this.watch(provider.robot);
    this.hand = provider.robot && new HandDrive(provider.robot, () => this.objectionToDriving());
  }

  list(): Startable[] {
    const { robot } = this.provider;
    const onRobot: Circumstance[] = robot?.camera ? ['robot'] : ['robot', 'drawing'];
    return this.listings.map((listing) => startable(listing, robot ? onRobot : IN_SIMULATOR));
  }

  status(): ServiceStatus {
    const { job } = this;
    const robot = job ? job.robot : this.provider.robot;
    const { mode = 'idle', reason = null } = robot?.status ?? {};
    const run = job?.run;
    return {
      state: job && !robot ? job.task : mode,
      experiment: run?.plan.experiment ?? null,
      cycle: run?.cycles ?? null,
      stage: run?.stage() ?? null,
      progress: run?.progress() ?? null,
      reason: reason ?? (mode === 'idle' ? robot?.troubles().at(0)?.text : this.hand?.hindrance) ?? null,
    };
  }

  /** Throws what `start` would say of this name and these options, and returns those that only the simulator has. */
  check(name: string, words: readonly string[]): readonly string[] {
    return this.requestFor(name, words).unfit;
  }

  private requestFor(name: string, words: readonly string[]): ReturnType<typeof forRealRobot<Request>> {
    const request = parseRequest(this.listings, name, words);
    return this.provider.robot ? forRealRobot(request) : { request, unfit: [] };
  }

  /**
   * Resolves with the run's folder once it is under way. `words` are its options, such as `['--seed', '3']`. A real robot
   * says what must be set up, and with `briefFirst` it pauses for that. It leaves out the simulator's options and says so,
   * since programs and robot files that give them must keep working.
   */
  start(name: string, words: readonly string[] = [], { briefFirst = false } = {}): Promise<string> {
    return this.prepare(async () => {
      const { request, unfit } = this.requestFor(name, words);
      for (const flag of unfit)
        this.tell({ kind: 'notice', text: `Only the simulator has ${flag}, so this run leaves it out.` });
      await this.becomeFree();
      const { plan, experiment } = await this.resolve(request);
      const lease = await this.provider.prepareRun(plan, experiment);
      const folder = await openRunFolder(plan, undefined, this.folder).catch(releasing(() => lease.release()));
      const watcher = { afterCycle: () => undefined, warn: (text: string) => this.tell({ kind: 'notice', text }) };
      const recording = { ...this.recording, record: wantsRecording(this.recording, true) };
      const room = await roomNotice(lease.run, folder, recording);
      if (room) this.tell({ kind: 'notice', ...room });
      if (lease.run instanceof EmbodiedRun && lease.run.realTime)
        lease.run.briefs = briefFirst ? 'and waits' : 'and goes on';
      await this.begin('running', lease, async () => {
        const { summary } = await performInFolder(lease.run, folder, watcher, recording);
        return { kind: 'finished', summary, folder };
      });
      return folder;
    });
  }

  /** Resolves once it is under way. Each instruction then comes as a pause, with the instruction as its reason. */
  calibrate(steps: readonly StepName[] = STEP_NAMES): Promise<void> {
    return this.prepare(async () => {
      await this.becomeFree();
      const lease = await this.provider.prepareCalibration();
      await this.begin('calibrating', lease, async () => ({
        kind: 'calibrated',
        report: await calibrateRobot(lease.robot, lease.path, steps),
      }));
    });
  }

  /** Ends any task, and resolves once it is saved. It never rejects. */
  stop(): Promise<void> {
    const halt = (): Promise<void> => {
      this.job?.run?.stop();
      this.robot?.order('stop');
      return this.done;
    };
    void halt();
    return this.inTurn(halt);
  }

  pause(reason = 'It was told to pause.'): Promise<void> {
    const halt = (): unknown => this.robot?.order('pause', reason);
    const driven = this.status().state === 'driving';
    halt();
    if (driven) return Promise.resolve(); // that ends the hold, so there is nothing left to wait for
    return this.inTurn(() => {
      halt();
      if (this.status().state === 'idle') throw new InputError('Nothing is running.');
      if (this.job && !this.job.robot) throw new InputError('A network that runs alone cannot pause. Stop it instead.');
    });
  }

  /** Goes on after a pause, or clears a fault whose cause is gone. */
  resume(): Promise<void> {
    return this.inTurn(() => {
      const { state } = this.status();
      if (state === 'idle') throw new InputError('Nothing is paused.');
      const { robot } = this;
      if ((state !== 'paused' && state !== 'fault') || robot?.order('resume')) return;
      throw new Fault(`Not yet. ${robot?.troubles().at(0)?.text ?? ''}`);
    });
  }

  /** Passes a teacher's word to the run under way, as the dashboard's buttons do. It takes no turn, since it is of this moment. */
  teach(word: TeachersWord): void {
    const run = this.job?.run;
    const protocol = run instanceof EmbodiedRun ? run.protocol : undefined;
    const guidance = protocol?.guidance?.();
    if (!protocol || !guidance)
      throw new InputError('Nothing is running that can be taught. Start follow, or an experiment that feels reward.');
    const { thing, reward, instruction } = guidance;
    const heeded = {
      reward: reward !== 'closed',
      yes: thing?.correctable,
      no: thing?.correctable,
      next: thing?.onward,
    };
    if (this.status().state !== 'running') throw new InputError('The run is paused. Resume it first.');
    if (!heeded[word]) throw new InputError(`Not now. ${instruction}`);
    if (word === 'reward') protocol.reward?.();
    else if (word === 'next') protocol.proceed?.();
    else protocol.correct?.(word === 'yes');
  }

  /** Resolves once every order before it has been answered. */
  answers(): Promise<void> {
    return this.inTurn(() => undefined);
  }

  /** Stops and saves, and takes no more tasks. */
  async close(): Promise<void> {
    this.closed = true;
    await this.stop();
    this.watching.unsubscribe();
    this.run$.complete();
    this.events$.complete();
  }

  private get robot(): Robot | undefined {
    return this.job?.robot ?? this.provider.robot;
  }

  private async resolve({ withLastBrain, ...request }: Request): Promise<ResolvedRun> {
    const simulated = !this.provider.robot;
    const notify = (text: string, level?: 'info'): void => this.tell({ kind: 'notice', text, level });
    const last = withLastBrain ? await newestTaughtBrain(this.folder, request.listing, simulated, notify) : undefined;
    if (last) notify(`It goes on with the brain in ${last.path}. --new-brain starts an untaught one.`, 'info');
    return resolveRun({ ...request, simulated, saved: last?.saved });
  }

  private objectionToDriving(): string | undefined {
    if (this.closed) return SHUTTING_DOWN;
    return this.job || this.preparing > 0 ? 'The robot is busy with a task. Stop that first.' : undefined;
  }

  private prepare<T>(task: () => Promise<T>): Promise<T> {
    this.preparing++;
    return this.inTurn(() => task().finally(() => this.preparing--));
  }

  private inTurn<T>(order: () => T | Promise<T>): Promise<T> {
    const outcome = this.turn.then(order);
    this.turn = outcome.catch(() => undefined);
    return outcome;
  }

  private async becomeFree(): Promise<void> {
    if (this.closed) throw new Fault(SHUTTING_DOWN);
    const { state, reason } = this.status();
    if (state === 'fault') throw new Fault(`${reason ?? ''} Then clear the fault with resume, or the button.`);
    if (state !== 'idle') throw new InputError(`The robot is ${state}. Stop it first.`);
    await this.done; // a task that has just ended may still be saving
  }

  /** Resolves once the robot has taken up the task, or the task is over. It rejects if the task failed before that. */
  private async begin(task: Task, lease: Lease & Pick<Job, 'run'>, work: () => Promise<ServiceEvent>): Promise<void> {
    const { robot, run } = lease;
    const watching = this.watch(robot === this.provider.robot ? undefined : robot);
    const takenUp = new Promise<void>((resolve) => {
      if (robot) watching.add(robot.status$.subscribe((status) => status.task && resolve()));
      else resolve();
    });
    this.job = { task, robot, run };
    if (run) this.run$.next(run);
    const working = work().finally(() => lease.release());
    this.done = working
      .catch((error: unknown): ServiceEvent => ({ kind: 'failed', text: wordsFor(error) }))
      .then((ending) => {
        watching.unsubscribe();
        this.job = undefined;
        if (run) this.run$.next(null);
        this.announce();
        this.tell(ending);
      });
    this.announce();
    await Promise.race([takenUp, working]);
  }

  private watch(robot: Robot | undefined): Subscription {
    const watching = new Subscription();
    watching.add(robot?.notices$.subscribe((text) => this.tell({ kind: 'notice', text })));
    watching.add(robot?.status$.subscribe(() => this.announce()));
    return watching;
  }

  private announce(): void {
    const status = this.status();
    const news = status.state === 'idle' ? '' : `${status.state} ${status.reason ?? ''}`;
    if (news === this.announced) return;
    this.announced = news;
    this.tell({ kind: 'state', status });
  }

  private tell(event: ServiceEvent): void {
    this.events$.next(event);
  }
}
