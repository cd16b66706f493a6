import { box, EVERYWHERE, pick, ring } from '../engine/arbor.js';
import type { PhaseArea, PhaseProjection } from '../engine/phase/anatomy.js';
import { changeRows, scaled, type RowChange, type RowChanges } from '../families.js';
import { COLOURS, ORIENTATIONS } from '../senses/eye.js';
import { PAPER_ANATOMY, rows, SHUFFLED, SIDES, withAdaptiveSenses, type DarwinViiiAnatomy } from './anatomy.js';

/** One input from one of these sub-areas of V4, for each IT unit. It takes two such inputs, in phase, to fire. */
function oneOf(channels: readonly string[]): PhaseProjection[] {
  const among = channels.map((channel) => `V4-${channel}`);
  const pairs = among.map((area) => [area, 'IT'] as const);
  return rows(pairs, pick(1, among), 1, [0.112, 0.168], 'VI', SHUFFLED);
}

/**
 * The paper's network, except that each IT unit joins one colour to one orientation. With the paper's three inputs from
 * anywhere in V4, many fire on two orientations alone, and so teach the robot to want the right shape in either colour.
 */
export const CONJUNCTIVE_ANATOMY: DarwinViiiAnatomy = {
  ...PAPER_ANATOMY,
  projections: [
    ...PAPER_ANATOMY.projections.filter(({ arbor }) => arbor.shape !== 'pick'),
    ...oneOf(COLOURS),
    ...oneOf(ORIENTATIONS),
  ],
};

/**
 * An IT unit pools ten places of one colour and ten of one orientation, and so knows its shape anywhere. The colour is
 * too weak to fire it. The orientation multiplies the colour, and only if the two are in phase.
 */
function pooled({ from, arbor }: PhaseProjection): Partial<PhaseProjection> {
  const colour = COLOURS.some((name) => from.endsWith(name));
  return {
    // The shapes hang near the horizon.
    arbor: arbor.shape === 'pick' ? { ...arbor, band: 0.6, inputs: 10 } : arbor,
    synapse: colour ? 'VI' : 'VD',
    weights: colour ? [0.0064, 0.0096] : [6.4, 9.6],
  };
}

/** It learns only during the tone. S also fires at the sight of a learnt shape, and would go on teaching that shape. */
function taughtByTone(chance: number, rate: number): RowChange<PhaseProjection> {
  const reward = { areas: SIDES.map((side) => `Mic-${side}`), forgetting: 0.001 };
  return ({ plasticity }) => ({ chance, plasticity: plasticity && { ...plasticity, rate, reward } });
}

const CHANGES: RowChanges<PhaseProjection> = {
  // A far shape has few units. They come into phase sooner with stronger input, and stay apart from the next shape's.
  'V1 V2 PI': (row) => scaled(row, 1.6),
  'V2 V2 VD': (row) => ({ ...scaled(row, 1.5), arbor: box(2, 2) }),
  'V4 IT VI': pooled,
  // Ten times as many of IT's units then fire, so each has about a tenth of the paper's outputs.
  'IT IT VD': (row) => ({ ...scaled(row, 0.5), chance: 0.005 }),
  'IT V4 VD': () => ({ chance: 0.001 }),
  'IT C VD': taughtByTone(0.015, 1),
  'IT S VI': taughtByTone(0.15, 0.04),
  // Each shape gets a hill of its own in C, and the two compete.
  'V4 C VI': (row) => ({ ...scaled(row, 2.3), arbor: box(3, 1) }),
  'C C PI': (row) => ({ ...scaled(row, 1.2), arbor: ring(5, 20) }),
  // The tone must be able to overturn a choice.
  'A C PI': (row) => scaled(row, 6),
};

const UNIT_CHANGES: Readonly<Partial<Record<string, Partial<PhaseArea['units']>>>> = {
  // One input from a colour opens the gate.
  IT: { gateThreshold: 0.005 },
  // The lesion would all but silence such a C, so its gain is then doubled, as the paper doubles V2's and V4's.
  C: { fireThreshold: 0.35, persistence: 0.8, lesionedGain: 2 },
};

function retunedArea(area: PhaseArea): PhaseArea {
  return area.units ? { ...area, units: { ...area.units, ...UNIT_CHANGES[area.name] } } : area;
}

const COLOUR_TO_C = COLOURS.map((colour) => [`V4-${colour}`, 'C'] as const);

/**
 * The innate turn to a shape. The rest of this C fires only for a shape that IT has learnt to want, so C's last row takes
 * each column of V4's colours, and fires wherever one holds six units. S silences that row while it sees a learnt shape or
 * hears the tone, or else the distracter would pull the robot aside. It takes a shape about a seventh of the picture wide.
 * A brain table tells these rows from the other V4 → C and S → C by `synapse: PI`.
 */
// prettier-ignore
const ORIENTING: PhaseProjection[] = [
  rows(COLOUR_TO_C,  box(14, 0), 1, [2, 2],     'PI'),
  rows([['S', 'C']], EVERYWHERE, 1, [-20, -20], 'PI'),
].flat().map((row) => ({ ...row, band: [0.9, 1] }));

/**
 * The default brain: the conjunctive one with adaptive senses, an IT that pools, and a colliculus that chooses. In the
 * paper's, the target gets about twice the distracter's activity, and the robot heads between them. Here C adds up its
 * input for longer, and its two sides inhibit each other, so that one shape wins.
 */
export const DEFAULT_ANATOMY: DarwinViiiAnatomy = withAdaptiveSenses({
  ...CONJUNCTIVE_ANATOMY,
  areas: CONJUNCTIVE_ANATOMY.areas.map(retunedArea),
  projections: [...changeRows(CONJUNCTIVE_ANATOMY.projections, CHANGES), ...ORIENTING],
});
