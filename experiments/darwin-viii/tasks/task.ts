import type { ShapeKind } from '../../../simulator/arena/shapes.js';
import type { Likeness, Pairing, Wall } from '../shapes.js';

/** The start of an approach, which is one crossing of the floor toward a wall. */
export interface Moment {
  /** Counted from 0. */
  readonly approach: number;
  readonly cycle: number;
  readonly trainCycles: number;
  /** The last third of the test, in an arena that then brings a distracter which shares nothing with the target. */
  readonly lateTest: boolean;
}

/** What hangs on the walls, and when. In each method, `target` is the shape of `--target`. */
export interface Task {
  /** A few words for `--help`. */
  readonly summary: string;
  pairing(target: ShapeKind, wall: Wall, moment: Moment): Pairing;
  /** Of the report. `robot` names the brain. */
  title(target: ShapeKind, robot: string): string;
  /** Ends the question "Can a tone teach the robot to head for …?" */
  goal(target: ShapeKind): string;
  /** What the report calls each shape that is ever a target. */
  roles(target: ShapeKind): Partial<Record<ShapeKind, string>>;
  /** The report's words for each distracter of the test. */
  distracters(target: ShapeKind): Partial<Record<Likeness, string>>;
  /** The shape that takes the target's place in training, if one does. The run then also scores how soon it is learnt. */
  newTarget?(target: ShapeKind): ShapeKind;
}
