/** What a teacher holds up, and in what order. Sides are the picture's own, so a mirrored camera makes no difference. */
import type { ShapeKind } from '../../../simulator/arena/shapes.js';
import type { SeenShape } from '../camera-judge.js';
import type { TeachingOptions } from '../options.js';
import { distracterFor, LIKENESSES, type Likeness } from '../shapes.js';

/** A range across the picture, from 0 at its left edge to 1 at its right. */
type Zone = readonly [from: number, to: number];

export interface Step {
  /** Where the middle of the taught card must be. */
  readonly zone: Zone;
  /** In the test, the card beside it. */
  readonly rival?: { readonly kind: ShapeKind; readonly likeness: Likeness };
  readonly cycles: number;
}

const TAUGHT_ZONES: Zone[] = [
  [0.38, 0.62],
  [0, 0.38],
  [0.62, 1],
];
const HALVES: Zone[] = [
  [0, 0.5],
  [0.5, 1],
];

export function stepsFor({ target, trainCycles, testCycles }: TeachingOptions): Step[] {
  const rivals = LIKENESSES.map((likeness) => ({ kind: distracterFor(target, likeness), likeness }));
  const trials = rivals.flatMap((rival) => HALVES.map((zone) => ({ zone, rival })));
  return [
    ...TAUGHT_ZONES.map((zone) => ({ zone, cycles: Math.ceil(trainCycles / TAUGHT_ZONES.length) })),
    ...trials.map((trial) => ({ ...trial, cycles: Math.ceil(testCycles / trials.length) })),
  ];
}

/** The widest comes first. A card is held near, so whatever is under half as wide belongs to the room. */
export function cardsIn(shapes: readonly SeenShape[]): SeenShape[] {
  const widthOf = ({ first, end }: SeenShape): number => end - first;
  const sorted = shapes.toSorted((a, b) => widthOf(b) - widthOf(a));
  return sorted.filter((shape) => 2 * widthOf(shape) > widthOf(sorted[0]));
}

/**
 * Where a reward is heard from: 1 on the left, −1 on the right, and 0 with no card in view. It is the side of the largest
 * card. The widest may be a row of small things in the room, and the brain would learn those. The ideal room has none, and
 * takes the widest, since its runs keep their bits.
 */
export function rewardedSide(cards: readonly SeenShape[], inIdealRoom: boolean): number {
  const card = (inIdealRoom ? cards : cards.toSorted((a, b) => b.size - a.size)).at(0);
  if (!card) return 0;
  return card.place < 0.5 ? 1 : -1;
}

/** Whether the view holds what a step asks for, and nothing else. */
export function fulfils(cards: readonly SeenShape[], { zone, rival }: Step, target: ShapeKind): boolean {
  const taught = cards.find(({ kind }) => kind === target);
  if (!taught) return false;
  if (!rival) return cards.length === 1 && taught.place >= zone[0] && taught.place < zone[1];
  const other = cards.find(({ kind }) => kind === rival.kind);
  return other !== undefined && cards.length === 2 && taught.place < other.place === (zone[0] === 0);
}
