import type { DarwinViiAnatomy } from '../../brain/darwin-vii/anatomy.js';
import { listing, type BrainHistory } from '../experiment.js';
import type { Options } from '../options.js';
import { CATEGORIZATION_OPTIONS, CONDITIONING_OPTIONS, INVARIANCE_OPTIONS, SECOND_ORDER_OPTIONS } from './options.js';
import { CATEGORIZATION_WORDING, CONDITIONING_WORDING, INVARIANCE_WORDING, SECOND_ORDER_WORDING } from './wording.js';

/** They are read from the anatomy, since a user's script may have saved the brain. */
function broughtBy({ anatomy }: BrainHistory): Options {
  const { areas, senses } = anatomy as DarwinViiAnatomy;
  // Of all that the two networks differ in, a brain table can change everything but the order of their areas.
  const order = areas.map(({ name }) => name);
  return {
    network: order.indexOf('S') < order.indexOf('So') ? 'gated' : 'ungated',
    senses: senses.eye === 'marks' ? 'adaptive' : 'fixed',
  };
}

export const DARWIN_VII_EXPERIMENTS = [
  listing(
    'categorization',
    "Darwin VII's IT learns to tell blobs from stripes as the robot grips blocks",
    CATEGORIZATION_OPTIONS,
    CATEGORIZATION_WORDING,
    async () => (await import('./categorization.js')).CATEGORIZATION,
    { broughtBy },
  ),
  listing(
    'conditioning',
    'Darwin VII tastes blocks, and learns to avoid the bad ones by sight or sound',
    CONDITIONING_OPTIONS,
    CONDITIONING_WORDING,
    async () => (await import('./conditioning.js')).CONDITIONING,
    { broughtBy },
  ),
  listing(
    'second-order',
    'Darwin VII learns a second cue from the first, with no taste',
    SECOND_ORDER_OPTIONS,
    SECOND_ORDER_WORDING,
    async () => (await import('./second-order.js')).SECOND_ORDER,
    { broughtBy },
  ),
  listing(
    'invariance',
    "Darwin VII's brain alone: smooth approaches teach IT to know a block anywhere",
    INVARIANCE_OPTIONS,
    INVARIANCE_WORDING,
    async () => (await import('./invariance.js')).INVARIANCE,
  ),
];
