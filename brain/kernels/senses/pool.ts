// Pools over boxes. One pass pools down the columns and turns the plane over its diagonal, so two passes make a box.
import { LANES, VECTOR_BYTES } from '../lanes';

/** Each kind of pass is compiled apart. These types tell them from one another, and give the size of a pixel. */
type Least = i32;
type Most = u32;
type Sum = f32;
type LeastByte = i8;
type MostByte = u8;

/**
 * The least (`kind` 0), the most (1) or the sum (2) within a box round each pixel, as far as it lies in the plane. Pixels
 * are floats, and not negative. Kinds 3 and 4 are the least and the most of bytes. A sum goes down each column, and then
 * from left to right. `turned` and `to` need room for three more rows and columns of floats than the plane has, and
 * `line` for five times its longer side and 80 more. `to` may be `from`.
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
  else if (kind === 2) poolDown<Sum>(from, rows, columns, half, line, to);
  else if (kind === 3) poolDown<LeastByte>(from, rows, columns, half, line, to);
  else poolDown<MostByte>(from, rows, columns, half, line, to);
}

/** Floats that are not negative order as their bits do, and integers compare faster. */
function both<Kind>(a: v128, b: v128): v128 {
  if (isFloat<Kind>()) return f32x4.add(a, b);
  if (sizeof<Kind>() === 1) return isSigned<Kind>() ? i8x16.min_u(a, b) : i8x16.max_u(a, b);
  return isSigned<Kind>() ? i32x4.min_u(a, b) : i32x4.max_u(a, b);
}

/** Fills `line` with the least or the most of each column, in the rows from `first` up to but not including `end`. */
function poolRows<Kind>(first: usize, end: usize, rowBytes: usize, line: usize): void {
  for (let at: usize = 0; at < rowBytes; at += 4 * VECTOR_BYTES) {
    let a = i32x4.splat(isSigned<Kind>() ? -1 : 0);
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
  const rowBytes = usize(columns) * sizeof<Kind>();
  const turnedBytes = usize(rows) * sizeof<Kind>();
  const tiles = line + ((rowBytes + 63) & -64);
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

    for (let at: usize = 0; at < rowBytes; at += VECTOR_BYTES) {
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
      if (sizeof<Kind>() === 1) interleave<Kind>(a, b, c, d, tiles + 16 * at + usize(row & 12) * VECTOR_BYTES);
      else turn<Kind>(a, b, c, d, to + (usize(row) << 2) + at * usize(rows), turnedBytes);
    }
    if (sizeof<Kind>() === 1 && row % 16 === 0) turnTiles(tiles, columns, to + usize(row), turnedBytes);
  }
}

/** Stores four rows of four lanes as columns. It is compiled for each kind, since only a function with one caller is inlined. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- `Kind` only makes a copy for each caller
function turn<Kind>(a: v128, b: v128, c: v128, d: v128, to: usize, rowBytes: usize): void {
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  v128.store(to + rowBytes, v128.shuffle<f64>(abLow, cdLow, 1, 3));
  v128.store(to + 2 * rowBytes, v128.shuffle<f64>(abHigh, cdHigh, 0, 2));
  v128.store(to + 3 * rowBytes, v128.shuffle<f64>(abHigh, cdHigh, 1, 3));
}

/** Gives each of 16 columns a lane for its four bytes. Four such calls make a tile of 16 rows. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- `Kind` only makes a copy for each caller
function interleave<Kind>(a: v128, b: v128, c: v128, d: v128, to: usize): void {
  const abLow = v128.shuffle<u8>(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
  const cdLow = v128.shuffle<u8>(c, d, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
  const abHigh = v128.shuffle<u8>(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
  const cdHigh = v128.shuffle<u8>(c, d, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
  v128.store(to, v128.shuffle<u16>(abLow, cdLow, 0, 8, 1, 9, 2, 10, 3, 11));
  v128.store(to, v128.shuffle<u16>(abLow, cdLow, 4, 12, 5, 13, 6, 14, 7, 15), 16);
  v128.store(to, v128.shuffle<u16>(abHigh, cdHigh, 0, 8, 1, 9, 2, 10, 3, 11), 32);
  v128.store(to, v128.shuffle<u16>(abHigh, cdHigh, 4, 12, 5, 13, 6, 14, 7, 15), 48);
}

function turnTiles(tiles: usize, columns: usize, to: usize, rowBytes: usize): void {
  for (let column: usize = 0; column < columns; column += 4, to += 4 * rowBytes) {
    const at = tiles + 16 * (column & -16) + 4 * (column & 12);
    turn<MostByte>(v128.load(at), v128.load(at, 64), v128.load(at, 128), v128.load(at, 192), to, rowBytes);
  }
}
