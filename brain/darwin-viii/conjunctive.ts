import { ring } from '../engine/arbor.js';
import type { PhaseAnatomy, PhaseArea, PhaseProjection } from '../engine/phase-anatomy.js';
import { COLOURS, ORIENTATIONS } from '../senses/eye.js';
import { PAPER_ANATOMY, rows, SHUFFLED, withAdaptiveSenses } from './anatomy.js';

/** One input from one of these sub-areas of V4, for each IT unit. It takes two such inputs, in phase, to fire. */
function oneOf(channels: readonly string[]): PhaseAnatomy['projections'] {
  const among = channels.map((channel) => `V4-${channel}`);
  const pairs = among.map((area) => [area, 'IT'] as const);
  return rows(pairs, { shape: 'pick', count: 1, among }, 1, [0.112, 0.168], 'VI', SHUFFLED);
}

/**
 * The paper's network, except that each IT unit joins one colour to one orientation. With the paper's three inputs from
 * anywhere in V4, many fire on two orientations alone, and so teach the robot to want the right shape in either colour.
 */
export const CONJUNCTIVE_ANATOMY: PhaseAnatomy = {
  areas: PAPER_ANATOMY.areas,
  projections: [
    ...PAPER_ANATOMY.projections.filter(({ arbor }) => arbor.shape !== 'pick'),
    ...oneOf(COLOURS),
    ...oneOf(ORIENTATIONS),
  ],
};

/** A far shape rouses few units of V4. IT spends all its inputs near the horizon, and so has three times as many on it. */
const HORIZON_BAND = 0.6;

function retuned(row: PhaseProjection): PhaseProjection {
  const { from, to, arbor } = row;
  if (arbor.shape === 'pick') return { ...row, arbor: { ...arbor, band: HORIZON_BAND } };
  if (from === 'IT' && to === 'IT') return { ...row, weights: [0.07, 0.075] };
  if (from === 'C' && to === 'C') return { ...row, arbor: ring(5, 20), weights: [-0.06, -0.18] };
  return row;
}

function slowToFire(area: PhaseArea): PhaseArea {
  if (area.name !== 'C' || !area.units) return area;
  return { ...area, units: { ...area.units, fireThreshold: 0.35, persistence: 0.8 } };
}

/**
 * The default brain: the conjunctive one with adaptive senses, and a colliculus that chooses. In the paper's, the target
 * gets about twice the distracter's activity, and the robot heads between them. Here C adds up its input for longer,
 * and its two sides inhibit each other, so that one shape wins.
 */
export const DEFAULT_ANATOMY: PhaseAnatomy = withAdaptiveSenses({
  areas: CONJUNCTIVE_ANATOMY.areas.map(slowToFire),
  projections: CONJUNCTIVE_ANATOMY.projections.map(retuned),
});
