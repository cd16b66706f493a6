/** Paths for drawing a stimulus. */
import { SKETCH_HEIGHT, type Sketch } from './report.js';

export const WHITE = '#e8ecf2';
export const DIM = '#566070';
export const MIDDLE = SKETCH_HEIGHT / 2;

export const rectangle = (x: number, y: number, width: number, height: number): string =>
  `M${x} ${y}h${width}v${height}h${-width}z`;

export const disc = (x: number, y: number, radius: number): string =>
  `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0z`;

/** Its inner edge runs the other way round, which leaves a hole. */
export const ring = (x: number, y: number, radius: number): string =>
  disc(x, y, radius) + disc(x, y, radius - 2).replaceAll('0 1 0 ', '0 1 1 ');

/** Sound, as bars to the right of `x`: many thin ones for a high tone, and a few thick ones for a low one. */
export function waves(x: number, pitch: 'high' | 'low'): string {
  const [heights, width] = pitch === 'high' ? [[10, 22, 14, 28, 14, 22, 10], 1.5] : [[16, 28, 16], 3.5];
  return heights.map((height, i) => rectangle(x + 2 * width * i, MIDDLE - height / 2, width, height)).join('');
}

const FORMS = {
  square: rectangle(14, 14, 32, 32),
  diamond: 'M30 8l22 22l-22 22l-22-22z',
  triangle: 'M30 11l21 37h-42z',
  disc: disc(MIDDLE, MIDDLE, 18),
  ball: disc(MIDDLE, MIDDLE, 18),
  box: rectangle(14, 14, 32, 32),
  cylinder: 'M18 14a12 5 0 0 1 24 0v32a12 5 0 0 1-24 0z',
};

/** One path, in the middle of a square. */
export const emblem = (label: string, path: string, colour: string): Sketch => ({
  label,
  width: SKETCH_HEIGHT,
  patches: [{ path, colour }],
});

export const formSketch = (label: string, form: keyof typeof FORMS, colour: string): Sketch =>
  emblem(label, FORMS[form], colour);
