/** Two targets that share nothing, one on each wall. No weighting of single features tells both from their distracters. */
import type { ShapeKind } from '../../../simulator/arena/shapes.js';
import { distracterFor, spoken } from '../shapes.js';
import type { Task } from './task.js';

/** The two distracters change walls this often. */
const EXCHANGE_EVERY_APPROACHES = 6;

const opposite = (target: ShapeKind): ShapeKind => distracterFor(target, 'neither');

export const PAIR: Task = {
  summary: 'also its opposite',
  pairing: (target, wall, { approach }) => ({
    target: wall > 0 ? target : opposite(target),
    likeness: Math.floor(approach / EXCHANGE_EVERY_APPROACHES) % 2 === 0 ? 'sameColour' : 'sameShape',
  }),
  title: (target, robot) => `${robot}, the ${spoken(target)} and the ${spoken(opposite(target))}`,
  goal: (target) => `both the ${spoken(target)} and the ${spoken(opposite(target))}, which share no feature`,
  roles: (target) => ({ [target]: 'a target', [opposite(target)]: 'a target' }),
  distracters: () => ({ sameColour: 'shape of its colour', sameShape: 'shape of its form' }),
};
