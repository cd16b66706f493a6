import { InputError } from '../common/errors.js';
import { BINDING_OPTIONS, THREE_UNITS_OPTIONS } from './darwin-viii/options.js';
import {
  CATEGORIZATION_OPTIONS,
  CONDITIONING_OPTIONS,
  INVARIANCE_OPTIONS,
  SECOND_ORDER_OPTIONS,
} from './darwin-vii/options.js';
import { CONTOURS_OPTIONS } from './contours/options.js';
import type { EmbodiedExperiment, Experiment, IsolatedExperiment } from './experiment.js';
import type { Options, OptionSpecs } from './options.js';
import { SEGMENTATION_OPTIONS } from './segmentation/options.js';

/** All that can be said of an experiment without loading its code. */
export interface Listing {
  readonly name: string;
  readonly summary: string;
  readonly options: OptionSpecs;
  /** If it is a brain table: the built-in experiment that it takes part in, and the name of its file. */
  readonly variant?: { readonly experiment: string; readonly table: string };
  load(): Promise<Experiment>;
}

function listing<Specs extends OptionSpecs>(
  name: string,
  summary: string,
  options: Specs,
  load: () => Promise<EmbodiedExperiment<Options<Specs>> | IsolatedExperiment<Options<Specs>>>,
): Listing {
  return { name, summary, options, load };
}

export const CATALOG: readonly Listing[] = [
  listing(
    'binding',
    'Darwin VIII learns to steer to the shape that a tone came from',
    BINDING_OPTIONS,
    async () => (await import('./darwin-viii/binding.js')).BINDING,
  ),
  listing(
    'three-units',
    "Darwin VIII's reduced net: reentry brings three units into phase",
    THREE_UNITS_OPTIONS,
    async () => (await import('./darwin-viii/three-units.js')).THREE_UNITS_EXPERIMENT,
  ),
  listing(
    'categorization',
    "Darwin VII's IT learns to tell blobs from stripes as the robot grips blocks",
    CATEGORIZATION_OPTIONS,
    async () => (await import('./darwin-vii/categorization.js')).CATEGORIZATION,
  ),
  listing(
    'conditioning',
    'Darwin VII tastes blocks, and learns to avoid the bad ones by sight or sound',
    CONDITIONING_OPTIONS,
    async () => (await import('./darwin-vii/conditioning.js')).CONDITIONING,
  ),
  listing(
    'second-order',
    'Darwin VII learns a second cue from the first, with no taste',
    SECOND_ORDER_OPTIONS,
    async () => (await import('./darwin-vii/second-order.js')).SECOND_ORDER,
  ),
  listing(
    'invariance',
    "Darwin VII's brain alone: smooth approaches teach IT to know a block anywhere",
    INVARIANCE_OPTIONS,
    async () => (await import('./darwin-vii/invariance.js')).INVARIANCE,
  ),
  listing(
    'contours',
    "Grossberg and Somers's oscillators bind a contour and complete its gap",
    CONTOURS_OPTIONS,
    async () => (await import('./contours/contours.js')).CONTOURS,
  ),
  listing(
    'segmentation',
    "Verschure and König's spiking cortex, where acetylcholine sets how far synchrony reaches",
    SEGMENTATION_OPTIONS,
    async () => (await import('./segmentation/segmentation.js')).SEGMENTATION,
  ),
];

export function findExperiment(name: string): Listing {
  const found = CATALOG.find((entry) => entry.name === name.toLowerCase());
  if (found) return found;
  throw new InputError(
    `There is no experiment "${name}". Choose from ${CATALOG.map((entry) => entry.name).join(', ')}.`,
  );
}
