/** Asks for a prediction, runs a lesson's two subjects at full speed, and sets the outcome beside the prediction. */
import { box, make } from '../../../dashboard/page/dom.js';
import { drawFigure, removeFigure } from '../../../dashboard/page/panels/figure.js';
import { explain, explained } from '../../../dashboard/page/words/explain.js';
import { percent } from '../../../experiments/report/report.js';
import { SEEDS } from '../../../experiments/startable.js';
import { attempt, type LabClient } from '../client.js';
import { chartOf, conclusionOf, PREDICTIONS, type Prediction } from './conclusion.js';
import { LESSONS, type Alteration, type Lesson } from './lesson-texts.js';
import { runPair } from './pair.js';

/** About ten approaches in each stage. */
const STAGES = { trainCycles: 4000, testCycles: 4000 };

export function setUpLessons(client: LabClient): void {
  box('lessons').append(...LESSONS.map((lesson, i) => formFor(lesson, i + 1, client)));
}

function formFor(lesson: Lesson, number: number, client: LabClient): HTMLElement {
  const alteration = make('select', {}, ...lesson.alterations.map(({ name }) => make('option', {}, name)));
  const seed = make('input', { type: 'number', min: '0', max: String(SEEDS.max), value: '1', required: true });
  const answers = Object.entries(PREDICTIONS).map(([value, words]) => ({
    words,
    input: make('input', { type: 'radio', name: 'prediction', value, required: true }),
  }));
  const status = make('div', { role: 'status' });
  const form = make(
    'form',
    { className: 'card', ariaLabel: lesson.title },
    make('h2', {}, `${number}. ${lesson.title}`),
    make('p', {}, ...explained(lesson.text)),
    make(
      'div',
      { className: 'fields', hidden: lesson.alterations.length < 2 },
      make('label', {}, 'Lesion', alteration),
    ),
    make(
      'fieldset',
      {},
      make('legend', {}, lesson.question),
      ...answers.map(({ input, words }) => make('label', {}, input, words)),
    ),
    make('div', { className: 'fields' }, make('label', {}, 'Seed', seed), make('button', {}, 'Run both')),
    make('p', { className: 'caption' }, ...explained('Each seed gives another pair of subjects.')),
    status,
  );
  form.onsubmit = (event) => {
    event.preventDefault();
    // Each go has a place of its own, so that one that it cuts short cannot write over it.
    const outcome = make('div');
    for (const earlier of [...status.children]) removeFigure(earlier);
    status.append(outcome);
    const predicted = new FormData(form).get('prediction') as Prediction;
    const go = {
      lesson,
      alteration: lesson.alterations[alteration.selectedIndex],
      seed: seed.valueAsNumber,
      predicted,
    };
    attempt(() => perform(client, go, outcome));
  };
  return form;
}

interface Go {
  readonly lesson: Lesson;
  readonly alteration: Alteration;
  readonly seed: number;
  readonly predicted: Prediction;
}

async function perform(
  client: LabClient,
  { lesson, alteration, seed, predicted }: Go,
  outcome: HTMLElement,
): Promise<void> {
  const { name, why } = alteration;
  /** It would lie below the edge of the sheet. */
  function reveal(): void {
    if (outcome.closest('form')?.matches(':focus-within')) outcome.scrollIntoView({ block: 'nearest' });
  }
  function tell(...lines: string[]): void {
    outcome.replaceChildren(...lines.map((line) => make('p', {}, line)));
    reveal();
  }
  const pair = await runPair(client, { ...STAGES, ...lesson.options, seed }, alteration, (usual) =>
    tell(
      usual
        ? `The usual brain scored ${percent(usual.tracking)}. Now the one with ${name} is running…`
        : 'The usual brain is running, as the first of two…',
    ),
  ).catch((error: unknown) => {
    tell('The lesson could not be run.');
    throw error;
  });
  if ('spoilt' in pair) {
    tell(pair.spoilt);
    return;
  }
  tell(...conclusionOf(...pair, name, predicted), why);
  const chart = make('div');
  explain(outcome).lastChild?.before(chart);
  drawFigure(chart, chartOf(...pair, name, seed));
  reveal();
}
