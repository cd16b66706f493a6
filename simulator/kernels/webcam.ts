// A picture has red, green and blue for each pixel in turn. `count` is the number of those values.
import { floors, loadPair, storePair } from './pairs';

/** Gives a share of `here` to each of two neighbours, and takes as much of theirs. */
function blurred(before: v128, here: v128, after: v128, share: v128): v128 {
  return f64x2.add(here, f64x2.mul(share, f64x2.sub(f64x2.add(before, after), f64x2.add(here, here))));
}

/** Blurs each row with three taps, `reach` pixels apart. A tap that falls off the row reads the middle one's value. */
export function smearRows(light: usize, smeared: usize, width: usize, height: usize, reach: usize, share: f64): void {
  const shares = f64x2.splat(share);
  const rowBytes = width * 12;
  const step = min(reach, width) * 12;
  for (let row: usize = 0; row < height; row++, light += rowBytes, smeared += rowBytes) {
    let i: usize = 0;
    while (i < rowBytes) {
      for (; i >= step && i + step + 8 <= rowBytes; i += 8) {
        const at = light + i;
        storePair(smeared + i, blurred(loadPair(at - step), loadPair(at), loadPair(at + step), shares));
      }
      const at = light + i;
      const before = loadPair(i < step ? at : at - step);
      const after = loadPair(i + step < rowBytes ? at + step : at);
      store<f32>(smeared + i, <f32>f64x2.extract_lane(blurred(before, loadPair(at), after, shares), 0));
      i += 4;
    }
  }
}

function levelsAt(at: usize, rowBytes: usize, gain: v128, softness: v128, veil: v128, top: v128): v128 {
  const light = blurred(loadPair(at - rowBytes), loadPair(at), loadPair(at + rowBytes), softness);
  return f64x2.pmin(top, f64x2.add(veil, f64x2.mul(gain, light)));
}

/** Blurs each column, and gives each value's level, from 0 to `top`. `smeared` has a row before it and one after. */
export function expose(
  smeared: usize,
  falloff: usize,
  levels: usize,
  width: usize,
  count: usize,
  softness: f64,
  veil: f64,
  top: f64,
  redGain: f64,
  greenGain: f64,
  blueGain: f64,
): void {
  const rowBytes = width * 12;
  const softnesses = f64x2.splat(softness);
  const veils = f64x2.splat(veil);
  const tops = f64x2.splat(top);
  let gains = f64x2(redGain, greenGain);
  let nextGains = f64x2(blueGain, redGain);
  let lastGains = f64x2(greenGain, blueGain);
  for (let i: usize = 0; i < count << 2; i += 16) {
    const at = smeared + i;
    const first = levelsAt(at, rowBytes, f64x2.mul(gains, loadPair(falloff + i)), softnesses, veils, tops);
    const second = levelsAt(at + 8, rowBytes, f64x2.mul(nextGains, loadPair(falloff + i + 8)), softnesses, veils, tops);
    v128.store(levels + i, i32x4.max_s(floors(first, second), i32x4.splat(0)));
    const unused = lastGains;
    lastGains = nextGains;
    nextGains = gains;
    gains = unused;
  }
}

/** The first three of four `totals` get the sums of red, green and blue. */
export function sumChannels(levels: usize, count: usize, totals: usize): void {
  let sums = i32x4.splat(0);
  for (const end = levels + (count << 2); levels < end; levels += 12) sums = i32x4.add(sums, v128.load(levels));
  v128.store(totals, sums);
}

function grainy(levels: usize, curve: usize, noise: usize, strength: v128): v128 {
  const first = v128.load64_zero(curve + (load<usize>(levels) << 3));
  const clean = v128.load64_lane(curve + (load<usize>(levels, 4) << 3), first, 1);
  return f64x2.add(f64x2.add(clean, f64x2.mul(strength, loadPair(noise))), f64x2.splat(0.5));
}

/** Each byte is its level's place on a curve of doubles, with the noise that begins at `firstNoise`. */
export function develop(
  levels: usize,
  curve: usize,
  noise: usize,
  bytes: usize,
  count: usize,
  strength: f64,
  firstNoise: usize,
): void {
  const strengths = f64x2.splat(strength);
  noise += firstNoise << 2;
  for (const end = bytes + count; bytes < end; bytes += 4, levels += 16, noise += 16) {
    const four = floors(grainy(levels, curve, noise, strengths), grainy(levels + 8, curve, noise + 8, strengths));
    const shorts = i16x8.narrow_i32x4_s(four, four);
    v128.store32_lane(bytes, i8x16.narrow_i16x8_u(shorts, shorts), 0);
  }
}
