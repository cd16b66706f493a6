import { raster, thinned } from '../report/raster.js';
import { INK, type Figure, type Series, type Xy } from '../report/report.js';
import { ridges } from '../report/ridges.js';
import { PERIODS, type Recording } from './recording.js';

export interface Region {
  readonly name: string;
  readonly colour: string;
  readonly units: readonly number[];
}

const TIME_LABEL = 'time (beats of a lone unit)';
const RASTER_COLUMNS = 660;
const OVERLAID = { periods: 3, points: 220, unitsPerRegion: 7 };
/** `height` is that of X = 1, in positions. */
const PERSPECTIVE = { periods: 3, samplesPerPeriod: 120, height: 8, aspect: 0.6 };

/** As Figures 13 and 14 of Grossberg and Somers (1991). */
export function tracesInPerspective(recording: Recording, regions: readonly Region[]): Figure {
  const { periods, samplesPerPeriod, height, aspect } = PERSPECTIVE;
  const shown = Math.min(periods, recording.periods);
  const rows = regions
    .flatMap(({ name, colour, units }) => units.map((unit) => ({ name, colour, unit })))
    .sort((a, b) => a.unit - b.unit)
    .map(({ name, colour, unit }) => {
      const trace = thinned(recording.trace(unit, 0, shown), Math.round(shown * samplesPerPeriod));
      return { name, colour, heights: trace.map((x) => height * x) };
    });
  return {
    kind: 'plot',
    title: 'Activity in perspective',
    caption: 'Each line is a unit, and its height is its activity. The axes hold for the front line and the left edge.',
    x: { label: TIME_LABEL, min: 0, max: Math.ceil(10 * (periods + rows.length / samplesPerPeriod)) / 10 },
    y: { label: 'place in the row', min: 0, max: 70 },
    aspect,
    series: ridges(rows, 1 / samplesPerPeriod),
  };
}

/** Each unit's X over time, as a row of a raster. */
export function tracesByPosition(
  recording: Recording,
  rows: readonly { unit: number; colour: string }[],
  caption: string,
  rowLabel: string,
): Figure {
  const traces = rows.map(({ unit, colour }) => ({
    colour,
    // Squared, so that spikes stand out from the slow climb before them.
    values: thinned(recording.trace(unit, 0), RASTER_COLUMNS).map((x) => Math.min(1, (x / 0.8) ** 2)),
  }));
  const time = { label: TIME_LABEL, min: 0, max: Number(recording.periods.toFixed(2)) };
  return { title: 'When each unit fires', caption, ...raster(traces, time, rowLabel) };
}

/** As the paper's Figures 7 to 12. */
export function overlaidTraces(recording: Recording, regions: readonly Region[]): Figure {
  const shown = Math.min(OVERLAID.periods, recording.periods);
  const series = regions.flatMap(({ name, colour, units }) =>
    thinned(units, OVERLAID.unitsPerRegion).map((unit): Series => {
      const trace = thinned(recording.trace(unit, 0, shown), OVERLAID.points);
      return { name, colour, mark: 'thread', points: trace.map((x, i) => [(shown * i) / trace.length, x]) };
    }),
  );
  return {
    kind: 'plot',
    title: 'The first beats',
    caption: `Up to ${OVERLAID.unitsPerRegion} units of each region, overlaid. A unit signals to others above 0.4.`,
    x: { label: TIME_LABEL, min: 0, max: OVERLAID.periods },
    y: { label: 'activity', min: 0, max: 1 },
    series,
  };
}

export function synchronyOverTime(recording: Recording): Figure {
  const points = recording.synchronyByPeriod().map((chi, period): Xy => [period + 0.5, chi]);
  const chance = [0, PERIODS].map((time): Xy => [time, recording.chanceSynchrony]);
  return {
    kind: 'plot',
    title: 'Synchrony in each beat',
    caption: 'How well the units that see the line keep step. At 1 they all fire at once.',
    x: { label: TIME_LABEL, min: 0, max: PERIODS },
    y: { label: 'synchrony', min: 0, max: 1 },
    series: [
      { name: 'synchrony', colour: INK.blue, mark: 'bars', points },
      { name: 'chance', colour: INK.grey, mark: 'dashes', points: chance },
    ],
  };
}
