import type { Random } from '../../common/random.js';
import type { Tile } from '../report/report.js';
import type { PhysiologyLog } from './physiology.js';
import type { Likeness } from './schedule.js';

/** Of the cycles with a shape in view, those with the target nearer the camera's axis than the distracter. */
export interface Tally {
  seen: number;
  tracked: number;
}

export interface Approach {
  readonly firstCycle: number;
  readonly wall: 1 | -1;
  readonly likeness: Likeness;
  readonly training: Tally;
  readonly test: Tally;
  /** The cycle in which the robot crossed the middle. */
  beamCycle: number | null;
  /** The last cycle of the tone. */
  toneEndCycle: number;
  /** The robot's x and y in metres, now and then. Empty on a real floor. */
  readonly path: [number, number][];
  /** Where the target hung, in metres from the wall's middle. Null on a real floor. */
  readonly targetYM: number | null;
}

/** All that one binding run remembers. */
export interface BindingLog {
  cycle: number;
  readonly random: Random;
  readonly approaches: Approach[];
  /** The test as judged from V2 alone, which is all that a real floor has. */
  readonly byCamera: Tally;
  readonly physiology: PhysiologyLog;
  /** For each approach of the training: the mean rate of S now and then, and the sample at which the beam was broken. */
  readonly valueTraces: { readonly rates: number[]; beamAt: number | null }[];
  /** For each cycle of one approach in the test: each traced area's share of units at each phase, a byte each, in base64. */
  readonly phaseTrace: string[];
  snapshot: { readonly cycle: number; readonly tiles: readonly Tile[] } | null;
}

/** How often the brain is measured. */
export const SAMPLE_EVERY_CYCLES = 5;

export function count(tally: Tally, tracked: boolean | undefined): void {
  if (tracked !== undefined) tally.seen++;
  if (tracked) tally.tracked++;
}
