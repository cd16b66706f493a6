import type { Robot } from '../controller/robot/robot.js';
import type { HandDrive } from '../controller/run/hand-drive.js';
import type { Setup, Status } from './wire.js';

/** What stands behind the page's buttons. An order that it cannot carry out throws or rejects, saying why. */
export interface Controls {
  readonly setup: Setup;
  /** Absent unless the robot is a real one. */
  readonly robot?: Robot;
  readonly hand?: HandDrive;
  status(): Status;
  /** It halts the wheels before it returns, and never refuses. */
  stop(): unknown;
  pause(): unknown;
  resume(): unknown;
  start?(experiment: string, words: readonly string[], briefFirst?: boolean): unknown;
  calibrate?(): unknown;
  /** From 0 to 1. */
  seek?(progress: number): unknown;
}
