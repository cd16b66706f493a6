/** What walls and floors are covered with. */
import { below, between, uniform, type Random } from '../../common/random.js';
import { grey, hsv, mixed, scaled, srgb, type Colour } from './colour.js';

export type Finish = (alongM: number, upM: number) => Colour;

/** Pine, beech, oak, cherry and walnut. */
const WOODS = [srgb(222, 184, 135), srgb(205, 155, 105), srgb(176, 128, 82), srgb(150, 88, 55), srgb(98, 66, 44)];
const SHADES = 1024;
/** The width of a line of grain, a tuft or a narrow joint. */
const GRAIN_M = 0.004;

export const pick = <T>(random: Random, items: readonly T[]): T => items[below(random, items.length)];

export function woodColour(random: Random): Colour {
  return mixed(pick(random, WOODS), pick(random, WOODS), 0.3 * uniform(random));
}

/** Cells of the given size, each a little lighter or darker than the colour. */
export function mottled(random: Random, colour: Colour, spread: number, widthM: number, heightM: number): Finish {
  const shades = Array.from({ length: SHADES }, () => scaled(colour, between(random, 1 - spread, 1 + spread)));
  return (alongM, upM) => {
    const [column, row] = [Math.floor(alongM / widthM), Math.floor(upM / heightM)];
    return shades[(Math.imul(column + 131 * row * (row + 7), 0x9e3779b1) >>> 16) % SHADES];
  };
}

const pale = (random: Random): Colour =>
  hsv(between(random, 0.05, 0.17), between(random, 0, 0.2), between(random, 0.75, 0.95));
const coloured = (random: Random): Colour =>
  hsv(uniform(random), between(random, 0.2, 0.5), between(random, 0.45, 0.85));
const plain = (random: Random, colour: Colour): Finish => mottled(random, colour, 0.02, 0.1, 0.1);

function tiles(random: Random): Finish {
  const sideM = between(random, 0.2, 0.45);
  const colour = uniform(random) < 0.7 ? pale(random) : coloured(random);
  return jointed(mottled(random, colour, 0.12, sideM, sideM), scaled(colour, 0.6), 0.02, sideM, sideM);
}

export function wallFinish(random: Random): Finish {
  const kind = uniform(random);
  if (kind < 0.2) return mottled(random, woodColour(random), 0.2, between(random, 0.1, 0.3), 3);
  return plain(random, kind < 0.5 ? coloured(random) : pale(random));
}

export function floorFinish(random: Random): Finish {
  const kind = uniform(random);
  if (kind < 0.35) return mottled(random, woodColour(random), 0.25, 1.2, between(random, 0.08, 0.2));
  if (kind < 0.55) return tiles(random);
  if (kind < 0.8) return mottled(random, scaled(coloured(random), 0.6), 0.2, 0.02, 0.02);
  return plain(random, scaled(pale(random), 0.7));
}

/** `finish`, with lines of another colour every `alongM` and `acrossM`. */
function jointed(finish: Finish, joint: Colour, widthM: number, alongM: number, acrossM: number): Finish {
  const onJoint = (metres: number, everyM: number): boolean => metres - everyM * Math.floor(metres / everyM) < widthM;
  return (xM, yM) => (onJoint(xM, alongM) || onJoint(yM, acrossM) ? joint : finish(xM, yM));
}

function grained(random: Random, finish: Finish, spread: number, lengthM: number): Finish {
  const grain = mottled(random, grey(1), spread, lengthM, GRAIN_M);
  return (xM, yM) => scaled(finish(xM, yM), grain(xM, yM)[0]);
}

/** Planks, tiles, carpet or a pale sheet, in the detail that shows from close by. */
export function closeFloorFinish(random: Random): { readonly finish: Finish; readonly matt: boolean } {
  const kind = uniform(random);
  if (kind < 0.3) {
    const [wood, widthM] = [woodColour(random), between(random, 0.08, 0.2)];
    const planks = grained(random, mottled(random, wood, 0.25, 1.2, widthM), between(random, 0.1, 0.3), 0.15);
    return { finish: jointed(planks, scaled(wood, 0.4), GRAIN_M, 1.2, widthM), matt: false };
  }
  if (kind < 0.55) {
    const [colour, sideM] = [
      uniform(random) < 0.6 ? pale(random) : scaled(coloured(random), 0.6),
      between(random, 0.15, 0.45),
    ];
    const [tile, grout] = [mottled(random, colour, 0.12, sideM, sideM), grey(between(random, 0.1, 0.7))];
    return { finish: jointed(tile, grout, between(random, GRAIN_M, 2 * GRAIN_M), sideM, sideM), matt: false };
  }
  if (kind < 0.8) {
    const pile = mottled(random, scaled(coloured(random), between(random, 0.2, 0.8)), 0.15, 0.02, 0.02);
    return { finish: grained(random, pile, between(random, 0.15, 0.4), GRAIN_M), matt: true };
  }
  return { finish: plain(random, pale(random)), matt: false };
}
