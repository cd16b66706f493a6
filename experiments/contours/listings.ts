import { listing } from '../experiment.js';
import { CONTOURS_OPTIONS } from './options.js';

export const CONTOURS_EXPERIMENTS = [
  listing(
    'contours',
    "Grossberg and Somers's oscillators bind a contour and complete its gap",
    CONTOURS_OPTIONS,
    async () => (await import('./contours.js')).CONTOURS,
  ),
];
