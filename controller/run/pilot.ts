import { Subject } from 'rxjs';
import { STILL } from '../../common/body.js';
import type { Conditions, Senses } from '../../brain/brain.js';
import { burstDuties, noBursts, type BurstState } from '../../calibration/bursts.js';
import { dutiesFor, isHeadCrooked, servoAngleRad, surroundingsOf } from '../../calibration/calibration.js';
import type { Clock } from '../../common/clock.js';
import type { Reading, ServoName, WheelDuties } from '../../drivers/devices.js';
import type { Behaviour, Drives, Motion, ServoAngles, Surroundings } from '../../reflexes/behaviour.js';
import { believe, type Belief } from '../../reflexes/belief.js';
import { isOpen, noteEcho, noteMotion, unprovenWay, type OpenWay } from '../../reflexes/open-way.js';
import { age, noteDrives, nothingRecent, steadyReading, type Recent } from '../../reflexes/steady.js';
import { govern } from '../../reflexes/stop-rules.js';
import type { Robot } from '../robot/robot.js';
import { Reckoner } from './reckoner.js';

/** As much of a robot as a pilot touches. A replay supplies its own. */
export interface Controls extends Pick<Robot, 'calibration' | 'free' | 'drive' | 'turnServo'> {
  readonly body: { readonly clock: Pick<Clock, 'nowMs'> };
}

/** What the pilot sent to the motors, and on what occasion. */
export interface Command {
  readonly cause: 'start' | 'reading' | 'intent';
  readonly timeMs: number;
  /** Whether the wheels were allowed to turn. */
  readonly free: boolean;
  readonly wheels: WheelDuties;
  /** In the board's angles. Null for a servo that is left as it is. */
  readonly servosRad: Readonly<Record<ServoName, number | null>>;
}

/** A command, with any reading that led to it. */
interface Step {
  readonly reading?: Reading;
  readonly command: Command;
}

const SERVOS_LEFT_ALONE: Command['servosRad'] = { gripper: null, pan: null, tilt: null };

/** Takes the brain's intent and the board's readings, each at its own rate, through the reflexes to the motors. */
export class Pilot {
  readonly steps$ = new Subject<Step>();
  /** `surroundings` are the newest reading's. `belief` is there if the body's sensors need readings to agree, and `bursts` if it moves in those. */
  readonly state: {
    drives: Drives | null;
    surroundings: Surroundings | null;
    motion: Motion;
    belief?: Belief;
    /** Null if it acts on single samples. */
    recent: Recent | null;
    bursts?: BurstState;
    openWay?: OpenWay;
  } = {
    drives: null,
    surroundings: null,
    motion: STILL,
    recent: null,
  };
  private actedMs = 0;
  private headTurned = false;
  private readonly reckoner = new Reckoner();

  /** `stored` is a `state` to go on from. */
  constructor(
    private readonly robot: Controls,
    private readonly behaviour: Behaviour,
    stored?: object,
  ) {
    if (stored) Object.assign(this.state, structuredClone(stored));
    else if (robot.calibration.readingsToAgree) this.state.recent = nothingRecent();
  }

  /** At the start and after a pause, whose length must not count. */
  takeOver(): void {
    this.actedMs = this.robot.body.clock.nowMs();
    this.steps$.next({ command: this.steer('start', this.robot.free, 0) });
  }

  feel(reading: Reading): void {
    const { state } = this;
    const { readingsToAgree } = this.robot.calibration;
    this.reckoner.read(reading);
    const steady = readingsToAgree && state.recent ? steadyReading(state.recent, reading, readingsToAgree) : reading;
    if (this.behaviour.inOpenRoom && steady.sonar !== undefined)
      noteEcho((state.openWay ??= unprovenWay()), steady.sonar);
    state.surroundings = this.surroundingsOf(reading);
    if (readingsToAgree) {
      const felt = steady === reading ? state.surroundings : this.surroundingsOf(steady);
      state.belief = believe(state.belief, felt, reading.anew ? 1 : readingsToAgree);
    }
    this.steps$.next({ reading, command: this.act('reading') });
  }

  /** An order comes among the cycle's conditions, so that a recording holds it. */
  follow(intent: Drives, conditions?: Conditions): void {
    const { state } = this;
    const ordered = conditions?.orderedRadPerS;
    this.behaviour.obey?.(typeof ordered === 'number' ? ordered : null);
    state.drives = { ...intent };
    if (state.recent) noteDrives(state.recent, state.drives);
    this.steps$.next({ command: this.act('intent') });
  }

  touch(): Senses['touch'] {
    const surroundings = this.state.belief?.surroundings ?? this.state.surroundings;
    return (surroundings && this.behaviour.touch?.(surroundings)) ?? {};
  }

  /** In an open room, what a sonar's silence means depends on what it has heard before, and not on any tape. */
  private surroundingsOf(reading: Reading): Surroundings {
    const { openWay } = this.state;
    const { calibration } = this.robot;
    if (!openWay || reading.sonar !== 'no echo') return surroundingsOf(reading, calibration);
    const felt = surroundingsOf({ ...reading, sonar: undefined }, calibration);
    return isOpen(openWay) ? felt : { ...felt, obstacles: felt.obstacles.with(0, true), unheard: true };
  }

  private act(cause: Command['cause']): Command {
    const { robot, state } = this;
    const nowMs = robot.body.clock.nowMs();
    const elapsedMs = nowMs - this.actedMs;
    const { free } = robot;
    this.actedMs = nowMs;
    this.behaviour.reckon?.(this.reckoner.turnedRad(elapsedMs, robot.calibration));
    if (state.openWay) noteMotion(state.openWay, state.motion, elapsedMs);
    if (!free || !state.drives || !state.surroundings) {
      state.motion = STILL;
      return this.steer(cause, free, elapsedMs);
    }
    const believed = state.belief?.surroundings ?? state.surroundings;
    if (state.recent) age(state.recent, elapsedMs);
    const action = this.behaviour.act(elapsedMs, believed, state.drives, state.recent?.drives);
    // A stop does not wait for readings to agree, but its end does.
    const obstacles = state.surroundings.obstacles.map((felt, ranger) => felt || believed.obstacles[ranger]);
    state.motion = govern(action, state.motion, { ...believed, obstacles }, elapsedMs);
    return this.steer(cause, free, elapsedMs, action.servosRad && this.turnServos(action.servosRad));
  }

  private turnServos(angles: ServoAngles): Command['servosRad'] {
    const sent = { ...SERVOS_LEFT_ALONE };
    for (const [servo, angleRad] of Object.entries(angles) as [ServoName, number][]) {
      this.robot.turnServo(servo, (sent[servo] = servoAngleRad(servo, angleRad, this.robot.calibration)));
    }
    return sent;
  }

  private steer(cause: Command['cause'], free: boolean, elapsedMs: number, servosRad = SERVOS_LEFT_ALONE): Command {
    const {
      state,
      robot: { calibration },
    } = this;
    const { bursts } = calibration.wheels;
    const wheels = bursts
      ? burstDuties((state.bursts ??= noBursts()), state.motion, elapsedMs, bursts)
      : dutiesFor(state.motion, calibration);
    this.robot.drive(wheels);
    this.reckoner.told = free ? wheels : undefined;
    // A behaviour that never turns the head leaves it to be held where calibration found straight ahead.
    this.headTurned ||= servosRad.pan !== null;
    if (!this.headTurned && isHeadCrooked(calibration))
      this.robot.turnServo('pan', servoAngleRad('pan', 0, calibration));
    return { cause, timeMs: this.actedMs, free, wheels, servosRad };
  }
}
