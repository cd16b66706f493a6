export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** Reflexes take medians of a few values in every cycle, and a new typed array costs more than its sorting. */
const FEW = new Float64Array(64);

export function median(values: ArrayLike<number>): number {
  const sorted = values.length > FEW.length ? new Float64Array(values.length) : FEW.subarray(0, values.length);
  sorted.set(values);
  sorted.sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** `part / whole`, or null where there is nothing to score. */
export function share(part: number, whole: number): number | null {
  return whole > 0 ? part / whole : null;
}

/** The same direction, between −π and π. */
export function wrapAngle(angleRad: number): number {
  return angleRad - 2 * Math.PI * Math.round(angleRad / (2 * Math.PI));
}
