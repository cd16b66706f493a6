/** Plots of many subjects: each as a speck, with their mean and its 95% interval. */
import { INK, type Axis, type Plot, type Series, type Xy } from '../experiments/report/report.js';
import { estimate, NOT_NEGATIVE, SHARE, type Bounds } from '../experiments/statistics.js';

const COLOURS = [INK.blue, INK.orange, INK.green, INK.red, INK.purple, INK.grey];
/** Of the step from one group to the next. */
const GROUP_WIDTH = 0.6;

/** By name: the subjects' values at each place along the x axis. */
export type Samples = Readonly<Record<string, readonly (readonly number[])[]>>;

/** The axis of the values. With no `range`, they are shares if it runs from 0 to 1, and not negative if it starts at 0. */
export type ValueAxis = Axis & { readonly range?: Bounds };

/** Named groups side by side. `level` draws a line to compare with, such as chance. */
export function groupsPlot(groups: readonly string[], y: ValueAxis, samples: Samples, level?: [string, number]): Plot {
  const entries = Object.entries(samples);
  const width = GROUP_WIDTH / entries.length;
  const series = entries.flatMap(([name, values], i): Series[] => {
    const places = groups.map((_, group) => group + width * (i - (entries.length - 1) / 2));
    const colour = COLOURS[i % COLOURS.length];
    const specks = values.flatMap((group, at) =>
      group.map((value, subject): Xy => [places[at] + 0.5 * width * ((subject + 0.5) / group.length - 0.5), value]),
    );
    return [{ name, colour, mark: 'specks', points: specks }, ...means(name, colour, 'dots', places, values, y)];
  });
  if (level) {
    const points = [-0.5, groups.length - 0.5].map((x): Xy => [x, level[1]]);
    series.push({ name: level[0], colour: INK.grey, mark: 'dashes', points });
  }
  return { kind: 'plot', x: { label: '', ticks: groups }, y, series };
}

/** Means joined along a numeric axis. A map keeps the order of names such as `25`, which an object puts first. */
export function curvesPlot(
  x: Axis,
  places: readonly number[],
  y: ValueAxis,
  samples: Samples | Map<string, Samples[string]>,
): Plot {
  const series = (samples instanceof Map ? [...samples] : Object.entries(samples)).flatMap(([name, values], i) =>
    means(name, COLOURS[i % COLOURS.length], 'line', places, values, y),
  );
  return { kind: 'plot', x, y, series };
}

/** Means at each place in a list, from 1 on. The intervals are thin and side by side, or they would hide each other. */
export function listsPlot(y: ValueAxis, samples: ReadonlyMap<string, Samples[string]>, withIntervals: boolean): Plot {
  const series = [...samples].flatMap(([name, values], i) => {
    const places = values.map((_, at) => at + 1);
    const [curve, ...intervals] = means(name, COLOURS[i % COLOURS.length], 'line', places, values, y);
    const shift = ((GROUP_WIDTH / 2) * (i - (samples.size - 1) / 2)) / samples.size;
    const beside = ({ points }: Series): Series => ({
      ...curve,
      mark: 'thread',
      points: points.map(([place, end]) => [place + shift, end]),
    });
    return withIntervals ? [curve, ...intervals.map(beside)] : [curve];
  });
  return { kind: 'plot', x: { label: 'place in the list' }, y, series };
}

function rangeOf({ min, max, range }: ValueAxis): Bounds | undefined {
  if (range || min !== 0) return range;
  return max === 1 ? SHARE : NOT_NEGATIVE;
}

function means(
  name: string,
  colour: string,
  mark: Series['mark'],
  places: readonly number[],
  values: Samples[string],
  y: ValueAxis,
): Series[] {
  const estimates = values.map((each) => estimate(each, rangeOf(y)));
  const centres = estimates.flatMap(({ mean }, at): Xy[] => (mean === null ? [] : [[places[at], mean]]));
  const intervals = estimates.map(({ interval }, at): Series => ({
    name,
    colour,
    mark: 'line',
    points: (interval ?? []).map((end) => [places[at], end]),
  }));
  return [{ name, colour, mark, points: centres }, ...intervals];
}
