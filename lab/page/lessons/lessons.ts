/** Asks for a prediction, runs a lesson's two subjects at full speed, and sets the outcome beside the prediction. */
import { box, make } from '../../../dashboard/page/dom.js';
import { percent } from '../../../experiments/report/report.js';
import type { Recipe } from '../../messages.js';
import { attempt, type LabClient } from '../client.js';
import { LESSONS, type Alteration, type Lesson } from './lesson-texts.js';

/** About ten approaches in each stage. */
const STAGES = { trainCycles: 4000, testCycles: 4000 };
const PREDICTIONS = ['about as well as the usual brain', 'clearly worse', 'clearly better'];
/** A smaller difference counts as none, since two subjects with the same brain often differ by this much. */
const CLEAR_DIFFERENCE = 0.15;

export function setUpLessons(client: LabClient): void {
  box('lessons').append(...LESSONS.map((lesson, i) => formFor(lesson, i + 1, client)));
}

function formFor(lesson: Lesson, number: number, client: LabClient): HTMLElement {
  const alteration = make('select', {}, ...lesson.alterations.map(({ name }) => make('option', {}, name)));
  const seed = make('input', { type: 'number', min: '0', value: '1', required: true });
  const answers = PREDICTIONS.map(() => make('input', { type: 'radio', name: 'prediction', required: true }));
  const outcome = make('div', { role: 'status' });
  const form = make(
    'form',
    { className: 'card', ariaLabel: lesson.title },
    make('h2', {}, `${number}. ${lesson.title}`),
    make('p', {}, lesson.text),
    make(
      'div',
      { className: 'fields', hidden: lesson.alterations.length < 2 },
      make('label', {}, 'Lesion', alteration),
    ),
    make(
      'fieldset',
      {},
      make('legend', {}, lesson.question),
      ...answers.map((input, i) => make('label', {}, input, PREDICTIONS[i])),
    ),
    make('div', { className: 'fields' }, make('label', {}, 'Seed', seed), make('button', {}, 'Run both')),
    outcome,
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    const tell = (...lines: string[]): void => outcome.replaceChildren(...lines.map((line) => make('p', {}, line)));
    const options = { ...STAGES, ...lesson.options, seed: seed.valueAsNumber };
    const predicted = answers.findIndex(({ checked }) => checked);
    attempt(() => compare(client, options, lesson.alterations[alteration.selectedIndex], predicted, tell));
  };
  return form;
}

async function compare(
  client: LabClient,
  options: Recipe['options'],
  { name, cut, why, options: changed }: Alteration,
  predicted: number,
  tell: (...lines: string[]) => void,
): Promise<void> {
  const usual = { experiment: 'binding', options };
  const altered = {
    ...usual,
    options: { ...options, ...changed },
    table: cut && `extends: darwin-viii\ncut:\n  - ${cut}\n`,
  };
  const lines: string[] = [];
  const scores: number[] = [];
  await client.ask('order', { order: 'speed', speed: null });
  for (const [label, recipe] of [
    ['The usual brain', usual],
    [`The other, ${name}`, altered],
  ] as const) {
    await client.start({ recipe });
    tell(...lines, `${label}: running below…`);
    const tracking = (await client.ask('result'))?.tracking;
    if (typeof tracking !== 'number') {
      tell('It was stopped before the end. Run it again.');
      return;
    }
    scores.push(tracking);
    lines.push(`${label}: chose the rewarded shape ${percent(tracking)} of the time.`);
  }
  const gain = scores[1] - scores[0];
  const found = Math.abs(gain) < CLEAR_DIFFERENCE ? 0 : gain < 0 ? 1 : 2;
  const verdict = found === predicted ? 'as you predicted' : `where you predicted “${PREDICTIONS[predicted]}”`;
  tell(...lines, `So it did ${PREDICTIONS[found]}, ${verdict}. Chance is 50%, and this is one pair of subjects.`, why);
}
