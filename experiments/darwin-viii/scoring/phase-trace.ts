/** Phase over time, as in Figures 9 and 12 of Seth et al. (2004). */
import { areaNamed, PHASE_BINS, type Area } from '../../../brain/brain.js';
import { fromBase64, toBase64 } from '../../../common/base64.js';
import { INK, type Figure, type Tile } from '../../report/report.js';
import { paintedTile, rgbOf } from '../../report/tiles.js';
import { SAMPLE_EVERY_CYCLES, type ValueTrace } from './log.js';

export const TRACE_CYCLES = 96;
export const TESTED_AREAS = ['V4-red', 'V4-green', 'V4-horizontal', 'V4-diagonalRight', 'IT', 'S', 'C'];
export const TRAINED_AREAS = ['S', 'IT', 'C'];
const WHITE = 255;
const BAR_ROWS = 2;
const READING = 'Time runs to the right and phase upward. Brighter means more units; each shape in view draws a trace.';

/** For each named area, the share of its units that fire at each phase: a byte each, in base64. */
export function phaseShares(areas: readonly Area[], names: readonly string[]): string {
  const shares = new Float32Array(names.length * PHASE_BINS);
  names.forEach((name, i) => {
    const { rates, phases } = areaNamed(areas, name);
    for (let unit = 0; phases && unit < phases.length; unit++) {
      if (rates[unit] > 0) shares[i * PHASE_BINS + phases[unit]] += 1 / rates.length;
    }
  });
  // The square root keeps a sparse area's few units from rounding to nothing.
  return toBase64(Uint8Array.from(shares, (share) => WHITE * Math.sqrt(share)));
}

/** A bar under each tile begins at the moment `barFrom`, if there is one. */
function traceTiles(trace: readonly string[], labels: readonly string[], barFrom?: number): Tile[] {
  const moments = trace.map(fromBase64);
  return labels.map((label, i) => {
    const bins = moments.map((shares) => shares.subarray(i * PHASE_BINS, (i + 1) * PHASE_BINS));
    const most = Math.max(1, ...bins.map((shares) => Math.max(...shares)));
    return paintedTile(label, bins.length, PHASE_BINS + (barFrom === undefined ? 0 : BAR_ROWS), (moment, row) => {
      if (row >= PHASE_BINS) return moment >= (barFrom ?? 0) ? rgbOf(INK.orange) : [0, 0, 0];
      const grey = WHITE * (bins[moment][PHASE_BINS - 1 - row] / most) ** 2;
      return [grey, grey, grey];
    });
  });
}

export function phaseTraceFigure(trace: readonly string[]): Figure[] {
  if (trace.length === 0) return [];
  const caption = `The first ${trace.length} cycles of a test approach, beside a distracter of the target's colour. ${READING}`;
  return [{ kind: 'tiles', title: 'Phase over time', caption, tiles: traceTiles(trace, TESTED_AREAS), large: true }];
}

export function trainingPhaseFigures(approaches: Record<'first' | 'last', ValueTrace | undefined>): Figure[] {
  return Object.entries(approaches).flatMap(([which, trace]): Figure[] => {
    if (!trace?.phases?.length || trace.beamAt === null) return [];
    const caption = `Every ${SAMPLE_EVERY_CYCLES} cycles. ${READING} The orange bar begins at the beam that starts the tone.`;
    const tiles = traceTiles(trace.phases, TRAINED_AREAS, trace.beamAt);
    return [{ kind: 'tiles', title: `Training: phases in the ${which} approach`, caption, tiles, large: true }];
  });
}
