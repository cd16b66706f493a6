// Sets one colour against its surround. brain/senses/opponent-colour.ts holds the parameters and the reasons for them.
// The surround has one cell for each 4×4 pixels, so a cell is one vector wide.
import { atLeast, clip, floatAt, mostOfNine, setFloat, sumLanes, VECTOR_BYTES } from '../lanes';

const CELL: usize = 4;
/** A core is 5×5 pixels, and spreads over 9×9. */
const CORE_REACH: usize = 2;
const SPREAD: usize = 4;
/** A colour is ground where it runs along the picture's top or foot for five cells. */
const GROUND_REACH: isize = 2;
const SWEEPS = 2;

function leastOfFive(at: usize, step: usize): v128 {
  const two = f32x4.pmin(v128.load(at), v128.load(at + step));
  const four = f32x4.pmin(two, f32x4.pmin(v128.load(at + 2 * step), v128.load(at + 3 * step)));
  return f32x4.pmin(four, v128.load(at + 4 * step));
}

/** `ground` gets, for each cell, the strongest colour that reaches it unbroken from the picture's top or foot. */
export function findGround(colour: usize, rows: usize, columns: usize, means: usize, ground: usize): void {
  const stride = columns << 2;
  const across = columns / CELL;
  const cells = (rows / CELL) * across;
  for (let top = colour, cell: usize = 0; cell < cells; top += CELL * stride) {
    for (let at = top; at < top + stride; at += VECTOR_BYTES, cell++) {
      const upper = f32x4.add(v128.load(at), v128.load(at + stride));
      const lower = f32x4.add(v128.load(at + 2 * stride), v128.load(at + 3 * stride));
      setFloat(means, cell, sumLanes(f32x4.add(upper, lower)) / f32(CELL * CELL));
    }
  }
  memory.fill(ground, 0, cells << 2);
  for (let first: usize = 0; first < cells; first += cells - across) {
    for (let x: isize = 0; x < isize(across); x++) {
      let least = f32.MAX_VALUE;
      for (let k = max(0, x - GROUND_REACH); k <= min(isize(across) - 1, x + GROUND_REACH); k++) {
        least = min(least, floatAt(means, first + k));
      }
      setFloat(ground, first + x, least);
    }
  }
  // Colours are never negative, so their bits order as they do, and integers compare faster.
  const step = across << 2;
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let start: usize = 0; start < cells << 2; start += step) {
      for (let at = start, level = 0; at < start + step; at += 4) {
        level = max(max(level, load<i32>(ground + at)), start > 0 ? load<i32>(ground + at - step) : 0);
        store<i32>(ground + at, (level = min(level, load<i32>(means + at))));
      }
    }
    for (let end = cells << 2; end > 0; end -= step) {
      for (let at = end, level = 0; at > end - step;) {
        at -= 4;
        level = max(max(level, load<i32>(ground + at)), end < cells << 2 ? load<i32>(ground + at + step) : 0);
        store<i32>(ground + at, (level = min(level, load<i32>(means + at))));
      }
    }
  }
}

/**
 * The least colour in each 5×5 pixels, where that exceeds the ground by `margin`. `cores` has four more rows above and
 * below, and `line` four more pixels at each end, which all stay 0. `strongest` gets the largest core, once each is
 * multiplied by its row's weight.
 */
export function findCores(
  colour: usize,
  ground: usize,
  rowWeights: usize,
  rows: usize,
  columns: usize,
  line: usize,
  cores: usize,
  strongest: usize,
  margin: f32,
): void {
  const stride = columns << 2;
  let largest = f32x4.splat(0);
  for (let row = CORE_REACH; row < rows - CORE_REACH; row++) {
    for (let at: usize = 0; at < stride; at += VECTOR_BYTES) {
      v128.store(line + at, leastOfFive(colour + (row - CORE_REACH) * stride + at, stride), VECTOR_BYTES);
    }
    const weight = v128.load32_splat(rowWeights + (row << 2));
    const levels = ground + (row / CELL) * columns;
    for (let at: usize = 0; at < stride; at += VECTOR_BYTES) {
      const least = f32x4.add(v128.load32_splat(levels + (at >> 2)), f32x4.splat(margin));
      const core = atLeast(leastOfFive(line + at + VECTOR_BYTES - 4 * CORE_REACH, 4), least);
      v128.store(cores + (row + SPREAD) * stride + at, core);
      largest = f32x4.pmax(largest, f32x4.mul(core, weight));
    }
  }
  largest = f32x4.pmax(largest, v128.shuffle<f32>(largest, largest, 2, 3, 0, 1));
  store<f32>(strongest, max(f32x4.extract_lane(largest, 0), f32x4.extract_lane(largest, 1)));
}

/**
 * Drops the cores that are weak, by themselves or beside the strongest of their `own` colour or the `rival` one. Near the
 * rest, `out` rises from 0 to 1 as the colour passes `outline` of the way from the ground's to the core's.
 */
export function fillFigures(
  colour: usize,
  ground: usize,
  rowWeights: usize,
  rows: usize,
  columns: usize,
  line: usize,
  cores: usize,
  own: usize,
  rival: usize,
  out: usize,
  leastCore: f32,
  fullCore: f32,
  shareOfOwn: f32,
  shareOfRival: f32,
  outline: f32,
  sharpness: f32,
): void {
  const stride = columns << 2;
  const beside = max(shareOfOwn * min(fullCore, load<f32>(own)), shareOfRival * min(fullCore, load<f32>(rival)));
  const needed = max(leastCore, beside);
  let firstRow = rows;
  let endRow: usize = 0;
  for (let row: usize = 0; row < rows; row++) {
    const least = f32x4.splat(needed / floatAt(rowWeights, row));
    let kept = f32x4.splat(0);
    for (let at = cores + (row + SPREAD) * stride, end = at + stride; at < end; at += VECTOR_BYTES) {
      const core = atLeast(v128.load(at), least);
      v128.store(at, core);
      kept = v128.or(kept, core);
    }
    if (!v128.any_true(kept)) continue;
    firstRow = min(firstRow, max(row, SPREAD) - SPREAD);
    endRow = min(rows, row + SPREAD + 1);
  }
  // The ground is never negative, so no figure lies beyond the cores' spread.
  memory.fill(out, 0, rows * stride);
  const half = f32x4.splat(0.5);
  for (let row = firstRow; row < endRow; row++) {
    for (let at: usize = 0; at < stride; at += VECTOR_BYTES) {
      v128.store(line + at, mostOfNine(cores + row * stride + at, stride), VECTOR_BYTES);
    }
    const levels = ground + (row / CELL) * columns;
    for (let at: usize = 0; at < stride; at += VECTOR_BYTES) {
      const level = v128.load32_splat(levels + (at >> 2));
      const height = f32x4.sub(mostOfNine(line + at, 4), level);
      const share = f32x4.div(f32x4.sub(v128.load(colour + row * stride + at), level), height);
      const figure = clip(f32x4.add(f32x4.mul(f32x4.sub(share, f32x4.splat(outline)), f32x4.splat(sharpness)), half));
      v128.store(out + row * stride + at, v128.and(figure, f32x4.gt(height, f32x4.splat(0))));
    }
  }
}
