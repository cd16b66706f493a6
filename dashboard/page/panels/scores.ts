/** The run's report as it stands: its question, its stimulus, its answer, and the figures behind that. */
import type { Figure, Finding, Report, Standing } from '../../../experiments/report/report.js';
import { box, make, write } from '../dom.js';
import { explained, writeExplained } from '../words/explain.js';
import { drawFigure, removeFigure } from './figure.js';

/** The rest are folded away. */
const OPEN_FIGURES = 2;
const STANDINGS: Record<Standing, string> = {
  'under way': 'so far',
  'cut short': 'when it was stopped',
  finished: '',
  unknown: 'as last recorded',
};

/** What each place shows, as JSON. Drawing the same again would take the focus from a word in it. */
const shown = new WeakMap<Element, string>();

function isNew(place: Element, contents: unknown): boolean {
  const json = JSON.stringify(contents);
  if (shown.get(place) === json) return false;
  shown.set(place, json);
  return true;
}

export function drawScores(report: Report | null): void {
  const { question = '', answer = '', standing = 'under way', stimulus, findings = [], figures = [] } = report ?? {};
  writeExplained(box('question'), question);
  writeExplained(box('answer'), answer);
  box('answer').dataset.standing = standing;
  box('stimulus').hidden = !stimulus;
  if (stimulus && isNew(box('stimulus'), stimulus)) drawFigure(box('stimulus'), stimulus, 'h2');

  box('scores-card').hidden = !report;
  write(box('so-far'), STANDINGS[standing]);
  if (isNew(box('findings'), findings)) box('findings').replaceChildren(...findings.map(findingOf));
  drawFigures(box('first-figures'), figures.slice(0, OPEN_FIGURES));
  drawFigures(box('other-figures'), figures.slice(OPEN_FIGURES));
  box('more-figures').hidden = figures.length <= OPEN_FIGURES;
}

function findingOf({ label, value, note }: Finding): HTMLElement {
  const remark = note === undefined ? [] : [make('dd', { className: 'note' }, ...explained(note))];
  const figure = make('dd', { className: /\d/.test(value) ? '' : 'unscored' }, value);
  return make('div', {}, make('dt', {}, ...explained(label)), figure, ...remark);
}

function drawFigures(list: HTMLElement, figures: readonly Figure[]): void {
  const places = [...list.children].filter((child) => child instanceof HTMLElement);
  places.slice(figures.length).forEach(removeFigure);
  figures.forEach((figure, i) => {
    const place = places.at(i) ?? list.appendChild(make('section'));
    if (isNew(place, figure)) drawFigure(place, figure);
  });
}
