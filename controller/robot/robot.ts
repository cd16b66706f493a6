import {
  BehaviorSubject,
  filter,
  firstValueFrom,
  interval,
  merge,
  Subject,
  Subscription,
  switchMap,
  type Observable,
} from 'rxjs';
import { onAxle, UNCALIBRATED, type Calibration } from '../../calibration/calibration.js';
import { commandedMotion } from '../../calibration/commanded-motion.js';
import type { RobotFile } from '../../drivers/robot-file/robot-file.js';
import type {
  Body,
  Frame,
  OpenedBody,
  Part,
  Reading,
  Sample,
  ServoName,
  Sound,
  WheelDuties,
} from '../../drivers/devices.js';
import { poll, type Measurement, type PolledSensor } from '../../drivers/polled-sensor.js';
import { Battery } from './battery.js';
import { Feed } from './feed.js';
import { afterOrder, afterTroubles, IDLE, mayMove, type Order, type Status, type Trouble } from './state-machine.js';

/** How old each device's newest sample may be. With the time between checks, a stop comes within 500 ms. */
const MAXIMUM_AGE_MS = { board: 300, camera: 400, microphones: 400 };
const CHECK_EVERY_MS = 50;
const STALL_MS = 5 * CHECK_EVERY_MS;
/** Unchanged commands go out again this often, in case a message was lost. */
const REPEAT_EVERY_MS = 80;
/** A task that is late by this much is taken to hang. Until then the wheels just wait. */
const HUNG_AFTER_MS = 1000;
/** A third of the time that the board's dead-man allows. */
const HEARTBEAT_EVERY_MS = 100;

export const BUTTON_PRESSED = 'The button was pressed.';
const DEAD_MAN: Trouble = {
  text: "The board's dead-man stopped the wheels, since the heartbeats did not reach it. Close other programs, and check the cable.",
};
const STALLED: Trouble = {
  text: 'This program stood still for too long. Unless it was suspended, close other programs, or use a faster computer.',
};

const SONAR_STUCK = 'The sonar does not answer. Check its four wires, and `board.sonar`. `reentry doctor` says more.';

const STOPPED: WheelDuties = { left: 0, right: 0 };

/** A device with its own stream of samples. Other sensors come in the board's readings. */
const isDevice = (part: Part): part is 'camera' | 'microphones' => part === 'camera' || part === 'microphones';

export interface RobotSettings extends Partial<Omit<OpenedBody, 'body'>> {
  readonly calibration?: Calibration;
  readonly battery?: RobotFile['battery'];
  /** A stream that drivers already write their notices to, since they are opened before the robot exists. */
  readonly notices$?: Subject<string>;
  /** Only for a body with no wheels: how much later than usual a sample or a cycle may come. */
  readonly slackMs?: number;
}

/** A body under supervision: its devices' health, its mode, and the only way to its wheels. */
export class Robot {
  readonly status$ = new BehaviorSubject<Status>(IDLE);
  /** Sentences for the operator, such as why a device was lost. */
  readonly notices$: Subject<string>;
  readonly board: Feed<Reading>;
  readonly camera: Feed<Frame> | undefined;
  readonly microphones: Feed<Sound> | undefined;
  readonly hasButton: boolean;
  /** Whether the body holds its own speeds, so that its wheels need no calibration. */
  readonly takesSpeeds: boolean;
  /** Whether its ranges are in metres and its contacts yes or no, so that they need no calibration. */
  readonly givesMetres: boolean;
  calibration: Calibration;
  /** The parts besides the board that the task cannot do without. */
  needs: readonly Part[] = [];
  private readonly battery: Battery;
  private readonly unfitted: readonly Part[];
  private readonly hungAfterMs: number;
  private readonly plugged$ = new BehaviorSubject<ReadonlyMap<string, Feed<Measurement>>>(new Map());
  private readonly connection = new Subscription();
  private watchdogUntilMs = 0;
  private heartbeatDueMs = 0;
  private supervisedMs = 0;
  private sent = { ...STOPPED, timeMs: -Infinity };
  private readonly sentToServos = new Map<ServoName, { angleRad: number; timeMs: number }>();

  constructor(
    readonly body: Body,
    {
      calibration = UNCALIBRATED,
      battery = { minimumVolts: null, dividerRatio: 1 },
      unfitted = [],
      hasButton = true,
      axle,
      givesMetres = false,
      slackMs = 0,
      notices$ = new Subject(),
    }: RobotSettings = {},
  ) {
    this.notices$ = notices$;
    const notify = (notice: string): void => this.notices$.next(notice);
    const feedOf = <T extends Sample>(name: keyof typeof MAXIMUM_AGE_MS, source$: Observable<T>): Feed<T> =>
      new Feed(name === 'board' && givesMetres ? 'body' : name, source$, MAXIMUM_AGE_MS[name] + slackMs, notify);
    const { board, camera, microphones } = body;
    this.board = feedOf('board', board.readings$);
    this.camera = camera && feedOf('camera', camera.frames$);
    this.microphones = microphones && feedOf('microphones', microphones.sound$);
    this.hungAfterMs = HUNG_AFTER_MS + slackMs;
    this.takesSpeeds = axle !== undefined;
    this.givesMetres = givesMetres;
    const { ir, gripper } = givesMetres ? UNCALIBRATED : calibration;
    this.calibration = { ...(axle ? onAxle(calibration, axle) : calibration), ir, gripper };
    this.battery = new Battery(battery);
    this.unfitted = unfitted;
    this.hasButton = hasButton;
  }

  get status(): Status {
    return this.status$.value;
  }

  /** Whether the wheels obey: the mode allows it, and the task's last cycle is fresh. */
  get free(): boolean {
    return mayMove(this.status) && this.body.clock.nowMs() <= this.watchdogUntilMs;
  }

  /** What the wheels were last told. */
  get duties(): WheelDuties {
    return this.sent;
  }

  has(part: Part): boolean {
    return isDevice(part) ? this[part] !== undefined : !this.unfitted.includes(part);
  }

  /** Replaces the task's own sensors. They are read while the robot is connected, and needed as the board is. */
  plug(sensors: Readonly<Record<string, PolledSensor>>): void {
    const feedOf = (name: string, sensor: PolledSensor): Feed<Measurement> =>
      new Feed(name, poll(name, sensor, this.body.clock), sensor.maximumAgeMs, (notice) => this.notices$.next(notice));
    this.plugged$.next(new Map(Object.entries(sensors).map(([name, sensor]) => [name, feedOf(name, sensor)])));
  }

  sensed(name: string): readonly number[] | undefined {
    return this.plugged$.value.get(name)?.fresh(this.body.clock.nowMs())?.values;
  }

  connect(): void {
    const plugged$ = this.plugged$.pipe(
      switchMap((feeds) => merge(...[...feeds.values()].map(({ samples$ }) => samples$))),
    );
    this.connection.add(plugged$.subscribe());
    this.connection.add(this.camera?.samples$.subscribe());
    this.connection.add(this.microphones?.samples$.subscribe());
    this.connection.add(
      this.board.samples$.subscribe((reading) => {
        this.battery.measure(reading);
        this.heed(reading);
        this.supervise();
      }),
    );
    this.connection.add(interval(CHECK_EVERY_MS).subscribe(() => this.supervise()));
  }

  async disconnect(): Promise<void> {
    this.order('stop');
    this.body.board.drive(STOPPED);
    this.body.board.light(false);
    await this.body.board.flush();
    this.connection.unsubscribe();
    await this.body.released?.();
  }

  troubles(): Trouble[] {
    const nowMs = this.body.clock.nowMs();
    const hung = mayMove(this.status) && nowMs > this.watchdogUntilMs + this.hungAfterMs;
    const troubles: Trouble[] = this.battery.trouble === undefined ? [] : [{ text: this.battery.trouble, grave: true }];
    const note = (text: string | undefined): void => {
      if (text !== undefined) troubles.push({ text });
    };
    if (hung) note('A cycle did not finish in time. Close other programs, or use a faster computer.');
    note(this.board.trouble(nowMs));
    if (this.board.fresh(nowMs)?.sonar === 'stuck') note(SONAR_STUCK);
    for (const part of this.needs) if (isDevice(part)) note(this[part]?.trouble(nowMs));
    for (const feed of this.plugged$.value.values()) note(feed.trouble(nowMs));
    return troubles;
  }

  /** Returns whether it was carried out. `reason` explains a pause. */
  order(order: Order, reason?: string): boolean {
    const nowMs = this.body.clock.nowMs();
    const before = this.status;
    const after = afterOrder(before, order, this.troubles(), nowMs, reason);
    if (!mayMove(before) && mayMove(after)) {
      this.watchdogUntilMs = this.supervisedMs = nowMs;
      this.body.board.arm();
      if (order === 'start') this.body.centre?.();
    }
    this.enter(after);
    return after !== before;
  }

  /** Waits out any pause or fault. False if the task was ended instead. */
  async untilMoving(): Promise<boolean> {
    return mayMove(await firstValueFrom(this.status$.pipe(filter((status) => mayMove(status) || !status.task))));
  }

  /** The task has just completed a cycle. If it does not say so again in time, the wheels stop. */
  feedWatchdog(forMs: number): void {
    this.watchdogUntilMs = this.body.clock.nowMs() + forMs;
    this.beat();
  }

  drive(wanted: WheelDuties): void {
    const { left, right } = this.free ? wanted : STOPPED;
    const timeMs = this.body.clock.nowMs();
    if (left === this.sent.left && right === this.sent.right && timeMs - this.sent.timeMs < REPEAT_EVERY_MS) return;
    this.sent = { left, right, timeMs };
    this.body.board.drive({ left, right });
    // Calibration tries duties that move nothing, or move the wrong way.
    if (this.status.task !== 'calibrating') this.body.expectMotion?.(commandedMotion(this.sent, this.calibration));
  }

  /** While the wheels may not move, a servo holds its place. */
  turnServo(servo: ServoName, angleRad: number): void {
    const timeMs = this.body.clock.nowMs();
    const sent = this.sentToServos.get(servo);
    if (!this.free || (angleRad === sent?.angleRad && timeMs - sent.timeMs < REPEAT_EVERY_MS)) return;
    this.sentToServos.set(servo, { angleRad, timeMs });
    this.body.board.turnServo(servo, angleRad);
  }

  /** A cutoff is an event and not a lasting trouble: the order to go on is what undoes it. */
  private heed({ buttonDown, cutBy, timeMs }: Reading): void {
    const cutoff = timeMs > this.status.sinceMs ? cutBy : undefined; // this very reading may have brought that order
    if (buttonDown || cutoff === 'button') this.order('pause', BUTTON_PRESSED);
    if (cutoff === 'dead-man') this.enter(afterTroubles(this.status, [DEAD_MAN], timeMs));
  }

  private supervise(): void {
    const nowMs = this.body.clock.nowMs();
    const troubles = this.troubles();
    // After a stall every sample is old, through no fault of its device.
    if (troubles.length > 0 && nowMs - this.supervisedMs > STALL_MS) troubles.unshift(STALLED);
    this.supervisedMs = nowMs;
    this.enter(afterTroubles(this.status, troubles, nowMs));
    if (!this.free) this.drive(STOPPED);
    this.beat();
  }

  private beat(): void {
    const nowMs = this.body.clock.nowMs();
    if (!this.free || nowMs < this.heartbeatDueMs) return;
    this.heartbeatDueMs = nowMs - (nowMs % HEARTBEAT_EVERY_MS) + HEARTBEAT_EVERY_MS;
    this.body.board.heartbeat();
  }

  private enter(status: Status): void {
    if (status === this.status) return;
    if (!mayMove(status)) this.drive(STOPPED); // before anyone hears of it
    this.status$.next(status);
  }
}
