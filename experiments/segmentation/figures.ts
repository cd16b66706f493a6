import { raster, thinned } from '../report/raster.js';
import { INK, type Figure, type Series, type Xy } from '../report/report.js';
import { correlation, type Pair } from './correlation.js';
import type { Presentation, Train } from './presentation.js';

const RASTER_STEPS = 200;
const LONGEST_LAG = 15;
/** A busy picture has tens of thousands of pairs. No scene has this many in a class. */
const MOST_PAIRS = 500;
const LEVEL_STRIDE = 10;

export const READING_LAGS = 'A peak in the middle means that they fire at the same moment. A flat line at 0 is chance.';

/** The spikes of the last steps before `steps`. */
export function spikeRaster(trains: readonly (Train & { ink: string })[], steps: number, caption: string): Figure {
  const from = Math.max(0, steps - RASTER_STEPS);
  const rows = trains.map(({ ink, fired }) => ({ colour: ink, values: fired.subarray(from, steps) }));
  return { title: 'Spikes', caption, ...raster(rows, { label: 'step', min: from, max: steps }, 'unit') };
}

export function overLags(name: string, colour: string, value: (lag: number) => number | null): Series {
  const lags = Array.from({ length: 2 * LONGEST_LAG + 1 }, (_, i) => i - LONGEST_LAG);
  const points = lags.flatMap((lag): Xy[] => {
    const height = value(lag);
    return height === null ? [] : [[lag, height]];
  });
  return { name, colour, mark: 'line', points };
}

/** Each pair is taken both ways round. */
export function correlogram(name: string, colour: string, pairs: readonly Pair[]): Series {
  const bothWays = thinned(pairs, MOST_PAIRS).flatMap(([a, b]): Pair[] => [
    [a, b],
    [b, a],
  ]);
  return overLags(name, colour, (lag) => correlation(bothWays, lag));
}

export function lagPlot(title: string, caption: string, series: readonly Series[], label = 'correlation'): Figure {
  const x = { label: 'steps between the two spikes', min: -LONGEST_LAG, max: LONGEST_LAG };
  return { kind: 'plot', title, caption, x, y: { label }, series };
}

export function levelPlot({ acetylcholine }: Pick<Presentation, 'acetylcholine'>): Figure {
  const points = acetylcholine.flatMap((level, step): Xy[] => (step % LEVEL_STRIDE === 0 ? [[step, level]] : []));
  return {
    kind: 'plot',
    title: 'Acetylcholine',
    caption: 'The level that the colour module sets for itself.',
    x: { label: 'step', min: 0, max: acetylcholine.length },
    y: { label: 'level', min: 0, max: 1 },
    series: [{ name: 'acetylcholine', colour: INK.purple, mark: 'line', points }],
  };
}
