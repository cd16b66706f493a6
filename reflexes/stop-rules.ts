/** The last word on every motion, whatever the brain or a sequence asked for. */
import { STILL } from '../common/body.js';
import { clamp } from '../common/numbers.js';
import type { Motion, Surroundings } from './behaviour.js';

export const TOP_SPEED: Motion = { forwardMps: 0.3, turnRadPerS: 2 };
/** The most that speed may grow in a second. */
export const TOP_ACCELERATION: Motion = { forwardMps: 0.5, turnRadPerS: 10 };

const FRONT_RANGERS = [7, 0, 1];
const REAR_RANGERS = [3, 4, 5];

export const blockedAhead = ({ obstacles }: Surroundings): boolean => FRONT_RANGERS.some((ranger) => obstacles[ranger]);

/** Whether an obstacle lies in the way of this speed. Turning on the spot is never blocked: it is the way out. */
export function isBlocked(forwardMps: number, { obstacles }: Surroundings): boolean {
  return forwardMps !== 0 && (forwardMps > 0 ? FRONT_RANGERS : REAR_RANGERS).some((ranger) => obstacles[ranger]);
}

export function govern(wanted: Motion, current: Motion, surroundings: Surroundings, elapsedMs: number): Motion {
  if (!Number.isFinite(wanted.forwardMps) || !Number.isFinite(wanted.turnRadPerS)) return STILL;
  if (isBlocked(wanted.forwardMps, surroundings)) return STILL;

  const limit = (axis: keyof Motion): number => {
    const growth = (TOP_ACCELERATION[axis] * elapsedMs) / 1000;
    // Speed may fall to zero at once, but grows from there only by the ramp.
    const ramped = clamp(wanted[axis], Math.min(0, current[axis]) - growth, Math.max(0, current[axis]) + growth);
    return clamp(ramped, -TOP_SPEED[axis], TOP_SPEED[axis]);
  };
  return { forwardMps: limit('forwardMps'), turnRadPerS: limit('turnRadPerS') };
}
