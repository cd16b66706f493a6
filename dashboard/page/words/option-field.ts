/** One option of an experiment as a labelled control, with a hint that is true of the control as it stands. */
import { TEXT, type Option, type Options } from '../../../experiments/options.js';
import type { OptionWording } from '../../../experiments/wording.js';
import { make } from '../dom.js';
import { writeExplained } from './explain.js';

type Value = Options[string];

interface Control {
  readonly input: HTMLInputElement | HTMLSelectElement;
  /** Undefined while the option is left to its default. */
  read(): Value | undefined;
}

export class OptionField {
  readonly element: HTMLElement;
  private readonly control: Control;
  private readonly hint: HTMLElement;

  constructor(
    name: string,
    option: Option,
    private readonly wording: OptionWording,
    value: Value | undefined,
  ) {
    this.control = controlFor(option, wording, value);
    const { input } = this.control;
    this.hint = make('p', { id: `hint-${name}`, className: 'caption' });
    input.id = `option-${name}`;
    input.setAttribute('aria-describedby', this.hint.id);
    const label = make('label', { htmlFor: input.id }, wording.label);
    const parts = option.kind === 'toggle' ? [input, label] : [label, input];
    this.element = make('div', { className: `option ${option.kind}` }, ...parts, this.hint);
  }

  read(): Value | undefined {
    return this.control.read();
  }

  /** `fallback` is its default, given what the other options now are. */
  refresh(fallback: Value): void {
    const { input } = this.control;
    const { hint, unticked = hint, blank = 'as usual' } = this.wording;
    const isBox = input instanceof HTMLInputElement && input.type === 'checkbox';
    writeExplained(this.hint, isBox && !input.checked ? unticked : hint);
    if (input instanceof HTMLInputElement && !isBox) input.placeholder = String(fallback ?? blank);
  }
}

function controlFor(option: Option, { choices }: OptionWording, value: Value | undefined): Control {
  const unlessUsual = (found: Value): Value | undefined => (found === option.fallback ? undefined : found);
  if (option.kind === 'toggle') {
    const input = make('input', { type: 'checkbox', checked: (value ?? option.fallback) === true });
    return { input, read: () => unlessUsual(input.checked) };
  }
  if (option.kind === 'choice') {
    const entries = option.choices.map((choice) => make('option', { value: choice }, choices?.[choice] ?? choice));
    const input = make('select', {}, ...entries);
    input.value = String(value ?? option.fallback);
    return { input, read: () => unlessUsual(input.value) };
  }
  const input = make('input', { value: String(value ?? '') });
  if (option.kind !== 'number') {
    Object.assign(input, { type: 'text', maxLength: TEXT.longest });
    return { input, read: () => input.value.trim() || undefined };
  }
  Object.assign(input, { type: 'number', min: option.min, max: option.max, step: option.whole ? 1 : 'any' });
  return { input, read: () => (input.value === '' ? undefined : input.valueAsNumber) };
}
