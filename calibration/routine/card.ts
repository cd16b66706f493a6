/** The calibration card, and how to find it in an uncorrected picture: a white band, red beside green, a black band. */
import { median } from '../../common/numbers.js';
import type { Frame } from '../../drivers/devices.js';

export type Colour = readonly [number, number, number];

export const PAINT = {
  white: [0.85, 0.85, 0.85],
  red: [0.85, 0.12, 0.1],
  green: [0.12, 0.8, 0.22],
  black: [0.05, 0.05, 0.05],
} as const;

export const CARD = {
  widthM: 0.24,
  heightM: 0.15,
  /** In rows from the top, as seen from the front. */
  patches: [
    ['white', 'white'],
    ['red', 'green'],
    ['black', 'black'],
  ],
} as const;

interface Spot {
  readonly x: number;
  readonly y: number;
}

interface Blob extends Spot {
  readonly area: number;
}

export interface Sighting {
  readonly flipLeftRight: boolean;
  readonly flipTopBottom: boolean;
  /** How far the card is to the robot's true right, in picture widths. */
  readonly offset: number;
  /** From the middle of red to the middle of green, in picture widths. */
  readonly size: number;
  readonly spots: Readonly<Record<keyof typeof PAINT, Spot>>;
}

/**
 * Red or green is a ratio of the two this far from the picture's usual one, whatever the tint. The second serves a
 * bleached card, and the third parts its red from a wooden wall.
 */
const COLOURED_RATIOS = [1.5, 1.2, 1.9];
/** Darker than this share of the brightest pixel, the ratio is noise. */
const DARK_SHARE = 0.2;
const FEWEST_PIXELS = 12;
const LARGEST_BLOBS = 5;
/** Gamma and clipping bring the two this close. */
const WHITE_OVER_BLACK = 1.5;
/** How far white's ratio of red to green may lie from the middle of the two colours', as a share of their gap. */
const MOST_TINT = 0.35;

export function findCard(frame: Frame): Sighting | undefined {
  const ratios = ratiosOf(frame);
  const hues = new Int8Array(ratios.length);
  for (const coloured of COLOURED_RATIOS) {
    for (let i = 0; i < hues.length; i++) hues[i] = ratios[i] > coloured ? 1 : ratios[i] < 1 / coloured ? -1 : 0;
    const greens = blobsOf(hues, -1, frame.width);
    for (const red of greens.length > 0 ? blobsOf(hues, 1, frame.width) : []) {
      for (const green of greens) {
        const sighting = cardBetween(red, green, frame);
        if (sighting) return sighting;
      }
    }
  }
  return undefined;
}

/** The mean of the nine pixels around a spot, from 0 to 255. */
export function colourAt({ width, height, rgb }: Frame, { x, y }: Spot): Colour | undefined {
  const [column, row] = [Math.round(x), Math.round(y)];
  if (column < 1 || row < 1 || column > width - 2 || row > height - 2) return undefined;
  const colour: [number, number, number] = [0, 0, 0];
  for (const dy of [-1, 0, 1]) {
    for (let i = 0; i < 9; i++) colour[i % 3] += rgb[3 * ((row + dy) * width + column - 1) + i] / 9;
  }
  return colour;
}

function cardBetween(red: Blob, green: Blob, frame: Frame): Sighting | undefined {
  const span = Math.abs(green.x - red.x);
  const bandHeight = (red.area + green.area) / 2 / span;
  const alike = red.area < 2 * green.area && green.area < 2 * red.area;
  const middle = { x: (red.x + green.x) / 2, y: (red.y + green.y) / 2 };
  const sideBySide = Math.abs(green.y - red.y) < span / 3 && bandHeight > span / 8 && bandHeight < 0.8 * span;
  if (!alike || !sideBySide) return undefined;

  const bands = [-1, 1].map((side) => ({ x: middle.x, y: middle.y + side * bandHeight }));
  const [above, below] = bands.map((spot) => colourAt(frame, spot)?.[1]);
  if (above === undefined || below === undefined) return undefined;
  const flipLeftRight = green.x < red.x;
  const flipTopBottom = below > above;
  const [white, black] = flipTopBottom ? [bands[1], bands[0]] : bands;
  if (!hasBands(frame, { white, black, red, green })) return undefined;
  return {
    flipLeftRight,
    flipTopBottom,
    offset: ((flipLeftRight ? -1 : 1) * (middle.x - (frame.width - 1) / 2)) / frame.width,
    size: span / frame.width,
    spots: { white, black, red, green },
  };
}

/** Whether white and black run beside both colours, as they seldom do beside a room's own red and green things. */
function hasBands(frame: Frame, { white, black, red, green }: Sighting['spots']): boolean {
  const middleY = (red.y + green.y) / 2;
  const tint = ([r, g]: Colour): number => Math.log((r + 1) / (g + 1));
  const [redTint, greenTint] = [red, green].map((spot) => tint(colourAt(frame, spot) ?? [0, 0, 0]));
  return [red, green].every(({ x, y }) => {
    const [light, dark] = [white, black].map((band) => colourAt(frame, { x, y: y + band.y - middleY }));
    if (!light || !dark || light[1] <= WHITE_OVER_BLACK * dark[1]) return false;
    return Math.abs(tint(light) - (redTint + greenTint) / 2) < MOST_TINT * (redTint - greenTint);
  });
}

/** For each pixel, its ratio of red to green over the picture's usual one. It is 1 in the dark. */
function ratiosOf({ rgb }: Frame): Float32Array {
  const ratios = new Float32Array(rgb.length / 3);
  let brightest = 0;
  for (let i = 0; i < rgb.length; i += 3) brightest = Math.max(brightest, rgb[i] + rgb[i + 1]);
  const ratioAt = (i: number): number | undefined =>
    rgb[i] + rgb[i + 1] > DARK_SHARE * brightest ? (rgb[i] + 1) / (rgb[i + 1] + 1) : undefined;

  const sample: number[] = [];
  for (let i = 0; i < rgb.length; i += 3 * 7) {
    const ratio = ratioAt(i);
    if (ratio !== undefined) sample.push(ratio);
  }
  const usual = median(sample);
  for (let pixel = 0; pixel < ratios.length; pixel++) ratios[pixel] = (ratioAt(3 * pixel) ?? usual) / usual;
  return ratios;
}

/** The largest connected patches of one hue, which it wipes from `hues`. */
function blobsOf(hues: Int8Array, hue: 1 | -1, width: number): Blob[] {
  const blobs: Blob[] = [];
  for (let seed = hues.indexOf(hue); seed >= 0; seed = hues.indexOf(hue, seed)) {
    const members = [seed];
    hues[seed] = 0;
    let [x, y] = [0, 0];
    for (const pixel of members) {
      const column = pixel % width;
      x += column;
      y += (pixel - column) / width;
      for (const next of [
        pixel - width,
        pixel + width,
        column > 0 ? pixel - 1 : -1,
        column < width - 1 ? pixel + 1 : -1,
      ]) {
        if (hues[next] !== hue) continue;
        hues[next] = 0;
        members.push(next);
      }
    }
    const area = members.length;
    if (area >= FEWEST_PIXELS) blobs.push({ x: x / area, y: y / area, area });
  }
  return blobs.sort((a, b) => b.area - a.area).slice(0, LARGEST_BLOBS);
}
