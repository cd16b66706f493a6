/**
 * White marks on black, as they are to be found on an ordinary floor. A morphological opening (Serra 1982) gives the ground
 * round each pixel, which is its black. A mark lies most of the way from there to its white, is pale, and has company.
 */
import type { Call } from '../engine/heap.js';
import type { Retina } from './retina.js';

/** Kinds of the kernel `pool`. */
const [LEAST, MOST, SUM, LEAST_BYTE, MOST_BYTE] = [0, 1, 2, 3, 4];
type Box = readonly [halfRows: number, halfColumns: number];

/** Whatever one of these boxes fits into is ground, however bright: the floor, a strip of it beside a jaw, or glare. */
export const GROUND_BOXES: readonly Box[] = [
  [7, 7],
  [3, 12],
  [12, 3],
];
/**
 * In paper, the weakest colour is at least `share` of the strongest under any lamp, and in copper it is less. Bleached copper
 * is paler than that, but still not as pale as bleached paper.
 */
export const PALE = { share: 0.48, clipped: 0.94, shareOfPalest: 0.8 };
/** Far things are smaller, so in this share of the picture from its top a smaller box serves too. A near blob would hold it. */
export const FAR_GROUND = { box: [4, 7], above: 0.6 } as const;
/** A pixel's white is the brightest within this reach. */
export const WHITE_REACH = 6;
/**
 * Paper exceeds ink by over `share` of its own level, even when a black floor has made the camera bleach it. The grain of
 * wood or carpet does not. `margin` keeps the noise of dark pixels out. A mark's edge lies `from` and `to` of the way up.
 */
export const CONTRAST = { share: 0.3, margin: 0.07, from: 0.55, to: 0.85 };
/** A mark is kept if others fill this share of a box within `reach` of it. A joint between tiles, or a glint, is alone. */
export const CROWD = { half: 5, share: 0.3, reach: 5 };
/** White paper's level in the paper's black arena. */
export const WHITE = 0.9;
/**
 * A far block's marks blur away. So in the picture's upper part, what is darker than the floor on both its sides and
 * holds a `core` shows dimly: enough to draw the colliculus, and too even to excite VAp.
 */
export const THINGS = { above: 0.45, surround: [0, 12], core: [2, 2], share: 0.15, dim: 0.2 } as const;
/** The robot's open jaws lie in the picture's lower corners: this far down it, and this far toward either side. */
export const JAWS = { below: 0.55, beyond: 0.65 };
const LANES = 4;
const BYTE_LANES = 16;

export interface WhiteMarks {
  /** From 0 to `WHITE`, for each unit of the retina. */
  readonly levels: Float32Array;
  /** In order, they fill `levels` from the retina. */
  readonly filters: readonly Call[];
}

type Planes = Record<(typeof PLANES)[number] | 'line', Float32Array>;
const PLANES = ['grey', 'black', 'first', 'second', 'turned', 'levels', 'things', 'clearOfJaws', 'far'] as const;

export function whiteMarks(retina: Retina): WhiteMarks {
  const { heap, rows, columns } = retina;
  const pixels = rows * columns;
  const planes = {
    // Pooling writes whole blocks of 4×4.
    ...Object.fromEntries(PLANES.map((name) => [name, heap.floats((rows + LANES) * (columns + LANES))])),
    line: heap.floats(5 * (Math.max(rows, columns) + BYTE_LANES)),
  } as Planes;
  for (let pixel = 0; pixel < pixels; pixel++) {
    const [down, aside] = [Math.floor(pixel / columns) / rows, Math.abs((2 * (pixel % columns) + 1) / columns - 1)];
    planes.clearOfJaws[pixel] = Number(down < JAWS.below || aside < JAWS.beyond);
    planes.far[pixel] = Number(down < THINGS.above);
  }
  const forShrunk = filtersOf(retina, planes, false);
  const forUnshrunk = filtersOf(retina, planes, columns % BYTE_LANES === 0);
  return {
    levels: planes.levels.subarray(0, pixels),
    get filters() {
      return retina.unshrunk ? forUnshrunk : forShrunk;
    },
  };
}

/** Pooling `inBytes` gives the same levels in under half the time, if the retina's fit into bytes. */
function filtersOf({ heap, rows, columns, red, green, blue }: Retina, planes: Planes, inBytes: boolean): Call[] {
  const { grey, black, first, second, turned, levels, things, clearOfJaws, far, line } = planes;
  const pixels = rows * columns;
  const [least, most] = inBytes ? [LEAST_BYTE, MOST_BYTE] : [LEAST, MOST];
  /** Takes the plane to end after `height` rows. */
  const pool = (kind: number, from: Float32Array, box: Box, to: Float32Array, height = rows): Call =>
    heap.bind('pool', kind, from, Math.min(rows, height), columns, ...box, line, turned, to);
  const opening = (from: Float32Array, box: Box, to: Float32Array, height = rows): Call[] => [
    pool(least, from, box, to, height),
    pool(most, to, box, to, height),
  ];
  /** `pack` leaves its bytes in `first`, and `unpack` works in place. */
  const pack = (plane: Float32Array, count: number): Call[] =>
    inBytes ? [heap.bind('toBytes', plane, count, first)] : [];
  const unpack = (plane: Float32Array, count: number): Call[] => (inBytes ? [heap.bind('toLevels', plane, count)] : []);
  const raise = inBytes ? 'raiseBytes' : 'raiseGround';

  const inVectors = (count: number): number => LANES * Math.ceil(count / LANES);
  const farGround = inVectors(Math.floor(FAR_GROUND.above * rows) * columns);
  // With one row or more below the far ones, where there are no things.
  const thingRows = Math.min(rows, inVectors(Math.ceil(THINGS.above * rows) + 1));
  const thingPixels = thingRows * columns;
  const { share, margin, from, to } = CONTRAST;
  const side = 2 * CROWD.half + 1;
  const [poolableGrey, poolableBlue] = inBytes ? [first, first] : [grey, blue];
  // prettier-ignore
  return [
    heap.bind('greyAndPale', red, green, blue, clearOfJaws, pixels, grey, levels, PALE.share, PALE.clipped, PALE.shareOfPalest),
    ...pack(grey, pixels),
    ...opening(poolableGrey, GROUND_BOXES[0], black),
    ...GROUND_BOXES.slice(1).flatMap((box) => [...opening(poolableGrey, box, second), heap.bind(raise, black, second, pixels)]),
    ...opening(poolableGrey, FAR_GROUND.box, second, Math.ceil(farGround / columns) + 2 * FAR_GROUND.box[0]),
    heap.bind(raise, black, second, farGround),
    pool(most, poolableGrey, [WHITE_REACH, WHITE_REACH], first),
    ...unpack(black, pixels),
    ...unpack(first, pixels),
    heap.bind('stretch', grey, black, first, levels, pixels, levels, share, margin, from, to),

    pool(SUM, levels, [CROWD.half, CROWD.half], second),
    pool(MOST, second, [CROWD.reach, CROWD.reach], second),

    ...pack(blue, thingPixels),
    pool(most, poolableBlue, THINGS.surround, first, thingRows),
    pool(least, first, THINGS.surround, first, thingRows),
    ...unpack(first, thingPixels),
    heap.bind('darkerThan', blue, first, far, thingPixels, THINGS.share, margin, first),
    ...pack(first, thingPixels),
    ...opening(first, THINGS.core, things, thingRows),
    ...unpack(things, thingPixels),
    heap.bind('keepCrowded', levels, second, things, pixels, CROWD.share * side * side, WHITE, THINGS.dim),
  ];
}
