// Units with a rate and a phase (Seth et al. 2004, equations 1 to 7). The tuning curve is linear, so input is first
// summed in one bin for each presynaptic phase, and only the bins that got any are spread over the curve.
import { atLeast, countOf, floatAt, multiplyAdd, nonZero, setFloat, unitIn } from '../lanes';

export const BINS = 32;
export const HISTOGRAM_SHIFT: usize = 7;
export const HISTOGRAM_BYTES: usize = 1 << HISTOGRAM_SHIFT;
/** V8 spends more on a loop of eight than on its work, so the functions here write out half a histogram. */
const HALF_BYTES: usize = HISTOGRAM_BYTES >> 1;
const SCRATCH = HISTOGRAM_BYTES;

/**
 * Draws the next phase of each unit that is awake, and turns its `input` from a level into POST at that phase. The nth
 * unit of the list has the nth histogram of both sets, which are emptied. `post` is this thread's room for two more: POST,
 * the unit's input at each phase, and then one for scratch.
 */
export function integratePhases(
  awake: usize,
  input: usize,
  independent: usize,
  dependent: usize,
  nextPhases: usize,
  post: usize,
  tuning: usize,
  gateThreshold: f32,
  phaseThreshold: f32,
  areaKey: u32,
  cycle: usize,
): void {
  const count = countOf(awake);
  const key = keyOf(areaKey, load<u32>(cycle));
  for (let n: usize = 0; n < count; n++) {
    const unit = unitIn(awake, n);
    const level = f32x4.splat(floatAt(input, unit));
    fill(post, level);
    fill(post + HALF_BYTES, level);
    spread(independent + (n << HISTOGRAM_SHIFT), tuning, post);
    gate(dependent + (n << HISTOGRAM_SHIFT), post, f32x4.splat(gateThreshold));
    gate(dependent + (n << HISTOGRAM_SHIFT) + HALF_BYTES, post + HALF_BYTES, f32x4.splat(gateThreshold));
    spread(post + SCRATCH, tuning, post);
    const phase = drawPhase(post, phaseThreshold, uniform(key, u32(unit)));
    store<u8>(nextPhases + unit, phase);
    setFloat(input, unit, floatAt(post, phase));
  }
  memory.fill(independent, 0, count << HISTOGRAM_SHIFT);
  memory.fill(dependent, 0, count << HISTOGRAM_SHIFT);
}

function fill(half: usize, level: v128): void {
  v128.store(half, level, 0);
  v128.store(half, level, 16);
  v128.store(half, level, 32);
  v128.store(half, level, 48);
}

/**
 * Equation 3: voltage-dependent input counts in proportion to POST at its own phase. POST is taken to include the
 * phase-independent input, spread over the phases, since the gates of V2 and A would otherwise never open.
 */
function gate(half: usize, post: usize, threshold: v128): void {
  v128.store(post, f32x4.mul(atLeast(v128.load(post, 0), threshold), v128.load(half, 0)), SCRATCH);
  v128.store(post, f32x4.mul(atLeast(v128.load(post, 16), threshold), v128.load(half, 16)), SCRATCH + 16);
  v128.store(post, f32x4.mul(atLeast(v128.load(post, 32), threshold), v128.load(half, 32)), SCRATCH + 32);
  v128.store(post, f32x4.mul(atLeast(v128.load(post, 48), threshold), v128.load(half, 48)), SCRATCH + 48);
}

/** Equations 2 and 4: POST[k] += histogram[p] × tuning[p][k]. Written out so that POST stays in eight registers. */
function spread(histogram: usize, tuning: usize, post: usize): void {
  let used = nonZero(histogram) | (nonZero(histogram + HALF_BYTES) << 16);
  if (!used) return;
  let a = v128.load(post, 0);
  let b = v128.load(post, 16);
  let c = v128.load(post, 32);
  let d = v128.load(post, 48);
  let e = v128.load(post, 64);
  let f = v128.load(post, 80);
  let g = v128.load(post, 96);
  let h = v128.load(post, 112);
  do {
    const phase: usize = ctz(used);
    const amount = v128.load32_splat(histogram + (phase << 2));
    const curve = tuning + (phase << HISTOGRAM_SHIFT);
    a = multiplyAdd(amount, v128.load(curve, 0), a);
    b = multiplyAdd(amount, v128.load(curve, 16), b);
    c = multiplyAdd(amount, v128.load(curve, 32), c);
    d = multiplyAdd(amount, v128.load(curve, 48), d);
    e = multiplyAdd(amount, v128.load(curve, 64), e);
    f = multiplyAdd(amount, v128.load(curve, 80), f);
    g = multiplyAdd(amount, v128.load(curve, 96), g);
    h = multiplyAdd(amount, v128.load(curve, 112), h);
    used &= used - 1;
  } while (used);
  v128.store(post, a, 0);
  v128.store(post, b, 16);
  v128.store(post, c, 32);
  v128.store(post, d, 48);
  v128.store(post, e, 64);
  v128.store(post, f, 80);
  v128.store(post, g, 96);
  v128.store(post, h, 112);
}

/** Figure 3: a phase with odds of POST − threshold, or any phase if none passes the threshold. */
function drawPhase(post: usize, threshold: f32, draw: f32): usize {
  const least = f32x4.splat(threshold);
  const total = f32x4.extract_lane(runSixteen(post + HALF_BYTES, least, runSixteen(post, least, f32x4.splat(0))), 0);
  if (total <= 0) return usize(draw * f32(BINS));
  const mark = f32x4.splat(draw * total);
  return min(countUpTo(post + SCRATCH, mark) + countUpTo(post + SCRATCH + HALF_BYTES, mark), BINS - 1);
}

/** Writes the running sum of four bins' odds to the scratch, and returns its end in every lane. */
function runFour(at: usize, threshold: v128, carried: v128): v128 {
  const zero = f32x4.splat(0);
  let running = f32x4.pmax(f32x4.sub(v128.load(at), threshold), zero);
  running = f32x4.add(running, v128.shuffle<f32>(zero, running, 3, 4, 5, 6));
  running = f32x4.add(running, v128.shuffle<f32>(zero, running, 2, 3, 4, 5));
  running = f32x4.add(running, carried);
  v128.store(at, running, SCRATCH);
  return v128.shuffle<f32>(running, running, 3, 3, 3, 3);
}

function runSixteen(at: usize, threshold: v128, carried: v128): v128 {
  const eight = runFour(at + 16, threshold, runFour(at, threshold, carried));
  return runFour(at + 48, threshold, runFour(at + 32, threshold, eight));
}

function countUpTo(half: usize, mark: v128): i32 {
  const low = i16x8.narrow_i32x4_s(f32x4.le(v128.load(half, 0), mark), f32x4.le(v128.load(half, 16), mark));
  const high = i16x8.narrow_i32x4_s(f32x4.le(v128.load(half, 32), mark), f32x4.le(v128.load(half, 48), mark));
  return popcnt(i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)));
}

/** The key from which an area's units draw their phases in one cycle. */
function keyOf(areaKey: u32, cycle: u32): u32 {
  const mixed = (areaKey ^ cycle) * 0x85ebca6b;
  return (mixed ^ (mixed >> 15)) * 0xc2b2ae35;
}

/** A hash in place of a stream, so that no unit's draw depends on which other units are awake. */
function uniform(key: u32, unit: u32): f32 {
  let bits = key + unit * 0x9e3779b9;
  bits = (bits ^ (bits >> 16)) * 0x85ebca6b;
  bits = (bits ^ (bits >> 13)) * 0xc2b2ae35;
  return f32(i32((bits ^ (bits >> 16)) >> 8)) / f32(1 << 24);
}
