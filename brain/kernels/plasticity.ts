// Learning that goes by rates, on either engine. Darwin VII's Δc_ij = ε (c_ij(0) − c_ij) + η s_j F(s_i) (Krichmar and
// Edelman 2002, Appendix C) takes three passes: `decay`, `tabulateChanges` and `learnByRate`. A projection with a trace
// adds its pairings to that, in place of the weights, between `fade` and `applyTraces`.
import { bcm } from './bcm';
import { countOf, floatAt, indexAt, LANES, multiplyAdd, unitIn, VECTOR_BYTES } from './lanes';

/** What dwindles below this becomes 0. It would otherwise end among the subnormal numbers, which are slow. */
const FAINTEST: f32 = 1e-20;
/** Weights decay in blocks of sixteen, which a padded array always has. */
const BLOCK_BYTES: usize = 64;

/** c ← c + ε (c(0) − c), for every synapse. ε and η change from cycle to cycle, so they are passed by address. */
export function decay(weights: usize, initial: usize, synapses: usize, epsilon: usize): void {
  const share = v128.load32_splat(epsilon);
  for (let at: usize = 0; at < synapses << 2; at += BLOCK_BYTES)
    inline.always(decayBlock(weights + at, initial + at, share));
}

/** The same, for the blocks whose bit is set in `moved`. The others hold their first weights, which decay leaves as they are. */
export function decayMoved(weights: usize, initial: usize, synapses: usize, epsilon: usize, moved: usize): void {
  const share = v128.load32_splat(epsilon);
  for (let first: usize = 0; first < synapses << 2; first += 64 * BLOCK_BYTES, moved += 8) {
    for (let blocks = load<u64>(moved); blocks; blocks &= blocks - 1) {
      const at = first + usize(ctz(blocks)) * BLOCK_BYTES;
      inline.always(decayBlock(weights + at, initial + at, share));
    }
  }
}

/** Sets the bit of each block that holds a synapse of a firing unit. */
export function markRows(active: usize, starts: usize, moved: usize): void {
  for (let n: usize = 0, count = countOf(active); n < count; n++) {
    const end = indexAt(starts, unitIn(active, n) + 1);
    for (let synapse = indexAt(starts, unitIn(active, n)); synapse < end; synapse = (synapse | 15) + 1)
      mark(moved, synapse);
  }
}

/** Sets the bit of each block in which a weight differs from its first value. */
export function markChanged(weights: usize, initial: usize, synapses: usize, moved: usize): void {
  for (let at: usize = 0; at < synapses << 2; at += VECTOR_BYTES)
    if (v128.any_true(v128.xor(v128.load(weights + at), v128.load(initial + at)))) mark(moved, at >> 2);
}

function mark(moved: usize, synapse: usize): void {
  const byte = moved + (synapse >> 7);
  store<u8>(byte, load<u8>(byte) | (1 << u8((synapse >> 4) & 7)));
}

function decayBlock(weights: usize, initial: usize, share: v128): void {
  v128.store(weights, decayed(v128.load(weights, 0), v128.load(initial, 0), share), 0);
  v128.store(weights, decayed(v128.load(weights, 16), v128.load(initial, 16), share), 16);
  v128.store(weights, decayed(v128.load(weights, 32), v128.load(initial, 32), share), 32);
  v128.store(weights, decayed(v128.load(weights, 48), v128.load(initial, 48), share), 48);
}

function decayed(weights: v128, initial: v128, share: v128): v128 {
  return multiplyAdd(share, f32x4.sub(initial, weights), weights);
}

/** changes[i] = η F(s_i). Returns whether any is not 0. */
export function tabulateChanges(
  rates: usize,
  units: usize,
  changes: usize,
  eta: usize,
  theta1: f32,
  theta2: f32,
  k1: f32,
  k2: f32,
): bool {
  const step = v128.load32_splat(eta);
  const zero = f32x4.splat(0);
  let any = zero;
  for (let unit: usize = 0; unit < units; unit += LANES) {
    const post = v128.load(rates + (unit << 2));
    let change = f32x4.mul(step, zero);
    if (!i32x4.all_true(f32x4.lt(post, f32x4.splat(theta1)))) {
      change = f32x4.mul(step, inline.always(bcm(post, theta1, theta2, k1, k2)));
      const inArea = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(i32(units - unit)));
      any = v128.or(any, v128.and(f32x4.ne(change, zero), inArea));
    }
    v128.store(changes + (unit << 2), change);
  }
  return v128.any_true(any);
}

/** changes[i] = η s_i, or just η if not `byTarget`. */
export function tabulateLinear(rates: usize, units: usize, changes: usize, eta: usize, byTarget: bool): void {
  const step = v128.load32_splat(eta);
  for (let at: usize = 0; at < units << 2; at += VECTOR_BYTES)
    v128.store(changes + at, byTarget ? f32x4.mul(step, v128.load(rates + at)) : step);
}

/** The entries of `values` for the targets of four synapses in a row. */
function ofFourTargets(values: usize, targets: usize, first: usize): v128 {
  let four = v128.load32_zero(targetIn(values, targets, first));
  four = v128.load32_lane(targetIn(values, targets, first + 1), four, 1);
  four = v128.load32_lane(targetIn(values, targets, first + 2), four, 2);
  return v128.load32_lane(targetIn(values, targets, first + 3), four, 3);
}

/** c_ij ← c_ij + s_j changes[i], kept between the floor and the ceiling. */
export function learnByRate(
  active: usize,
  rates: usize,
  starts: usize,
  targets: usize,
  weights: usize,
  changes: usize,
  floor: f32,
  ceiling: f32,
): void {
  const least = f32x4.splat(floor);
  const most = f32x4.splat(ceiling);
  for (let n: usize = 0, count = countOf(active); n < count; n++) {
    const source = unitIn(active, n);
    const rate = f32x4.splat(floatAt(rates, source));
    const end = indexAt(starts, source + 1);
    let synapse = indexAt(starts, source);
    for (; synapse + LANES <= end; synapse += LANES) {
      const change = inline.always(ofFourTargets(changes, targets, synapse));
      const at = weights + (synapse << 2);
      v128.store(at, within(multiplyAdd(rate, change, v128.load(at)), least, most));
    }
    for (; synapse < end; synapse++) {
      const change = v128.load32_zero(targetIn(changes, targets, synapse));
      const at = weights + (synapse << 2);
      v128.store32_lane(at, within(multiplyAdd(rate, change, v128.load32_zero(at)), least, most), 0);
    }
  }
}

/** sums_ij ← sums_ij + η s_i (s_j − s_i c_ij) (Oja 1982). A silent source's synapses change too. `sums` may be `weights`. */
export function learnByOja(
  sourceUnits: usize,
  sourceRates: usize,
  targetRates: usize,
  starts: usize,
  targets: usize,
  weights: usize,
  sums: usize,
  eta: usize,
  floor: f32,
  ceiling: f32,
): void {
  const step = v128.load32_splat(eta);
  const least = f32x4.splat(floor);
  const most = f32x4.splat(ceiling);
  for (let source: usize = 0; source < sourceUnits; source++) {
    const pre = f32x4.splat(floatAt(sourceRates, source));
    const end = indexAt(starts, source + 1);
    let synapse = indexAt(starts, source);
    for (; synapse + LANES <= end; synapse += LANES) {
      const post = inline.always(ofFourTargets(targetRates, targets, synapse));
      const at = synapse << 2;
      const sum = multiplyAdd(step, oja(pre, post, v128.load(weights + at)), v128.load(sums + at));
      v128.store(sums + at, within(flushed(sum), least, most));
    }
    for (; synapse < end; synapse++) {
      const post = v128.load32_zero(targetIn(targetRates, targets, synapse));
      const at = synapse << 2;
      const sum = multiplyAdd(step, oja(pre, post, v128.load32_zero(weights + at)), v128.load32_zero(sums + at));
      v128.store32_lane(sums + at, within(flushed(sum), least, most), 0);
    }
  }
}

function oja(pre: v128, post: v128, weights: v128): v128 {
  return f32x4.mul(post, f32x4.sub(pre, f32x4.mul(post, weights)));
}

/** x ← share × x */
export function fade(values: usize, count: usize, share: f32): void {
  const kept = f32x4.splat(share);
  for (const end = values + (count << 2); values < end; values += VECTOR_BYTES)
    v128.store(values, flushed(f32x4.mul(kept, v128.load(values))));
}

/** c ← c + η e, kept between the floor and the ceiling. */
export function applyTraces(
  weights: usize,
  traces: usize,
  synapses: usize,
  eta: usize,
  floor: f32,
  ceiling: f32,
): void {
  const step = v128.load32_splat(eta);
  const least = f32x4.splat(floor);
  const most = f32x4.splat(ceiling);
  for (const end = weights + (synapses << 2); weights < end; weights += VECTOR_BYTES, traces += VECTOR_BYTES)
    v128.store(weights, within(flushed(multiplyAdd(step, v128.load(traces), v128.load(weights))), least, most));
}

/** The address of a synapse's target in an array of floats. */
function targetIn(floats: usize, targets: usize, synapse: usize): usize {
  return floats + (usize(load<u16>(targets + (synapse << 1))) << 2);
}

function flushed(x: v128): v128 {
  return v128.and(x, f32x4.ge(f32x4.abs(x), f32x4.splat(FAINTEST)));
}

/** With the arguments in this order, NaN becomes the floor. */
function within(x: v128, floor: v128, ceiling: v128): v128 {
  return f32x4.pmin(ceiling, f32x4.pmax(floor, x));
}
