import type { ModelEntry } from '../anatomy.js';
import { CONJUNCTIVE_ANATOMY, DEFAULT_ANATOMY } from './conjunctive.js';
import { DARWIN_VIII } from './darwin-viii.js';

export const DARWIN_VIII_ENTRY: ModelEntry = {
  model: DARWIN_VIII,
  engine: 'phase',
  anatomy: DEFAULT_ANATOMY,
  forIdealRoom: CONJUNCTIVE_ANATOMY,
  experiment: 'binding',
};
