/** Now and then somebody walks across the room, between the boundary and one of the end walls. */
import { between, randomStream, uniform } from '../../common/random.js';
import type { Room } from '../world.js';
import { hsv, mixed, srgb, type Colour } from './colour.js';
import type { Spot } from './surfaces.js';

/** There is one crossing in each such time. */
const EVERY_MS = 60_000;
const FROM_WALL_M = 0.4;
const STRIDE_M = 0.7;
const SKIN = { light: srgb(232, 185, 160), dark: srgb(105, 70, 52) };

export interface Figure {
  readonly corners: readonly Spot[];
  readonly reflectance: Colour;
}

/** What is to be seen of them at that time, if anything. */
export function passerBy(seed: number, room: Room, timeMs: number): Figure[] {
  const random = randomStream(seed, `passer-by ${Math.floor(timeMs / EVERY_MS)}`);
  const either = (): number => (uniform(random) < 0.5 ? 1 : -1);
  const walkedM = (between(random, 0.3, 1.2) * ((timeMs % EVERY_MS) - between(random, 0, 0.8) * EVERY_MS)) / 1000;
  if (walkedM < 0 || walkedM > 2 * room.halfWidthM) return [];

  const xM = either() * (room.halfLengthM - FROM_WALL_M);
  const yM = either() * (walkedM - room.halfWidthM);
  const clothes = (): Colour => hsv(uniform(random), between(random, 0, 0.9), between(random, 0.15, 0.9));
  const skin = mixed(SKIN.light, SKIN.dark, uniform(random));
  const legs = uniform(random) < 0.25 ? skin : clothes();
  const swingM = (STRIDE_M / 2) * Math.abs((walkedM % STRIDE_M) / STRIDE_M - 0.5);
  const part = (reflectance: Colour, widthM: number, footM: number, topM: number, leanM = 0): Figure => ({
    reflectance,
    corners: [
      { xM, yM: yM + leanM - widthM / 2, zM: footM },
      { xM, yM: yM + leanM + widthM / 2, zM: footM },
      { xM, yM: yM + widthM / 2, zM: topM },
      { xM, yM: yM - widthM / 2, zM: topM },
    ],
  });
  return [
    part(legs, 0.14, 0, 0.9, swingM),
    part(legs, 0.14, 0, 0.9, -swingM),
    part(clothes(), 0.3, 0.88, 1.5),
    part(skin, 0.18, 1.5, 1.74),
  ];
}
