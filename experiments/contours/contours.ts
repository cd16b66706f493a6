import { InputError } from '../../common/errors.js';
import type { IsolatedExperiment } from '../experiment.js';
import { mapsOf, pictureTrial } from '../grouping/view.js';
import { recordRing, ringOutcome } from './bars.js';
import { CONTOURS_OPTIONS, type ContoursOptions } from './options.js';
import { contoursView } from './picture.js';
import { CYCLES } from './recording.js';

export const CONTOURS: IsolatedExperiment<ContoursOptions> = {
  kind: 'isolated',
  begin(options, seed, picture) {
    if (picture) {
      checkForPicture(options);
      return pictureTrial('Contour oscillators on a picture', picture, contoursView(mapsOf(picture), seed, options));
    }
    const recording = recordRing(options, seed);
    return {
      size: recording.size,
      snapshot: () => recording.snapshot(1),
      cycles: CYCLES,
      step: () => recording.step(),
      outcome: () => ringOutcome(recording, options),
    };
  },
};

function checkForPicture({ coupling, stimulus }: ContoursOptions): void {
  if (coupling !== 'bipole' && coupling !== 'none') {
    throw new InputError(`Only the ring has ${coupling} coupling. For a picture, use --coupling bipole or none.`);
  }
  if (stimulus !== CONTOURS_OPTIONS.stimulus.fallback) {
    throw new InputError('The picture is the stimulus. Leave out --stimulus.');
  }
}
