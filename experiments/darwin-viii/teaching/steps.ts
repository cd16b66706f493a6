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
 * Where a reward is heard from: 1 on the left, −1 on the right, and 0 with no card in view. A thing in the room may pass
 * for a card, so it is the side of the one nearest the marked place, whichever that is. With no mark, it is the widest's.
 */
export function rewardedSide(cards: readonly SeenShape[], zone: Zone | undefined): number {
  const offMark = ({ place }: SeenShape): number => (zone ? Math.abs(place - (zone[0] + zone[1]) / 2) : 0);
  const card = cards.toSorted((a, b) => offMark(a) - offMark(b)).at(0);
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
