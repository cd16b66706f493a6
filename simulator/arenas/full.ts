/** Darwin VIII's enclosure (Seth et al. 2004, Figure 4): a pair of shapes at each end, and a boundary on the floor. */
import { USUAL_CARDS, type ShapeLayout } from '../arena/layout.js';
import { grey } from '../room/colour.js';
import { roomOf } from '../world.js';

/** 90 by 66 inches, which the paper prints as "90° by 66°". */
const BOUNDARY_M = [2.286, 1.676] as const;

export const FULL_ARENA = {
  sizeM: [BOUNDARY_M[0] + 2 * 0.85, 2.8],
  robot: { xM: -1 },
  cards: USUAL_CARDS,
  boundary: { sizeM: BOUNDARY_M, colour: grey(0.85), reflectance: 0.8 },
  floorReflectance: [0.06, 0.35],
  clearM: BOUNDARY_M,
  usualBody: 'full',
} satisfies ShapeLayout;

export const ROOM = roomOf(FULL_ARENA.sizeM);
