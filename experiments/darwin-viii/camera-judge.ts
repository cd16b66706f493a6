import { areaNamed, type Area } from '../../brain/brain.js';
import { CHANNELS, type Channel } from '../../brain/senses/eye.js';
import { sum } from '../../common/numbers.js';
import { kindOf, type ShapeKind } from '../../simulator/arena/shapes.js';

/** A column belongs to a shape if at least this many of its colour units fire. */
const FEWEST_UNITS = 2;
const FEWEST_COLUMNS = 3;

/** Where the camera points, in a cycle with a shape in view. */
export interface Gaze {
  /** The target is nearer its axis than the distracter is. */
  readonly tracked: boolean;
  /** The axis meets the target itself. */
  readonly centred: boolean;
}

export interface SeenShape {
  readonly kind: ShapeKind;
  /** Its first column in V2, and the one after its last. */
  readonly first: number;
  readonly end: number;
  /** Of its middle, from 0 at the picture's left edge to 1 at its right. */
  readonly place: number;
}

/** Names the shapes in view from V2's activity, as Seth et al. (2004) did. In a brain with no V2, V1 serves. */
export class CameraJudge {
  private readonly maps: Record<Channel, Area>;
  /** How many red and green units fire in each column. */
  private readonly coloured: Uint16Array;
  private readonly columns: number;

  constructor(areas: readonly Area[]) {
    const family = areas.some(({ name }) => name === 'V2-red') ? 'V2' : 'V1';
    const maps = CHANNELS.map((channel) => [channel, areaNamed(areas, `${family}-${channel}`)]);
    this.maps = Object.fromEntries(maps) as Record<Channel, Area>;
    this.columns = this.maps.red.columns;
    this.coloured = new Uint16Array(this.columns);
  }

  /** The shapes in view. The one nearest the camera's axis comes first. */
  shapes(): SeenShape[] {
    const { maps, coloured } = this;
    coloured.fill(0);
    countColumns(maps.red, coloured);
    countColumns(maps.green, coloured);
    const shapes: SeenShape[] = [];
    for (let first = 0, end = 0; first < this.columns; first = ++end) {
      while (end < this.columns && coloured[end] >= FEWEST_UNITS) end++;
      if (end - first >= FEWEST_COLUMNS)
        shapes.push({ kind: this.kindWithin(first, end), first, end, place: (first + end) / 2 / this.columns });
    }
    const offAxis = ({ first, end }: SeenShape): number => Math.abs(first + end - this.columns);
    return shapes.sort((a, b) => offAxis(a) - offAxis(b));
  }

  /** `shapes` are those in view. */
  gaze(shapes: readonly SeenShape[], target: ShapeKind): Gaze | undefined {
    if (shapes.length === 0) return undefined;
    const [{ kind, first, end }] = shapes;
    const tracked = kind === target;
    return { tracked, centred: tracked && 2 * first < this.columns && 2 * end > this.columns };
  }

  private kindWithin(first: number, end: number): ShapeKind {
    const units = (channel: Channel): number => firingWithin(this.maps[channel], first, end);
    const slanted = units('diagonalLeft') + units('diagonalRight') > units('horizontal') + units('vertical');
    const mostlyRed = 2 * units('red') > sum(this.coloured.subarray(first, end));
    return kindOf({ colour: mostlyRed ? 'red' : 'green', form: slanted ? 'diamond' : 'square' });
  }
}

function countColumns({ rates, columns }: Area, firing: Uint16Array): void {
  for (let rowStart = 0; rowStart < rates.length; rowStart += columns) {
    for (let column = 0; column < columns; column++) firing[column] += +(rates[rowStart + column] > 0);
  }
}

function firingWithin({ rates, columns }: Area, first: number, end: number): number {
  let firing = 0;
  for (let rowStart = 0; rowStart < rates.length; rowStart += columns) {
    for (let unit = rowStart + first; unit < rowStart + end; unit++) firing += +(rates[unit] > 0);
  }
  return firing;
}
