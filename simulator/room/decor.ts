/** The reflectance of a room's walls and floor. Furniture and clutter are painted on them, and so have no depth. */
import { wrapAngle } from '../../common/numbers.js';
import { below, between, uniform, type Random } from '../../common/random.js';
import type { Room } from '../world.js';
import { decode, eachChannel, grey, hsv, scaled, srgb, type Colour } from './colour.js';
import { floorFinish, mottled, pick, wallFinish, woodColour } from './finishes.js';
import type { Photograph } from '../scenery.js';
import { FLOOR, WALLS, type Face, type Patch, type Spot, type Surfaces } from './surfaces.js';

export interface Window extends Patch {
  readonly face: Face;
}

/** The colour at a spot, which is also given by its place on its own face. */
export type Covering = (spot: Spot, alongM: number, upM: number) => Colour;

const CARDBOARD = srgb(184, 142, 96);
export const BLACK_CLOTH = { wall: 0.05, floor: 0.035 };
/** A panorama is seen from here. */
const TRIPOD_M = 0.4;
/** The width of one copy of any other photograph. */
const TILE_M = 2;

const anyHue = (random: Random): Colour => hsv(uniform(random), between(random, 0.2, 0.9), between(random, 0.3, 0.95));

function somewhere(surfaces: Surfaces, face: Face, random: Random, widthM: number, heightM: number, footM = 0): Patch {
  const alongM = between(random, -0.5, 0.5) * surfaces.whole(face).widthM;
  return { alongM, upM: footM + heightM / 2, widthM, heightM };
}

type Furniture = (surfaces: Surfaces, face: Face, random: Random) => void;

const cupboard: Furniture = (surfaces, face, random) => {
  const colour = uniform(random) < 0.6 ? woodColour(random) : grey(between(random, 0.05, 0.8));
  const patch = somewhere(surfaces, face, random, between(random, 0.5, 1.2), between(random, 0.7, 2));
  surfaces.paint(face, scaled(colour, 0.4), patch);
  const front = { ...patch, widthM: patch.widthM - 0.06, heightM: patch.heightM - 0.06 };
  surfaces.paint(face, mottled(random, colour, 0.2, 0.4, 0.35), front);
};

const sofa: Furniture = (surfaces, face, random) => {
  const cloth = hsv(uniform(random), between(random, 0.05, 0.55), between(random, 0.25, 0.7));
  const patch = somewhere(surfaces, face, random, between(random, 0.8, 1.8), between(random, 0.45, 0.75), 0.08);
  surfaces.paint(face, grey(0.02), { ...patch, upM: 0.04, heightM: 0.08 });
  surfaces.paint(face, mottled(random, cloth, 0.25, 0.55, 0.4), patch);
};

const table: Furniture = (surfaces, face, random) => {
  const colour = woodColour(random);
  const top = somewhere(surfaces, face, random, between(random, 0.8, 1.5), 0.06, 0.7);
  surfaces.paint(face, colour, top);
  for (const side of [-0.45, 0.45]) {
    surfaces.paint(face, colour, { alongM: top.alongM + side * top.widthM, upM: 0.35, widthM: 0.04, heightM: 0.7 });
  }
};

const bookcase: Furniture = (surfaces, face, random) => {
  const shelves = 2 + below(random, 4);
  const patch = somewhere(surfaces, face, random, between(random, 0.6, 1), 0.35 * shelves);
  surfaces.paint(face, scaled(woodColour(random), 0.5), patch);
  for (let shelf = 0; shelf < shelves; shelf++) {
    for (let atM = 0.05 - patch.widthM / 2; atM < patch.widthM / 2 - 0.05; atM += 0.04) {
      const heightM = between(random, 0.17, 0.28);
      const upM = 0.35 * shelf + 0.04 + heightM / 2;
      surfaces.paint(face, anyHue(random), { alongM: patch.alongM + atM, upM, widthM: 0.04, heightM });
    }
  }
};

const carton: Furniture = (surfaces, face, random) => {
  const patch = somewhere(surfaces, face, random, between(random, 0.3, 0.6), between(random, 0.25, 0.6));
  surfaces.paint(face, mottled(random, CARDBOARD, 0.15, 0.3, 0.3), patch);
};

const poster: Furniture = (surfaces, face, random) => {
  const [widthM, heightM] = [between(random, 0.3, 0.7), between(random, 0.3, 0.7)];
  const patch = somewhere(surfaces, face, random, widthM, heightM, between(random, 1, 1.5));
  surfaces.paint(face, anyHue(random), patch);
  surfaces.paint(face, anyHue(random), { ...patch, widthM: 0.7 * widthM, heightM: 0.6 * heightM, round: true });
};

const FURNITURE = [cupboard, sofa, table, bookcase, carton, poster];

/** Bags, toys and bottles: half of them on the floor by the wall, and the rest as high as a shelf. */
const clutter: Furniture = (surfaces, face, random) => {
  const footM = Math.max(0, between(random, -1.2, 1.2));
  const patch = somewhere(surfaces, face, random, between(random, 0.05, 0.3), between(random, 0.05, 0.3), footM);
  surfaces.paint(face, anyHue(random), { ...patch, round: uniform(random) < 0.4 });
};

/** Returns where the windows are. Things lie on the floor only outside `clear`. */
export function furnish(surfaces: Surfaces, clear: Room, random: Random): Window[] {
  const usual = wallFinish(random);
  surfaces.paint(FLOOR, floorFinish(random));
  for (const face of WALLS) {
    surfaces.paint(face, uniform(random) < 0.75 ? usual : wallFinish(random));
    surfaces.paint(face, grey(0.7), { ...surfaces.whole(face), upM: 0.04, heightM: 0.08 });
    for (let left = 2 + below(random, 3); left > 0; left--) pick(random, FURNITURE)(surfaces, face, random);
    for (let left = 3 + below(random, 6); left > 0; left--) clutter(surfaces, face, random);
  }
  for (let left = 20; left > 0; left--) {
    const [widthM, heightM] = [between(random, 0.1, 0.4), between(random, 0.1, 0.4)];
    const alongM = between(random, -1, 1) * surfaces.room.halfLengthM;
    const upM = between(random, -1, 1) * surfaces.room.halfWidthM;
    const outside = Math.abs(alongM) - widthM > clear.halfLengthM || Math.abs(upM) - heightM > clear.halfWidthM;
    if (outside) surfaces.paint(FLOOR, anyHue(random), { alongM, upM, widthM, heightM });
  }
  return Array.from({ length: below(random, 3) }, () => {
    const face = pick(random, WALLS);
    return { face, ...somewhere(surfaces, face, random, between(random, 0.7, 1.5), between(random, 0.9, 1.3), 0.9) };
  });
}

export function drapeInBlack(surfaces: Surfaces): void {
  surfaces.paintAll((_, face) => grey(face === FLOOR ? BLACK_CLOTH.floor : BLACK_CLOTH.wall));
}

/** A panorama, twice as wide as it is high, is wrapped round the room at an angle drawn at random. Any other is tiled. */
export function photographed({ width, height, rgb }: Photograph, random: Random): Covering {
  const linear = Float32Array.from({ length: 256 }, (_, byte) => decode(byte / 255));
  const wrapped = (share: number, count: number): number => Math.floor(count * (share - Math.floor(share))) % count;
  const colourAt = (across: number, down: number): Colour => {
    const at = 3 * (wrapped(down, height) * width + wrapped(across, width));
    return eachChannel((i) => linear[rgb[at + i]]);
  };
  const turn = uniform(random);
  const fromTripod = ({ xM, yM, zM }: Spot): Colour => {
    const azimuthRad = Math.fround(wrapAngle(Math.atan2(yM, xM)));
    const elevationRad = Math.fround(Math.atan2(zM - TRIPOD_M, Math.sqrt(xM * xM + yM * yM)));
    return colourAt(turn - azimuthRad / (2 * Math.PI), 0.5 - elevationRad / Math.PI);
  };
  const isPanorama = Math.abs(width / height - 2) < 0.02;
  return (spot, alongM, upM) =>
    isPanorama ? fromTripod(spot) : colourAt(turn + alongM / TILE_M, (-upM * width) / (TILE_M * height));
}
