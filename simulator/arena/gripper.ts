/** What the robot does to things: it tastes them, sets off their tones, and pushes and grips the loose ones. */
import { clamp } from '../../common/numbers.js';
import { between, randomStream } from '../../common/random.js';
import { RADIUS_M } from '../chassis.js';
import { rangeM } from '../solids.js';
import { amplitudeOf } from '../sound/waves.js';
import {
  bearingRad,
  distanceM,
  placedFrom,
  relativeTo,
  type Point,
  type Pose,
  type Room,
  type Tone,
} from '../world.js';
import { PITCH_TOLERANCE } from './block.js';
import type { Contents } from './built.js';
import type { Thing } from './description.js';
import { solidOfWall } from './extents.js';

/** From the middle of the robot: where a gripped block's middle lies, the beam, and the ends of the jaws. */
export const GRIPPER = { seatM: 0.14, beamM: 0.115, tipsM: 0.16 };
/** From the robot's axis to each jaw. */
const HALF_GAP_M = { open: 0.06, shut: 0.02 };
/** The patch that the torch lights, from the middle of the robot. */
const TORCH = { reachM: 0.24, halfWidthM: 0.08 };
/** An ear then gets 0.5 from a block in the gripper. */
const IDEAL_AMPLITUDE = 0.57;
/**
 * At the gripper, a real beeper is about as loud as Darwin VIII's tone is from a metre. No two are alike. Each is a sine
 * wave, since a square wave's harmonics lie outside the cochleae's band.
 */
const BEEPER = { amplitude: 0.15, spreadDb: 10, pitchTolerance: 0.03 };
/** The front rangers stop the robot 13.5 cm short of a thing, so it tastes whatever they could have stopped it for. */
const TASTING = { reachM: 0.16, halfAngleRad: Math.PI / 4 };
const QUARTER_TURN_RAD = Math.PI / 2;

interface Jaws {
  readonly pose: Pose;
  /** From 0, open, to 1. */
  readonly closure: number;
}

export const halfGapOf = ({ closure }: Jaws): number => HALF_GAP_M.open + closure * (HALF_GAP_M.shut - HALF_GAP_M.open);

/** Whether a thing lies between the jaws, where it breaks their beam. */
export function breaksBeam(jaws: Jaws, thing: Thing): boolean {
  const halfM = thing.sizeM / 2;
  if (!thing.loose || halfM > HALF_GAP_M.open || distanceM(jaws.pose, thing) > GRIPPER.tipsM + halfM) return false;
  const { xM, yM } = relativeTo(jaws.pose, thing);
  const skewRad = Math.abs(skewOf(jaws.pose, thing));
  const reachM = Math.fround(halfM * (Math.cos(skewRad) + Math.sin(skewRad)));
  return Math.abs(xM - GRIPPER.beamM) < reachM && Math.abs(yM) < Math.max(halfGapOf(jaws), halfM);
}

/** After each move of a body that reaches `radiusM` from its middle. A kit has no `jaws`. */
export function shove(things: readonly Thing[], room: Room, pose: Pose, radiusM: number, jaws?: Jaws): void {
  for (const thing of things) {
    const halfM = thing.sizeM / 2;
    if (!thing.loose || distanceM(pose, thing) > GRIPPER.tipsM + Math.max(HALF_GAP_M.open, halfM)) continue;
    if (jaws && breaksBeam(jaws, thing)) squeeze(jaws, thing);
    const jawM = jaws && clamp(halfM, halfGapOf(jaws), HALF_GAP_M.open);
    for (const yM of jawM ? [-jawM, jawM] : []) {
      const xM = clamp(relativeTo(pose, thing).xM, radiusM, GRIPPER.tipsM);
      push(thing, placedFrom(pose, { xM, yM }), halfM, room);
    }
    push(thing, pose, radiusM + halfM, room);
    for (const other of things) if (other.loose && other !== thing) push(other, thing, halfM + other.sizeM / 2, room);
  }
}

/** The tones of the things on which the torch shines. The ideal room's beepers are all alike, and so need no `seed`. */
export function beepsOf(things: readonly Thing[], pose: Pose, seed?: number): Tone[] {
  return things.flatMap(({ xM, yM, beeper }) => {
    if (!beeper) return [];
    const lit = relativeTo(pose, { xM, yM });
    if (lit.xM < RADIUS_M || lit.xM > TORCH.reachM || Math.abs(lit.yM) > TORCH.halfWidthM) return [];
    const { toneHz, detuning } = beeper;
    if (seed === undefined) return { xM, yM, frequencyHz: toneHz * detuning, amplitude: IDEAL_AMPLITUDE };
    // Its detuning is the one number that a beeper has of its own, and so seeds its loudness too.
    const decibels = between(randomStream(seed, `beeper ${detuning}`), -1, 1) * BEEPER.spreadDb;
    const frequencyHz = toneHz * (1 + ((detuning - 1) * BEEPER.pitchTolerance) / PITCH_TOLERANCE);
    return { xM, yM, frequencyHz, amplitude: BEEPER.amplitude * amplitudeOf(decibels) };
  });
}

/** Those of the things that have a tone of their own, and are near enough to sound it. */
export function tonesOf(things: readonly Thing[], pose: Pose): Tone[] {
  return things.flatMap(({ xM, yM, tone }) => {
    if (!tone || distanceM(pose, { xM, yM }) > (tone.withinM ?? Infinity)) return [];
    return { xM, yM, frequencyHz: tone.frequencyHz, amplitude: tone.amplitude };
  });
}

/** The nearest thing with a taste that is within reach, ahead, and behind no wall. `gapM` is from the body to a thing. */
export function tastedOf(
  { things, walls, pose }: Contents & { readonly pose: Pose },
  gapM: (thing: Thing) => number,
): Thing | undefined {
  const reached = things.filter((thing) => {
    if (!thing.taste || gapM(thing) > TASTING.reachM) return false;
    const [asideRad, awayM] = [bearingRad(pose, thing), distanceM(pose, thing)];
    const halfSpanRad = Math.atan2(thing.sizeM * Math.SQRT1_2, awayM);
    const wallM = rangeM(walls.map(solidOfWall), { ...pose, yawRad: pose.yawRad + asideRad }, 0);
    return Math.abs(asideRad) - halfSpanRad < TASTING.halfAngleRad && wallM > awayM - thing.sizeM / 2;
  });
  return reached.sort((a, b) => gapM(a) - gapM(b)).at(0);
}

/** The angle from the robot's axis to the nearest of a box's own, from −45° to 45°. */
function skewOf(pose: Pose, { form, yawRad = Math.PI }: Thing): number {
  const turnRad = form === 'box' ? yawRad - pose.yawRad : 0;
  return turnRad - QUARTER_TURN_RAD * Math.round(turnRad / QUARTER_TURN_RAD);
}

/** Flat jaws turn a box square as they close, and draw it in. Once both touch it, it goes where the robot goes. */
function squeeze(jaws: Jaws, thing: Thing): void {
  const halfM = thing.sizeM / 2;
  const slack = Math.max(1, halfGapOf(jaws) / halfM);
  if (slack >= Math.SQRT2) return;
  const mostSkewRad = Math.asin(slack * slack - 1) / 2; // at which cos + sin fills the gap
  const skewRad = skewOf(jaws.pose, thing);
  thing.yawRad = Math.fround((thing.yawRad ?? Math.PI) - skewRad + clamp(skewRad, -mostSkewRad, mostSkewRad));
  const { xM, yM } = relativeTo(jaws.pose, thing);
  const playM = halfM * (slack - 1);
  Object.assign(
    thing,
    placedFrom(jaws.pose, { xM: Math.min(xM, GRIPPER.seatM + playM), yM: clamp(yM, -playM, playM) }),
  );
}

/** Slides a thing straight away from a point until it is that far off, or meets one of the room's walls. */
function push(thing: Thing, from: Point, leastM: number, room: Room): void {
  const apartM = distanceM(from, thing);
  if (apartM >= leastM || apartM === 0) return;
  const slide = (axis: keyof Point, halfRoomM: number): number => {
    const placeM = from[axis] + ((thing[axis] - from[axis]) * leastM) / apartM;
    return Math.fround(clamp(placeM, thing.sizeM / 2 - halfRoomM, halfRoomM - thing.sizeM / 2));
  };
  thing.xM = slide('xM', room.halfLengthM);
  thing.yM = slide('yM', room.halfWidthM);
}
