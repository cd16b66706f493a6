import type { Study } from '../study.js';

interface StudyListing {
  readonly summary: string;
  load(): Promise<Study>;
}

export const STUDIES: Readonly<Record<string, StudyListing>> = {
  'darwin-viii': {
    summary: "the paper's network beside Seth et al. (2004), in the ideal room",
    load: async () => (await import('./darwin-viii/study.js')).DARWIN_VIII_STUDY,
  },
  conjunctive: {
    summary: 'the network that `run binding` uses, with its controls and in each room',
    load: async () => (await import('./conjunctive/study.js')).CONJUNCTIVE_STUDY,
  },
  'darwin-vii': {
    summary: 'categorization and conditioning beside Krichmar and Edelman (2002), in ordinary rooms',
    load: async () => (await import('./darwin-vii/study.js')).DARWIN_VII_STUDY,
  },
  contours: {
    summary: 'the contour oscillators beside Grossberg and Somers (1991)',
    load: async () => (await import('./contours/study.js')).CONTOURS_STUDY,
  },
  segmentation: {
    summary: 'the cholinergic cortex beside Verschure and König (1999)',
    load: async () => (await import('./segmentation/study.js')).SEGMENTATION_STUDY,
  },
};
