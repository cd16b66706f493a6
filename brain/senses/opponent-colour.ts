/**
 * Red and green as they are to be found in an ordinary room, through an ordinary camera. A colour that runs unbroken from
 * the picture's top or foot is a wall or a floor: the ground. A core is a patch of 5 × 5 pixels that is redder, or greener,
 * than its ground. Round each core, the pixels that are nearer to its colour than to the ground's are kept.
 */
import type { Call } from '../engine/heap.js';
import type { Retina } from './retina.js';

/**
 * Colours are logarithms of ratios of light, which neither shade nor exposure changes. `dark` keeps the noise of black
 * pixels out. A channel that has clipped is taken to be `overflow` brighter than it says.
 */
export const RATIOS = { dark: 0.06, overflow: 0.35 };

/**
 * Lamps from 2700 to 7000 K move every colour along one line (Finlayson and Hordley 2001), and wood, skin and cardboard
 * lie on that line too. So colour is measured across it. The lamp's own warmth is that of the brightest things within
 * `greyWithin` of the line (Finlayson and Trezzi 2004).
 */
export const LAMPS = { slope: 0.6, greyWithin: 0.7, leastWarmth: -1.2, mostWarmth: 1.6 };

/** These keep out orange and lime on yellow's side, and violet and cyan on blue's. White balance errs toward blue. */
export const HUES = { redOverYellow: 1.6, redOverBlue: 1.1, greenOverYellow: 2, greenOverBlue: 1.4 };

/**
 * A printed red or green measures 2 or more, which is a `full` core. A core must exceed its ground by `margin`, and
 * reach `least` and the given shares of the picture's strongest. As in an animal's visual streak, the rows at the
 * picture's top and foot count for less, by `streak`.
 */
export const CORES = { margin: 0.35, least: 1.1, full: 2.2, shareOfOwn: 0.6, shareOfRival: 0.5, streak: 0.7 };
/** An outline lies this share of the way from ground to core, and is about a pixel wide. */
export const OUTLINE = { share: 0.55, sharpness: 3 };

const PIXELS_PER_CELL = 16;
const BORDER = 4;

export interface OpponentColour {
  /** Before the surround is taken away. */
  readonly redness: Float32Array;
  readonly greenness: Float32Array;
  /** In order, they fill `red` and `green` from the retina. */
  readonly filters: readonly Call[];
}

export function opponentColour(retina: Retina, red: Float32Array, green: Float32Array): OpponentColour {
  const { heap, rows, columns } = retina;
  const pixels = rows * columns;
  const [redness, greenness, warmth] = [heap.floats(pixels), heap.floats(pixels), heap.floats(1)];
  const [means, line] = [heap.floats(pixels / PIXELS_PER_CELL), heap.floats(columns + 2 * BORDER)];
  const rowWeights = heap.floats(rows);
  rowWeights.set(rowWeights.map((_, row) => 1 - CORES.streak * ((2 * row + 1) / rows - 1) ** 2));
  const channels = [redness, greenness].map((colour, i) => ({
    colour,
    out: [red, green][i],
    ground: heap.floats(means.length),
    cores: heap.floats((rows + 2 * BORDER) * columns),
    strongest: heap.floats(1),
  }));
  // prettier-ignore
  const filters = [
    heap.bind(
      'colourRatios', retina.red, retina.green, retina.blue, pixels, redness, greenness, warmth,
      RATIOS.dark, RATIOS.overflow, LAMPS.slope, LAMPS.greyWithin, LAMPS.leastWarmth, LAMPS.mostWarmth,
    ),
    heap.bind(
      'opponentColours', redness, greenness, pixels, warmth,
      LAMPS.slope, HUES.redOverYellow, HUES.redOverBlue, HUES.greenOverYellow, HUES.greenOverBlue,
    ),
    ...channels.flatMap(({ colour, ground, cores, strongest }) => [
      heap.bind('findGround', colour, rows, columns, means, ground),
      heap.bind('findCores', colour, ground, rowWeights, rows, columns, line, cores, strongest, CORES.margin),
    ]),
    ...channels.map(({ colour, ground, cores, strongest, out }, i) => heap.bind(
      'fillFigures', colour, ground, rowWeights, rows, columns, line, cores, strongest, channels[1 - i].strongest, out,
      CORES.least, CORES.full, CORES.shareOfOwn, CORES.shareOfRival, OUTLINE.share, OUTLINE.sharpness,
    )),
  ];
  return { redness, greenness, filters };
}
