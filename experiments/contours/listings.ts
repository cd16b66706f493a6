import { listing } from '../experiment.js';
import { CONTOURS_OPTIONS } from './options.js';
import { CONTOURS_WORDING } from './wording.js';

export const CONTOURS_EXPERIMENTS = [
  listing(
    'contours',
    "Grossberg and Somers's oscillators bind a contour and complete its gap",
    CONTOURS_OPTIONS,
    CONTOURS_WORDING,
    async () => (await import('./contours.js')).CONTOURS,
  ),
];
