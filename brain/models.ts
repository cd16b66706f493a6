/** Every kind of brain that can drive a body. A brain is data, so a name and an anatomy are enough to build it anywhere. */
import { InputError } from '../common/errors.js';
import type { Anatomy } from './anatomy.js';
import type { Brain, Model } from './brain.js';
import { paperAnatomy } from './darwin-vii/anatomy.js';
import { DARWIN_VII } from './darwin-vii/darwin-vii.js';
import { CONJUNCTIVE_ANATOMY, DEFAULT_ANATOMY } from './darwin-viii/conjunctive.js';
import { DARWIN_VIII } from './darwin-viii/darwin-viii.js';
import type { BuiltInBrain, Engine } from './description/description.js';
import { PhaseNetwork } from './engine/phase-network.js';
import { RateNetwork } from './engine/rate-network.js';
import { sizeTrouble } from './engine/size.js';
import { withPorts } from './ports.js';

const BLANK: Anatomy = { areas: [], projections: [] };

interface Entry {
  readonly model: Model;
  readonly engine: Engine;
  /** What a description starts from. */
  readonly anatomy: Anatomy;
  /** What it starts from in a user's experiment in the ideal room, if that differs. */
  readonly forIdealRoom?: Anatomy;
}

export const MODELS: Record<BuiltInBrain | Engine, Entry> = {
  'darwin-viii': { model: DARWIN_VIII, engine: 'phase', anatomy: DEFAULT_ANATOMY, forIdealRoom: CONJUNCTIVE_ANATOMY },
  'darwin-vii': { model: DARWIN_VII, engine: 'rate', anatomy: paperAnatomy() },
  phase: { model: bare('phase', PhaseNetwork), engine: 'phase', anatomy: BLANK },
  rate: { model: bare('rate', RateNetwork), engine: 'rate', anatomy: BLANK },
};

export function modelNamed(name: string): Model {
  const found = Object.values(MODELS).find(({ model }) => model.name === name);
  if (found) return found.model;
  throw new InputError(`A ${name} brain cannot be built by itself. Use one of ${Object.keys(MODELS).join(', ')}.`);
}

/** An engine with no senses or drives but its ports. */
function bare<Tables>(
  name: Engine,
  Network: new (anatomy: Tables, seed: number) => PhaseNetwork | RateNetwork,
): Model<Tables> {
  const intent = { turn: 0 };
  return {
    name,
    cycleMs: 100,
    build(anatomy, seed) {
      const network = new Network(anatomy, seed);
      const { areas, synapses, state } = network;
      return {
        ...{ areas, synapses, state },
        inputOf: (area) => network.inputOf(area),
        step(_senses, conditions) {
          network.step(conditions);
          return intent;
        },
      };
    },
  };
}

/** Refuses a brain that is too large before building any of it. */
export function assemble(model: Model, anatomy: Anatomy, seed: number): Brain {
  const trouble = sizeTrouble(anatomy);
  if (trouble !== undefined) throw new InputError(`The brain ${trouble}.`);
  const brain = model.build(anatomy, seed);
  return anatomy.ports ? withPorts(brain, anatomy.ports) : brain;
}
