/** The library: all that `import … from 'reentry'` gives. docs/extend/experiments.md describes it. Each name here stays for ever. */
import './check-node.js';
import '../common/node-host.js';

export { InputError } from '../common/errors.js';
export { buildBrain, describeBrain, loadBrain } from './brains.js';
export { defineExperiment, runExperiment } from './experiments.js';

export type { Area } from '../brain/brain.js';
export type {
  AreaDescription,
  BrainDescription,
  PlasticityDescription,
  ProjectionDescription,
} from '../brain/description/description.js';
export type { Weights } from '../brain/weights.js';
export type { BodyDefinition } from '../drivers/own/definition.js';
export type { Arena, Place, Thing, Wall, Zone } from '../experiments/own/arena.js';
export type {
  Conditions,
  ExperimentDefinition,
  Measures,
  Moment,
  OptionValues,
  Sensor,
  Situation,
  Tally,
} from '../experiments/own/definition.js';
export type { Action, Drives } from '../reflexes/behaviour.js';
export type { Network, Probe, RunSettings, RunSummary, Stimulus } from './types.js';
