/** What hangs on the walls, and when (Seth et al. 2004, Figure 5). */
import type { ShapeKind } from '../../simulator/arenas/shape-arena.js';
import type { BindingOptions } from './options.js';

/** What a distracter shares with the target. */
export const LIKENESSES = ['sameColour', 'sameShape', 'neither'] as const;
export type Likeness = (typeof LIKENESSES)[number];

/** In the last third of the test, the distracter shares nothing with the target. */
export type Stage = 'training' | 'test' | 'late test';

export function stageAt(cycle: number, { trainCycles, testCycles }: BindingOptions): Stage {
  if (cycle < trainCycles) return 'training';
  return cycle < trainCycles + (2 * testCycles) / 3 ? 'test' : 'late test';
}

export function likenessOn(wall: 1 | -1, stage: Stage): Likeness {
  if (stage === 'late test') return 'neither';
  return wall > 0 ? 'sameColour' : 'sameShape';
}

export function distracterFor(target: ShapeKind, likeness: Likeness): ShapeKind {
  const red = target.startsWith('red') === (likeness === 'sameColour');
  const diamond = target.endsWith('diamond') === (likeness === 'sameShape');
  return `${red ? 'red' : 'green'}-${diamond ? 'diamond' : 'square'}`;
}

export const spoken = (kind: ShapeKind): string => kind.replace('-', ' ');
