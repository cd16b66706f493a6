/** What the page needs to know of an arena besides its recorded floor plan: the robot's build, and what things are called. */
import { Arena } from '../simulator/arena/arena.js';
import { cameraOf } from '../simulator/arena/bodies.js';
import { INKS, SHAPE_COLOURS } from '../simulator/arena/shapes.js';
import type { FloorPlan, Landmark, World } from '../simulator/world.js';
import type { Legend } from './wire.js';

const PATTERNS = { stripes: 'stripes', blobs: 'blobs', solid: 'plain block' };
/** Of Darwin VII's blocks, and of a wall on the plan. */
const [BLOCK_M, WALL_M] = [0.06, 0.02];

/**
 * `room` is the run's option of that name. A replay's `world` has no room, and is as it was before the run began. To a
 * `numb` robot no block has a taste.
 */
export function legendOf(plan: FloorPlan, world: World | undefined, room: unknown, numb = false): Legend | null {
  if (!(world instanceof Arena)) return null;
  const [landmarks, names] = [world.landmarks(), world.landmarkNames()];
  const nameOf = (landmark: Landmark, i: number): string | undefined => {
    const alike = landmarks.flatMap((other, j) => (looksAlike(landmark, other) ? j : []));
    const here = alike.find((j) => landmarks[j].xM === landmark.xM && landmarks[j].yM === landmark.yM);
    const index = here ?? (alike.includes(i) ? i : alike.at(0));
    return index === undefined ? undefined : names[index];
  };
  return {
    names: plan.landmarks.map((landmark, i) => nameOf(landmark, i) ?? nameByLooks(landmark, numb)),
    robot: robotOf(world, typeof room === 'string' && room !== 'ideal'),
  };
}

const looksAlike = (a: Landmark, b: Landmark): boolean =>
  a.colour === b.colour && a.fill === b.fill && a.widthM === b.widthM && a.lengthM === b.lengthM;

function nameByLooks({ colour, fill, round, yawRad, lengthM, widthM }: Landmark, numb: boolean): string {
  if (fill === 'outline') return round ? 'zone' : 'line on the floor';
  const ink = SHAPE_COLOURS.find((name) => INKS[name].css === colour);
  if (ink && widthM === BLOCK_M) return `${PATTERNS[fill]}: ${numb ? 'no' : ink === 'green' ? 'good' : 'bad'} taste`;
  if (ink) return `${ink} ${yawRad === 0 ? 'square' : 'diamond'}`;
  const kind = widthM === WALL_M && lengthM > widthM ? 'wall' : 'thing';
  return /^[a-z]+$/i.test(colour) ? `${colour} ${kind}` : kind;
}

function robotOf(arena: Arena, inRoom: boolean): Legend['robot'] {
  const { setting, view, looks, layout, build } = arena;
  const drawn = inRoom && !arena.scenery && !layout.backdrop;
  const [lens, mount] = drawn ? cameraOf(setting.body, view, { seed: setting.seed, looks }) : [arena.lens, arena.mount];
  const { halfLengthM, halfWidthM, radiusM } = build.footprint;
  const topRad = lens.pitchRad + Math.atan((Math.tan(lens.halfViewRad) * view.height) / view.width);
  return {
    build: setting.body,
    halfLengthM: halfLengthM + radiusM,
    halfWidthM: halfWidthM + radiusM,
    cameraAheadM: mount.aheadM,
    halfViewRad: lens.halfViewRad,
    sightM: topRad < 0 ? mount.heightM / Math.tan(-topRad) : null,
  };
}
