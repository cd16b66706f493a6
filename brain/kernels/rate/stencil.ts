// A projection whose synapses all have one weight, and lie in the same pattern about each unit. Sixteen targets in a row
// then take their input together. Each adds its sources in the order of `deliver`, and the silent ones add 0, so the bits
// are the same.
//
// The sources are read from a `frame`, which is their grid with a silent margin. `occupied` has 64 bits for each of the
// frame's rows: one for each vector of the grid's row, which is set if a unit fires there.
import { countOf, floatAt, multiplyAdd, unitIn } from '../lanes';

/** Replaces the rates in the frame with those that the area has now. */
export function fillFrame(
  active: usize,
  rates: usize,
  rows: usize,
  columns: usize,
  margin: usize,
  frame: usize,
  occupied: usize,
): void {
  const rowBytes = (columns + 2 * margin) << 2;
  const count = countOf(active);
  let n: usize = 0;
  for (let row: usize = 0; row < rows; row++) {
    const line = frame + (row + margin) * rowBytes + (margin << 2);
    const word = occupied + ((row + margin) << 3);
    for (let old = load<u64>(word); old; old &= old - 1) v128.store(line + (usize(ctz(old)) << 4), f32x4.splat(0));
    let vectors: u64 = 0;
    for (; n < count; n++) {
      const unit = unitIn(active, n);
      const column = unit - row * columns;
      if (column >= columns) break;
      store<f32>(line + (column << 2), floatAt(rates, unit));
      vectors |= u64(1) << u64(column >> 2);
    }
    store<u64>(word, vectors);
  }
}

/**
 * input[i] += c Σ s_j, for the target rows from `firstRow` up to `endRow`. `taps` lists where the first unit's sources lie
 * in the frame, in bytes. None is more than `reachRows` or `reachColumns` from its target.
 */
export function deliverByStencil(
  frame: usize,
  occupied: usize,
  columns: usize,
  margin: usize,
  taps: usize,
  reachRows: usize,
  reachColumns: usize,
  firstRow: usize,
  endRow: usize,
  weights: usize,
  input: usize,
): void {
  const weight = v128.load32_splat(weights);
  const rowBytes = (columns + 2 * margin) << 2;
  const endTap = taps + (countOf(taps) << 2);
  const inRow = u64(-1) >> u64(64 - (columns >> 2));
  for (let row = firstRow; row < endRow; row++) {
    let reached: u64 = 0;
    for (let near = row + margin - reachRows; near <= row + margin + reachRows; near++)
      reached |= load<u64>(occupied + (near << 3));
    if (!reached) continue;
    for (let spread: usize = 0; spread < reachColumns; spread += 4) reached |= (reached << 1) | (reached >> 1);
    for (reached &= inRow; reached; reached &= ~(u64(15) << ctz(reached))) {
      const across = usize(ctz(reached)) << 4;
      const targets = input + ((row * columns) << 2) + across;
      inline.always(addTaps(targets, (columns << 2) - across, frame + row * rowBytes + across, taps, endTap, weight));
    }
  }
}

/** For sixteen targets, or for as many as the row has left. */
function addTaps(targets: usize, bytesLeft: usize, frame: usize, tap: usize, endTap: usize, weight: v128): void {
  let a = v128.load(targets, 0);
  let b = v128.load(targets, 16);
  let c = v128.load(targets, 32);
  let d = v128.load(targets, 48);
  for (; tap < endTap; tap += 4) {
    const sources = frame + load<u32>(tap, 4);
    a = multiplyAdd(weight, v128.load(sources, 0), a);
    b = multiplyAdd(weight, v128.load(sources, 16), b);
    c = multiplyAdd(weight, v128.load(sources, 32), c);
    d = multiplyAdd(weight, v128.load(sources, 48), d);
  }
  v128.store(targets, a, 0);
  if (bytesLeft > 16) v128.store(targets, b, 16);
  if (bytesLeft > 32) v128.store(targets, c, 32);
  if (bytesLeft > 48) v128.store(targets, d, 48);
}
