// White marks on black, found by grey-scale morphology (Serra 1982). Planes are in rows, with a vector to spare at the end.
import { clip, multiplyAdd, VECTOR_BYTES } from '../lanes';

function weakest(red: usize, green: usize, blue: usize, at: usize): v128 {
  return f32x4.pmin(f32x4.pmin(v128.load(red + at), v128.load(green + at)), v128.load(blue + at));
}

/**
 * `grey` is a pixel's strongest colour. `pale` is `field` where its weakest is at least `share` of that, and else 0. Where
 * the strongest has `clipped`, the weakest must also reach `shareOfPalest` of the picture's highest.
 */
export function greyAndPale(
  red: usize,
  green: usize,
  blue: usize,
  field: usize,
  pixels: usize,
  grey: usize,
  pale: usize,
  share: f32,
  clipped: f32,
  shareOfPalest: f32,
): void {
  let palest = f32x4.splat(0);
  for (let at: usize = 0; at < pixels << 2; at += VECTOR_BYTES)
    palest = f32x4.pmax(palest, weakest(red, green, blue, at));
  palest = f32x4.pmax(palest, v128.shuffle<f32>(palest, palest, 2, 3, 0, 1));
  palest = f32x4.pmax(palest, v128.shuffle<f32>(palest, palest, 1, 0, 3, 2));
  const leastIfClipped = f32x4.mul(f32x4.splat(shareOfPalest), palest);
  for (let at: usize = 0; at < pixels << 2; at += VECTOR_BYTES) {
    const most = f32x4.pmax(f32x4.pmax(v128.load(red + at), v128.load(green + at)), v128.load(blue + at));
    const least = f32x4.pmax(
      f32x4.mul(f32x4.splat(share), most),
      v128.and(leastIfClipped, f32x4.ge(most, f32x4.splat(clipped))),
    );
    v128.store(grey + at, most);
    v128.store(pale + at, v128.and(f32x4.ge(weakest(red, green, blue, at), least), v128.load(field + at)));
  }
}

/** ground ← max(ground, other), for the first `pixels`. */
export function raiseGround(ground: usize, other: usize, pixels: usize): void {
  for (let at: usize = 0; at < pixels << 2; at += VECTOR_BYTES) {
    v128.store(ground + at, f32x4.pmax(v128.load(ground + at), v128.load(other + at)));
  }
}

/** Where `high` exceeds `low` by `share` of itself and `margin` more. */
function contrasts(high: v128, low: v128, share: f32, margin: f32): v128 {
  return f32x4.ge(f32x4.sub(high, low), multiplyAdd(f32x4.splat(share), high, f32x4.splat(margin)));
}

/**
 * Where a pixel lies between the black and the white near it, from 0 at `from` of the way to 1 at `to`. It is 0 unless
 * that white exceeds that black by `share` of itself and `margin` more. `field` scales it.
 */
export function stretch(
  grey: usize,
  black: usize,
  white: usize,
  field: usize,
  pixels: usize,
  marks: usize,
  share: f32,
  margin: f32,
  from: f32,
  to: f32,
): void {
  for (let at: usize = 0; at < pixels << 2; at += VECTOR_BYTES) {
    const low = v128.load(black + at);
    const high = v128.load(white + at);
    const range = f32x4.sub(high, low);
    const printed = contrasts(high, low, share, margin);
    const way = f32x4.div(f32x4.sub(v128.load(grey + at), low), f32x4.pmax(range, f32x4.splat(margin)));
    const mark = clip(f32x4.div(f32x4.sub(way, f32x4.splat(from)), f32x4.splat(to - from)));
    v128.store(marks + at, f32x4.mul(v128.and(mark, printed), v128.load(field + at)));
  }
}

/** 1 where a pixel is darker than its surround by `share` of that and `margin` more, and `field` is 1. Else 0. */
export function darkerThan(
  grey: usize,
  surround: usize,
  field: usize,
  pixels: usize,
  share: f32,
  margin: f32,
  dark: usize,
): void {
  for (let at: usize = 0; at < pixels << 2; at += VECTOR_BYTES) {
    const darker = contrasts(v128.load(surround + at), v128.load(grey + at), share, margin);
    v128.store(dark + at, v128.and(darker, v128.load(field + at)));
  }
}

/** Where `crowd` reaches `least`, marks are scaled by `white`. Elsewhere, things are scaled by `dim`. */
export function keepCrowded(
  marks: usize,
  crowd: usize,
  things: usize,
  pixels: usize,
  least: f32,
  white: f32,
  dim: f32,
): void {
  for (let at: usize = 0; at < pixels << 2; at += VECTOR_BYTES) {
    const kept = f32x4.ge(v128.load(crowd + at), f32x4.splat(least));
    const mark = f32x4.mul(f32x4.splat(white), v128.load(marks + at));
    v128.store(marks + at, v128.bitselect(mark, f32x4.mul(f32x4.splat(dim), v128.load(things + at)), kept));
  }
}
