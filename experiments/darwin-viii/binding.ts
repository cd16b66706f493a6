import { PAPER_ANATOMY, withAdaptiveSenses } from '../../brain/darwin-viii/anatomy.js';
import { CONJUNCTIVE_ANATOMY, DEFAULT_ANATOMY } from '../../brain/darwin-viii/conjunctive.js';
import { DARWIN_VIII } from '../../brain/darwin-viii/darwin-viii.js';
import { AdaptiveTracking } from '../../reflexes/adaptive-tracking.js';
import { Tracking } from '../../reflexes/tracking.js';
import { ShapeArena } from '../../simulator/arenas/shape-arena.js';
import { ShapeRoom } from '../../simulator/arenas/shape-room.js';
import type { EmbodiedExperiment } from '../experiment.js';
import { RealExperimenter, SimulatedExperimenter } from './experimenter.js';
import type { BindingOptions } from './options.js';
import { BindingProtocol } from './protocol.js';

/** Red, green and blue. Warm is about what a tungsten lamp gives a camera that is balanced for a neutral one. */
const TINTS = { neutral: [1, 1, 1], warm: [1.15, 0.85, 0.6] };

export const BINDING: EmbodiedExperiment<BindingOptions, ShapeArena> = {
  kind: 'embodied',
  model: DARWIN_VIII,
  needs: ({ tone, trainCycles }) => (tone && trainCycles > 0 ? ['camera', 'microphones'] : ['camera']),
  anatomy({ network, senses }) {
    if (network === 'paper') return senses === 'adaptive' ? withAdaptiveSenses(PAPER_ANATOMY) : PAPER_ANATOMY;
    return senses === 'adaptive' ? DEFAULT_ANATOMY : CONJUNCTIVE_ANATOMY;
  },
  hasRooms: true,
  world({ light, tint, extraLagMs }, seed, scenery) {
    const lampColour = TINTS[tint].map((gain) => light * gain);
    return scenery
      ? new ShapeRoom(scenery, seed, lampColour, extraLagMs)
      : new ShapeArena(seed, lampColour, extraLagMs);
  },
  begin({ options, seed, areas, world }) {
    const onTape = options.senses === 'adaptive' || ('room' in options && options.room !== 'ideal');
    const behaviour = onTape ? new AdaptiveTracking() : new Tracking();
    const experimenter = world ? new SimulatedExperimenter(options, world) : new RealExperimenter(options, behaviour);
    return { behaviour, protocol: new BindingProtocol(options, seed, areas, experimenter) };
  },
};
