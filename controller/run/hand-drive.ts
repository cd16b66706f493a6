import { Subscription } from 'rxjs';
import { Fault } from '../../common/errors.js';
import { clamp } from '../../common/numbers.js';
import type { Behaviour, Motion } from '../../reflexes/behaviour.js';
import { isBlocked } from '../../reflexes/stop-rules.js';
import type { Robot } from '../robot/robot.js';
import { Pilot } from './pilot.js';

const HAND_SPEED: Motion = { forwardMps: 0.1, turnRadPerS: 0.8 };
/** With the time between readings, and the serial line's, this stays within the promised 500 ms. */
export const LEASE_MS = 400;

const LATE = 'The page’s orders came too late, so the robot stands still. Check the network.';
const UNSURE = 'It waits a moment, until its sensors agree that the way is clear.';

/** A control that is being held. */
export interface Steering {
  /** Shares of `HAND_SPEED`, from −1 to 1. A positive turn is to the left. */
  readonly forward: number;
  readonly turn: number;
  /**
   * The newest time on the body's clock that the driver has been told. The lease runs from then, and not from the
   * order's arrival, so an order that was held up on its way moves nothing.
   */
  readonly seenMs: number;
}

/** Anything that tells one driver from another. */
export type Driver = object;

/** It takes no notice of the boundary, so that the robot can be driven into its arena. */
const AS_HELD: Behaviour = {
  state: {},
  act: (_elapsedMs, _surroundings, { forward, turn }) => ({
    forwardMps: HAND_SPEED.forwardMps * clamp(forward, -1, 1),
    turnRadPerS: HAND_SPEED.turnRadPerS * clamp(turn, -1, 1),
  }),
};

interface Hold {
  readonly driver: Driver;
  readonly pilot: Pilot;
  readonly watching: Subscription;
  untilMs: number;
}

/** Lets one driver at a time move an idle robot. Each hold of a control is a task of its own. */
export class HandDrive {
  private hold: Hold | undefined;
  /** Those who were stopped or refused, and why. They move nothing until they have let go. */
  private readonly barred = new WeakMap<Driver, string>();

  /** `objection` says why no hold may begin now, if the robot is promised to something else. */
  constructor(
    private readonly robot: Robot,
    private readonly objection: () => string | undefined = () => undefined,
  ) {}

  get driver(): Driver | undefined {
    return this.hold?.driver;
  }

  /** Why the stop rules hold the wheels against the driver, if they do. */
  get hindrance(): string | undefined {
    if (!this.hold) return undefined;
    const { drives, surroundings, belief } = this.hold.pilot.state;
    const forward = drives?.forward ?? 0;
    if (!surroundings || !isBlocked(forward, surroundings))
      return belief && isBlocked(forward, belief.surroundings) ? UNSURE : undefined;
    const { sonar, floorVolts, rangesM = [] } = this.robot.board.fresh(this.robot.body.clock.nowMs()) ?? {};
    const [way, wayOut] = forward > 0 ? ['ahead', 'Back away'] : ['behind', 'Drive forward'];
    let cause = `Something is in the way ${way}`;
    if (forward > 0 && sonar === 'no echo' && floorVolts === null) cause = 'The sonar hears no echo from ahead';
    if (isBlocked(forward, { ...surroundings, obstacles: rangesM.map((rangeM) => rangeM === 0) }))
      cause = `The range finder touches something ${way}, or is blind there`;
    return `${cause}, so the wheels are held. ${wayOut}, or turn on the spot.`;
  }

  /** Begins a hold, or renews its lease. If it cannot, it throws a `Fault` that says why. */
  steer(driver: Driver, { forward, turn, seenMs }: Steering): void {
    const nowMs = this.robot.body.clock.nowMs();
    const untilMs = seenMs + LEASE_MS;
    const timely = seenMs <= nowMs && nowMs < untilMs;
    if (this.hold?.driver === driver && (!timely || nowMs > this.hold.untilMs)) this.robot.order('pause', LATE);
    const refusal = this.barred.get(driver) ?? (timely ? this.admit(driver) : LATE);
    if (refusal !== undefined) {
      this.barred.set(driver, refusal);
      throw new Fault(`${refusal} Let go of the control before you drive again.`);
    }
    const hold = (this.hold ??= this.begin(driver));
    hold.untilMs = untilMs;
    this.robot.feedWatchdog(untilMs - nowMs);
    hold.pilot.follow({ forward, turn });
  }

  /** The driver holds no control any more, or is gone. */
  letGo(driver: Driver): void {
    if (this.hold?.driver === driver) this.robot.order('stop');
    this.barred.delete(driver);
  }

  /** Sets the robot driving unless it already is, or says why not. */
  private admit(driver: Driver): string | undefined {
    const { robot, hold } = this;
    if (hold) return hold.driver === driver ? undefined : 'Another page is driving the robot.';
    const { mode, reason } = robot.status;
    const objection = this.objection() ?? (mode === 'idle' ? undefined : (reason ?? `The robot is ${mode}.`));
    if (objection !== undefined) return objection;
    robot.needs = []; // the driver's eyes do for the camera
    return robot.order('drive') ? undefined : (robot.troubles().at(0)?.text ?? 'The robot is not ready.');
  }

  private begin(driver: Driver): Hold {
    const { robot } = this;
    const hold: Hold = { driver, pilot: new Pilot(robot, AS_HELD), watching: new Subscription(), untilMs: 0 };
    hold.pilot.takeOver();
    hold.watching.add(
      robot.board.samples$.subscribe((reading) => {
        if (robot.body.clock.nowMs() > hold.untilMs) robot.order('pause', LATE);
        else hold.pilot.feel(reading);
      }),
    );
    hold.watching.add(robot.status$.subscribe(({ mode, reason }) => mode !== 'driving' && this.end(hold, reason)));
    return hold;
  }

  private end({ driver, watching }: Hold, reason: string | null): void {
    const { robot } = this;
    watching.unsubscribe();
    this.hold = undefined;
    this.barred.set(driver, reason ?? 'The robot was stopped.');
    // A hold cannot be resumed, so its task ends, but only once everyone has heard why it paused.
    queueMicrotask(() => !this.hold && robot.status.task === 'driving' && robot.order('stop'));
  }
}
