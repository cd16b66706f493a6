/** Upright boxes, as flat figures that an `Interior` can draw. */
import { placedFrom, type Point, type Pose } from '../world.js';
import type { Spot } from './surfaces.js';

/** One upright face. `outward` is its normal. */
export interface Side {
  readonly from: Point;
  readonly to: Point;
  readonly outward: Point;
}

/** Anticlockwise, for a rectangle between these limits in a pose's own frame. */
export function rectangle(pose: Pose, backM: number, frontM: number, rightM: number, leftM: number): Point[] {
  // prettier-ignore
  const corners = [[backM, rightM], [frontM, rightM], [frontM, leftM], [backM, leftM]];
  return corners.map(([xM, yM]) => placedFrom(pose, { xM, yM }));
}

export const raised = (outline: readonly Point[], zM: number): Spot[] => outline.map(({ xM, yM }) => ({ xM, yM, zM }));

export function band({ from, to }: Side, lowM: number, highM: number): Spot[] {
  return [...raised([from, to], lowM), ...raised([to, from], highM)];
}

export function sidesOf(outline: readonly Point[]): Side[] {
  return outline.map((from, i) => {
    const to = outline[(i + 1) % outline.length];
    const [dx, dy] = [to.xM - from.xM, to.yM - from.yM];
    const lengthM = Math.sqrt(dx * dx + dy * dy);
    return { from, to, outward: { xM: dy / lengthM, yM: -dx / lengthM } };
  });
}

/** The cosine, on the plan, of the angle between a side's normal and the way to a point. */
export function facing({ from, outward }: Side, { xM, yM }: Point): number {
  const [dx, dy] = [xM - from.xM, yM - from.yM];
  return (dx * outward.xM + dy * outward.yM) / Math.sqrt(dx * dx + dy * dy);
}

/** On the floor, from a lamp that is far away beside the box's own size. */
export function shadowOf(outline: readonly Point[], heightM: number, lamp: Spot): Spot[] {
  const stretch = heightM / (lamp.zM - heightM);
  const [dx, dy] = [stretch * (outline[0].xM - lamp.xM), stretch * (outline[0].yM - lamp.yM)];
  const unlit = sidesOf(outline).map(({ outward }) => outward.xM * dx + outward.yM * dy > 0);
  return outline.flatMap(({ xM, yM }, i) => {
    const [before, after] = [unlit.at(i - 1), unlit[i]];
    const cast = before === after ? [after] : [before, after];
    return cast.map((far) => (far ? { xM: xM + dx, yM: yM + dy, zM: 0 } : { xM, yM, zM: 0 }));
  });
}
