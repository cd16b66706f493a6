/** The form that starts an experiment. Its fields come from the experiment's own list of options. */
import { flagName, type Option } from '../../experiments/options.js';
import type { Order, Setup } from '../wire.js';
import { box, byId, make, write } from './dom.js';
import { spaced } from './guide.js';

interface Field {
  readonly input: HTMLElement;
  /** As on the command line. None while it holds the default. */
  words(): string[];
}

export function setUpLauncher({ offers, place }: Setup, send: (order: Order) => void): void {
  const experiment = byId('experiment', HTMLSelectElement);
  let fields: Field[] = [];

  function choose(): void {
    const { summary, options } = offers[experiment.selectedIndex];
    const entries = Object.entries(options);
    fields = entries.map(([name, option]) => fieldFor(flagName(name, option), option));
    write(box('summary'), summary);
    box('options').replaceChildren(
      ...entries.map(([name, { help }], i) => make('label', { title: help }, spaced(name), fields[i].input)),
    );
  }

  experiment.replaceChildren(...offers.map(({ name }) => make('option', {}, name)));
  experiment.onchange = choose;
  if (offers.length > 0) choose();
  box('launcher').onsubmit = (event) => {
    event.preventDefault();
    send({ order: 'start', experiment: experiment.value, words: fields.flatMap((field) => field.words()) });
  };
  box('calibrate').hidden = place !== 'robot';
  box('calibrate').onclick = () => send({ order: 'calibrate' });
}

function fieldFor(flag: string, option: Option): Field {
  if (option.kind === 'toggle') {
    const input = make('input', { type: 'checkbox', checked: option.fallback });
    return { input, words: () => (input.checked === option.fallback ? [] : [flag]) };
  }
  if (option.kind === 'choice') {
    const input = make('select', {}, ...option.choices.map((choice) => make('option', {}, choice)));
    input.value = option.fallback;
    return { input, words: () => (input.value === option.fallback ? [] : [flag, input.value]) };
  }
  const input = make('input', { type: 'number', placeholder: String(option.fallback ?? 'default') });
  if (option.kind === 'number')
    Object.assign(input, { min: option.min, max: option.max, step: option.whole ? 1 : 'any' });
  return { input, words: () => (input.value === '' ? [] : [flag, input.value]) };
}
