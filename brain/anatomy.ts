import type { Model } from './brain.js';
import type { PhaseAnatomy } from './engine/phase/anatomy.js';
import type { RateAnatomy } from './engine/rate/anatomy.js';

export type Engine = 'phase' | 'rate';

/** The first four are amounts of light. The rest are the shares of a patch that have one of the seeker's hues or greys. */
// prettier-ignore
export const SIGHTS = [
  'brightness', 'red', 'green', 'blue',
  'orange', 'yellow', 'cyan', 'purple', 'magenta', 'black', 'grey', 'white',
] as const;
export type Sight = (typeof SIGHTS)[number];

/** How an area meets the body. It may have one sense. */
export interface Port {
  /**
   * Each unit gets this light from its patch of the picture, which is cropped to the area's shape. `red`, `green` and `blue` count
   * by how far they lead the other two. Other colours give the share of the patch that has them. A hue is the same in light and
   * shade, though a tinted lamp can turn it into its neighbour. A white thing in shade is `grey`.
   */
  readonly sees?: Sight;
  /** Every unit gets this microphone's loudness. */
  readonly hears?: 'left' | 'right';
  /**
   * The name of a sensor or an input: one number for all units, or one for each. Only in code. The body has `obstacles` (eight
   * values), `boundary`, `beam` and `conductivity`, each 0 or 1. `heading` makes the area a ring of four units or more, with a bump
   * about two units wide: unit i of n is tuned to a `headingRad` of 2πi/n.
   */
  readonly feels?: string;
  /** Makes a drive of the area's name: its mean rate, how far left or up its activity lies, from −1 to 1, or all its rates. */
  readonly drive?: 'mean' | 'left' | 'up' | 'rates';
}

/** The tables of either engine. `ports` are the ties to the body that a user's description has added, by area. */
export type Anatomy = (PhaseAnatomy | RateAnatomy) & { readonly ports?: Readonly<Record<string, Port>> };

export interface ModelEntry {
  readonly model: Model;
  readonly engine: Engine;
  /** What a description starts from. */
  readonly anatomy: Anatomy;
  /** What a description starts from in a user's experiment in the ideal room, if that differs. */
  readonly forIdealRoom?: Anatomy;
  /** The experiment that a brain table which extends it takes part in, unless it names another. */
  readonly experiment?: string;
  /** The conditions through which a teacher speaks to it. The library takes them as inputs. */
  readonly taughtBy?: readonly string[];
  /** The conditions that number its stages of development, by which a rule may mature. */
  readonly stages?: readonly string[];
  /** The touch that it feels without any port. The library takes these as inputs too. */
  readonly tastes?: readonly string[];
  /** Why it cannot run a changed anatomy, if it cannot: the end of a sentence that starts "It makes a brain that". */
  readonly trouble?: (anatomy: Anatomy) => string | undefined;
}

export function hasOpponentEye(anatomy: unknown): boolean {
  return (anatomy as { senses?: { eye: string } } | undefined)?.senses?.eye === 'opponent';
}
