/** What the reflexes take to be so. A sensor must hold a new state for several readings, so that a spike starts nothing. */
import type { Surroundings } from './behaviour.js';

export interface Belief {
  readonly surroundings: Surroundings;
  /** How many readings in a row have contradicted it: the floor sensor's, the beam's, the jaws', then each ranger's. */
  readonly doubts: readonly number[];
}

/** Before the first reading, nothing is believed to be there. */
export function believe(before: Belief | undefined, felt: Surroundings, readingsToAgree: number): Belief {
  const doubts: number[] = [];
  const weigh = (flag: boolean, old = false): boolean => {
    const doubt = flag === old ? 0 : (before?.doubts.at(doubts.length) ?? 0) + 1;
    doubts.push(doubt % readingsToAgree);
    return doubt >= readingsToAgree ? flag : old;
  };
  const believed = before?.surroundings;
  const onBoundary = weigh(felt.onBoundary, believed?.onBoundary);
  const blockInGripper = weigh(felt.blockInGripper, believed?.blockInGripper);
  const conductive = weigh(felt.conductive, believed?.conductive);
  const obstacles = felt.obstacles.map((flag, ranger) => weigh(flag, believed?.obstacles[ranger]));
  return { surroundings: { ...felt, obstacles, onBoundary, blockInGripper, conductive }, doubts };
}
