/**
 * Tables A1 and A2 of Krichmar and Edelman (2002). A * marks a departure, often with the paper's value after it, and
 * docs/models/darwin-vii.md gives its reason.
 *
 * Pixels, the cochleae's drive and taste pass through the unit's equation like any input. Plastic weights stop at 0, and the
 * third branch of the rule F ends at θ2. With arbors read as half-extents, the printed tables give about 750,000 synapses,
 * where the paper counts 450,000.
 */
import { box, EVERYWHERE, flanks, ring, type Arbor } from '../engine/arbor.js';
import type { RateAnatomy, RateArea, RatePlasticity, RateProjection } from '../engine/rate/anatomy.js';
import { all, type Pair } from '../engine/wiring.js';

export interface DarwinViiAnatomy extends RateAnatomy {
  /** The `fixed` eye and ear have thresholds that suit only the ideal room. */
  readonly senses: { readonly eye: 'fixed' | 'marks'; readonly ear: 'fixed' | 'beep' };
}

export const RETINA_SIDE = 64;
const COCHLEA_UNITS = 64;
/** The three maps of the primary visual area. */
export const FEATURE_MAPS = { blobs: 'VAp-B', horizontal: 'VAp-H', vertical: 'VAp-V' } as const;
export const COCHLEAE = { left: 'LCoch', right: 'RCoch' } as const;

const { blobs: B, horizontal: H, vertical: V } = FEATURE_MAPS;
const EARS = Object.values(COCHLEAE);
const RETINAL: [number, number] = [RETINA_SIDE, RETINA_SIDE];
const TORUS = true;

function areas(
  names: string[],
  [rows, columns]: [number, number],
  ...[gain, threshold, persistence, wraps = false]: [number, number, number, boolean?]
): RateArea[] {
  return names.map((name) => ({ name, rows, columns, gain, threshold, persistence, wraps }));
}

// prettier-ignore
const TABLE_A1: RateArea[] = [
  //                      size                g     σ     ω
  areas(['R'],            RETINAL,            1.5,  0.2,  0),
  areas([B],              RETINAL,            1.33, 0.65, 0.5),
  areas([H, V],           RETINAL,            1.5,  0.5,  0.5),
  areas(['C'],            [20, 20],           1.33, 0.65, 0.5),
  areas(['IT'],           [28, 28],           1.1,  0.04, 0.3,  TORUS), // * ω 0.03, and no torus
  areas(['ITi'],          [14, 14],           1.35, 0.02, 0.15, TORUS), // * no torus
  areas(EARS,             [1, COCHLEA_UNITS], 2,    0.1,  0.3),
  areas(['A1'],           [28, 28],           1.5,  0.5,  0.5),
  areas(['A1i'],          [28, 28],           1.35, 0.02, 0.15),
  areas(['Tapp', 'Tave'], [3, 6],             2,    0.1,  0.3),
  areas(['Mapp', 'Mave'], [3, 6],             2,    0.1,  0.3),
  areas(['So'],           [4, 4],             3,    0.15, 0.22),
  areas(['Si'],           [2, 2],             2,    0.1,  0.22),
  areas(['S'],            [2, 2],             2,    0.05, 0.15),
].flat();

function rule(...[rate, decay, theta1, theta2, k1, k2]: number[]): RatePlasticity {
  return { rate, decay, theta1, theta2, k1, k2 };
}

// prettier-ignore
const RULES = {
  //               η      ε        θ1     θ2    k1    k2
  sight:      rule(0.125, 0.00125, 0.1,   0.25, 0.45, 0.45),
  hearing:    rule(0.01,  0.0001,  0.14,  0.29, 0.45, 0.15),
  motor:      rule(0.006, 0.00006, 0.01,  0.16, 0.1,  0.16),
  quickMotor: rule(0.006, 0.00006, 0.005, 0.08, 0.1,  0.48),
  salience:   rule(0.02,  0.0002,  0.01,  0.18, 0.05, 0.05), // * ε 0.002
};

/** The shares give the table's early, mid and late rows. */
const SIGHT: RatePlasticity = { ...RULES.sight, maturing: { by: 'visualStage', shares: [1, 0.4, 0.24] } };
const HEARING: RatePlasticity = { ...RULES.hearing, maturing: { by: 'auditoryStage', shares: [1, 0.5, 0.3] } };
const byValue = (base: RatePlasticity, ceiling?: number): RatePlasticity => ({
  ...base,
  valueDependent: true,
  ceiling,
});

function rows(
  pairs: readonly Pair[],
  arbor: Arbor,
  chance: number,
  weights: [number, number],
  plasticity?: RatePlasticity,
): RateProjection[] {
  return pairs.map(([from, to]) => ({ from, to, arbor, chance, weights, plasticity }));
}

const disc = (radius: number): Arbor => ring(0, radius);
const TASTES: Pair[] = [...all(['Tapp'], ['Mapp', 'So']), ...all(['Tave'], ['Mave', 'So'])];
const RIVALS: Pair[] = [...all(['Mapp'], ['Mave']), ...all(['Mave'], ['Mapp'])];

/**
 * Some printed cells are garbled, and are read so: an arbor of "0.1" is a disc of radius 1, R → H is 0 × 4, R → C is fixed,
 * IT → ITi excites, the motor areas inhibit each other, and the inhibitory "So → S" is Si → S.
 */
// prettier-ignore
const tableA2 = (aversive: RatePlasticity): RateProjection[] => [
  //                              arbor         P       c(0)
  rows([['R', B]],                disc(3),      1,      [0.03, 0.03]), // * a square of 7 × 7
  rows([['R', H]],                box(0, 4),    1,      [0.15, 0.15]), // * 0.04. Stronger ones than ours take far blobs for stripes
  rows([['R', H]],                flanks(2, 4, 'rows'), 1,      [-0.115, -0.115]), // * no flanks
  rows([['R', V]],                box(4, 0),    1,      [0.15, 0.15]), // *
  rows([['R', V]],                flanks(4, 2, 'columns'), 1,      [-0.115, -0.115]), // *
  rows([['R', 'C']],              box(2, 2),    0.5,    [0.1, 0.1]),
  rows([[B, 'IT']],               EVERYWHERE,   0.01,   [0.04, 0.08],     SIGHT),
  rows(all([H, V], ['IT']),       EVERYWHERE,   0.0175, [0.04, 0.08],     SIGHT),
  rows([['IT', 'IT']],            disc(1),      1,      [0.1, 0.14]),
  rows([['IT', 'ITi']],           ring(2, 4),   1,      [0.06, 0.06]), // * a ring from 2 to 3
  rows([['ITi', 'IT']],           box(1, 1),    1,      [-0.36, -0.5]),
  rows(all(EARS, ['A1']),         box(13, 2),   0.65,   [0.1, 0.13],      HEARING),
  rows([['A1', 'A1']],            disc(1),      0.25,   [0.05, 0.075]),
  rows([['A1', 'A1i']],           box(8, 18),   1,      [0.06, 0.06]),
  rows([['A1i', 'A1']],           disc(1),      1,      [-0.3, -0.46]),
  rows([['IT', 'Mapp']],          EVERYWHERE,   0.15,   [0.0006, 0.001],  byValue(RULES.motor, 0.015)), // * no ceiling, here or below
  rows([['IT', 'Mave']],          EVERYWHERE,   0.15,   [0.0006, 0.001],  byValue(aversive, 0.03)), // *
  rows([['A1', 'Mapp']],          EVERYWHERE,   0.15,   [0.0006, 0.001],  byValue(RULES.motor, 0.03)), // *
  rows([['A1', 'Mave']],          EVERYWHERE,   0.15,   [0.0006, 0.001],  byValue(aversive, 0.03)), // *
  rows(all(['IT', 'A1'], ['So']), EVERYWHERE,   0.05,   [0.0005, 0.0015], byValue(RULES.salience)),
  rows(TASTES,                    disc(1),      1,      [0.12, 0.12]),
  rows(RIVALS,                    EVERYWHERE,   1,      [-0.02, -0.02]), // * 0.12
  rows([['So', 'Si']],            box(2, 2),    0.8,    [0.05, 0.06]),
  rows([['So', 'S']],             box(2, 2),    1,      [0.09, 0.11]),
  rows([['Si', 'S']],             box(2, 2),    1,      [-0.27, -0.3]),
].flat();

/** `high` is the table's second rule for Mave, under which bad tastes teach faster than good ones. */
export function paperAnatomy(aversiveRate: 'equal' | 'high' = 'equal'): DarwinViiAnatomy {
  const projections = tableA2(aversiveRate === 'high' ? RULES.quickMotor : RULES.motor);
  return { areas: TABLE_A1, projections, valueArea: 'S', valueAtRest: 1, senses: { eye: 'fixed', ear: 'fixed' } };
}
