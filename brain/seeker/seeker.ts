import { clamp, sum } from '../../common/numbers.js';
import type { ModelEntry } from '../anatomy.js';
import { areaNamed, type Brain, type Model } from '../brain.js';
import { Gains } from '../engine/gains.js';
import { RateNetwork } from '../engine/rate/network.js';
import { learntWeights } from '../engine/wiring.js';
import { PICTURE, SEEKER_ANATOMY, type SeekerAnatomy } from './anatomy.js';
import { Colliculus } from './colliculus.js';
import { Cortex } from './cortex.js';
import { seekerTrouble } from './trouble.js';
import { PATTERN } from './window-eye.js';

/** From this `found` on, the thing counts as being there. */
export const SURE = 0.5;

/**
 * It is taught by two conditions. `reward` is 1 while the thing is in the middle of the picture, and 0 while it is out of
 * sight. `verdict` is 1 for "yes" and −1 for "not that", of what it has chosen. With neither it learns nothing.
 *
 * Its intent holds `turn` and `rise`, where its choice lies, from 1 at the left or top edge to −1 at the other; `found`, how
 * sure it is; and `size`, the choice's share of the picture's width. That is about four fifths of a round thing's.
 */
export const SEEKER: Model<SeekerAnatomy> = { name: 'seeker', cycleMs: 100, build };
export const SEEKER_ENTRY: ModelEntry = {
  model: SEEKER,
  engine: 'rate',
  anatomy: SEEKER_ANATOMY,
  experiment: 'follow',
  taughtBy: ['reward', 'verdict'],
  trouble: seekerTrouble,
};

function build(anatomy: SeekerAnatomy, seed: number): Brain {
  const cortex = new Cortex(anatomy, seed);
  const network = new RateNetwork(unshared(anatomy), seed);
  const inputOf = (area: string): Float32Array => network.inputOf(area);
  const colliculus = new Colliculus(areaNamed(network.areas, 'C'), inputOf('C'));
  const value = areaNamed(network.areas, 'S').rates;
  const v2 = Object.keys(PATTERN).map((name) => areaNamed(network.areas, name).rates);
  /** The x, y and side of its last choice. */
  const choice = Float32Array.of(PICTURE.width / 2, PICTURE.height / 2, 0);
  const tracts = [...network.tracts, ...cortex.tracts.all];
  const gains = new Gains(cortex.tracts.all);
  const intent = { turn: 0, rise: 0, found: 0, size: 0 };

  return {
    areas: network.areas,
    synapses: sum(tracts.map(({ weights }) => weights.length)),
    tracts,
    state: { weights: learntWeights(tracts), activity: { ...network.state.activity, ...cortex.state, choice } },
    inputOf,
    step({ picture }, conditions) {
      const verdict = clamp(Number(conditions.verdict) || 0, -1, 1);
      const approval = verdict || clamp(Number(conditions.reward) || 0, 0, 1);
      const before = { x: choice[0], y: choice[1], side: choice[2] };
      gains.beforeDelivery();
      const candidates = picture ? cortex.search(picture) : [];
      const corrected = picture && verdict !== 0 && before.side > 0 ? cortex.keepUpWith(before, v2) : undefined;
      if (picture) cortex.show(corrected ?? candidates.at(0), inputOf);
      colliculus.receive(candidates);
      inputOf('Goal').fill(1);
      inputOf('Teacher')[approval < 0 ? 1 : 0] += Math.abs(approval);
      network.step(conditions);

      const { rate, square: chosen } = colliculus.choice(candidates, before);
      const { x, y, side } = corrected ?? chosen ?? { x: PICTURE.width / 2, y: PICTURE.height / 2, side: 0 };
      choice.set([x, y, side]);
      intent.turn = 1 - (2 * x) / PICTURE.width;
      intent.rise = 1 - (2 * y) / PICTURE.height;
      intent.size = side / PICTURE.width;
      intent.found = rate;

      gains.beforeLearning();
      if (picture && conditions.plastic && ('reward' in conditions || 'verdict' in conditions)) {
        const worth = value[0] - value[1];
        if (corrected && worth !== 0) cortex.learnMarked(candidates, corrected, worth);
        else if (verdict === 0 && worth > 0) cortex.learnHeld(candidates, worth);
        else if (verdict === 0) cortex.learnRoom(candidates);
        cortex.rehearse();
      }
      gains.afterStep();
      return intent;
    },
  };
}

/** What the rate engine steps. IT's threshold has been applied by then. */
function unshared(anatomy: SeekerAnatomy): SeekerAnatomy {
  return {
    ...anatomy,
    areas: anatomy.areas.map((area) => (area.name === 'IT' ? { ...area, threshold: 0 } : area)),
    projections: anatomy.projections.filter(({ arbor }) => arbor.shape !== 'shared'),
  };
}
