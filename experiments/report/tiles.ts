import { PHASE_BINS, type Area, type Picture } from '../../brain/brain.js';
import { toBase64 } from '../../common/base64.js';
import { clamp } from '../../common/numbers.js';
import type { Tile } from './report.js';

export function pictureTile(label: string, { width, height, rgb }: Picture): Tile {
  return { label, width, height, rgbBase64: toBase64(rgb) };
}

export type Rgb = readonly number[];

/** From a colour such as `#0072b2`. */
export function rgbOf(colour: string): Rgb {
  return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
}

/** Rows count from the top. Values outside 0 to 255 are clipped. */
export function paintedTile(
  label: string,
  width: number,
  height: number,
  paint: (column: number, row: number) => Rgb,
): Tile {
  const rgb = new Uint8ClampedArray(3 * width * height);
  for (let i = 0; i < width * height; i++) rgb.set(paint(i % width, Math.floor(i / width)), 3 * i);
  return pictureTile(label, { width, height, rgb: new Uint8Array(rgb.buffer) });
}

/** Phase as hue and rate as brightness; grey if the area has no phase. */
export function areaTile({ name, rows, columns, rates, phases }: Area): Tile {
  const rgb = new Uint8Array(3 * rates.length);
  rates.forEach((rate, unit) => {
    for (let channel = 0; channel < 3; channel++) {
      rgb[3 * unit + channel] = Math.round(255 * rate * (phases ? hueChannel(phases[unit] / PHASE_BINS, channel) : 1));
    }
  });
  return pictureTile(name, { width: columns, height: rows, rgb });
}

/** The red, green or blue of a fully saturated hue, which runs from 0 to 1. */
function hueChannel(hue: number, channel: number): number {
  const sixths = (6 * hue + 6 - 2 * channel) % 6;
  return clamp(Math.abs(sixths - 3) - 1, 0, 1);
}
