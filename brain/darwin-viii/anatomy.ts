/**
 * Tables 1 and 2 of Seth, McKinstry, Edelman and Krichmar (2004). docs/models/darwin-viii.md lists the departures.
 *
 * The paper's 28 areas and 53,450 units include the camera's three colour planes, which Table 1 leaves out. It counts
 * about 1.7 million synapses. There are 1.16 million here, since arbors are clipped at an area's edges.
 */
import { box, EVERYWHERE, pick, ring, type Arbor } from '../engine/arbor.js';
import type { PhaseAnatomy, PhaseArea, PhasePlasticity, PhaseProjection } from '../engine/phase/anatomy.js';
import { all, type Pair } from '../engine/wiring.js';
import { CHANNELS, COLOURS, EYE_COLUMNS, EYE_ROWS, type Channel } from '../senses/eye.js';

export interface DarwinViiiAnatomy extends PhaseAnatomy {
  /** The `fixed` eye and ear have thresholds that suit only the ideal room. */
  readonly senses: { readonly eye: 'fixed' | 'opponent'; readonly ear: 'fixed' | 'binaural' };
  /** Only the baseline has this: one learnt weight for each of V1's maps sets the rates of C. */
  readonly featureWeights?: { readonly rate: number };
}

type Extras = Pick<PhaseProjection, 'reentrant' | 'shuffled' | 'plasticity'>;

export const SIDES = ['left', 'right'] as const;

/** A visual area's six sub-areas, such as `V2-red`. */
export const subAreas = (area: string): string[] => CHANNELS.map((channel) => `${area}-${channel}`);
const bothSides = (area: string): string[] => SIDES.map((side) => `${area}-${side}`);

function inputs(names: string[], rows: number, columns: number): PhaseArea[] {
  return names.map((name) => ({ name, rows, columns }));
}

function areas(names: string[], [rows, columns]: [number, number], ...row: number[]): PhaseArea[] {
  const [fireThreshold, phaseThreshold, gateThreshold, persistence, gain, lesionedGain = gain] = row;
  const units = { fireThreshold, phaseThreshold, gateThreshold, persistence, gain, lesionedGain };
  return names.map((name) => ({ name, rows, columns, units }));
}

// prettier-ignore
const TABLE_1: PhaseArea[] = [
  inputs(subAreas('V1'), EYE_ROWS, EYE_COLUMNS),
  inputs(bothSides('Mic'), 1, 1),
  //                     size      σ-fire σ-phase σ-vdep ω     g  g lesioned
  areas(subAreas('V2'),  [30, 40], 0.1,   0.45,   0.05,  0.3,  1, 2),
  areas(subAreas('V4'),  [15, 20], 0.2,   0.45,   0.1,   0.5,  1, 2),
  areas(['C'],           [15, 20], 0.1,   0.1,    0.1,   0.5,  1),
  areas(['IT'],          [30, 30], 0.2,   0.2,    0.1,   0.75, 1),
  areas(['S'],           [4, 4],   0.1,   0,      0,     0.15, 1),
  areas(bothSides('A'),  [4, 4],   0,     0,      0.1,   0.5,  1),
].flat();

const isColour = (channel: Channel): boolean => COLOURS.some((colour) => colour === channel);

function channelPairs(from: string, to: string, joined: (a: Channel, b: Channel) => boolean): Pair[] {
  return CHANNELS.flatMap((a) => CHANNELS.filter((b) => joined(a, b)).map((b): Pair => [`${from}-${a}`, `${to}-${b}`]));
}

/** Each sub-area to its counterpart: "intra", when the two areas are one. */
const alike = (from: string, to = from): Pair[] => channelPairs(from, to, (a, b) => a === b);
/** Excitatory "inter": each colour with each orientation. */
const partners = (area: string): Pair[] => channelPairs(area, area, (a, b) => isColour(a) !== isColour(b));
/** Inhibitory "inter": the two colours, and the four orientations. */
const rivals = (area: string): Pair[] => channelPairs(area, area, (a, b) => a !== b && isColour(a) === isColour(b));

export function rows(
  pairs: readonly Pair[],
  arbor: Arbor,
  chance: number,
  weights: [number, number],
  synapse: PhaseProjection['synapse'],
  extras: Extras = {},
): PhaseProjection[] {
  return pairs.map(([from, to]) => ({ from, to, arbor, chance, weights, synapse, ...extras }));
}

function plastic(rate: number, theta2: number, k1: number, k2: number, value?: string): Extras {
  const plasticity: PhasePlasticity = { rate, theta1: 0, theta2, k1, k2, value };
  return { plasticity };
}

export const X: Extras = { reentrant: true };
export const SHUFFLED: Extras = { shuffled: true };
const V4 = subAreas('V4');
const A = bothSides('A');
const LEFT: Arbor = { shape: 'left' };
const RIGHT: Arbor = { shape: 'right' };
const EAR_TO_EAR: Pair[] = [...all(['A-left'], ['A-right']), ...all(['A-right'], ['A-left'])];

// prettier-ignore
const TABLE_2: PhaseProjection[] = [
  //                                 arbor         P     c(0)             type          η    θ2     k1    k2
  rows(alike('V1', 'V2'),            box(0, 0),    1,    [1, 2],          'PI'),
  rows(alike('V2'),                  box(3, 3),    0.75, [0.45, 0.85],    'VD'),
  rows(partners('V2'),               box(2, 2),    0.4,  [0.5, 0.65],     'VD', X),
  rows(alike('V2'),                  ring(18, 25), 0.1,  [-0.05, -0.1],   'VI'),
  rows(rivals('V2'),                 box(2, 2),    0.05, [-0.05, -0.1],   'VI'),
  rows(alike('V2', 'V4'),            box(3, 3),    0.4,  [0.1, 0.12],     'VI'),
  rows(alike('V4', 'V2'),            box(1, 1),    0.1,  [0.25, 0.5],     'VD', X),
  rows(partners('V4'),               box(2, 2),    0.4,  [1.75, 2.75],    'VD', X),
  rows(alike('V4'),                  ring(10, 15), 0.1,  [-0.15, -0.25],  'VI'),
  rows(rivals('V4'),                 ring(10, 15), 0.1,  [-0.15, -0.25],  'VI'),
  rows(rivals('V4'),                 box(2, 2),    0.03, [-0.15, -0.25],  'VI'),
  rows(all(V4, ['C']),               box(3, 3),    1,    [0.002, 0.0025], 'VI', SHUFFLED),
  rows(all(V4, ['IT']),              pick(3, V4),  1,    [0.1, 0.15],     'VI', SHUFFLED),
  rows(all(['IT'], V4),              EVERYWHERE,   0.01, [0.05, 0.07],    'VD', X),
  // The paper gives plastic weights no bounds. Here they stop at 0, and have no ceiling.
  rows([['IT', 'IT']],               EVERYWHERE,   0.1,  [0.14, 0.15],    'VD', plastic(0.1, 0.866, 0.9,  0.45)),
  rows([['IT', 'C']],                EVERYWHERE,   0.1,  [0.2, 0.2],      'VD', plastic(1,   0.707, 0.45, 0.65, 'S')),
  rows([['IT', 'S']],                EVERYWHERE,   1,    [0.0005, 0.001], 'VI', plastic(0.1, 0.707, 0.45, 0.45, 'S')),
  rows(all(['C'], V4),               EVERYWHERE,   0.01, [0.05, 0.07],    'VD', X),
  rows([['C', 'C']],                 ring(6, 12),  0.5,  [-0.05, -0.15],  'PI'),
  // The paper has C → Mic, but an input area takes no synapses.
  rows(all(['C'], A),                EVERYWHERE,   1,    [35, 35],        'VD'),
  rows([['S', 'C']],                 EVERYWHERE,   0.5,  [0.5, 0.5],      'VD'),
  rows([['S', 'S']],                 EVERYWHERE,   0.5,  [0.7, 0.8],      'VD'),
  rows([['A-left', 'C']],            LEFT,         1,    [0.5, 0.5],      'VD'),
  rows([['A-right', 'C']],           RIGHT,        1,    [0.5, 0.5],      'VD'),
  rows([['A-left', 'C']],            RIGHT,        1,    [-0.15, -0.15],  'PI'),
  rows([['A-right', 'C']],           LEFT,         1,    [-0.15, -0.15],  'PI'),
  rows(all(A, ['S']),                EVERYWHERE,   1,    [35, 35],        'VD'),
  rows(EAR_TO_EAR,                   EVERYWHERE,   1,    [-1, -1],        'PI'),
  rows(EAR_TO_EAR,                   EVERYWHERE,   1,    [-0.5, -0.5],    'VD'),
  rows([['Mic-left', 'A-left']],     EVERYWHERE,   1,    [5, 5],          'PI'),
  rows([['Mic-right', 'A-right']],   EVERYWHERE,   1,    [5, 5],          'PI'),
].flat();

export const PAPER_ANATOMY: DarwinViiiAnatomy = {
  areas: TABLE_1,
  projections: TABLE_2,
  senses: { eye: 'fixed', ear: 'fixed' },
};

/** With the eye and the ear that adapt to an ordinary room's light and noise. */
export function withAdaptiveSenses(anatomy: DarwinViiiAnatomy): DarwinViiiAnatomy {
  return { ...anatomy, senses: { eye: 'opponent', ear: 'binaural' } };
}
