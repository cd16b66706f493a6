import { finalize, Subject } from 'rxjs';
import { READING_EVERY_MS } from '../common/body.js';
import type { Clock } from '../common/clock.js';
import { clamp } from '../common/numbers.js';
import { randomStream, type Random } from '../common/random.js';
import type { Board, Body, Camera, Echo, Frame, Microphones, Reading, Sound, WheelDuties } from '../drivers/devices.js';
import { roll, type ChassisState } from './chassis.js';
import { flawedDuties, flawedFrame, flawedGripperRad, flawedReading, flawedSound, type Flaws } from './flaws.js';
import { KIT, NOMINAL_KIT, ping, PING_EVERY_MS, readKit, skid, whineOf, type KitBuild } from './kit.js';
import { powerAt, type MotorDriver } from './motor-drivers.js';
import { Wear } from './room/wear.js';
import { Webcam } from './room/webcam.js';
import { ImageSensor, readBoard, SoundSensor } from './sensors.js';
import { closureOf, headOf, servosAtRest, slew, type Servos } from './servos.js';
import { RoomSound } from './sound/room-sound.js';
import type { Rearranged, Viewpoint, World } from './world.js';

/** The board keeps the motor driver awake for this long after a heartbeat. */
const DEAD_MAN_MS = 300;
const STOPPED = { left: 0, right: 0 };

/** How one body differs from another. */
export interface Traits {
  /** The age of a frame's content when it arrives. */
  readonly cameraLagMs: number;
  /** The light's strength and tint, for red, green and blue. */
  readonly colourGains: readonly [number, number, number];
  readonly flaws?: Flaws;
  /** By default, a kit has Elegoo's TB6612, and the full robot a DRV8835. */
  readonly driver?: MotorDriver;
  /** In a room that is not ideal, each sound begins where the last one ended, as a recorder needs it. */
  readonly streamsSound?: boolean;
}

export const NOMINAL: Traits = { cameraLagMs: 40, colourGains: [1, 1, 1] };

interface BodyState {
  readonly chassis: ChassisState;
  readonly servos: Servos;
  /** The newest viewpoints, oldest first, as far back as the camera lags. */
  readonly trail: Viewpoint[];
  readonly noise: { readonly board: Random; readonly camera: Random; readonly microphones: Random };
  /** Only a kit has a sonar. */
  sonar?: { readonly echo: Echo; dueInMs: number };
}

/** A robot in a `World`, behind the drivers' interfaces. Time passes only inside `clock.sleepUntil`. */
export class SimulatedBody implements Body {
  readonly state: BodyState;
  /** That, and the state of each part that has its own, by name. */
  readonly states: Readonly<Record<string, object>>;
  buttonDown = false;
  lit = false;
  private timeMs = 0;
  private heartbeatMs = -Infinity;
  private readonly readings$ = new Subject<Reading>();
  private readonly frames$ = new Subject<Frame>();
  private readonly sound$ = new Subject<Sound>();
  private readonly imageSensor: ImageSensor | Webcam;
  private readonly wear: Wear | undefined;
  private readonly soundSensor: SoundSensor | RoomSound;
  private readonly colourGains: readonly number[];
  private readonly kit: KitBuild | undefined;

  readonly camera: Camera = { frames$: this.frames$ };
  readonly microphones: Microphones = { sound$: this.sound$ };
  readonly board: Board = {
    readings$: this.readings$.pipe(finalize(() => this.setPins(STOPPED, false))),
    arm: () => this.board.heartbeat(),
    heartbeat: () => void (this.heartbeatMs = this.timeMs),
    drive: ({ left, right }) => {
      const obeyed = this.readings$.observed && Number.isFinite(left) && Number.isFinite(right);
      const duties = { left: clamp(left, -1, 1), right: clamp(right, -1, 1) };
      this.setPins(obeyed ? duties : STOPPED, this.readings$.observed && this.timeMs - this.heartbeatMs < DEAD_MAN_MS);
    },
    turnServo: (servo, angleRad) => {
      if (!this.readings$.observed || !Number.isFinite(angleRad)) return;
      const targetRad = clamp(angleRad, 0, Math.PI);
      this.state.servos[servo].targetRad = servo === 'gripper' ? this.flawed(targetRad, flawedGripperRad) : targetRad;
    },
    light: (on) => (this.lit = on),
    flush: () => Promise.resolve(),
  };
  readonly clock: Clock = {
    nowMs: () => this.timeMs,
    sleepUntil: (timeMs) => {
      const beforeMs = this.timeMs;
      const { unsensed } = this.world.state;
      delete this.world.state.unsensed;
      if (unsensed) this.forget(unsensed);
      if (unsensed && this.timeMs >= timeMs) this.report(true);
      while (this.timeMs < timeMs) this.tick(unsensed !== undefined && this.timeMs === beforeMs);
      this.capture(this.timeMs - beforeMs);
      return Promise.resolve();
    },
  };

  constructor(
    private readonly world: World,
    seed: number,
    private readonly traits = NOMINAL,
  ) {
    const ordinary = world.scenery && {
      wear: new Wear(seed),
      webcam: new Webcam(world, seed),
      sound: new RoomSound(world, seed, world.scenery.noise, world.acoustics),
    };
    this.wear = ordinary?.wear;
    this.kit = world.kit && (traits.flaws?.kit ?? NOMINAL_KIT);
    this.imageSensor = ordinary?.webcam ?? new ImageSensor(world);
    this.soundSensor = ordinary?.sound ?? new SoundSensor(world);
    this.colourGains = traits.colourGains.map((gain, channel) => gain * (traits.flaws?.camera.gains[channel] ?? 1));
    const servos = servosAtRest();
    this.state = {
      chassis: { duties: STOPPED, leftMps: 0, rightMps: 0, random: randomStream(seed, 'slip') },
      servos,
      trail: [this.viewpoint(servos)],
      noise: {
        board: randomStream(seed, 'board'),
        camera: randomStream(seed, 'camera'),
        microphones: randomStream(seed, 'microphones'),
      },
    };
    this.states = {
      body: this.state,
      ...(ordinary && { wear: ordinary.wear.state, webcam: ordinary.webcam.state, sound: ordinary.sound.state }),
    };
  }

  /** What the motor driver gives the motors. A rig that has true pins calls this in place of `board.drive`. */
  power(duties: WheelDuties, { left, right }: WheelDuties): void {
    const { chassis } = this.state;
    chassis.duties = this.flawed(duties, flawedDuties);
    if (left === 0 && right === 0) delete chassis.coasting;
    else chassis.coasting = this.traits.flaws?.wheels.swapped ? { left: right, right: left } : { left, right };
  }

  private setPins(duties: WheelDuties, armed: boolean): void {
    const { driver = this.kit ? 'elegoo-v4' : 'drv8835' } = this.traits;
    const awake = armed || duties.left !== 0 || duties.right !== 0;
    const [left, right] = [powerAt(driver, duties.left, awake), powerAt(driver, duties.right, awake)];
    this.power({ left: left.duty, right: right.duty }, { left: left.coasting, right: right.coasting });
  }

  /** Drops what the sensors still hold of how things were. Being carried blurs no picture. */
  private forget(rearranged: Rearranged): void {
    const { state, imageSensor } = this;
    delete state.sonar;
    if (rearranged !== 'robot') return;
    const viewpoint = this.viewpoint(state.servos);
    state.trail.fill(viewpoint);
    if (imageSensor instanceof Webcam) imageSensor.state.headingRad = viewpoint.yawRad + viewpoint.panRad;
  }

  private tick(anew: boolean): void {
    const { chassis, servos, trail } = this.state;
    this.timeMs += READING_EVERY_MS;
    this.world.advance(READING_EVERY_MS);
    if (this.kit) skid(chassis, this.world, READING_EVERY_MS, this.wear?.supply(READING_EVERY_MS) ?? 1, this.kit);
    else roll(chassis, this.world, READING_EVERY_MS, this.wear?.drive(chassis, READING_EVERY_MS));
    slew(servos, READING_EVERY_MS);
    this.world.yieldTo(closureOf(servos));
    trail.push(this.viewpoint(servos));
    const lagMs = (this.kit ? KIT.camera.lagMs : this.traits.cameraLagMs) + (this.world.view.extraLagMs ?? 0);
    if (trail.length > 1 + lagMs / READING_EVERY_MS) trail.shift();
    this.report(anew);
  }

  private report(anew: boolean): void {
    const ideal = this.read();
    const reading = this.flawed(this.wear?.spiked(ideal) ?? ideal, flawedReading);
    this.readings$.next(anew ? { ...reading, anew } : reading);
  }

  private read(): Reading {
    const { world, kit, state } = this;
    const random = state.noise.board;
    if (!kit) return readBoard(world, this.buttonDown, random, this.timeMs);
    if (!state.sonar || (state.sonar.dueInMs -= READING_EVERY_MS) <= 0)
      state.sonar = {
        echo: ping(world, kit, random, headOf(state.servos, kit.headRad).panRad),
        dueInMs: PING_EVERY_MS,
      };
    return readKit(world, state.sonar.echo, this.buttonDown, random, this.timeMs);
  }

  /** Only the newest frame and sound are ever used, so only they are made. */
  private capture(elapsedMs: number): void {
    const { chassis, servos, trail, noise } = this.state;
    const frame = this.imageSensor.capture(trail[0], this.colourGains, noise.camera, this.timeMs, elapsedMs);
    this.frames$.next(this.flawed(frame, flawedFrame));
    const { xM, yM, yawRad, panRad } = this.viewpoint(servos);
    const head = { xM, yM, yawRad: yawRad + panRad };
    const sound =
      this.soundSensor instanceof RoomSound
        ? this.soundSensor[this.traits.streamsSound ? 'stream' : 'capture'](
            head,
            this.kit ? whineOf(chassis) : chassis,
            this.timeMs,
          )
        : this.soundSensor.capture(head, noise.microphones, this.timeMs);
    this.sound$.next(this.flawed(sound, flawedSound));
  }

  private viewpoint(servos: Servos): Viewpoint {
    const { xM, yM, yawRad } = this.world.state.pose;
    const { panRad, tiltRad } = headOf(servos, this.kit?.headRad);
    return { xM, yM, yawRad, panRad, tiltRad };
  }

  private flawed<T>(ideal: T, spoil: (ideal: T, flaws: Flaws) => T): T {
    return this.traits.flaws ? spoil(ideal, this.traits.flaws) : ideal;
  }
}
