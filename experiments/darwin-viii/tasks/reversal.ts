/** Half-way through the training, a distracter becomes the target. The old target then hangs beside it, and must be given up. */
import type { ShapeKind } from '../../../simulator/arena/shapes.js';
import { distracterFor, spoken } from '../shapes.js';
import { SINGLE } from './single.js';
import type { Task } from './task.js';

const newTarget = (target: ShapeKind): ShapeKind => distracterFor(target, 'sameColour');

export const REVERSAL: Task = {
  summary: 'one that changes half-way',
  pairing: (target, wall, moment) =>
    SINGLE.pairing(moment.cycle < moment.trainCycles / 2 ? target : newTarget(target), wall, moment),
  title: (target, robot) => `${robot}, the ${spoken(target)} and then the ${spoken(newTarget(target))}`,
  goal: (target) => `the ${spoken(target)}, and then to give that up for the ${spoken(newTarget(target))}`,
  roles: (target) => ({ [target]: 'the first target', [newTarget(target)]: 'the later target' }),
  distracters: (target) => SINGLE.distracters(newTarget(target)),
  newTarget,
};
