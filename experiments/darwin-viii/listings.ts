import type { DarwinViiiAnatomy } from '../../brain/darwin-viii/anatomy.js';
import { listing, type BrainHistory } from '../experiment.js';
import type { Options } from '../options.js';
import { BINDING_OPTIONS, TEACHING_OPTIONS, THREE_UNITS_OPTIONS } from './options.js';
import { BINDING_WORDING, TEACHING_WORDING, THREE_UNITS_WORDING } from './wording.js';

/** The network and the senses are read from the anatomy, since a user's script may have saved the brain. */
function broughtBy({ anatomy, options: { arena, beacon } }: BrainHistory, given: Options): Partial<Options> {
  const { featureWeights, projections, senses } = anatomy as DarwinViiiAnatomy;
  const asInPaper = projections.some(({ arbor }) => arbor.shape === 'pick' && arbor.count === 3);
  return {
    network: featureWeights ? 'features' : asInPaper ? 'paper' : 'conjunctive',
    senses: senses.eye === 'opponent' ? 'adaptive' : 'fixed',
    arena,
    beacon: beacon === 'hand' && given.arena === 'full' ? undefined : beacon,
  };
}

export const DARWIN_VIII_EXPERIMENTS = [
  listing(
    'binding',
    'Darwin VIII learns to steer to the shape that a tone came from',
    BINDING_OPTIONS,
    BINDING_WORDING,
    async () => (await import('./binding.js')).BINDING,
    { broughtBy },
  ),
  listing(
    'three-units',
    "Darwin VIII's reduced net: reentry brings three units into phase",
    THREE_UNITS_OPTIONS,
    THREE_UNITS_WORDING,
    async () => (await import('./three-units/three-units.js')).THREE_UNITS_EXPERIMENT,
  ),
  listing(
    'teaching',
    'Darwin VIII stands still, and learns to prefer the card that a teacher rewards',
    TEACHING_OPTIONS,
    TEACHING_WORDING,
    async () => (await import('./teaching/teaching.js')).TEACHING,
    { broughtBy },
  ),
];
