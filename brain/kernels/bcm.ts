import { tanh } from './lanes';

const SATURATION: f32 = 6; // ρ

/** Depression between θ1 and θ2, potentiation above (Seth et al. 2004, equation 10). */
export function bcm(x: v128, theta1: f32, theta2: f32, k1: f32, k2: f32): v128 {
  const above = f32x4.sub(x, f32x4.splat(theta2));
  const saturation = f32x4.splat(SATURATION);
  // Lanes under θ2 do not use the tanh, whatever it makes of them.
  const gain = f32x4.div(f32x4.mul(f32x4.splat(k2), tanh(f32x4.mul(saturation, above))), saturation);
  const falling = f32x4.lt(x, f32x4.splat((theta1 + theta2) / 2));
  const loss = f32x4.mul(f32x4.splat(k1), v128.bitselect(f32x4.sub(f32x4.splat(theta1), x), above, falling));
  const change = v128.bitselect(loss, gain, v128.or(falling, f32x4.lt(x, f32x4.splat(theta2))));
  return v128.andnot(change, f32x4.lt(x, f32x4.splat(theta1)));
}
