/** Two floats, as doubles. */
export function loadPair(at: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(at));
}

export function storePair(at: usize, pair: v128): void {
  v128.store64_lane(at, f32x4.demote_f64x2_zero(pair), 0);
}

/** Adding 1.5 × 2^52 leaves a whole number in its lane's lower half, which on x64 is much faster than converting it. */
export function inLowerHalves(wholes: v128): v128 {
  return f64x2.add(wholes, f64x2.splat(6755399441055744));
}

/** Two pairs, rounded down to four integers. */
export function floors(first: v128, second: v128): v128 {
  return v128.shuffle<i32>(inLowerHalves(f64x2.floor(first)), inLowerHalves(f64x2.floor(second)), 0, 2, 4, 6);
}
