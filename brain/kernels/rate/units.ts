// Firing rates, and synapses that know no phase. Synapses lie in rows by presynaptic unit, so silent units cost nothing:
// unit j's are numbers starts[j] to starts[j + 1] of `targets` (u16) and `weights` (f32).
import { atLeast, countOf, floatAt, indexAt, LANES, multiplyAdd, nonZero, tanh, unitIn } from '../lanes';

/** For each mask of four bits, the numbers of those that are set. */
// prettier-ignore
const SET_LANES = memory.data<i32>([
  0, 0, 0, 0,  0, 0, 0, 0,  1, 0, 0, 0,  0, 1, 0, 0,
  2, 0, 0, 0,  0, 2, 0, 0,  1, 2, 0, 0,  0, 1, 2, 0,
  3, 0, 0, 0,  0, 3, 0, 0,  1, 3, 0, 0,  0, 1, 3, 0,
  2, 3, 0, 0,  0, 2, 3, 0,  1, 2, 3, 0,  0, 1, 2, 3,
], 16);

/** Lists the firing units. Sixteen at a time, which a padded array always has. */
export function listActive(rates: usize, units: usize, active: usize): void {
  let count: usize = 0;
  for (let unit: usize = 0; unit < units; unit += 4 * LANES) {
    for (let firing = nonZero(rates + (unit << 2)); firing; firing &= firing - 1) {
      store<u32>(active + (++count << 2), unit + ctz(firing));
    }
  }
  store<u32>(active, count);
}

/** input[i] += c_ij s_j */
export function deliver(
  active: usize,
  rates: usize,
  starts: usize,
  targets: usize,
  weights: usize,
  input: usize,
): void {
  for (let n: usize = 0, count = countOf(active); n < count; n++) {
    const source = unitIn(active, n);
    const rate = floatAt(rates, source);
    const end = targets + (indexAt(starts, source + 1) << 1);
    let target = targets + (indexAt(starts, source) << 1);
    let weight = weights + (indexAt(starts, source) << 2);
    // One at a time is faster here than gathering four into a vector.
    for (; target + 8 < end; target += 8, weight += 16) {
      addTo(input, load<u16>(target, 0), load<f32>(weight, 0) * rate);
      addTo(input, load<u16>(target, 2), load<f32>(weight, 4) * rate);
      addTo(input, load<u16>(target, 4), load<f32>(weight, 8) * rate);
      addTo(input, load<u16>(target, 6), load<f32>(weight, 12) * rate);
    }
    if (target === end) continue;
    // The last four may pass the row's end, and add 0 there. That is faster than a loop whose length cannot be foreseen.
    const inRow = i32x4.lt_s(i32x4(0, 2, 4, 6), i32x4.splat(i32(end - target)));
    const last = v128.and(f32x4.mul(v128.load(weight), f32x4.splat(rate)), inRow);
    addTo(input, load<u16>(target, 0), f32x4.extract_lane(last, 0));
    addTo(input, load<u16>(target, 2), f32x4.extract_lane(last, 1));
    addTo(input, load<u16>(target, 4), f32x4.extract_lane(last, 2));
    addTo(input, load<u16>(target, 6), f32x4.extract_lane(last, 3));
  }
}

function addTo(input: usize, unit: usize, amount: f32): void {
  const at = input + (unit << 2);
  store<f32>(at, load<f32>(at) + amount);
}

/** input[i] += weight Σ s_j */
export function deliverPooled(active: usize, rates: usize, weight: f32, input: usize, units: usize): void {
  let total: f32 = 0;
  for (let n: usize = 0, count = countOf(active); n < count; n++) total += floatAt(rates, unitIn(active, n));
  if (total === 0) return;
  const share = weight * total;
  const whole = units & ~usize(LANES - 1);
  for (let at: usize = 0; at < whole << 2; at += LANES << 2)
    v128.store(input + at, f32x4.add(v128.load(input + at), f32x4.splat(share)));
  // The padding must get none, or it would fire and be listed.
  for (let unit = whole; unit < units; unit++) addTo(input, unit, share);
}

/** s ← φ(tanh(g (input + ω s))), where φ is 0 under the threshold (Seth et al. 2004, equation 8). Empties `input`. */
export function fire(input: usize, rates: usize, units: usize, gain: f32, persistence: f32, threshold: f32): void {
  const zero = f32x4.splat(0);
  const least = f32x4.splat(threshold);
  for (let at: usize = 0; at < units << 2; at += LANES << 2) {
    const drive = takeDrive(input + at, rates + at, f32x4.splat(gain), f32x4.splat(persistence), least);
    v128.store(rates + at, v128.any_true(drive) ? atLeast(tanh(drive), least) : zero);
  }
}

/**
 * `fire` and `listActive` in one pass, which leaves out each sixteen units that have neither a rate nor input. The list
 * needs room for sixteen more than the units.
 */
export function fireAndList(
  input: usize,
  rates: usize,
  units: usize,
  gain: f32,
  persistence: f32,
  threshold: f32,
  active: usize,
): void {
  const gains = f32x4.splat(gain);
  const kept = f32x4.splat(persistence);
  const least = f32x4.splat(threshold);
  let count: usize = 0;
  for (let unit: usize = 0; unit < units; unit += 4 * LANES, input += 64, rates += 64) {
    if (!v128.any_true(v128.or(inline.always(bitsOf(input)), inline.always(bitsOf(rates))))) continue;
    const a = inline.always(takeDrive(input, rates, gains, kept, least));
    const b = inline.always(takeDrive(input + 16, rates + 16, gains, kept, least));
    const c = inline.always(takeDrive(input + 32, rates + 32, gains, kept, least));
    const d = inline.always(takeDrive(input + 48, rates + 48, gains, kept, least));
    if (!v128.any_true(v128.or(v128.or(a, b), v128.or(c, d)))) {
      v128.store(rates, a, 0);
      v128.store(rates, b, 16);
      v128.store(rates, c, 32);
      v128.store(rates, d, 48);
      continue;
    }
    count = inline.always(fireFour(a, least, rates, unit, active, count));
    count = inline.always(fireFour(b, least, rates + 16, unit + 4, active, count));
    count = inline.always(fireFour(c, least, rates + 32, unit + 8, active, count));
    count = inline.always(fireFour(d, least, rates + 48, unit + 12, active, count));
  }
  store<u32>(active, count);
}

/** Sets four rates, appends those units that fire with no branch, and returns the list's new count. */
function fireFour(drive: v128, threshold: v128, rates: usize, first: usize, active: usize, count: usize): usize {
  const four = atLeast(inline.always(tanh(drive)), threshold);
  v128.store(rates, four);
  const firing = i32x4.bitmask(f32x4.ne(four, f32x4.splat(0)));
  v128.store(active + (count << 2), i32x4.add(i32x4.splat(i32(first)), v128.load(SET_LANES + (firing << 4))), 4);
  return count + popcnt(firing);
}

/** g (input + ω s) for four units, whose input is emptied. It is 0 under the threshold: tanh x ≤ x, so less cannot fire. */
function takeDrive(input: usize, rates: usize, gain: v128, persistence: v128, threshold: v128): v128 {
  const total = multiplyAdd(persistence, v128.load(rates), v128.load(input));
  v128.store(input, f32x4.splat(0));
  return atLeast(f32x4.mul(gain, total), threshold);
}

/** Not 0 if any of sixteen floats has a bit set. */
function bitsOf(floats: usize): v128 {
  const low = v128.or(v128.load(floats), v128.load(floats, 16));
  return v128.or(low, v128.or(v128.load(floats, 32), v128.load(floats, 48)));
}
