// Fourier transforms of both ears at once: a vector holds the left ear's number and the right's, in double precision.
// They decimate in time by fours (Cooley and Tukey 1965). Stored recordings replay only with these very operations in
// this order, down to the sign of a zero, which decides the phase of a dead microphone.
import { indexAt, VECTOR_BYTES } from '../lanes';

/** A bin is two vectors: its real part, and then its imaginary part. */
const BIN_BYTES: usize = 32;
const IMAGINARY: usize = 16;

function pairAt(left: usize, right: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load32_lane(right, v128.load32_zero(left), 1));
}

function splatAt(floats: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load32_splat(floats));
}

function setBin(bin: usize, real: v128, imaginary: v128): void {
  v128.store(bin, real);
  v128.store(bin, imaginary, IMAGINARY);
}

function powerOf(real: v128, imaginary: v128): v128 {
  return f64x2.add(f64x2.mul(real, real), f64x2.mul(imaginary, imaginary));
}

/** `levels` gets two vectors: the samples' means, and the sums of their squares about those. `size` is a power of two. */
export function measureLevels(left: usize, right: usize, size: usize, levels: usize): void {
  let mean = f64x2.splat(0);
  let energy = mean;
  for (let at: usize = 0; at < size << 2; at += 4) mean = f64x2.add(mean, pairAt(left + at, right + at));
  mean = f64x2.div(mean, f64x2.splat(f64(size)));
  for (let at: usize = 0; at < size << 2; at += 4) {
    const sample = f64x2.sub(pairAt(left + at, right + at), mean);
    energy = f64x2.add(energy, f64x2.mul(sample, sample));
  }
  v128.store(levels, mean);
  v128.store(levels, energy, VECTOR_BYTES);
}

/**
 * Bins 0 to size ÷ 2 of real samples, less their `means` and under a window. `size` is a power of two from 4. The shortest
 * transforms take 2 or 4 samples, evenly spread from each of `starts`. `turns` holds e^(−2πik ÷ size) for each k.
 */
export function transformReal(
  left: usize,
  right: usize,
  means: usize,
  window: usize,
  size: usize,
  starts: usize,
  turns: usize,
  spectrum: usize,
): void {
  const mean = v128.load(means);
  const zero = f64x2.splat(0);
  const shortest: usize = ctz(size) & 1 ? 2 : 4;
  const count = size / shortest;
  for (let n: usize = 0, bin = spectrum; n < count; n++, bin += shortest * BIN_BYTES) {
    let at = indexAt(starts, n) << 2;
    const a = f64x2.mul(f64x2.sub(pairAt(left + at, right + at), mean), splatAt(window + at));
    at += count << 2;
    const b = f64x2.mul(f64x2.sub(pairAt(left + at, right + at), mean), splatAt(window + at));
    if (shortest === 2) {
      setBin(bin, f64x2.add(a, b), zero);
      setBin(bin + BIN_BYTES, f64x2.sub(a, b), zero);
      continue;
    }
    at += count << 2;
    const c = f64x2.mul(f64x2.sub(pairAt(left + at, right + at), mean), splatAt(window + at));
    at += count << 2;
    const d = f64x2.mul(f64x2.sub(pairAt(left + at, right + at), mean), splatAt(window + at));
    setBin(bin, f64x2.add(f64x2.add(a, c), f64x2.add(b, d)), zero);
    setBin(bin + BIN_BYTES, f64x2.sub(a, c), f64x2.neg(f64x2.sub(b, d)));
    setBin(bin + 2 * BIN_BYTES, f64x2.sub(f64x2.add(a, c), f64x2.add(b, d)), zero);
  }
  for (let length = shortest; length < size; length <<= 2) join(spectrum, size, length, turns, true);
}

/**
 * All the bins of a band's moments under a window, padded with zeros to `size`, which is a power of four. A
 * moment is four floats: the left ear's real and imaginary parts, then the right's.
 */
export function transformBand(
  band: usize,
  window: usize,
  size: usize,
  starts: usize,
  turns: usize,
  spectrum: usize,
  moments: usize,
): void {
  const zero = f64x2.splat(0);
  for (let n: usize = 0; n < size; n++) {
    const moment = indexAt(starts, n >> 2) + (n & 3) * (size >> 2);
    const at = band + moment * VECTOR_BYTES;
    const weight = splatAt(window + (moment << 2));
    if (moment >= moments) setBin(spectrum + n * BIN_BYTES, zero, zero);
    else
      setBin(
        spectrum + n * BIN_BYTES,
        f64x2.mul(weight, pairAt(at, at + 8)),
        f64x2.mul(weight, pairAt(at + 4, at + 12)),
      );
  }
  for (let length: usize = 1; length < size; length <<= 2) join(spectrum, size, length, turns, false);
}

/**
 * Makes one transform of each four neighbours of this `length`, in place. A real signal's spectrum mirrors itself, so
 * then only the lower half of each is read and written.
 */
function join(spectrum: usize, size: usize, length: usize, turns: usize, real: bool): void {
  const quarter = length * BIN_BYTES;
  const last = real ? quarter >> 1 : quarter - BIN_BYTES;
  const turnStep = (size / (4 * length)) * VECTOR_BYTES;
  for (let first = spectrum; first < spectrum + size * BIN_BYTES; first += 4 * quarter) {
    for (let at: usize = 0, turn: usize = 0; at <= last; at += BIN_BYTES, turn += turnStep) {
      const a = first + at;
      const b = a + quarter;
      const c = b + quarter;
      const d = c + quarter;
      let bRe = v128.load(b);
      let bIm = v128.load(b, IMAGINARY);
      let cRe = v128.load(c);
      let cIm = v128.load(c, IMAGINARY);
      let dRe = v128.load(d);
      let dIm = v128.load(d, IMAGINARY);
      if (length > 1) {
        let cos = v128.load64_splat(turns + turn);
        let sin = v128.load64_splat(turns + turn, 8);
        let turned = f64x2.sub(f64x2.mul(bRe, cos), f64x2.mul(bIm, sin));
        bIm = f64x2.add(f64x2.mul(bRe, sin), f64x2.mul(bIm, cos));
        bRe = turned;
        cos = v128.load64_splat(turns + 2 * turn);
        sin = v128.load64_splat(turns + 2 * turn, 8);
        turned = f64x2.sub(f64x2.mul(cRe, cos), f64x2.mul(cIm, sin));
        cIm = f64x2.add(f64x2.mul(cRe, sin), f64x2.mul(cIm, cos));
        cRe = turned;
        cos = v128.load64_splat(turns + 3 * turn);
        sin = v128.load64_splat(turns + 3 * turn, 8);
        turned = f64x2.sub(f64x2.mul(dRe, cos), f64x2.mul(dIm, sin));
        dIm = f64x2.add(f64x2.mul(dRe, sin), f64x2.mul(dIm, cos));
        dRe = turned;
      }
      const evenSumRe = f64x2.add(v128.load(a), cRe);
      const evenGapRe = f64x2.sub(v128.load(a), cRe);
      const evenSumIm = f64x2.add(v128.load(a, IMAGINARY), cIm);
      const evenGapIm = f64x2.sub(v128.load(a, IMAGINARY), cIm);
      const oddSumRe = f64x2.add(bRe, dRe);
      const oddGapRe = f64x2.sub(bRe, dRe);
      const oddSumIm = f64x2.add(bIm, dIm);
      const oddGapIm = f64x2.sub(bIm, dIm);
      setBin(a, f64x2.add(evenSumRe, oddSumRe), f64x2.add(evenSumIm, oddSumIm));
      setBin(b, f64x2.add(evenGapRe, oddGapIm), f64x2.sub(evenGapIm, oddGapRe));
      if (!real || at === 0) setBin(c, f64x2.sub(evenSumRe, oddSumRe), f64x2.sub(evenSumIm, oddSumIm));
      if (!real) setBin(d, f64x2.sub(evenGapRe, oddGapIm), f64x2.add(evenGapIm, oddGapRe));
      else if (at > 0 && at < last) {
        setBin(b - 2 * at, f64x2.sub(evenGapRe, oddGapIm), f64x2.sub(f64x2.neg(evenGapIm), oddGapRe));
        setBin(c - 2 * at, f64x2.sub(evenSumRe, oddSumRe), f64x2.sub(oddSumIm, evenSumIm));
      }
    }
  }
}

/** Each bin's power in both ears together, with a `share` of each. */
export function addPowers(spectrum: usize, bins: usize, powers: usize, share: f64): void {
  for (let bin = spectrum; bin < spectrum + bins * BIN_BYTES; bin += BIN_BYTES, powers += 8) {
    const power = f64x2.mul(powerOf(v128.load(bin), v128.load(bin, IMAGINARY)), f64x2.splat(share));
    store<f64>(powers, f64x2.extract_lane(power, 0) + f64x2.extract_lane(power, 1));
  }
}

/** `peaks` gets each ear's strongest bin from 1 and below `bins`: the lowest of equals, or 0 if none has any power. */
export function strongestBins(spectrum: usize, bins: usize, peaks: usize): void {
  let strongest = f64x2.splat(0);
  let found = i32x4.splat(0);
  for (let n: usize = 1, bin = spectrum + BIN_BYTES; n < bins; n++, bin += BIN_BYTES) {
    const power = powerOf(v128.load(bin), v128.load(bin, IMAGINARY));
    found = i32x4.max_s(found, v128.and(i32x4.splat(i32(n)), f64x2.gt(power, strongest)));
    strongest = f64x2.pmax(strongest, power);
  }
  v128.store32_lane(peaks, found, 0);
  v128.store32_lane(peaks + 4, found, 2);
}
