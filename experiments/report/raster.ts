import { onDark, type Axis, type Plot } from './report.js';
import { paintedTile, rgbOf } from './tiles.js';

export interface RasterRow {
  readonly colour: string;
  /** From 0, blank, to 1, full colour. All rows have as many. */
  readonly values: ArrayLike<number>;
}

const GROUND = [7, 9, 13];

/** Units against time, as one small picture, bright on dark. The first row is at the bottom. */
export function raster(
  rows: readonly RasterRow[],
  time: Required<Pick<Axis, 'label' | 'min' | 'max'>>,
  rowLabel: string,
): Plot {
  const inks = rows.map(({ colour }) => rgbOf(onDark(colour)));
  const [width, height] = [rows[0]?.values.length ?? 0, rows.length];
  const backdrop = paintedTile(rowLabel, width, height, (column, fromTop) => {
    const row = height - 1 - fromTop;
    return GROUND.map((blank, channel) => blank + (inks[row][channel] - blank) * rows[row].values[column]);
  });
  const y = { label: rowLabel, min: 0, max: height };
  return { kind: 'plot', x: time, y, series: [], backdrop: width * height > 0 ? backdrop : undefined };
}

/** At most `count` items, evenly spread. */
export function thinned<T>(items: ArrayLike<T>, count: number): T[] {
  const length = Math.min(count, items.length);
  return Array.from({ length }, (_, i) => items[Math.floor((i * items.length) / length)]);
}
