/**
 * A real camera and real microphones give more than a built-in brain can use. It is given only what it uses, which is what
 * the simulator gives it too, so that a recording of its senses is small and still replays exactly.
 */
import type { Anatomy } from '../../brain/anatomy.js';
import { areaNamed, type Area } from '../../brain/brain.js';
import { PICTURE } from '../../brain/seeker/anatomy.js';
import { EYE_COLUMNS, EYE_ROWS } from '../../brain/senses/eye.js';
import type { Corrector } from '../../calibration/corrector.js';
import { clamp, sum } from '../../common/numbers.js';
import type { Frame, Sound } from '../../drivers/devices.js';

type Grid = Pick<Area, 'rows' | 'columns'>;
export type Conditioner = Pick<Corrector, 'picture' | 'sound'>;

/** What a brain can make out. A sense that is not named is given whole. */
export interface Acuity {
  /** The brain averages the picture's middle down to this. */
  readonly retina?: Grid;
  /** An ear for `tones` listens only below 5 kHz. */
  readonly hearing?: 'tones' | 'nothing';
}

export const TONES_RATE_HZ = 16_000;
/** In samples of the lower rate. From 48 kHz, the filter then passes all below 4.8 kHz, and stops what would fold there. */
const FILTER_REACH = 4;
/** Floats with only 16 bits' worth of steps take half the room once compressed. */
const FULL_SCALE = 2 ** 15;

/** An area that a user has tied to a sense may use all of it. */
export function acuityOf(model: string, { ports = {} }: Anatomy, areas: readonly Area[]): Acuity {
  const { retina, hearing } = builtInAcuity(model, areas);
  const tied = Object.values(ports);
  return {
    retina: tied.some(({ sees }) => sees) ? undefined : retina,
    hearing: tied.some(({ hears }) => hears) ? undefined : hearing,
  };
}

function builtInAcuity(model: string, areas: readonly Area[]): Acuity {
  if (model === 'darwin-viii') return { retina: { rows: EYE_ROWS, columns: EYE_COLUMNS }, hearing: 'tones' };
  if (model === 'darwin-vii') return { retina: areaNamed(areas, 'R'), hearing: 'tones' };
  if (model === 'seeker') return { retina: { rows: PICTURE.height, columns: PICTURE.width }, hearing: 'nothing' };
  return {};
}

/** Shrinking comes first, to spare the corrector's work. Rounding comes last, since a gain would undo it. */
export function withAcuity(corrector: Conditioner, { retina, hearing }: Acuity): Conditioner {
  const shrink = retina && shrinker(retina);
  const decimate = hearing === 'tones' ? decimator() : undefined;
  return {
    picture: (frame) => corrector.picture(shrink ? shrink(frame) : frame),
    sound: (sound) => (decimate ? decimate(corrector.sound(sound)) : corrector.sound(sound)),
  };
}

/** The size at which the retina has one pixel a unit. It keeps the sides, which the retina crops, for people to see. */
export function shrunkSize(
  { width, height }: Pick<Frame, 'width' | 'height'>,
  { rows, columns }: Grid,
): { width: number; height: number; scale: number } {
  const scale = Math.min(width / columns, height / rows);
  if (scale <= 1) return { width, height, scale: 1 };
  const withMargins = (pixels: number, units: number): number =>
    units + 2 * Math.max(0, Math.floor((pixels / scale - units) / 2));
  return { width: withMargins(width, columns), height: withMargins(height, rows), scale };
}

/** It averages the same boxes as the retina would. Each result reuses the memory of the last. */
function shrinker(retina: Grid): (frame: Frame) => Frame {
  let [fromWidth, fromHeight] = [0, 0];
  let [tops, lefts]: Uint32Array[] = [];
  let small: Omit<Frame, 'timeMs'> | undefined;
  return (frame) => {
    if (frame.width !== fromWidth || frame.height !== fromHeight) {
      const { width, height, scale } = shrunkSize(frame, retina);
      [fromWidth, fromHeight] = [frame.width, frame.height];
      [tops, lefts] = [
        edgesOf(fromHeight, retina.rows, height, scale),
        edgesOf(fromWidth, retina.columns, width, scale),
      ];
      small = scale > 1 ? { width, height, rgb: new Uint8Array(3 * width * height) } : undefined;
    }
    if (!small) return frame;
    averageBoxes(frame.rgb, 3 * frame.width, tops, lefts, small.rgb);
    return { ...frame, ...small };
  };
}

/** The middle `units` of the boxes are the retina's, and their edges are rounded as it rounds them. */
function edgesOf(pixels: number, units: number, boxes: number, scale: number): Uint32Array {
  const [margin, spare] = [(pixels - units * scale) / 2, (boxes - units) / 2];
  return Uint32Array.from({ length: boxes + 1 }, (_, box) => Math.round(margin + (box - spare) * scale));
}

function averageBoxes(
  rgb: Uint8Array,
  rowBytes: number,
  tops: Uint32Array,
  lefts: Uint32Array,
  into: Uint8Array,
): void {
  for (let row = 1, to = 0; row < tops.length; row++) {
    const top = tops[row - 1];
    const bottom = tops[row];
    for (let column = 1; column < lefts.length; column++) {
      const left = lefts[column - 1];
      const right = lefts[column];
      let red = 0;
      let green = 0;
      let blue = 0;
      for (let y = top; y < bottom; y++) {
        for (let at = y * rowBytes + 3 * left, end = y * rowBytes + 3 * right; at < end; at += 3) {
          red += rgb[at];
          green += rgb[at + 1];
          blue += rgb[at + 2];
        }
      }
      const share = 1 / ((bottom - top) * (right - left));
      into[to++] = red * share + 0.5;
      into[to++] = green * share + 0.5;
      into[to++] = blue * share + 0.5;
    }
  }
}

/** It keeps every second, third or later sample, at no less than `TONES_RATE_HZ`. Each result reuses the last one's memory. */
function decimator(): (sound: Sound) => Sound {
  let taps: Float64Array = new Float64Array(0);
  let [left, right] = [new Float32Array(0), new Float32Array(0)];
  return (sound) => {
    const step = Math.floor(sound.sampleRateHz / TONES_RATE_HZ);
    const length = Math.floor(sound.left.length / step);
    if (step < 2) return sound;
    if (taps.length !== FILTER_REACH * step + 1) taps = lowPass(step);
    if (left.length !== length) [left, right] = [new Float32Array(length), new Float32Array(length)];
    filter(sound.left, taps, step, left);
    filter(sound.right, taps, step, right);
    return { ...sound, sampleRateHz: sound.sampleRateHz / step, left, right };
  };
}

/** A sinc under a Hamming window, from its middle outward. The middle tap is halved, since `filter` takes each twice. */
function lowPass(step: number): Float64Array {
  const reach = FILTER_REACH * step;
  const taps = Array.from({ length: reach + 1 }, (_, away) => {
    const angleRad = (Math.PI * away) / step;
    return away === 0 ? 0.5 : (Math.sin(angleRad) / angleRad) * (0.54 + 0.46 * Math.cos((Math.PI * away) / reach));
  });
  const gain = 2 * sum(taps);
  return Float64Array.from(taps, (tap) => tap / gain);
}

/** Windows of sound need not join up, so the samples at either end stand for those beyond. */
function filter(samples: Float32Array, taps: Float64Array, step: number, into: Float32Array): void {
  const last = samples.length - 1;
  for (let i = 0, at = step >> 1; i < into.length; i++, at += step) {
    let total = 0;
    if (at >= taps.length && at + taps.length <= last) {
      for (let away = 0; away < taps.length; away++) total += taps[away] * (samples[at - away] + samples[at + away]);
    } else {
      for (let away = 0; away < taps.length; away++)
        total += taps[away] * (samples[Math.max(0, at - away)] + samples[Math.min(last, at + away)]);
    }
    into[i] = clamp(Math.floor(total * FULL_SCALE + 0.5) / FULL_SCALE, -1, 1);
  }
}
