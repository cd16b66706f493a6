/** The public boundary at which any body fits. docs/extend/bodies.md has an example. It needs no types of Node's. */

/** Forward is along the camera's axis, and a positive turn is anticlockwise, seen from above. */
export interface Speeds {
  readonly forwardMps: number;
  readonly turnRadPerS: number;
}

/** The power for each side's motors, from −1 to 1. At 0 they should brake. */
export interface Duties {
  readonly left: number;
  readonly right: number;
}

/** A place on the floor, and a heading that is measured anticlockwise from the x axis. */
export interface Pose {
  readonly xM: number;
  readonly yM: number;
  readonly yawRad: number;
}

export interface Range {
  /** 0 is ahead, and π/2 is to the left. */
  readonly bearingRad: number;
  /**
   * From the body's edge. Within 0.15 is an obstacle, and Infinity is a clear way. NaN is not measured: the robot does not drive
   * where it is blind.
   */
  readonly distanceM: number;
}

/** What is left out is false. Darwin VII needs the last two, which also report a taste. */
export interface Contacts {
  readonly onTape?: boolean;
  readonly blockInGripper?: boolean;
  readonly conductive?: boolean;
}

/**
 * Where a body hands in its samples, whenever it has them. Each call copies what it needs, and never throws. A sample of the wrong
 * form stops the robot.
 */
export interface BodyInputs {
  /**
   * Three bytes of sRGB a pixel, in rows from the top left. A large frame is averaged down, and the eye looks at its middle 4:3. On
   * wall time, frames that are cut short are dropped, and only 2 s of those are a fault.
   */
  frame(picture: { readonly width: number; readonly height: number; readonly rgb: Uint8Array }): void;
  /** The next piece of an unbroken recording, from −1 to 1. */
  sound(piece: {
    readonly sampleRateHz: number;
    readonly left: ArrayLike<number>;
    readonly right: ArrayLike<number>;
  }): void;
  /** All of its rangers, or a whole scan. */
  ranges(ranges: readonly Range[]): void;
  contacts(contacts: Contacts): void;
  /**
   * Where its wheels say that it is, from any origin. It gives the heading, and stands in for the tape. It drifts, so leave room
   * round the `boundary`, and do not lift the robot during a run.
   */
  odometry(pose: Pose): void;
  /** Where it truly is, from the middle of the room. Only scoring and the simulated sound get this. */
  pose(pose: Pose): void;
  /** It is lost. The message should name the cause and the next step. This is not listed under `gives`. */
  fail(error: unknown): void;
}

export type InputName = Exclude<keyof BodyInputs, 'fail'>;

/** What a body's `arrange` may be able to do besides hanging shapes. */
export type Arrangeable = 'sizeM' | 'walls' | 'things' | 'zones' | 'tones' | 'robot';

interface Look {
  /** As CSS writes it. */
  readonly colour: string;
  /** The path of a cut-out, or of a folder of them. */
  readonly picture?: string;
}

type Point = Omit<Pose, 'yawRad'>;

/** The whole arena, as a script's `Arena` with its defaults. The room is centred on the origin, and the shapes are on its walls at ±x. */
export interface Scene {
  readonly room: { readonly halfLengthM: number; readonly halfWidthM: number };
  readonly shapes: readonly {
    readonly kind: `${'red' | 'green'}-${'diamond' | 'square'}`;
    readonly xM: number;
    readonly yM: number;
    readonly zM: number;
    readonly sideM: number;
  }[];
  readonly walls: readonly (Look & {
    readonly from: readonly [number, number];
    readonly to: readonly [number, number];
    readonly heightM: number;
  })[];
  readonly things: readonly (Look &
    Pose & {
      readonly name?: string;
      readonly form?: 'ball' | 'box' | 'cylinder' | 'square' | 'diamond' | 'triangle' | 'disc';
      readonly sizeM: number;
      readonly heightM?: number;
      readonly zM: number;
      readonly taste?: 'good' | 'bad';
    })[];
  readonly zones: Readonly<Record<string, Point & { readonly radiusM: number; readonly colour?: string }>>;
  /** Those that sound now, the things' too. Empty for a body that gives no sound, since it hears ours. */
  readonly tones: readonly (Point & { readonly frequencyHz: number; readonly amplitude: number })[];
  /**
   * Only when the robot is to be put there: as a script starts or resumes, and when it moves the robot. The body's `pose` must be
   * within 5 cm and 0.15 rad of it in one tick, or on wall time within 15 cm and 0.5 rad in 450 ms. Otherwise the run ends.
   */
  readonly robot?: Pose;
}

/**
 * A body of one's own. Any method may return a promise. Without `step` it runs on wall time: if a method throws or hangs, the wheels
 * stop and the run pauses. Under `runExperiment`, which has no operator, the run ends instead.
 */
export interface BodyDefinition {
  /**
   * The inputs that it keeps coming. The wheels stop if one that the run needs is silent for 450 ms. They also stop if one stays
   * exactly the same while they are told to turn: a scan for 350 ms, and a picture, odometry or a few rangers for 10 cm.
   */
  readonly gives: readonly InputName[];
  /**
   * The area that odometry keeps it in, centred on where it stands as a run starts or resumes, and lying along its heading. The
   * default is Darwin VIII's, 2.29 by 1.68 m.
   */
  readonly boundary?: { readonly lengthM: number; readonly widthM: number };
  /**
   * It stops by itself when it has had no command for half a second. Nothing else can stop it if reentry is killed or hangs, so each
   * run warns until this is set.
   */
  readonly deadMan?: boolean;
  /** It has a minute to finish. After a failure on wall time the body is closed, and opened again. */
  open(inputs: BodyInputs): unknown;
  /**
   * Called whenever the speeds change, and at least every 100 ms of the body's time. They never pass 0.3 m/s and 2 rad/s. On wall
   * time it has 400 ms to finish, and meanwhile only a stop is sent. Send the command before any `await`: the last stop may come
   * from `process.exit()`, which waits for no promise.
   */
  drive?(speeds: Speeds): unknown;
  /**
   * In place of `drive`, for bare motors. Calibration finds which way they turn, and how much power they need. Without it, as under
   * `runExperiment`, full power is taken for 0.15 m/s. If the motors cannot crawl, first put `wheels: { bursts: true }` in the robot
   * file. To be calibrated in lock-step, a simulator must stand the card half a metre before the camera.
   */
  setDuties?(duties: Duties): unknown;
  /** From the middle of its travel, by at most 0.52 rad. Positive closes the gripper, pans left and tilts up. */
  turnServo?(servo: 'gripper' | 'pan' | 'tilt', angleRad: number): unknown;
  /**
   * Makes it run in lock-step: its time passes only here, 20 ms at a call, which has a minute to finish. A frame and sound are
   * needed only when `look` is true, once a cycle. Any failure ends the run, with the brain saved. `serve` does not take such a
   * body. `--resume` finds it wherever `open` puts it, unless it `arranges` a script's `robot`.
   */
  step?(tick: { readonly durationMs: number; readonly look: boolean }): unknown;
  /**
   * For a simulator that gives `pose`: makes its room as the scene says, whenever that changes. Scores count a shape as in view
   * within 35° of the heading. Darwin VII's blocks are not handed over: lay them out yourself, and the run is scored from the
   * senses.
   */
  arrange?(scene: Scene): unknown;
  /**
   * What `arrange` does besides hanging shapes. `sizeM` is a floor of any size with no tape. A zone with no colour needs nothing. A
   * run that needs more is refused.
   */
  readonly arranges?: readonly Arrangeable[];
  /** The last command before it is a stop. Clear all timers here, or a program of your own will not end. */
  close?(): unknown;
}
