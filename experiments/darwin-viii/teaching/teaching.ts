/** Darwin VIII stands still, and someone holds up cards and rewards one of them. */
import { CARDS_ANATOMY } from '../../../brain/darwin-viii/cards.js';
import { DEFAULT_ANATOMY } from '../../../brain/darwin-viii/conjunctive.js';
import { STILL } from '../../../common/body.js';
import type { Arena } from '../../../simulator/arena/arena.js';
import type { EmbodiedExperiment } from '../../experiment.js';
import { withDefaults } from '../../options.js';
import { BINDING } from '../binding.js';
import { BINDING_OPTIONS, type BindingOptions, type TeachingOptions } from '../options.js';
import { TeachingProtocol, type SimulatedTeacher } from './protocol.js';

/** In the simulator: from the robot to the cards, from the middle to each side, and how far a hand sways. */
const CARDS = { distanceM: 1.7, asideM: 0.6, swayM: 0.06, swayCycles: 40 };

const asBinding = (options: TeachingOptions): BindingOptions =>
  withDefaults(BINDING_OPTIONS, options) as BindingOptions;

export const TEACHING: EmbodiedExperiment<TeachingOptions, Arena> = {
  kind: 'embodied',
  model: BINDING.model,
  needs: () => ['camera'],
  anatomy(options, inIdealRoom) {
    const anatomy = BINDING.anatomy(asBinding(options));
    // The ideal room has nothing behind the cards.
    return anatomy === DEFAULT_ANATOMY && !inIdealRoom ? CARDS_ANATOMY : anatomy;
  },
  hasRooms: true,
  world(options, seed, scenery) {
    const world = BINDING.world(asBinding(options), seed, scenery);
    world.state.pose.xM = world.room.halfLengthM - CARDS.distanceM;
    return world;
  },
  begin: ({ options, areas, world }) => ({
    behaviour: { state: {}, act: () => STILL },
    protocol: new TeachingProtocol(options, areas, world && simulatedTeacher(options, world)),
  }),
};

function simulatedTeacher({ target, reward }: TeachingOptions, { state, room }: Arena): SimulatedTeacher {
  return ({ zone: [from, to], rival }, cycle) => {
    const swayM = CARDS.swayM * (Math.abs((4 * (cycle % CARDS.swayCycles)) / CARDS.swayCycles - 2) - 1);
    const leftM = CARDS.asideM * (Number(from === 0) - Number(to === 1));
    const xM = room.halfLengthM;
    state.shapes = [{ kind: target, xM, yM: leftM + swayM }];
    if (rival) state.shapes.push({ kind: rival.kind, xM, yM: swayM - leftM });
    return reward && !rival;
  };
}
