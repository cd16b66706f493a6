/** A report as plain data. page.ts turns it into HTML. */

export interface Report {
  readonly title: string;
  /** What the experiment asks, in words that need no neuroscience. */
  readonly question: string;
  /** One sentence, with chance beside the result. Unless the run has finished, it says that it is not final. */
  readonly answer: string;
  readonly standing: Standing;
  /** What the brain is shown. */
  readonly stimulus?: Stimulus;
  /** The headline figures. The terminal shows them too. */
  readonly findings: readonly Finding[];
  readonly figures: readonly Figure[];
}

/** A run that `--cycles` ends before its protocol does is cut short. An old recording's standing is unknown. */
export type Standing = 'under way' | 'cut short' | 'finished' | 'unknown';

export interface Finding {
  readonly label: string;
  readonly value: string;
  readonly note?: string;
}

interface Captioned {
  readonly title: string;
  readonly caption: string;
}

export type Figure = Captioned & (Plot | Tiles | Table);
export type Stimulus = Captioned & (Tiles | Sketches);

export interface Plot {
  readonly kind: 'plot';
  readonly x: Axis;
  readonly y: Axis;
  /** Draw a unit equally long on both axes. Both then need a `min` and a `max`. */
  readonly toScale?: boolean;
  /** Height over width, for a plot that needs more room than the usual strip. */
  readonly aspect?: number;
  /** A picture stretched between the axes, for data too dense to draw as points. Both then need a `min` and a `max`. */
  readonly backdrop?: Tile;
  /** Series of one name share an entry in the legend. */
  readonly series: readonly Series[];
}

export interface Axis {
  readonly label: string;
  readonly min?: number;
  readonly max?: number;
  /** Words to show at 0, 1, 2 and so on, in place of numbers. */
  readonly ticks?: readonly string[];
  /** Shares are shown as percentages, and counts with no fractions. */
  readonly of?: 'shares' | 'counts';
}

export type Xy = [x: number, y: number];

export interface Series {
  readonly name: string;
  readonly colour: string;
  /** A thread is a faint line and a speck a faint dot, for many at once. A band is a thick line. */
  readonly mark: 'line' | 'band' | 'thread' | 'dashes' | 'dots' | 'specks' | 'bars';
  readonly points: Xy[];
}

export interface Table {
  readonly kind: 'table';
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export interface Tiles {
  readonly kind: 'tiles';
  readonly tiles: readonly Tile[];
  /** Share the page's width among a few. */
  readonly large?: boolean;
}

/** A small picture, drawn with square pixels. */
export interface Tile {
  readonly label: string;
  readonly width: number;
  readonly height: number;
  /** Three bytes a pixel. */
  readonly rgbBase64: string;
}

export interface Sketches {
  readonly kind: 'sketches';
  readonly sketches: readonly Sketch[];
}

/** A drawing on a dark ground, `SKETCH_HEIGHT` high. Its label says all that it shows. */
export interface Sketch {
  readonly label: string;
  readonly width: number;
  /** Filled in this order. Each `path` is in SVG's notation. */
  readonly patches: readonly { readonly path: string; readonly colour: string }[];
}

export const SKETCH_HEIGHT = 60;

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
export const INK = {
  blue: '#0072b2',
  orange: '#e69f00',
  green: '#009e73',
  red: '#d55e00',
  purple: '#cc79a7',
  grey: '#7a8088',
};

/** What takes the place of each ink that is too dim on a dark ground. */
export const ON_DARK: Readonly<Record<string, string>> = {
  [INK.blue]: '#56b4e9',
  [INK.green]: '#2fd0a0',
  [INK.red]: '#ff6b4a',
  [INK.grey]: '#98a3b3',
};

export const onDark = (colour: string): string => (Object.hasOwn(ON_DARK, colour) ? ON_DARK[colour] : colour);

const NOT_REACHED = 'not reached';

export function percent(fraction: number | null): string {
  return fraction === null ? NOT_REACHED : `${Math.round(100 * fraction)}%`;
}

export function decimal(value: number | null): string {
  return value === null ? NOT_REACHED : (Math.round(100 * value) / 100).toFixed(2);
}
