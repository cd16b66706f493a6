/** The light that falls on a room's walls and floor. */
import { below, between, type Random } from '../../common/random.js';
import type { Room } from '../world.js';
import { lampColour, luminance, scaled, type Colour } from './colour.js';
import type { Window } from './decor.js';
import { HEIGHT_M, Surfaces, type Spot } from './surfaces.js';

const TEMPERATURE_K = { least: 2700, most: 7000 };
export const DAYLIGHT = lampColour(6500);
/** Light that has come off the walls is even. This is its share, in the middle of the floor. */
const BOUNCED_SHARE = { least: 0.15, most: 0.45 };
/** A lamp has a shade, so nothing is lit as if from nearer than this. */
const NEAREST_M = 0.8;

export interface Lamp extends Spot {
  readonly colour: Colour;
}

/** Its luminance is 1 in the middle of the floor. A room's lamps are of one sort, which its windows' daylight is not. */
export function lightUp(room: Room, windows: readonly Window[], random: Random): { surfaces: Surfaces; lamps: Lamp[] } {
  const surfaces = new Surfaces(room);
  // Even steps of 1/T look like even steps of colour, and most lamps are warm.
  const colour = lampColour(1 / between(random, 1 / TEMPERATURE_K.most, 1 / TEMPERATURE_K.least));
  const lamps = Array.from({ length: 1 + below(random, 3) }, (): Lamp => ({
    xM: between(random, -0.9, 0.9) * room.halfLengthM,
    yM: between(random, -0.9, 0.9) * room.halfWidthM,
    zM: between(random, 1.2, HEIGHT_M),
    colour: scaled(colour, between(random, 0.4, 1)),
  }));
  for (const { face, alongM, upM } of windows) {
    lamps.push({ ...surfaces.spotOn(face, alongM, upM), colour: scaled(DAYLIGHT, between(random, 0.2, 1)) });
  }
  const light: [number, number, number] = [0, 0, 0];
  const middle: Colour = [...direct(lamps, { xM: 0, yM: 0, zM: 0 }, light)];
  const bounced = between(random, BOUNCED_SHARE.least, BOUNCED_SHARE.most);
  const gain = 1 / luminance(middle);
  surfaces.paintAll((spot) => {
    direct(lamps, spot, light);
    for (let i = 0; i < 3; i++) light[i] = gain * (bounced * middle[i] + (1 - bounced) * light[i]);
    return light;
  });
  return { surfaces, lamps };
}

/** What comes straight from the lamps. It is written `into` a colour, since a room has some 200,000 spots. */
function direct(lamps: readonly Lamp[], { xM, yM, zM }: Spot, into: [number, number, number]): Colour {
  let red = 0;
  let green = 0;
  let blue = 0;
  for (let n = 0; n < lamps.length; n++) {
    const lamp = lamps[n];
    const x = lamp.xM - xM;
    const y = lamp.yM - yM;
    const z = lamp.zM - zM;
    const share = 1 / (NEAREST_M * NEAREST_M + x * x + y * y + z * z);
    red += share * lamp.colour[0];
    green += share * lamp.colour[1];
    blue += share * lamp.colour[2];
  }
  into[0] = red;
  into[1] = green;
  into[2] = blue;
  return into;
}
