import { inLowerHalves, loadPair, storePair } from './pairs';

/** Adds `count` samples of a source, from its sample `from` on, to those of `into` from `to` on. */
export function addScaled(source: usize, into: usize, from: usize, to: usize, count: usize, gain: f64): void {
  const gains = f64x2.splat(gain);
  source += from << 2;
  into += to << 2;
  for (const end = into + ((count & ~1) << 2); into < end; into += 8, source += 8) {
    storePair(into, f64x2.add(loadPair(into), f64x2.mul(gains, loadPair(source))));
  }
  if (count & 1) store<f32>(into, <f32>(<f64>load<f32>(into) + gain * load<f32>(source)));
}

function wrapped(at: f64, length: f64): f64 {
  while (at >= length) at -= length;
  return at;
}

/** Plays a loop at some pace into two ears, which have an even number of samples. The loop's first sample follows its last. */
export function addMotor(
  loop: usize,
  length: f64,
  near: usize,
  far: usize,
  count: usize,
  nearGain: f64,
  farGain: f64,
  start: f64,
  pace: f64,
  gain: f64,
): void {
  for (let i: usize = 0, at = start; i < count << 2; i += 8) {
    const first = wrapped(at, length);
    const second = wrapped(first + pace, length);
    at = second + pace;
    const places = f64x2(first, second);
    const wholes = f64x2.floor(places);
    const indices = inLowerHalves(wholes);
    const roundFirst = loadPair(loop + (i32x4.extract_lane(indices, 0) << 2));
    const roundSecond = loadPair(loop + (i32x4.extract_lane(indices, 2) << 2));
    const before = v128.shuffle<f64>(roundFirst, roundSecond, 0, 2);
    const after = v128.shuffle<f64>(roundFirst, roundSecond, 1, 3);
    const between = f64x2.add(before, f64x2.mul(f64x2.sub(places, wholes), f64x2.sub(after, before)));
    const samples = f64x2.mul(f64x2.splat(gain), between);
    storePair(near + i, f64x2.add(loadPair(near + i), f64x2.mul(f64x2.splat(nearGain), samples)));
    storePair(far + i, f64x2.add(loadPair(far + i), f64x2.mul(f64x2.splat(farGain), samples)));
  }
}

/** Amplifies an even number of samples, adds the hiss that begins at `firstHiss`, and clips them at ±1. */
export function digitise(samples: usize, count: usize, gain: f64, hiss: usize, hissGain: f64, firstHiss: usize): void {
  hiss += firstHiss << 2;
  for (const end = samples + (count << 2); samples < end; samples += 8, hiss += 8) {
    const amplified = f64x2.mul(f64x2.splat(gain), loadPair(samples));
    const pair = f64x2.add(amplified, f64x2.mul(f64x2.splat(hissGain), loadPair(hiss)));
    storePair(samples, f64x2.pmax(f64x2.pmin(pair, f64x2.splat(1)), f64x2.splat(-1)));
  }
}
