import type { PhaseArea, PhaseProjection } from '../engine/phase/anatomy.js';
import { changeRows, scaled, type RowChanges } from '../families.js';
import type { DarwinViiiAnatomy } from './anatomy.js';
import { DEFAULT_ANATOMY } from './conjunctive.js';

const CHANGES: RowChanges<PhaseProjection> = {
  // IT's synapses favour the places where the card was rewarded. S fires in phase with it, and reaches all of C alike.
  'S C VD': (row) => scaled(row, 3),
  // The weights then level off within one step of the lesson, so a place where the card stayed longer gains little.
  'IT C VD': ({ plasticity }) => ({
    plasticity: plasticity?.reward && { ...plasticity, reward: { ...plasticity.reward, forgetting: 0.004 } },
  }),
};

/**
 * With the default persistence, a hill in C needs only a quarter of the input that raised it. Any red or green thing in
 * the room gives it that, so it would outlast its card and go on inhibiting the other side.
 */
function quickToLetGo(area: PhaseArea): PhaseArea {
  return area.name === 'C' && area.units ? { ...area, units: { ...area.units, persistence: 0.3 } } : area;
}

/**
 * The default brain, for one that is taught standing still. A robot that drives has its view swept clean at each turn, and
 * is rewarded at every place and size. This one has the same room behind the cards throughout.
 */
export const CARDS_ANATOMY: DarwinViiiAnatomy = {
  ...DEFAULT_ANATOMY,
  areas: DEFAULT_ANATOMY.areas.map(quickToLetGo),
  projections: changeRows(DEFAULT_ANATOMY.projections, CHANGES),
};
