/** Arithmetic for sound that gives the same bits on every processor. */
export const SAMPLE_RATE_HZ = 16_000;
/** In one capture, and in one period of a pulsed tone: 100 ms. */
export const SAMPLES = 1600;
export const SOUND_SPEED_MPS = 343;

const STEPS = 8192;
const SINES = Float32Array.from({ length: STEPS }, (_, i) => Math.sin((2 * Math.PI * i) / STEPS));

/** Of an angle in whole turns, up to 250,000 of them. */
export function sine(turns: number): number {
  return SINES[(turns * STEPS) & (STEPS - 1)];
}

export function cosine(turns: number): number {
  return sine(turns + 0.25);
}

/** Single precision hides processors' differing powers. */
export function amplitudeOf(decibels: number): number {
  return Math.fround(10 ** (decibels / 20));
}

/** Takes away any constant offset, and scales to an RMS of 1. Silence stays silent. */
export function normalised(samples: Float32Array): Float32Array {
  let [sum, squares] = [0, 0];
  for (let i = 0; i < samples.length; i++) sum += samples[i];
  const offset = sum / samples.length;
  for (let i = 0; i < samples.length; i++) squares += (samples[i] - offset) * (samples[i] - offset);
  const gain = squares > 0 ? Math.sqrt(samples.length / squares) : 0;
  for (let i = 0; i < samples.length; i++) samples[i] = gain * (samples[i] - offset);
  return samples;
}
