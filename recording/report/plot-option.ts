/** A plot in ECharts' terms and in words, for the report and the dashboard alike. */
import type { EChartsOption, ScatterSeriesOption, SeriesOption } from 'echarts';
import { percent, type Axis, type Plot, type Series } from '../../experiments/report/report.js';

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly margin: Record<'left' | 'right' | 'top' | 'bottom', number>;
  /** Only if the words along the x axis must be turned upright to fit: their length. */
  readonly uprightPx?: number;
}

export interface Palette {
  readonly text: string;
  readonly rule: string;
  ink(colour: string): string;
}

export const ON_PAPER: Palette = { text: '#565e66', rule: '#e9ecef', ink: (colour) => colour };

const FONT_PX = 13;
/** A letter's width, on the wide side. */
const LETTER_PX = 7;
const STRIP_PX = { narrow: 150, wide: 180 };
const NARROW_PX = 500;

/** `top` leaves room for a legend inside the picture. */
export function layoutOf(plot: Plot, width: number, top = 12): Layout {
  const longest = (words: readonly string[]): number => LETTER_PX * Math.max(0, ...words.map(({ length }) => length));
  const [left, right] = [Math.max(62, 34 + longest(plot.y.ticks ?? [])), 20];
  const inside = width - left - right;
  const { ticks = [] } = plot.x;
  const crowded = longest(ticks.flatMap((tick) => tick.split(' '))) > inside / ticks.length - LETTER_PX;
  const uprightPx = crowded ? longest(ticks) : undefined;
  const lines = Math.ceil((longest(ticks) * ticks.length) / inside);
  const bottom = 46 + (uprightPx ?? (lines > 1 ? lines * FONT_PX : 0));
  const span = ({ min = 0, max = 1 }: Axis): number => max - min;
  const aspect = plot.toScale ? span(plot.y) / span(plot.x) : plot.aspect;
  const high = aspect === undefined ? STRIP_PX[width < NARROW_PX ? 'narrow' : 'wide'] : inside * aspect;
  return { width, height: Math.round(high) + top + bottom, margin: { left, right, top, bottom }, uprightPx };
}

export function plotOption(plot: Plot, { width, margin, uprightPx }: Layout, palette: Palette): EChartsOption {
  const narrow = width < NARROW_PX;
  const slotPx = (width - margin.left - margin.right) / (plot.x.ticks?.length ?? 1);
  const fitted =
    plot.x.ticks && (uprightPx === undefined ? { width: slotPx - LETTER_PX, overflow: 'break' } : { rotate: 90 });
  // Such an axis ends at no round number, whose label would lie on its neighbour.
  const ends = plot.toScale || plot.backdrop ? { showMinLabel: false, showMaxLabel: false } : undefined;
  const [x, y] = [axis(plot.x, !plot.backdrop, palette, fitted), axis(plot.y, !plot.backdrop, palette, ends)];
  return {
    animation: false,
    textStyle: { fontFamily: 'system-ui, sans-serif' },
    // The margins are kept exactly, since a backdrop is laid within them.
    grid: { ...margin, outerBoundsMode: 'none' },
    xAxis: { ...x, nameGap: margin.bottom - 18 },
    yAxis: { ...y, nameGap: margin.left - 16, splitNumber: plot.y.of === 'shares' ? 2 : 5 },
    series: shown(plot).map((each) => series({ ...each, colour: palette.ink(each.colour) }, narrow)),
  };
}

/** Square pixels suit a picture that is enlarged. One that is shrunk would lose whole columns of spikes. */
export const renderingOf = ({ backdrop }: Plot, { width, margin }: Layout): 'pixelated' | 'auto' =>
  (backdrop?.width ?? 0) > width - margin.left - margin.right ? 'auto' : 'pixelated';

const shown = (plot: Plot): Series[] => plot.series.filter(({ points }) => points.length > 0);

/** The first series of each name. */
export function legendOf(plot: Plot): Series[] {
  return shown(plot).filter(({ name }, i, all) => all.findIndex((other) => other.name === name) === i);
}

/** A series' sample in the legend, as a path to stroke in a box of 18 by 12. */
export function swatchOf({ mark }: Series): { readonly path: string; readonly width: number } {
  if (mark === 'dots' || mark === 'specks') return { path: 'M6.5 6a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0', width: 5 };
  if (mark === 'dashes') return { path: 'M0 6h4m3 0h4m3 0h4', width: 2 };
  return mark === 'bars' ? { path: 'M3 6h12', width: 12 } : { path: 'M0 6h18', width: 3 };
}

/** For those who cannot see it. */
export function plotInWords(plot: Plot): string {
  const { x, y } = plot;
  const courses = legendOf(plot).map(({ name }) => {
    const points = shown(plot)
      .flatMap((each) => (each.name === name ? each.points : []))
      .filter((point) => point.every(Number.isFinite));
    const heights = points.map(([, height]) => height);
    const [low, high] = [Math.min, Math.max].map((pick) => heights.reduce((a, b) => pick(a, b), heights[0]));
    if (points.length === 0) return name;
    if (low === high) return `${name}: ${valueOn(y, low)}`;
    if (x.ticks && points.length <= x.ticks.length)
      return `${name}: ${points.map(([at, height]) => `${valueOn(y, height)} for ${valueOn(x, at)}`).join(', ')}`;
    const [first, last] = [heights[0], heights[heights.length - 1]].map((height) => valueOn(y, height));
    return `${name}: first ${first}, last ${last}, between ${valueOn(y, low)} and ${valueOn(y, high)}`;
  });
  return [`A chart of ${y.label}${x.label && ` against ${x.label}`}`, ...courses].join('. ') + '.';
}

function valueOn({ ticks, of }: Axis, value: number): string {
  if (ticks) return ticks.at(Math.round(value)) ?? '';
  return of === 'shares' ? percent(value) : String(Number(value.toPrecision(3)));
}

function axis({ label, min, max, ticks, of }: Axis, ruled: boolean, palette: Palette, fitted?: object): object {
  const text = { color: palette.text, fontSize: FONT_PX };
  const worded = ticks && { customValues: ticks.map((_, i) => i), formatter: (i: number) => ticks[i] };
  return {
    ...{ type: 'value', name: label, nameLocation: 'middle', nameTextStyle: text, nameMoveOverlap: false },
    ...(ticks ? { min: -0.5, max: ticks.length - 0.5 } : { min, max }),
    // Room for the outermost bars would otherwise be added to a range that has it already.
    containShape: !ticks && (min === undefined || max === undefined),
    minInterval: of === 'counts' ? 1 : undefined,
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: { ...text, hideOverlap: !ticks, ...(of === 'shares' && { formatter: percent }), ...worded, ...fitted },
    splitLine: { show: ruled && !ticks, lineStyle: { color: palette.rule } },
  };
}

function series({ name, colour, mark, points }: Series, narrow: boolean): SeriesOption {
  const shared = { name, data: points, color: colour, silent: true };
  switch (mark) {
    case 'bars':
      return { ...shared, type: 'bar', barGap: '-100%', barMaxWidth: 24 };
    case 'dots':
      return { ...shared, type: 'scatter', symbolSize: narrow ? 9 : 14 };
    case 'specks':
      return { ...shared, type: 'scatter', symbolSize: 6, itemStyle: { opacity: 0.45 } } satisfies ScatterSeriesOption;
    case 'line':
      return { ...shared, type: 'line', showSymbol: false };
    case 'band':
      return { ...shared, type: 'line', showSymbol: false, lineStyle: { width: 3 } };
    case 'thread':
      return { ...shared, type: 'line', showSymbol: false, lineStyle: { width: 1.2, opacity: 0.55 } };
    case 'dashes':
      return { ...shared, type: 'line', showSymbol: false, lineStyle: { width: 1.5, type: 'dashed' } };
  }
}
