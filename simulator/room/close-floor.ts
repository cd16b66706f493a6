/** A floor as a camera sees it from a hand's breadth above: with its grain, its joints, and the lamps mirrored in it. */
import { between, randomStream, uniform } from '../../common/random.js';
import type { Scenery } from '../scenery.js';
import type { Room } from '../world.js';
import { grey, luminance } from './colour.js';
import { BLACK_CLOTH } from './decor.js';
import { closeFloorFinish, type Finish } from './finishes.js';
import type { Interior } from './interior.js';
import type { Rays, View } from './lens.js';

const TEXELS_PER_M = 250;
/** A lamp's image, beside white paper, and its radius. A rough floor spreads the same light more widely. */
const GLARE = { least: 0.2, most: 1.5, narrowestRad: 0.04, widestRad: 0.15 };
const GLOSSY_CHANCE = 0.6;
/** In radii. By then a lamp's image has fallen to 1% of its peak. */
const GLARE_REACH = 3;

export class CloseFloor {
  private readonly columns: number;
  private readonly rows: number;
  private readonly radiance: Float32Array;
  private readonly gloss: { readonly peak: number; readonly radiusRad: number } | undefined;

  constructor(
    look: Scenery['look'],
    private readonly room: Room,
    private readonly interior: Interior,
    seed: number,
    private readonly view: View,
  ) {
    const random = randomStream(seed, 'close floor');
    const { photograph } = interior;
    const cloth = grey(BLACK_CLOTH.floor);
    const drawn = look === 'ordinary' ? closeFloorFinish(random) : { finish: () => cloth, matt: true };
    const finish: Finish = photograph ? (xM, yM) => photograph({ xM, yM, zM: 0 }, xM, yM) : drawn.finish;
    const glossy = (photograph !== undefined || !drawn.matt) && uniform(random) < GLOSSY_CHANCE;
    const [peak, radiusRad] = [
      between(random, GLARE.least, GLARE.most),
      between(random, GLARE.narrowestRad, GLARE.widestRad),
    ];
    this.gloss = glossy ? { peak, radiusRad } : undefined;

    this.columns = Math.floor(2 * room.halfLengthM * TEXELS_PER_M);
    this.rows = Math.floor(2 * room.halfWidthM * TEXELS_PER_M);
    this.radiance = new Float32Array(3 * this.rows * this.columns);
    for (let row = 0, at = 0; row < this.rows; row++) {
      const yM = (row + 0.5) / TEXELS_PER_M - room.halfWidthM;
      for (let column = 0; column < this.columns; column++) {
        const xM = (column + 0.5) / TEXELS_PER_M - room.halfLengthM;
        const reflectance = finish(xM, yM);
        const light = interior.lightOnFloor(xM, yM);
        for (let i = 0; i < 3; i++) this.radiance[at++] = reflectance[i] * light[i];
      }
    }
  }

  /** Over the interior's own, coarser floor. */
  draw({ eye, corner, right, down }: Rays): void {
    const { light } = this.interior;
    const { radiance, columns, rows, room } = this;
    const { width, height } = this.view;
    const [x, y, z] = [eye.xM + room.halfLengthM, eye.yM + room.halfWidthM, eye.zM].map((m) => m * TEXELS_PER_M);
    const [rightX, rightY, rightZ] = right;
    for (let row = 0, pixel = 0; row < height; row++) {
      let dx = corner[0] + row * down[0];
      let dy = corner[1] + row * down[1];
      let dz = corner[2] + row * down[2];
      for (let column = 0; column < width; column++, pixel += 3, dx += rightX, dy += rightY, dz += rightZ) {
        const steps = -z / dz;
        const along = x + steps * dx;
        const across = y + steps * dy;
        if (!(dz < 0 && along >= 0 && along < columns && across >= 0 && across < rows)) continue;
        const at = 3 * ((across | 0) * columns + (along | 0));
        light[pixel] = radiance[at];
        light[pixel + 1] = radiance[at + 1];
        light[pixel + 2] = radiance[at + 2];
      }
    }
  }

  /** Adds this share of each lamp's mirror image. */
  glare({ eye, corner, right, down }: Rays, share: number): void {
    const { light } = this.interior;
    const { gloss } = this;
    const { width, height } = this.view;
    if (!gloss) return;
    const axis = corner.map((start, i) => start + ((width - 1) * right[i] + (height - 1) * down[i]) / 2);
    const radPerPixel = Math.sqrt(right[0] * right[0] + right[1] * right[1] + right[2] * right[2]);
    const radius = gloss.radiusRad / radPerPixel;
    for (const { xM, yM, zM, colour } of this.interior.lamps) {
      const along = (v: readonly number[]): number =>
        (xM - eye.xM) * v[0] + (yM - eye.yM) * v[1] - (zM + eye.zM) * v[2];
      const perPixel = along(axis) * radPerPixel * radPerPixel;
      if (perPixel <= 0) continue;
      const [x, y] = [(width - 1) / 2 + along(right) / perPixel, (height - 1) / 2 + along(down) / perPixel];
      const span = (middle: number, count: number): number[] => [
        Math.max(0, Math.ceil(middle - GLARE_REACH * radius)),
        Math.min(count - 1, middle + GLARE_REACH * radius),
      ];
      const [[left, last], [top, bottom]] = [span(x, width), span(y, height)];
      const peak = (share * gloss.peak) / luminance(colour);
      for (let row = top; row <= bottom; row++) {
        for (let column = left; column <= last; column++) {
          const spread = 1 + ((column - x) * (column - x) + (row - y) * (row - y)) / (radius * radius);
          for (let i = 0; i < 3; i++) light[3 * (row * width + column) + i] += (peak * colour[i]) / (spread * spread);
        }
      }
    }
  }
}
