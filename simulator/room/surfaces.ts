/** A colour for every spot of a room's four walls and floor. */
import type { Point, Room } from '../world.js';
import type { Colour } from './colour.js';

export interface Spot extends Point {
  readonly zM: number;
}

export const HEIGHT_M = 2.6;
export const TEXELS_PER_M = 50;

/** East is +x, and north is +y. */
export const WALLS = [0, 1, 2, 3] as const;
export const [EAST, WEST, NORTH, SOUTH] = WALLS;
export const FLOOR = 4;
export type Face = (typeof WALLS)[number] | typeof FLOOR;

/** On a wall, `along` runs from its middle and `up` from the floor. On the floor they are x and y. */
export interface Patch {
  readonly alongM: number;
  readonly upM: number;
  readonly widthM: number;
  readonly heightM: number;
  readonly round?: boolean;
}

export class Surfaces {
  /** Each face has this many rows and columns, of which it may use fewer. */
  readonly side: number;
  /** Red, green and blue for each texel. */
  readonly texels: Float32Array;

  constructor(readonly room: Room) {
    this.side = Math.ceil(TEXELS_PER_M * Math.max(2 * room.halfLengthM, 2 * room.halfWidthM, HEIGHT_M)) + 1;
    this.texels = new Float32Array(3 * 5 * this.side * this.side);
  }

  whole(face: Face): Patch {
    const { halfLengthM, halfWidthM } = this.room;
    if (face === FLOOR) return { alongM: 0, upM: 0, widthM: 2 * halfLengthM, heightM: 2 * halfWidthM };
    return { alongM: 0, upM: HEIGHT_M / 2, widthM: 2 * (face < NORTH ? halfWidthM : halfLengthM), heightM: HEIGHT_M };
  }

  spotOn(face: Face, alongM: number, upM: number): Spot {
    const sign = face === EAST || face === NORTH ? 1 : -1;
    if (face === FLOOR) return { xM: alongM, yM: upM, zM: 0 };
    if (face < NORTH) return { xM: sign * this.room.halfLengthM, yM: alongM, zM: upM };
    return { xM: alongM, yM: sign * this.room.halfWidthM, zM: upM };
  }

  /** A patch is given by its centre, and may overhang the face. */
  paint(face: Face, paint: Colour | ((alongM: number, upM: number) => Colour), patch = this.whole(face)): void {
    const { texels } = this;
    const whole = this.whole(face);
    const [leftM, bottomM] = [-whole.widthM / 2, whole.upM - whole.heightM / 2];
    const span = (middleM: number, sizeM: number, wholeM: number): number[] => [
      Math.max(0, Math.round(TEXELS_PER_M * (middleM - sizeM / 2))),
      Math.round(TEXELS_PER_M * Math.min(wholeM, middleM + sizeM / 2)),
    ];
    const [firstColumn, lastColumn] = span(patch.alongM - leftM, patch.widthM, whole.widthM);
    const [firstRow, lastRow] = span(patch.upM - bottomM, patch.heightM, whole.heightM);
    for (let row = firstRow; row <= lastRow; row++) {
      const upM = bottomM + (row + 0.5) / TEXELS_PER_M;
      const v = (upM - patch.upM) / patch.heightM;
      for (let column = firstColumn; column <= lastColumn; column++) {
        const alongM = leftM + (column + 0.5) / TEXELS_PER_M;
        const u = (alongM - patch.alongM) / patch.widthM;
        if (patch.round && u * u + v * v > 0.25) continue;
        const colour = typeof paint === 'function' ? paint(alongM, upM) : paint;
        const at = 3 * ((face * this.side + row) * this.side + column);
        texels[at] = colour[0];
        texels[at + 1] = colour[1];
        texels[at + 2] = colour[2];
      }
    }
  }

  paintAll(paint: (spot: Spot, face: Face, alongM: number, upM: number) => Colour): void {
    for (const face of [...WALLS, FLOOR] as const) {
      this.paint(face, (alongM, upM) => paint(this.spotOn(face, alongM, upM), face, alongM, upM));
    }
  }
}
