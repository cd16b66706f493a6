/** Draws any arena in any room, from the back to the front: the room, the arena's fittings and shapes, and its things. */
import { between, randomStream } from '../../../common/random.js';
import type { BuiltArena } from '../built.js';
import { HALF_BLOCK_M, isBlock } from '../block.js';
import { halfGapOf } from '../gripper.js';
import { BOUNDARY_WIDTH_M } from '../layout.js';
import { WHITE_PAPER } from '../looks.js';
import { shapeOf, type HungShape } from '../shapes.js';
import { CloseFloor } from '../../room/close-floor.js';
import { mixed } from '../../room/colour.js';
import { BLACK_CLOTH } from '../../room/decor.js';
import { Interior } from '../../room/interior.js';
import { raysOf, type Rays } from '../../room/lens.js';
import { passerBy, type Figure } from '../../room/passer-by.js';
import { band, raised, rectangle, sidesOf } from '../../room/prism.js';
import type { Spot } from '../../room/surfaces.js';
import { roomOf, type Room, type Viewpoint } from '../../world.js';
import { BlockPainter } from './blocks.js';
import { drawIdealBlocks, drawIdealWalls } from './ideal.js';
import { ThingPainter } from './things.js';

/** A room's own litter lies within this of its walls, unless the arena says otherwise. */
const LITTERED_M = 0.7;
const MIDDLE = { xM: 0, yM: 0, yawRad: 0 };

export class Renderer {
  /** It is larger than an arena that has boards round it. */
  private readonly room: Room;
  /** The ideal room has none. */
  private readonly interior: Interior | undefined;
  /** Only the gripper's camera is near enough to the floor to need these. */
  private readonly close: { readonly floor: CloseFloor; readonly blocks: BlockPainter } | undefined;
  private readonly things: ThingPainter;
  private readonly fittings: readonly Figure[];
  private readonly lampPhaseRad: number;
  /** The shapes' figures, and the shapes as they hung when those were made. */
  private cards: { readonly shapes: readonly HungShape[]; readonly figures: readonly Figure[] } = {
    shapes: [],
    figures: [],
  };

  constructor(private readonly arena: BuiltArena) {
    const { layout, view, setting, looks } = arena;
    const { seed, scenery } = setting;
    const room = (this.room = layout.boards ? roomOf(layout.boards.roomM) : arena.room);
    const usual = { halfLengthM: room.halfLengthM - LITTERED_M, halfWidthM: room.halfWidthM - LITTERED_M };
    const clear = layout.clearM ? roomOf(layout.clearM) : usual;
    if (scenery && !layout.backdrop) {
      const interior = (this.interior = new Interior(scenery.look, room, clear, seed, view, setting.lampColour));
      const floor = setting.body === 'gripper' ? new CloseFloor(scenery.look, room, interior, seed, view) : undefined;
      this.close = floor && { floor, blocks: new BlockPainter(interior, floor, looks) };
    }
    this.things = new ThingPainter(arena.room, view, arena.pictures, this.interior);
    this.fittings = fittingsOf(arena);
    this.lampPhaseRad = between(randomStream(seed, 'lamps'), 0, 2 * Math.PI);
  }

  draw(robot: Viewpoint, light: Float32Array): void {
    const { arena, interior } = this;
    const { state, setting, layout } = arena;
    // A kit's head does not tilt. Nor does any camera tilt among the ideal room's shapes, and only a kit's pans there.
    const level = !interior && setting.body !== 'gripper' && (layout.cards !== undefined || state.shapes.length > 0);
    const { xM, yM, yawRad } = arena.camera(robot);
    const panRad = level && !arena.kit ? 0 : robot.panRad;
    const eye = { xM, yM, yawRad, panRad, tiltRad: level || arena.kit ? 0 : robot.tiltRad };
    const rays = raysOf(arena.lens, eye, arena.mount.heightM, arena.view);
    const blocks = setting.body === 'gripper' ? state.things.filter(isBlock) : [];

    if (interior) {
      interior.draw(rays);
      this.close?.floor.draw(rays);
      for (const { corners, reflectance } of this.figures()) interior.cover(rays, corners, reflectance);
      const halfGapM = Math.max(halfGapOf(state), arena.betweenJaws() ? HALF_BLOCK_M : 0);
      this.close?.blocks.draw(rays, robot, blocks, halfGapM);
      light.set(interior.light);
    } else if (level) {
      const { room, view, cards, mount } = arena;
      const walls = { room, view, cards, eyeHeightM: mount.heightM, lampPhaseRad: this.lampPhaseRad };
      drawIdealWalls(walls, { ...eye, yawRad: eye.yawRad + eye.panRad }, state.shapes, light);
    } else if (setting.body === 'gripper') drawIdealBlocks(robot, blocks, light);
    else this.drawBackdrop(rays, light);

    const things = blocks.length > 0 ? state.things.filter((thing) => !isBlock(thing)) : state.things;
    this.things.draw(rays, { walls: state.walls, zones: state.zones, things }, light);
    for (const [channel, gain] of (interior ? [] : (setting.lampColour ?? [])).entries()) {
      for (let i = channel; gain !== 1 && i < light.length; i += 3) light[i] *= gain;
    }
  }

  /** One grey above the horizon, and another below it. */
  private drawBackdrop({ corner, down }: Rays, light: Float32Array): void {
    const { wall, floor } = this.arena.layout.backdrop ?? BLACK_CLOTH;
    const { width, height } = this.arena.view;
    for (let row = 0; row < height; row++) {
      light.fill(corner[2] + row * down[2] > 0 ? wall : floor, 3 * row * width, 3 * (row + 1) * width);
    }
  }

  /** People walk behind an arena's boards, or else before its shapes. */
  private figures(): Figure[] {
    const { layout, setting, state } = this.arena;
    const visited = !layout.unvisited && setting.scenery?.look !== 'black';
    const people = visited ? passerBy(setting.seed, this.room, state.timeMs) : [];
    const cards = this.cardFigures(state.shapes);
    return layout.boards ? people.concat(this.fittings, cards) : this.fittings.concat(cards, people);
  }

  private cardFigures(shapes: readonly HungShape[]): readonly Figure[] {
    const before = this.cards.shapes;
    const isAsBefore = ({ kind, xM, yM }: HungShape, i: number): boolean =>
      kind === before[i].kind && xM === before[i].xM && yM === before[i].yM;
    if (shapes.length !== before.length || !shapes.every(isAsBefore))
      this.cards = { shapes: structuredClone(shapes), figures: shapes.flatMap((shape) => cardOf(shape, this.arena)) };
    return this.cards.figures;
  }
}

/** The boards, and the four strips of the boundary. */
function fittingsOf({ layout: { boards }, boundary, room, looks }: BuiltArena): Figure[] {
  const figures: Figure[] = [];
  if (boards) {
    const reflectance = mixed(...boards.colours, looks.lots.boards ** 2);
    const edge = rectangle(MIDDLE, -room.halfLengthM, room.halfLengthM, -room.halfWidthM, room.halfWidthM);
    figures.push(...sidesOf(edge).map((side) => ({ corners: band(side, 0, boards.heightM), reflectance })));
  }
  if (boundary) {
    const [x, y] = boundary.sizeM.map((sideM) => sideM / 2);
    const [outerX, outerY] = [x + BOUNDARY_WIDTH_M, y + BOUNDARY_WIDTH_M];
    const strips = [1, -1].flatMap((side) => [
      rectangle(MIDDLE, side * x, side * outerX, -y, y),
      rectangle(MIDDLE, -outerX, outerX, side * y, side * outerY),
    ]);
    figures.push(...strips.map((strip) => ({ corners: raised(strip, 0), reflectance: boundary.colour })));
  }
  return figures;
}

/** A shape, after the paper that it is printed on. */
function cardOf({ kind, xM, yM }: HungShape, { cards, looks }: BuiltArena): Figure[] {
  const { colour, form } = shapeOf(kind);
  const onWall = (offsets: number[][]): Spot[] => offsets.map(([y, z]) => ({ xM, yM: yM + y, zM: cards.heightM + z }));
  const [a, b] = form === 'diamond' ? [cards.sideM * Math.SQRT1_2, 0] : [cards.sideM / 2, cards.sideM / 2];
  const [w, h] = cards.paper.sizeM.map((sideM) => sideM / 2);
  // prettier-ignore
  const [paper, print] = [
    { reflectance: WHITE_PAPER, corners: onWall([[w, h], [-w, h], [-w, -h], [w, -h]]) },
    { reflectance: looks.inks[colour], corners: onWall([[a, b], [-b, a], [-a, -b], [b, -a]]) },
  ];
  return looks.lots.paper < cards.paper.chance ? [paper, print] : [print];
}
