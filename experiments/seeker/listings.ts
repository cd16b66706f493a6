import { listing, type BrainHistory } from '../experiment.js';
import type { Options } from '../options.js';
import { FOLLOW_OPTIONS } from './follow/options.js';
import { TEACHING_OPTIONS } from './options.js';
import { FOLLOW_WORDING, LESSON_WORDING } from './wording.js';

/** In `follow`, the option of that name is a picture. */
function nameOfThing({ experiment, options: { thing } }: BrainHistory): Partial<Options> {
  return experiment === 'lesson' ? { thing } : {};
}

/** A brain that was taught in the simulator stays in its body, among the same things. */
function simulatedThings({ simulated, seed, options: { body, sizeM, drawing } }: BrainHistory): Partial<Options> {
  return simulated ? { body, sizeM, drawing: drawing ?? seed } : {};
}

export const SEEKER_EXPERIMENTS = [
  listing(
    'lesson',
    'the seeker is shown any thing for half a minute, and then marks it wherever it is',
    TEACHING_OPTIONS,
    LESSON_WORDING,
    async () => (await import('./teaching/teaching.js')).TEACHING,
    { broughtBy: nameOfThing },
  ),
  listing(
    'follow',
    'the seeker is shown any thing, and then turns to it, drives up to it and follows it',
    FOLLOW_OPTIONS,
    FOLLOW_WORDING,
    async () => (await import('./follow/follow.js')).FOLLOW,
    { broughtBy: simulatedThings, keepsBrain: true },
  ),
];
