/** The distributions from which the three units draw their phases (Seth et al. 2004, Figures 6D and 6E). */
import { areaNamed, PHASE_BINS, type BrainState, type Conditions } from '../../../brain/brain.js';
import { THREE_UNITS, UNIT_NAMES } from '../../../brain/darwin-viii/three-units.js';
import { PhaseNetwork } from '../../../brain/engine/phase/network.js';
import type { Figure } from '../../report/report.js';
import { paintedTile } from '../../report/tiles.js';

const CYCLES = 15;
const DRAWS = 2000;
/** A bin is white at these odds, which are eight times those of a flat distribution. */
const BRIGHTEST = 8 / PHASE_BINS;

export function threeUnits(seed: number): PhaseNetwork {
  const network = new PhaseNetwork(THREE_UNITS, seed);
  network.inputOf('drive')[0] = 1;
  return network;
}

function copyActivity(from: BrainState, to: BrainState): void {
  for (const [name, view] of Object.entries(from.activity))
    (to.activity[name] as Float32Array).set(view as Float32Array);
}

/** By unit, cycle and phase. The kernel keeps no distribution, so a twin repeats each cycle with other random draws. */
export function phaseOdds(seed: number, conditions: Conditions): number[][][] {
  const [network, twin] = [threeUnits(seed), threeUnits(seed)];
  const units = UNIT_NAMES.map((name) => areaNamed(twin.areas, name));
  const odds = units.map(() => Array.from({ length: CYCLES }, () => Array<number>(PHASE_BINS).fill(0)));
  for (let cycle = 0; cycle < CYCLES; cycle++) {
    for (let draw = 0; draw < DRAWS; draw++) {
      copyActivity(network.state, twin.state);
      (twin.state.activity.cycle as Uint32Array)[0] = cycle * DRAWS + draw;
      twin.step(conditions);
      units.forEach(({ phases }, unit) => (odds[unit][cycle][phases[0]] += 1 / DRAWS));
    }
    network.step(conditions);
  }
  return odds;
}

export function phaseOddsFigure(seed: number, conditions: Conditions): Figure {
  const tiles = phaseOdds(seed, conditions).map((odds, unit) =>
    paintedTile(UNIT_NAMES[unit], 3 * CYCLES, PHASE_BINS, (column, row) =>
      Array<number>(3).fill((255 * odds[Math.floor(column / 3)][PHASE_BINS - 1 - row]) / BRIGHTEST),
    ),
  );
  const caption = `The first ${CYCLES} cycles run to the right, and phase upward. Brighter phases are likelier to be drawn.`;
  return { kind: 'tiles', title: 'Odds of each phase', caption, tiles, large: true };
}
