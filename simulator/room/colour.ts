/** Colours as linear light. Powers are rounded to single precision, which hides processors' last-bit differences. */
import { clamp } from '../../common/numbers.js';

export type Colour = readonly [red: number, green: number, blue: number];

/** The sRGB curve of IEC 61966-2-1, each way, from 0 to 1. */
export const decode = (level: number): number =>
  Math.fround(level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4);
export const encode = (light: number): number =>
  Math.fround(light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);

export const eachChannel = (value: (channel: number) => number): Colour => [value(0), value(1), value(2)];
export const grey = (light: number): Colour => [light, light, light];
export const scaled = (colour: Colour, gain: number): Colour => eachChannel((i) => gain * colour[i]);
export const mixed = (from: Colour, to: Colour, share: number): Colour =>
  eachChannel((i) => from[i] + share * (to[i] - from[i]));
export const luminance = ([red, green, blue]: Colour): number => 0.2126 * red + 0.7152 * green + 0.0722 * blue;

export const srgb = (...bytes: Colour): Colour => eachChannel((i) => decode(bytes[i] / 255));

/** As a paint program means them, each from 0 to 1. */
export function hsv(hue: number, saturation: number, value: number): Colour {
  return eachChannel((i) => {
    const sector = (5 - 2 * i + 6 * hue) % 6;
    return decode(value * (1 - saturation * clamp(Math.min(sector, 4 - sector), 0, 1)));
  });
}

/** Wien's law at these three wavelengths is within a tenth of a black body's sRGB colour, from 2700 to 7000 K. */
const WAVELENGTHS_M = [640e-9, 545e-9, 440e-9];
const SECOND_RADIATION_CONSTANT_M_K = 0.014388;
const WHITE_K = 6500;

/** With a luminance of 1. */
export function lampColour(temperatureK: number): Colour {
  const colour = eachChannel((i) =>
    Math.fround(Math.exp((SECOND_RADIATION_CONSTANT_M_K / WAVELENGTHS_M[i]) * (1 / WHITE_K - 1 / temperatureK))),
  );
  return scaled(colour, 1 / luminance(colour));
}
