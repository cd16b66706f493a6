/** An arena from above, as the dashboard, the lab and an export show it. */
import { bearingRad, distanceM, type Landmark } from '../world.js';
import type { BuiltArena } from './built.js';
import { CONDUCTIVITY, isBlock } from './block.js';
import { meanColour, type Cutout } from './cutout.js';
import type { Thing } from './description.js';
import { extentOf, isRound, solidOfWall } from './extents.js';
import { INKS, shapeOf } from './shapes.js';

const THICKNESS_M = 0.02;
const UNSEEN = '#5b6675';
const meanColours = new WeakMap<Cutout, string>();

/** The boundary, the shapes, the things, the walls and the zones, in that order. */
export function landmarksOf({ layout: { boundary }, cards, pictures, state }: BuiltArena): Landmark[] {
  function colourOf({ colour, picture }: Pick<Thing, 'colour' | 'picture'>): string {
    if (colour !== undefined || picture === undefined) return colour ?? 'white';
    const mean = meanColours.get(pictures[picture]) ?? meanColour(pictures[picture]);
    meanColours.set(pictures[picture], mean);
    return mean;
  }
  return [
    ...(boundary ? [boundary.sizeM] : []).map(([lengthM, widthM]): Landmark => {
      return { xM: 0, yM: 0, yawRad: 0, lengthM, widthM, colour: UNSEEN, fill: 'outline' };
    }),
    // Shapes hang upright, so each is shown face on, at half its size.
    ...state.shapes.map(({ kind, xM, yM }): Landmark => {
      const [{ colour, form }, sideM] = [shapeOf(kind), cards.sideM / 2];
      const yawRad = form === 'diamond' ? Math.PI / 4 : 0;
      return { xM, yM, yawRad, lengthM: sideM, widthM: sideM, colour: INKS[colour].css, fill: 'solid' };
    }),
    ...state.things.map((thing): Landmark => {
      const { xM, yM, yawRad, widthM } = extentOf(thing, pictures);
      const round = isRound(thing);
      const place = { xM, yM, yawRad, lengthM: round || thing.form === 'box' ? widthM : THICKNESS_M, widthM };
      if (!isBlock(thing)) return { ...place, colour: colourOf(thing), fill: 'solid', round };
      const taste = thing.conductivity === CONDUCTIVITY.good ? INKS.green : INKS.red;
      return { ...place, colour: taste.css, fill: thing.top === 'grey' ? 'solid' : thing.top };
    }),
    ...state.walls.map((wall): Landmark => {
      const { from, to } = solidOfWall(wall);
      const middle = { xM: (from.xM + to.xM) / 2, yM: (from.yM + to.yM) / 2 };
      const size = { lengthM: distanceM(from, to), widthM: THICKNESS_M };
      return {
        ...middle,
        yawRad: bearingRad({ ...from, yawRad: 0 }, to),
        ...size,
        colour: colourOf(wall),
        fill: 'solid',
      };
    }),
    ...Object.values(state.zones).map(({ xM, yM, radiusM, colour = UNSEEN }): Landmark => {
      return { xM, yM, yawRad: 0, lengthM: 2 * radiusM, widthM: 2 * radiusM, colour, fill: 'outline', round: true };
    }),
  ];
}

/** In the same order: the names that its things and zones were given. */
export function landmarkNamesOf(
  { layout: { boundary }, state: { shapes, things, walls, zones } }: BuiltArena,
  nameOf: (thing: Thing) => string | undefined,
): (string | undefined)[] {
  const unnamed = (count: number): undefined[] => new Array<undefined>(count).fill(undefined);
  return [
    ...unnamed(shapes.length + (boundary ? 1 : 0)),
    ...things.map((thing) => (isBlock(thing) ? undefined : nameOf(thing))),
    ...unnamed(walls.length),
    ...Object.keys(zones),
  ];
}
