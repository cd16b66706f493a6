/** Reading groups of units by their phase. */
import { PHASE_BINS, type Area } from '../../../brain/brain.js';
import { COSINES, SINES } from '../../../brain/engine/phase/learning.js';

/** A unit belongs to an object's circuit within this many bins of its phase: 45°, where the tuning curve is down to a fifth. */
export const CIRCUIT_BINS = 4;

/** The bin nearest the mean phase of the firing units in some columns, or undefined if none fires. */
export function meanPhase(areas: readonly Area[], first = 0, end = Infinity): number | undefined {
  let x = 0;
  let y = 0;
  for (const { rates, phases, columns } of areas) {
    const last = Math.min(end, columns) | 0;
    for (let rowStart = 0; phases && rowStart < rates.length; rowStart += columns) {
      for (let unit = rowStart + first; unit < rowStart + last; unit++) {
        if (rates[unit] === 0) continue;
        x += rates[unit] * COSINES[phases[unit]];
        y += rates[unit] * SINES[phases[unit]];
      }
    }
  }
  if (x === 0 && y === 0) return undefined;
  let best = 0;
  for (let bin = 1; bin < PHASE_BINS; bin++) {
    if (x * COSINES[bin] + y * SINES[bin] > x * COSINES[best] + y * SINES[best]) best = bin;
  }
  return best;
}

export function binsApart(a: number, b: number): number {
  return Math.min(Math.abs(a - b), PHASE_BINS - Math.abs(a - b));
}

/** The cosine of the difference: 1 in phase, 0 on average if unrelated. */
export function agreement(a: number, b: number): number {
  return COSINES[binsApart(a, b)];
}

/** The share of the units that fire near `phase`, or at any if none is given, and their summed rate for each unit there is. */
export function circuit(areas: readonly Area[], phase?: number): { share: number; activity: number } {
  let units = 0;
  let members = 0;
  let total = 0;
  for (const { rates, phases } of areas) {
    units += rates.length;
    for (let unit = 0; unit < rates.length; unit++) {
      if (rates[unit] === 0 || (phase !== undefined && binsApart(phases?.[unit] ?? 0, phase) > CIRCUIT_BINS)) continue;
      members++;
      total += rates[unit];
    }
  }
  return { share: members / units, activity: total / units };
}
