/** Phase over time, as in Figure 9 of Seth et al. (2004). */
import { areaNamed, PHASE_BINS, type Area } from '../../brain/brain.js';
import { fromBase64, toBase64 } from '../../common/base64.js';
import type { Figure } from '../report/report.js';
import { paintedTile } from '../report/tiles.js';

export const TRACE_CYCLES = 96;
const TRACED = ['V4-red', 'V4-green', 'V4-horizontal', 'V4-diagonalRight', 'IT', 'S', 'C'];
const WHITE = 255;

/** One cycle of the trace. */
export function phaseShares(areas: readonly Area[]): string {
  const shares = new Float32Array(TRACED.length * PHASE_BINS);
  TRACED.forEach((name, i) => {
    const { rates, phases } = areaNamed(areas, name);
    phases?.forEach((phase, unit) => (shares[i * PHASE_BINS + phase] += rates[unit] > 0 ? 1 / rates.length : 0));
  });
  // The root keeps a sparse area's few units from rounding to nothing.
  return toBase64(Uint8Array.from(shares, (share) => WHITE * Math.sqrt(share)));
}

export function phaseTraceFigure(trace: readonly string[]): Figure[] {
  if (trace.length === 0) return [];
  const cycles = trace.map(fromBase64);
  const tiles = TRACED.map((name, i) => {
    const most = Math.max(
      1,
      ...cycles.map((shares) => Math.max(...shares.subarray(i * PHASE_BINS).subarray(0, PHASE_BINS))),
    );
    return paintedTile(name, cycles.length, PHASE_BINS, (cycle, row) => {
      const grey = WHITE * (1 - (cycles[cycle][(i + 1) * PHASE_BINS - 1 - row] / most) ** 2);
      return [grey, grey, grey].map((level) => 0.96 * level);
    });
  });
  const caption = `The first ${cycles.length} cycles of a test approach, beside a distracter of the target's colour. Time runs to the right and phase upward. Darker means more units; each shape in view draws a trace.`;
  return [{ kind: 'tiles', title: 'Phase over time', caption, tiles, large: true }];
}
