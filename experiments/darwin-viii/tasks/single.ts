/** The task of Seth et al. (2004, Figure 5): one target, beside a shape of its colour on one wall and of its form on the other. */
import { distracterFor, LIKENESSES, spoken } from '../shapes.js';
import type { Task } from './task.js';

export const SINGLE: Task = {
  summary: 'one target',
  pairing: (target, wall, { lateTest }) => ({
    target,
    likeness: lateTest ? 'neither' : wall > 0 ? 'sameColour' : 'sameShape',
  }),
  title: (target, robot) => `${robot} and the ${spoken(target)}`,
  goal: (target) => `the ${spoken(target)}`,
  roles: (target) => ({ [target]: 'the target' }),
  distracters: (target) => Object.fromEntries(LIKENESSES.map((each) => [each, spoken(distracterFor(target, each))])),
};
