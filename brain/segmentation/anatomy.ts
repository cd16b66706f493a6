/** Tables 1 and 2 of Verschure and König (1999). docs/models/segmentation.md lists the departures. */
import type { Grid } from '../engine/wiring.js';

/** Of the excitatory map. In every map a column is a place in space, and a row is a value of the feature. */
export const SIDE = 20;

export interface Population extends Grid {
  /** θ */
  readonly threshold: number;
  /** ε */
  readonly decay: number;
  /** Aᶜ: the dendrite's attenuation without acetylcholine. */
  readonly attenuation: number;
  /** β */
  readonly reset: number;
  /** Table 2's ACh rows: how far a level of 1 lowers the attenuation. */
  readonly modulation: number;
}

type Ramp = readonly [offset: number, perUnitDistance: number];

export interface Projection {
  readonly from: string;
  readonly to: string;
  /** The sources of one target. */
  readonly arbor: readonly [width: number, height: number];
  /** W, from the arbor's middle to its corner. */
  readonly weight: readonly [near: number, far: number];
  /** τ, in steps. */
  readonly delay: Ramp;
  /** D: how far out on the dendrite the synapse sits. */
  readonly distance: Ramp;
  /** For D alone, a step to the next column counts as this many steps along the feature. It is 1 if left out. */
  readonly columnStretch?: number;
}

export interface ModuleAnatomy {
  /** The first is the excitatory one, which takes the input. */
  readonly populations: readonly Population[];
  readonly projections: readonly Projection[];
  /** By how much a stimulated unit's input varies from step to step. */
  readonly inputNoise: (input: number) => number;
}

function population(name: string, side: number, ...row: number[]): Population {
  const [threshold, decay, attenuation, reset, modulation] = row;
  return { name, rows: side, columns: side, threshold, decay, attenuation, reset, modulation };
}

// prettier-ignore
const PAPER: ModuleAnatomy = {
  populations: [
    //                      side      θ     ε     Aᶜ β     ACh
    population('glutamate', SIDE,     0.99, 0.75, 2, 2,    2), // the paper's ACh weight of 4 makes unstimulated units fire
    population('GABA-A',    SIDE,     0.4,  0.75, 1, 0.7,  4),
    population('GABA-B',    SIDE / 2, 0.5,  0.8,  0, 0.05, 0),
  ],
  projections: [
    { from: 'glutamate', to: 'glutamate', arbor: [15, 15], weight: [0.2, 0],         delay: [0, 1], distance: [1, 1] },
    { from: 'glutamate', to: 'GABA-A',    arbor: [1, 7],   weight: [0.45, 0.45],     delay: [1, 1], distance: [0, 1] },
    { from: 'glutamate', to: 'GABA-B',    arbor: [3, 3],   weight: [0.1, 0.1],       delay: [1, 0], distance: [0, 0] },
    { from: 'GABA-A',    to: 'glutamate', arbor: [1, 7],   weight: [-0.675, -0.225], delay: [1, 1], distance: [0, 0.5] },
    { from: 'GABA-B',    to: 'glutamate', arbor: [3, 3],   weight: [-2.25, -2.25],   delay: [0, 0], distance: [0, 0] },
  ],
  inputNoise: () => 0.1,
};

/**
 * This project's variant, in which the level of acetylcholine decides whether two colours bind. The paper's GABA-B
 * units join neighbouring colours at any level, so here each serves one row. Delayed excitation then pushes two colours
 * out of phase. GABA-A from the next column pulls them into phase, but it sits so far out on the dendrite that only a
 * high level lets it through.
 */
// prettier-ignore
const GRADED: ModuleAnatomy = {
  populations: PAPER.populations.map((cells) => ({ ...cells, rows: SIDE, columns: SIDE })),
  projections: [
    { from: 'glutamate', to: 'glutamate', arbor: [15, 15], weight: [0.05, 0],        delay: [0, 1], distance: [0, 0.1] },
    { from: 'glutamate', to: 'GABA-A',    arbor: [1, 7],   weight: [0.45, 0.45],     delay: [1, 1], distance: [0, 1] },
    { from: 'glutamate', to: 'GABA-B',    arbor: [3, 1],   weight: [0.3, 0.3],       delay: [1, 0], distance: [0, 0] },
    { from: 'GABA-A',    to: 'glutamate', arbor: [3, 7],   weight: [-0.675, -0.225], delay: [1, 1], distance: [0, 0.5], columnStretch: 7 },
    { from: 'GABA-B',    to: 'glutamate', arbor: [3, 1],   weight: [-1.5, -1.5],     delay: [0, 0], distance: [0, 0] },
  ],
  inputNoise: (input) => 0.4 * input,
};

export const CIRCUITS = { graded: GRADED, paper: PAPER };

/** Figure 4: an excitatory unit reaches all those at its place in the other modules. The paper gives no numbers. */
export const LINK = { weight: 0.1, delay: 1 };

/** Levels of acetylcholine: Section 2.7's values for the conditions of Section 2.2. */
export const LEVELS = { homogeneous: 0.2, local: 0.4, column: 0.8, global: 0.97 };
