/** A whole arena: its description, and what is built in and cannot change during a run. */
import type { Colour } from '../room/colour.js';
import type { SizeM } from '../world.js';
import type { BodyName } from './bodies.js';
import type { ArenaDescription } from './description.js';

/** A line on the floor, which the floor sensor finds. */
export interface Boundary {
  /** Within its inner edge. */
  readonly sizeM: SizeM;
  readonly colour: Colour;
  /** In the infrared. */
  readonly reflectance: number;
  /** The share of seeds that have it. By default all do. */
  readonly chance?: number;
}

/** How `shapes` are printed and hung. */
export interface Cards {
  readonly sideM: number;
  /** Of a shape's middle: above the floor, and to each side of the wall's middle. */
  readonly heightM: number;
  readonly offsetM: number;
  /** The white sheet behind each shape, and the share of seeds that have it. */
  readonly paper: { readonly sizeM: SizeM; readonly chance: number };
}

export interface Fittings {
  readonly boundary?: Boundary;
  readonly cards?: Cards;
  /** Low boards round the floor, which lies in the middle of a larger room. The seed mixes their two colours. */
  readonly boards?: { readonly heightM: number; readonly colours: readonly [Colour, Colour]; readonly roomM: SizeM };
  /** In the infrared: the darkest and the palest that a seed may draw. The ideal and black rooms have the darkest. */
  readonly floorReflectance?: readonly [number, number];
  /** The part of the floor on which the room's own litter may not lie. */
  readonly clearM?: SizeM;
  /** Nobody walks past. */
  readonly unvisited?: boolean;
  /** In every room, the camera sees evenly lit walls and floor of these greys, through the ideal lens. */
  readonly backdrop?: { readonly wall: number; readonly floor: number };
  /** In place of what the seed would draw for the speakers. */
  readonly speakers?: { readonly speakerHeightM: number; readonly detuning: number };
  /** The body that it was sized for. Any other can drive in it too. */
  readonly usualBody?: BodyName;
}

export type Layout = ArenaDescription & Fittings;
/** An arena in which `binding` can run. */
export type ShapeLayout = Layout & Required<Pick<Layout, 'sizeM' | 'boundary' | 'cards' | 'usualBody'>>;

export const BOUNDARY_WIDTH_M = 0.05;

/** A little larger in the view than those of Seth et al. (2004). Shapes under about 25° apart merge into one phase. */
export const USUAL_CARDS: Cards = {
  sideM: 0.5,
  heightM: 0.4,
  offsetM: 0.65,
  paper: { sizeM: [0.8, 0.8], chance: 0.3 },
};

const FITTINGS = 'boundary cards boards floorReflectance clearM unvisited backdrop speakers usualBody'.split(' ');

/** A layout without its fittings. */
export function descriptionOf(layout: Layout): ArenaDescription {
  return Object.fromEntries(Object.entries(layout).filter(([key]) => !FITTINGS.includes(key)));
}
