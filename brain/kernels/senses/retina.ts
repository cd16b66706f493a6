import { indexAt, VECTOR_BYTES } from '../lanes';

/**
 * Averages boxes of an RGB picture into three planes, from 0 to 1. `rowSpans` and `columnSpans` give each box's first
 * byte and the byte after its last, as offsets into the picture and into a row. No box is empty.
 */
export function shrink(
  rgb: usize,
  rowBytes: usize,
  rowSpans: usize,
  rows: usize,
  columnSpans: usize,
  columns: usize,
  red: usize,
  green: usize,
  blue: usize,
): void {
  for (let row: usize = 0, pixel: usize = 0; row < rows; row++) {
    const top = rgb + indexAt(rowSpans, 2 * row);
    const bottom = rgb + indexAt(rowSpans, 2 * row + 1);
    for (let column: usize = 0; column < columns; column++, pixel++) {
      const left = indexAt(columnSpans, 2 * column);
      const right = indexAt(columnSpans, 2 * column + 1);
      let total = i32x4.splat(0);
      let fullScale = 0;
      let line = top;
      do {
        let at = line + left;
        do {
          total = i32x4.add(total, i32x4.extend_low_i16x8_u(v128.load8x8_u(at)));
          fullScale += 255;
          at += 3;
        } while (at < line + right);
        line += rowBytes;
      } while (line < bottom);
      const colour = f32x4.div(f32x4.convert_i32x4_s(total), f32x4.convert_i32x4_s(i32x4.splat(fullScale)));
      v128.store32_lane(red + (pixel << 2), colour, 0);
      v128.store32_lane(green + (pixel << 2), colour, 1);
      v128.store32_lane(blue + (pixel << 2), colour, 2);
    }
  }
}

/** What `shrink` gives where each box is one pixel. `pixels` is a multiple of four. */
export function splitColours(rgb: usize, pixels: usize, red: usize, green: usize, blue: usize): void {
  const fullScale = f32x4.splat(255);
  const lowest = i32x4.splat(255);
  for (let at: usize = 0; at < pixels << 2; at += VECTOR_BYTES, rgb += 12) {
    const four = i8x16.swizzle(v128.load(rgb), i8x16(0, 1, 2, -1, 3, 4, 5, -1, 6, 7, 8, -1, 9, 10, 11, -1));
    v128.store(red + at, f32x4.div(f32x4.convert_i32x4_s(v128.and(four, lowest)), fullScale));
    v128.store(green + at, f32x4.div(f32x4.convert_i32x4_s(v128.and(i32x4.shr_u(four, 8), lowest)), fullScale));
    v128.store(blue + at, f32x4.div(f32x4.convert_i32x4_s(i32x4.shr_u(four, 16)), fullScale));
  }
}

/** The mean of three planes, summed in double precision. */
export function grey(red: usize, green: usize, blue: usize, pixels: usize, levels: usize): void {
  for (let at: usize = 0; at < pixels << 2; at += 8) {
    const total = f64x2.add(f64x2.add(twoAt(red + at), twoAt(green + at)), twoAt(blue + at));
    v128.store64_lane(levels + at, f32x4.demote_f64x2_zero(f64x2.div(total, f64x2.splat(3))), 0);
  }
}

function twoAt(floats: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(floats));
}
