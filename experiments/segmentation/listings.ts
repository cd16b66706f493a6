import { listing } from '../experiment.js';
import { SEGMENTATION_OPTIONS } from './options.js';
import { SEGMENTATION_WORDING } from './wording.js';

export const SEGMENTATION_EXPERIMENTS = [
  listing(
    'segmentation',
    "Verschure and König's spiking cortex, where acetylcholine sets how far synchrony reaches",
    SEGMENTATION_OPTIONS,
    SEGMENTATION_WORDING,
    async () => (await import('./segmentation.js')).SEGMENTATION,
  ),
];
