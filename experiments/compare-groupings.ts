import type { Picture } from '../brain/brain.js';
import { contoursView } from './contours/picture.js';
import type { Outcome } from './experiment.js';
import type { Figure } from './report/report.js';
import { segmentationView } from './segmentation/picture.js';
import { score, verdict } from './grouping/agreement.js';
import { darwinView } from './grouping/darwin-view.js';
import { agreementText, groupingFigure, groupingTile, pictureTiles } from './grouping/figures.js';
import { Shapes } from './grouping/shapes.js';
import { mapsOf } from './grouping/view.js';

/** Puts one picture before the three theories of binding. The result holds each one's `Grouping`, by experiment. */
export function compareModels(picture: Picture, seed: number): Outcome {
  const maps = mapsOf(picture);
  const shapes = new Shapes(picture);
  const models = [
    { key: 'binding', name: 'Reentry', view: darwinView(picture, seed) },
    { key: 'contours', name: 'Contour oscillators', view: contoursView(maps, seed) },
    { key: 'segmentation', name: 'Cholinergic synchrony', view: segmentationView(maps, seed) },
  ].map((model) => {
    for (let cycle = 0; cycle < model.view.cycles; cycle++) model.view.step();
    return { ...model, ...score(model.view.witnesses(), shapes) };
  });

  const findings = models.map(({ name, grouping }) => ({
    label: name,
    value: `${agreementText(grouping.within)} against ${agreementText(grouping.between)}`,
    note: verdict(grouping),
  }));
  const input: Figure = {
    kind: 'tiles',
    large: true,
    title: 'The picture',
    caption:
      'The figures above are the agreement of units within a shape against that between shapes. 0 is chance. ' +
      'Sparse spikes never agree as well as phases do, so hold each model against itself.',
    tiles: pictureTiles(shapes),
  };
  const ownFigures = models.flatMap(({ name, view }) =>
    view
      .details(shapes)
      .figures.slice(0, 1)
      .map((figure) => ({ ...figure, title: `${name}: ${figure.title}` })),
  );
  return {
    result: { shapes: shapes.count, models: Object.fromEntries(models.map(({ key, grouping }) => [key, grouping])) },
    report: {
      title: 'One picture, three theories of binding',
      findings,
      figures: [input, groupingFigure(models.map((model) => groupingTile(model.name, model))), ...ownFigures],
    },
  };
}
