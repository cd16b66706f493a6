/** An arena as users write it. docs/extend/experiments.md has an example. It needs no types of zod's. */
import type { ShapeKind } from '../../simulator/arena/shapes.js';

/** From the middle of the room: x towards the east wall, y towards the north, and yaw anticlockwise from east. */
export interface Place {
  readonly xM: number;
  readonly yM: number;
  readonly yawRad: number;
}

interface Look {
  /**
   * A name of CSS, or `#rrggbb`. The default is white. CSS's `green` is dark, and `lime` is the bright one. Outside the `ideal` room
   * the camera sets its own white balance, so a large coloured wall tints all else.
   */
  readonly colour?: string;
  /**
   * The path of a cut-out, a PNG or WebP file that is transparent round the thing, from the script's folder (or the current one,
   * under `runExperiment`). For views from all round, name a folder of them, taken in the order of their names, or one tall strip of
   * square views. A run keeps a copy, with at most 24 views of 96 pixels.
   */
  readonly picture?: string;
}

/** A thin, upright panel. A picture is stretched over both faces. It does not stop sound. */
export interface Wall extends Look {
  /** Each is `[xM, yM]`. */
  readonly from: readonly number[];
  readonly to: readonly number[];
  /** The default is 0.3. */
  readonly heightM?: number;
}

/**
 * It needs a `form`, a `picture` or both. A picture is printed on a form, or wrapped once round it. Alone, it is the thing itself,
 * and `sizeM` is its longer side. A thing cannot be pushed, and stays until it is taken away.
 */
export interface Thing extends Look {
  readonly name?: string;
  /** The last four are flat and upright. */
  readonly form?: 'ball' | 'box' | 'cylinder' | 'square' | 'diamond' | 'triangle' | 'disc';
  /** Its width, and its height unless that is given. */
  readonly sizeM: number;
  readonly heightM?: number;
  readonly xM: number;
  readonly yM: number;
  /** Of its foot, above the floor. */
  readonly zM?: number;
  /** The way that it faces. The default is west. */
  readonly yawRad?: number;
  /**
   * The robot tastes it within 16 cm of its body and 45° of straight ahead, with no wall between. An area then feels `beam`, and
   * `act` gets `blockInGripper`. A good taste adds `conductivity` and `conductive`.
   */
  readonly taste?: 'good' | 'bad';
  /** It sounds all the time, or only while the robot is `withinM` of it. */
  readonly tone?: { readonly frequencyHz?: number; readonly amplitude?: number; readonly withinM?: number };
}

/** A circle on the floor, which is unseen unless it has a colour. */
export interface Zone {
  readonly xM: number;
  readonly yM: number;
  readonly radiusM: number;
  readonly colour?: string;
}

/**
 * What stands in the simulator's room. The full robot there is 0.2 m across, and goes at most 0.15 m/s, or 1.9 rad/s on the spot.
 * Its camera looks level from 0.4 m up, and sees about 70° across. Its eight rangers look out 6 cm above the floor. While one of the
 * front three finds something within 13.5 cm it will not drive forward, and `act` must turn on the spot or back away. What the
 * rangers miss stops it by touch.
 */
export interface Arena {
  /**
   * A bare floor of `[lengthM, widthM]`, along x and y, each from 0.5 to 14. The default is Darwin VIII's, of 3.99 by 2.8 m, with
   * tape round the middle 2.29 by 1.68 m. Tape stops nothing, and only tells `act` that the robot is `onBoundary`.
   */
  readonly sizeM?: readonly number[];
  /** Up to 200. The room has its own at the floor's edge: to colour one, put a wall along it. */
  readonly walls?: readonly Wall[];
  /** Up to 200. */
  readonly things?: readonly Thing[];
  readonly zones?: Readonly<Record<string, Zone>>;
  /** Where the robot is put. It starts facing east: in the middle of a floor of your own size, or else at an `xM` of −1. */
  readonly robot?: Partial<Place>;
  /** Darwin VIII's prints, on the room's own walls. */
  readonly shapes?: readonly {
    readonly kind: ShapeKind;
    readonly wall: 'east' | 'west';
    readonly yM: number;
  }[];
  /** Speakers, of 3,200 Hz by default. `amplitude`, 0.5 by default, is what an ear gets that faces one from a metre away. */
  readonly tones?: readonly {
    readonly xM: number;
    readonly yM: number;
    readonly frequencyHz?: number;
    readonly amplitude?: number;
  }[];
}
