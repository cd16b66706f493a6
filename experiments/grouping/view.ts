import type { BrainSize, Picture, Snapshot } from '../../brain/brain.js';
import { Eye } from '../../brain/senses/eye.js';
import type { Outcome, Trial } from '../experiment.js';
import type { Figure } from '../report/report.js';
import { score, type Witness } from './agreement.js';
import { groupingAnswer, groupingFigure, groupingFindings, groupingTile, pictureStimulus } from './figures.js';
import { Shapes } from './shapes.js';

/** A model that looks at a picture. It gets V1's maps, and nothing of the shapes. */
export interface View {
  readonly size: BrainSize;
  readonly cycles: number;
  step(): void;
  snapshot(): Snapshot;
  /** The units that answer to the picture. There are none before the last cycle. */
  witnesses(): Witness[];
  /** The model's own scores and kinds of plot. */
  details(shapes: Shapes): { readonly result: Outcome['result']; readonly figures: readonly Figure[] };
}

export function mapsOf(picture: Picture): Eye['maps'] {
  const eye = new Eye('fixed');
  eye.see(picture);
  return eye.maps;
}

export function pictureTrial(title: string, picture: Picture, view: View): Trial {
  let cycles = 0;
  return {
    size: view.size,
    snapshot: () => view.snapshot(),
    cycles: view.cycles,
    step() {
      view.step();
      cycles++;
    },
    outcome() {
      const shapes = new Shapes(picture);
      const scored = score(view.witnesses(), shapes);
      const finished = cycles >= view.cycles;
      const grouping = finished ? scored.grouping : { ...scored.grouping, separates: null };
      const { result, figures } = view.details(shapes);
      return {
        result: { ...result, ...grouping, shapes: shapes.count },
        report: {
          title,
          question: 'Do units that see one shape in this picture fire together, and apart from those that see another?',
          stimulus: pictureStimulus(shapes),
          answer: finished ? groupingAnswer(grouping) : { needs: 'the whole showing of the picture' },
          findings: finished ? groupingFindings(grouping) : [{ label: 'Grouping', value: 'not reached' }],
          figures: [groupingFigure([groupingTile('The model', scored)]), ...figures],
        },
      };
    },
  };
}
