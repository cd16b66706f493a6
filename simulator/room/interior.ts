/** Draws a lit room, and flat things in it, as the light that reaches a camera. */
import type { Call } from '../../brain/engine/heap.js';
import { between, randomStream } from '../../common/random.js';
import { SimulatorHeap } from '../heap.js';
import type { Room } from '../world.js';
import { scaled, type Colour } from './colour.js';
import { drapeInBlack, furnish, photographed, type Covering } from './decor.js';
import { cross, dot, type Rays, type Vector, type View } from './lens.js';
import { DAYLIGHT, lightUp, type Lamp } from './lighting.js';
import type { Scenery } from '../scenery.js';
import { FLOOR, HEIGHT_M, Surfaces, TEXELS_PER_M, type Spot } from './surfaces.js';

/** How much brighter the sky is than white paper in the room. */
const SKY = { least: 2, most: 8 };
const MOST_CORNERS = 16;

export class Interior {
  /** The windows count as lamps, and come last. */
  readonly lamps: readonly Lamp[];
  readonly photograph: Covering | undefined;
  /** What has been drawn: red, green and blue for each pixel. */
  readonly light: Float32Array;
  private readonly side: number;
  private readonly lighting: Float32Array;
  private readonly rays: Float64Array;
  private readonly edges: Float64Array;
  private readonly kernels: Record<'castRays' | 'cover', Call>;

  /** Nothing lies on the floor within `clear`. `tint` scales all the light. */
  constructor(
    look: Scenery['look'],
    private readonly room: Room,
    clear: Room,
    seed: number,
    { width, height }: View,
    tint: readonly number[] = [1, 1, 1],
  ) {
    const random = randomStream(seed, 'decor');
    const surfaces = new Surfaces(room);
    const { side, texels } = surfaces;
    const heap = new SimulatorHeap(2 * texels.byteLength + 16 * width * (height + 1));
    const windows = look === 'ordinary' ? furnish(surfaces, clear, random) : [];
    if (look === 'black') drapeInBlack(surfaces);
    const photograph = (this.photograph = typeof look === 'object' ? photographed(look, random) : undefined);
    if (photograph) surfaces.paintAll((spot, _, alongM, upM) => photograph(spot, alongM, upM));
    const lit = lightUp(room, windows, randomStream(seed, 'lighting'));
    this.side = side;
    this.lighting = heap.copyOf(lit.surfaces.texels);
    this.lamps = lit.lamps;
    illuminate(texels, this.lighting, tint);
    for (const window of windows) {
      surfaces.paint(window.face, scaled(DAYLIGHT, between(random, SKY.least, SKY.most)), window);
    }

    this.light = heap.floats(3 * width * (height + 1)).subarray(0, 3 * width * height);
    this.rays = heap.doubles(12);
    this.edges = heap.doubles(3 * MOST_CORNERS);
    const seen = heap.indices(width * (height + 1));
    const [length, breadth] = [2 * room.halfLengthM * TEXELS_PER_M, 2 * room.halfWidthM * TEXELS_PER_M];
    const top = HEIGHT_M * TEXELS_PER_M - 1;
    this.kernels = {
      castRays: heap.bind(
        'castRays',
        this.rays,
        heap.copyOf(texels),
        seen,
        this.light,
        width,
        height,
        side,
        length,
        breadth,
        top,
      ),
      cover: heap.bind('coverFigure', this.edges, seen, this.lighting, this.light, width, height),
    };
  }

  lightOnFloor(xM: number, yM: number): Colour {
    const { lighting, room, side } = this;
    const row = Math.floor((yM + room.halfWidthM) * TEXELS_PER_M);
    const at = 3 * ((FLOOR * side + row) * side + Math.floor((xM + room.halfLengthM) * TEXELS_PER_M));
    return [lighting[at], lighting[at + 1], lighting[at + 2]];
  }

  /** The walls and the floor. The top of the walls stands in for the ceiling. */
  draw({ eye, corner, right, down }: Rays): void {
    const { rays, room, kernels } = this;
    rays[0] = (eye.xM + room.halfLengthM) * TEXELS_PER_M;
    rays[1] = (eye.yM + room.halfWidthM) * TEXELS_PER_M;
    rays[2] = eye.zM * TEXELS_PER_M;
    rays.set(corner, 3);
    rays.set(right, 6);
    rays.set(down, 9);
    kernels.castRays();
  }

  /** A flat, convex figure, over what has been drawn. It is lit as the wall or floor behind it is. A shadow lets a share `through`. */
  cover(rays: Rays, corners: readonly Spot[], reflectance: Colour, through = 0): void {
    if (corners.length > MOST_CORNERS) throw new RangeError(`A figure has ${corners.length} corners.`);
    if (findEdges(rays, corners, this.edges))
      this.kernels.cover(corners.length, reflectance[0], reflectance[1], reflectance[2], 1 - through);
  }
}

/**
 * Each edge and the eye span a plane, which cuts the picture in a line. So a corner may lie behind the camera.
 * It writes those lines as `coverFigure` takes them, and is false if the figure is behind the camera or seen edge on.
 */
function findEdges({ eye, corner, right, down }: Rays, corners: readonly Spot[], edges: Float64Array): boolean {
  const toward = (i: number): Vector => {
    const { xM, yM, zM } = corners[i % corners.length];
    return [xM - eye.xM, yM - eye.yM, zM - eye.zM];
  };
  const axis = cross(right, down);
  if (corners.every((_, i) => dot(toward(i), axis) <= 0)) return false;
  const facing = Math.sign(dot(cross(toward(0), toward(1)), toward(2)));
  for (let i = 0; i < corners.length; i++) {
    const normal = cross(toward(i), toward(i + 1));
    const perColumn = dot(normal, right);
    const perRow = dot(normal, down);
    const scale = facing / Math.sqrt(perColumn * perColumn + perRow * perRow);
    edges[3 * i] = scale * dot(normal, corner);
    edges[3 * i + 1] = scale * perColumn + 0; // never −0
    edges[3 * i + 2] = scale * perRow;
  }
  return facing !== 0;
}

/** Tints the lighting, and turns the texels from what they reflect into the light that they give. */
function illuminate(texels: Float32Array, lighting: Float32Array, [red, green, blue]: readonly number[]): void {
  for (let i = 0; i < lighting.length; i += 3) {
    texels[i] *= lighting[i] *= red;
    texels[i + 1] *= lighting[i + 1] *= green;
    texels[i + 2] *= lighting[i + 2] *= blue;
  }
}
