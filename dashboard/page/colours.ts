import { PHASE_BINS } from '../../brain/brain.js';
import { clamp } from '../../common/numbers.js';
import { pixel } from './dom.js';

/** For canvases. style.css has the same for the page. */
export const COLOUR = {
  text: '#e8ecf2',
  quiet: '#98a3b3',
  line: '#2a323f',
  accent: '#56b4e9',
  good: '#3ecf9a',
  warning: '#f0b429',
  grave: '#ff6b5e',
};

const SILENT = [7, 9, 13];
const LEVELS = 256;

/** A rainbow of squared sines, which has no bright bands to be mistaken for structure. Red comes first, as in reports. */
function hueOf(phase: number): number[] {
  return [0, 1, 2].map((channel) => 40 + 215 * Math.cos(Math.PI * (phase / PHASE_BINS - channel / 3)) ** 2);
}

/** From silence to each colour in turn. The eye's own curve would hide weak units, so they are lifted a little. */
function ramp(...colours: number[][]): Uint32Array {
  const stops = [SILENT, ...colours];
  return Uint32Array.from({ length: LEVELS }, (_, level) => {
    const along = (level / (LEVELS - 1)) ** 0.7 * colours.length;
    const stop = Math.min(Math.floor(along), colours.length - 1);
    const [red, green, blue] = stops[stop].map((from, i) => from + (along - stop) * (stops[stop + 1][i] - from));
    return pixel(red, green, blue);
  });
}

/**
 * For eyes that cannot tell red from green: blue, white, yellow, grey, and blue again. Those eyes have only blue against
 * yellow, and lightness, so a circle of colours must use both.
 */
function twoHuesOf(phase: number): number[] {
  const angleRad = (2 * Math.PI * phase) / PHASE_BINS;
  const [lightness, blueness] = [165 + 70 * Math.sin(angleRad), 95 * Math.cos(angleRad)];
  return [-0.9, -0.35, 1.2].map((share) => clamp(lightness + share * blueness, 0, 255));
}

const [RAINBOW, TWO_HUES] = [hueOf, twoHuesOf].map((colourOf) =>
  Array.from({ length: PHASE_BINS }, (_, phase) => ramp(colourOf(phase))),
);
let withPhase = RAINBOW;

export function usePhaseColours(twoHues: boolean): void {
  withPhase = twoHues ? TWO_HUES : RAINBOW;
}

const WITHOUT_PHASE = ramp([36, 92, 150], [110, 196, 240], [255, 255, 255]);

/** Phase as hue, and a rate from 0 to 255 as brightness. */
export function unitColour(rate: number, phase?: number): number {
  return (phase === undefined ? WITHOUT_PHASE : withPhase[phase % PHASE_BINS])[rate];
}
