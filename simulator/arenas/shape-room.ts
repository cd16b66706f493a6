/** Darwin VIII's arena as people would set it up: printed shapes and a line of tape, in a room of their own. */
import { between, randomStream, uniform } from '../../common/random.js';
import { grey, mixed, srgb, type Colour } from '../room/colour.js';
import { Interior } from '../room/interior.js';
import { drawLens, raysOf, type Lens } from '../room/lens.js';
import { passerBy, type Figure } from '../room/passer-by.js';
import type { Scenery } from '../scenery.js';
import type { Point, Viewpoint } from '../world.js';
import { BOUNDARY, EYE_HEIGHT_M, ROOM, SHAPE_SIDE_M, ShapeArena, type Shape } from './shape-arena.js';

/** From the duller patches of a ColorChecker (McCamy, Marcus and Davidson 1976) to solid process inks. */
const INKS = {
  red: [srgb(175, 54, 60), srgb(227, 40, 40)],
  green: [srgb(70, 148, 73), srgb(10, 155, 75)],
};
const WHITE = grey(0.85);
/** Of the paper, which shows through thin ink. */
const MOST_SHOW_THROUGH = 0.04;
const ON_PAPER_CHANCE = 0.3;
const PAPER_SIDE_M = 0.8;
const TAPE_M = 0.05;
/** In the infrared. The manual asks for a tape that is much brighter there than the floor. */
const REFLECTANCE = { darkestFloor: 0.06, palestFloor: 0.35, tape: 0.8 };

/** Four strips, as a camera sees them. */
const TAPE = [1, -1].flatMap((side) => {
  const { halfLengthM: x, halfWidthM: y } = BOUNDARY;
  return [strip(side * x, side * (x + TAPE_M), -y, y), strip(-x - TAPE_M, x + TAPE_M, side * y, side * (y + TAPE_M))];
});

export class ShapeRoom extends ShapeArena {
  declare readonly state: ShapeArena['state'] & { timeMs: number };
  override readonly halfViewRad: number;
  private readonly lens: Lens;
  private readonly interior: Interior;
  private readonly inks: Record<keyof typeof INKS, Colour>;
  private readonly onPaper: boolean;
  private readonly bareFloor: number;

  constructor(
    readonly scenery: Scenery,
    private readonly seed: number,
    lampColour?: readonly number[],
    extraLagMs?: number,
  ) {
    super(seed, lampColour, extraLagMs);
    this.state.timeMs = 0;
    this.lens = drawLens(seed);
    this.halfViewRad = this.lens.halfViewRad;
    this.interior = new Interior(scenery.look, ROOM, BOUNDARY, seed, this.view, lampColour);
    const random = randomStream(seed, 'prints');
    const printed = ([dull, vivid]: Colour[]): Colour =>
      mixed(mixed(dull, vivid, uniform(random)), WHITE, MOST_SHOW_THROUGH * uniform(random));
    this.inks = { red: printed(INKS.red), green: printed(INKS.green) };
    this.onPaper = uniform(random) < ON_PAPER_CHANCE;
    const { darkestFloor, palestFloor } = REFLECTANCE;
    this.bareFloor = scenery.look === 'black' ? darkestFloor : between(random, darkestFloor, palestFloor);
  }

  advance(tickMs: number): void {
    this.state.timeMs += tickMs;
  }

  override floorReflectance({ xM, yM }: Point): number {
    const beyondM = Math.max(Math.abs(xM) - BOUNDARY.halfLengthM, Math.abs(yM) - BOUNDARY.halfWidthM);
    return beyondM >= 0 && beyondM < TAPE_M ? REFLECTANCE.tape : this.bareFloor;
  }

  override render(viewpoint: Viewpoint, light: Float32Array): void {
    const { interior, state } = this;
    const rays = raysOf(this.lens, viewpoint, EYE_HEIGHT_M, this.view);
    const people = this.scenery.look === 'black' ? [] : passerBy(this.seed, ROOM, state.timeMs);
    interior.draw(rays, light);
    for (const { corners, reflectance } of [
      ...state.shapes.flatMap((shape) => this.print(shape)),
      ...TAPE,
      ...people,
    ]) {
      interior.cover(rays, corners, reflectance, light);
    }
  }

  private print(shape: Shape): Figure[] {
    const ink = this.inks[shape.kind.startsWith('red') ? 'red' : 'green'];
    const figure = poster(shape, SHAPE_SIDE_M, shape.kind.endsWith('diamond'), ink);
    return this.onPaper ? [poster(shape, PAPER_SIDE_M, false, WHITE), figure] : [figure];
  }
}

function poster({ xM, yM }: Point, sideM: number, onCorner: boolean, reflectance: Colour): Figure {
  const [a, b] = onCorner ? [sideM * Math.SQRT1_2, 0] : [sideM / 2, sideM / 2];
  // prettier-ignore
  const offsets = [[a, b], [-b, a], [-a, -b], [b, -a]];
  return { reflectance, corners: offsets.map(([y, z]) => ({ xM, yM: yM + y, zM: EYE_HEIGHT_M + z })) };
}

function strip(fromXM: number, toXM: number, fromYM: number, toYM: number): Figure {
  // prettier-ignore
  const corners = [[fromXM, fromYM], [toXM, fromYM], [toXM, toYM], [fromXM, toYM]];
  return { reflectance: WHITE, corners: corners.map(([xM, yM]) => ({ xM, yM, zM: 0 })) };
}
