/** The parts that the protocol of `binding` joins. Each keeps what it must remember in the log, which is saved with the run. */
import type { Behaviour } from '../../reflexes/behaviour.js';
import type { Protocol } from '../experiment.js';
import type { Gaze, SeenShape } from './camera-judge.js';
import type { Approach } from './scoring/log.js';
import type { Pairing, Wall } from './shapes.js';

/** Where a wall's target hangs: at +y or at −y. */
export type Side = 1 | -1;

/** How an arena is worked: with which reflexes, and when the target changes sides. */
export interface Routine {
  readonly behaviour: Behaviour;
  /** Whether the last third of the test brings a distracter that shares nothing with the target. */
  readonly hasLateTest: boolean;
  /** First of all, before each cycle. */
  watch?(shapes: readonly SeenShape[]): void;
  /** In the simulator: the walls to hang as the robot turns toward `ahead`, which comes last. */
  sides(ahead: Wall): (readonly [Wall, Side])[];
  /** On a real floor: the wall that the robot has just begun to approach, if it has. */
  newApproach(): Wall | undefined;
  /** On a real floor: how to hang the two walls at the start. */
  briefing(pairings: readonly Pairing[]): string;
  /** On a real floor: which shapes must change sides now, if any. */
  swap(): string | undefined;
}

/** Who does the work in the arena: the simulator, or an operator who follows instructions. */
export interface Stage {
  readonly simulated: boolean;
  /** Before each cycle: opens the next approach when one begins. May return an instruction for the operator. */
  prepare(): string | undefined;
  /** Whether the robot has passed the middle of the floor. */
  beamBroken(approach: Approach): boolean;
  /** Only where the truth is known. Undefined with no shape in view. */
  gaze?(): Gaze | undefined;
  /** Only in the simulator: sounds the speaker at this wall's target, or none. */
  sound?(wall: Wall | null): void;
  /** How often the robot has touched a wall. Null where nobody counts. */
  bumps(): number | null;
}

/** How the robot is told which shape is the target. */
export interface Teacher {
  /** What the dashboard offers on a real floor. */
  readonly controls?: Pick<Protocol, 'guidance' | 'reward' | 'speaker'>;
  /** What the operator must set up. */
  briefing(pairings: readonly Pairing[]): string | undefined;
  /** Whether the part of this approach is over in which the robot chooses with no help. */
  stepsIn(approach: Approach): boolean;
  /** Before each cycle, with what the brain saw and the `turn` that it asked for. May return an instruction for the operator. */
  prepare(shapes: readonly SeenShape[], turn: number): string | undefined;
  /** Only a teacher that gives rewards, and no tone: whether it has given any. */
  hasRewarded?(): boolean;
  /** The wall whose target should sound now. */
  sounding?(): Wall | null;
  /** What it adds to the brain's conditions for the next cycle. */
  conditions?(): { readonly rewarded?: true; readonly rewardLeftward?: number };
}
