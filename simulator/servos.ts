import { clamp } from '../common/numbers.js';
import type { ServoName } from '../drivers/devices.js';

const MIDDLE_RAD = Math.PI / 2;
/** Under load. The gripper is geared down. */
const SPEED_RAD_PER_S: Record<ServoName, number> = { gripper: 2, pan: 4, tilt: 4 };
/** The jaws are wide open this far below the middle, and shut this far above it. */
const JAW_REACH_RAD = Math.PI / 6;

/** In the board's angles, from 0 to π. */
export type Servos = Record<ServoName, { angleRad: number; targetRad: number }>;

export function servosAtRest(): Servos {
  const at = (angleRad: number): Servos[ServoName] => ({ angleRad, targetRad: angleRad });
  return { gripper: at(MIDDLE_RAD - JAW_REACH_RAD), pan: at(MIDDLE_RAD), tilt: at(MIDDLE_RAD) };
}

export function slew(servos: Servos, tickMs: number): void {
  const turn = (servo: Servos[ServoName], radPerS: number): void => {
    const stepRad = (radPerS * tickMs) / 1000;
    servo.angleRad = clamp(servo.targetRad, servo.angleRad - stepRad, servo.angleRad + stepRad);
  };
  turn(servos.gripper, SPEED_RAD_PER_S.gripper);
  turn(servos.pan, SPEED_RAD_PER_S.pan);
  turn(servos.tilt, SPEED_RAD_PER_S.tilt);
}

/** From 0, open, to 1. */
export function closureOf({ gripper }: Servos): number {
  return clamp((gripper.angleRad - MIDDLE_RAD + JAW_REACH_RAD) / (2 * JAW_REACH_RAD), 0, 1);
}

/** `crookedRad` is how far it points left with its servo in the middle. */
export function headOf({ pan, tilt }: Servos, crookedRad = 0): { panRad: number; tiltRad: number } {
  return { panRad: pan.angleRad - MIDDLE_RAD + crookedRad, tiltRad: tilt.angleRad - MIDDLE_RAD };
}
