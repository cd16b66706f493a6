import type { ModelEntry } from '../anatomy.js';
import { paperAnatomy } from './anatomy.js';
import { DARWIN_VII } from './darwin-vii.js';

export const DARWIN_VII_ENTRY: ModelEntry = {
  model: DARWIN_VII,
  engine: 'rate',
  anatomy: paperAnatomy(),
  experiment: 'conditioning',
};
