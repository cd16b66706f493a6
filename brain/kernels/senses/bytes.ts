// A level that is a whole number of 255ths fits into a byte, and a vector holds sixteen. `pixels` is a multiple of that.
import { VECTOR_BYTES } from '../lanes';

/** Adding 2²³ leaves a number's nearest whole number in its lowest bits. */
const ROUNDER: f32 = 8388608;

function wholeAt(levels: usize): v128 {
  const rounded = f32x4.add(f32x4.mul(v128.load(levels), f32x4.splat(255)), f32x4.splat(ROUNDER));
  return v128.and(rounded, i32x4.splat(255));
}

/** `bytes` may be `levels`. */
export function toBytes(levels: usize, pixels: usize, bytes: usize): void {
  for (const end = bytes + pixels; bytes < end; bytes += VECTOR_BYTES, levels += 4 * VECTOR_BYTES) {
    const low = i16x8.narrow_i32x4_u(wholeAt(levels), wholeAt(levels + 16));
    const high = i16x8.narrow_i32x4_u(wholeAt(levels + 32), wholeAt(levels + 48));
    v128.store(bytes, i8x16.narrow_i16x8_u(low, high));
  }
}

/** In place, and so from the last pixel to the first. */
export function toLevels(plane: usize, pixels: usize): void {
  const fullScale = f32x4.splat(255);
  for (let left = pixels; left > 0;) {
    left -= 8;
    const eight = v128.load8x8_u(plane + left);
    const levels = plane + (left << 2);
    v128.store(levels, f32x4.div(f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(eight)), fullScale));
    v128.store(levels, f32x4.div(f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_u(eight)), fullScale), VECTOR_BYTES);
  }
}

/** ground ← max(ground, other). */
export function raiseBytes(ground: usize, other: usize, pixels: usize): void {
  for (let at: usize = 0; at < pixels; at += VECTOR_BYTES) {
    v128.store(ground + at, i8x16.max_u(v128.load(ground + at), v128.load(other + at)));
  }
}
