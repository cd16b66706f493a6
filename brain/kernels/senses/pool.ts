// Pools over boxes. One pass pools down the columns and turns the plane over its diagonal, so two passes make a box.
import { LANES, VECTOR_BYTES } from '../lanes';

/** Each kind of pass is compiled apart. These types only tell them from one another. */
type Least = i8;
type Most = u8;
type Sum = f32;

/**
 * The least (`kind` 0), the most (1) or the sum (2) within a box round each pixel, as far as it lies in the plane. No pixel
 * is negative. A sum goes down each column, and then from left to right. `turned` and `to` need three more rows and
 * columns than the plane, and `line` 16 more floats than its longer side. `to` may be `from`.
 */
export function pool(
  kind: i32,
  from: usize,
  rows: i32,
  columns: i32,
  halfRows: i32,
  halfColumns: i32,
  line: usize,
  turned: usize,
  to: usize,
): void {
  pass(kind, from, rows, columns, halfRows, line, turned);
  pass(kind, turned, columns, rows, halfColumns, line, to);
}

function pass(kind: i32, from: usize, rows: i32, columns: i32, half: i32, line: usize, to: usize): void {
  if (kind === 0) poolDown<Least>(from, rows, columns, half, line, to);
  else if (kind === 1) poolDown<Most>(from, rows, columns, half, line, to);
  else poolDown<Sum>(from, rows, columns, half, line, to);
}

/** Floats that are not negative order as their bits do, and integers compare faster. */
function both<Kind>(a: v128, b: v128): v128 {
  if (isFloat<Kind>()) return f32x4.add(a, b);
  return isSigned<Kind>() ? i32x4.min_s(a, b) : i32x4.max_s(a, b);
}

/** Fills `line` with the least or the most of each column, in the rows from `first` up to but not including `end`. */
function poolRows<Kind>(first: usize, end: usize, rowBytes: usize, line: usize): void {
  for (let at: usize = 0; at < rowBytes; at += 4 * VECTOR_BYTES) {
    let a = i32x4.splat(isSigned<Kind>() ? i32.MAX_VALUE : 0);
    let b = a;
    let c = a;
    let d = a;
    for (let row = first + at; row < end + at; row += rowBytes) {
      a = both<Kind>(a, v128.load(row));
      b = both<Kind>(b, v128.load(row, 16));
      c = both<Kind>(c, v128.load(row, 32));
      d = both<Kind>(d, v128.load(row, 48));
    }
    v128.store(line + at, a);
    v128.store(line + at, b, 16);
    v128.store(line + at, c, 32);
    v128.store(line + at, d, 48);
  }
}

/** Beyond the plane, a sum finds the `zeros`, and the other kinds find the nearest row once more. */
function rowAt<Kind>(plane: usize, row: i32, rows: i32, rowBytes: usize, zeros: usize): usize {
  if (isFloat<Kind>() && u32(row) >= u32(rows)) return zeros;
  return plane + usize(max(0, min(rows - 1, row))) * rowBytes;
}

/**
 * Takes four rows at a time, whose windows share all but three rows above and three below. It goes upward, so that what
 * the last rows spill into the start of the turned plane's next row is written over.
 */
function poolDown<Kind>(from: usize, rows: i32, columns: i32, half: i32, line: usize, to: usize): void {
  const rowBytes = usize(columns) << 2;
  const turnedBytes = usize(rows) << 2;
  if (isFloat<Kind>()) memory.fill(line, 0, rowBytes + VECTOR_BYTES);
  for (let row = (rows - 1) & -LANES; row >= 0; row -= LANES) {
    const above0 = rowAt<Kind>(from, row - half, rows, rowBytes, line);
    const above1 = rowAt<Kind>(from, row - half + 1, rows, rowBytes, line);
    const above2 = rowAt<Kind>(from, row - half + 2, rows, rowBytes, line);
    const below0 = rowAt<Kind>(from, row + half + 1, rows, rowBytes, line);
    const below1 = rowAt<Kind>(from, row + half + 2, rows, rowBytes, line);
    const below2 = rowAt<Kind>(from, row + half + 3, rows, rowBytes, line);
    const sharedFirst = from + usize(max(0, row - half + 3)) * rowBytes;
    const sharedEnd = from + usize(min(rows, row + half + 1)) * rowBytes;
    if (!isFloat<Kind>() && half > 0) poolRows<Kind>(sharedFirst, sharedEnd, rowBytes, line);

    for (let at: usize = 0, out = to + (usize(row) << 2); at < rowBytes; at += VECTOR_BYTES, out += 4 * turnedBytes) {
      let a = v128.load(above0 + at);
      let b = v128.load(above1 + at);
      let c = v128.load(above2 + at);
      let d = v128.load(below2 + at);
      if (half > 0) {
        const next = v128.load(below0 + at);
        const nextButOne = v128.load(below1 + at);
        if (isFloat<Kind>()) {
          a = both<Kind>(both<Kind>(a, b), c);
          b = both<Kind>(b, c);
          let shared = f32x4.splat(0);
          for (let source = sharedFirst + at; source < sharedEnd + at; source += rowBytes) {
            const pixels = v128.load(source);
            a = both<Kind>(a, pixels);
            b = both<Kind>(b, pixels);
            c = both<Kind>(c, pixels);
            shared = both<Kind>(shared, pixels);
          }
          b = both<Kind>(b, next);
          c = both<Kind>(both<Kind>(c, next), nextButOne);
          d = both<Kind>(both<Kind>(both<Kind>(shared, next), nextButOne), d);
        } else {
          const shared = v128.load(line + at);
          const upper = both<Kind>(both<Kind>(b, c), shared);
          const lower = both<Kind>(both<Kind>(next, nextButOne), shared);
          a = both<Kind>(upper, a);
          b = both<Kind>(upper, next);
          c = both<Kind>(lower, c);
          d = both<Kind>(lower, d);
        }
      }
      const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
      const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
      const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
      const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
      v128.store(out, v128.shuffle<f64>(abLow, cdLow, 0, 2));
      v128.store(out + turnedBytes, v128.shuffle<f64>(abLow, cdLow, 1, 3));
      v128.store(out + 2 * turnedBytes, v128.shuffle<f64>(abHigh, cdHigh, 0, 2));
      v128.store(out + 3 * turnedBytes, v128.shuffle<f64>(abHigh, cdHigh, 1, 3));
    }
  }
}
