import type { Picture } from '../brain/brain.js';
import { contoursView } from './contours/picture.js';
import type { Outcome } from './experiment.js';
import { stepScale, type Answer } from './report/answer.js';
import { segmentationView } from './segmentation/picture.js';
import { score, verdict, type Grouping } from './grouping/agreement.js';
import { darwinView } from './grouping/darwin-view.js';
import { agreementText, groupingFigure, groupingTile, pictureStimulus, TWO_SHAPES } from './grouping/figures.js';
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
  const caption =
    'The figures below say how well units keep step within a shape, against between shapes. Chance is 0. ' +
    'Sparse spikes never agree as well as phases do, so hold each model against itself.';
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
      question: 'Which of three models of the brain can tell the shapes in this picture apart, by when its units fire?',
      stimulus: { ...pictureStimulus(shapes), caption },
      answer: answerOf(models),
      findings,
      figures: [groupingFigure(models.map((model) => groupingTile(model.name, model))), ...ownFigures],
    },
  };
}

function answerOf(models: readonly { readonly name: string; readonly grouping: Grouping }[]): Answer {
  if (models.some(({ grouping }) => grouping.separates === null)) return { needs: TWO_SHAPES };
  const able = models.filter(({ grouping }) => grouping.separates);
  const range = (measure: 'within' | 'between'): string => {
    const scores = (able.length > 0 ? able : models).flatMap(({ grouping }) => grouping[measure] ?? []);
    const ends = scores.length > 0 ? [Math.min(...scores), Math.max(...scores)] : [null];
    return [...new Set(ends.map(agreementText))].join(' to ');
  };
  const some = `Only ${able.map(({ name }) => name.toLowerCase()).join(' and ')}`;
  return {
    verdict: able.length === 0 ? 'None' : able.length === models.length ? 'All three' : some,
    evidence: `units kept step at ${range('within')} within a shape and at ${range('between')} between shapes, ${stepScale()}`,
  };
}
