/** The form that starts an experiment. Its fields come from the experiment's own list of options. */
import { defaultsGiven, type Options } from '../../experiments/options.js';
import { DEFAULT_SEED, type Startable } from '../../experiments/startable.js';
import { headed } from '../../experiments/wording.js';
import { box, make, write } from './dom.js';
import { writeExplained } from './words/explain.js';
import { OptionField } from './words/option-field.js';
import { inFormWords } from './words/refusal.js';

export class Launcher {
  private readonly experiment = make('select', { id: 'experiment' });
  private readonly question = make('p', { id: 'summary' });
  private readonly inView = make('div', { id: 'main-options', className: 'options' });
  private readonly folded = make('div', { id: 'options', className: 'options' });
  private readonly foldName = make('summary');
  private offers: readonly Startable[] = [];
  private fields = new Map<string, OptionField>();

  /** `start` gets the options that are not left to their defaults. */
  constructor(start: (offer: Startable, given: Options) => void) {
    const { experiment } = this;
    const form = box('launcher');
    const fold = make('details', { id: 'all-options' }, this.foldName, this.folded);
    form.append(
      make('h2', {}, 'Start an experiment'),
      make('div', { className: 'option' }, make('label', { htmlFor: experiment.id }, 'Experiment'), experiment),
      this.question,
      this.inView,
      make(
        'div',
        { className: 'fields' },
        make('button', { id: 'start', type: 'submit' }, 'Start'),
        make('button', { id: 'calibrate', type: 'button', hidden: true }, 'Calibrate'),
      ),
      fold,
    );
    experiment.onchange = () => this.fill(experiment.value, {});
    this.inView.oninput = this.folded.oninput = () => this.refresh();
    // A browser cannot point at a wrong value that is folded away, and would then refuse in silence.
    this.folded.addEventListener('invalid', () => (fold.open = true), true);
    form.onsubmit = (event) => {
      event.preventDefault();
      start(this.offers[experiment.selectedIndex], this.given());
    };
  }

  /** What the user has filled in stays, unless the offers have changed. */
  offer(offers: readonly Startable[]): void {
    const changed = offers !== this.offers && JSON.stringify(offers) !== JSON.stringify(this.offers);
    this.offers = offers;
    if (!changed) return;
    this.experiment.replaceChildren(...offers.map((offer) => make('option', { value: offer.name }, nameOf(offer))));
    if (offers.length > 0) this.fill(offers[0].name, {});
  }

  fill(experiment: string, given: Readonly<Record<string, unknown>>): void {
    const offer = this.offers.find(({ name }) => name === experiment);
    if (!offer) return;
    const usual = { ...defaultsGiven(offer.options, given as Options), seed: DEFAULT_SEED } as Options;
    this.experiment.value = experiment;
    this.fields = new Map(
      Object.entries(offer.options).map(([name, option]) => {
        const value = given[name] === usual[name] ? undefined : (given[name] as Options[string] | undefined);
        return [name, new OptionField(name, option, offer.wording[name], value)];
      }),
    );
    const elementsOf = (names: readonly string[]): HTMLElement[] =>
      names.flatMap((name) => this.fields.get(name)?.element ?? []);
    writeExplained(this.question, offer.question);
    this.inView.replaceChildren(...elementsOf(offer.main));
    this.folded.replaceChildren(...elementsOf([...this.fields.keys()].filter((name) => !offer.main.includes(name))));
    this.refresh();
  }

  /** In the form's own words, if the form is on show. */
  reword(refusal: string): string {
    const offer = this.offers.at(this.experiment.selectedIndex);
    return offer && !box('launcher').hidden ? inFormWords(refusal, offer) : refusal;
  }

  private given(): Options {
    const values = [...this.fields].map(([name, field]) => [name, field.read()] as const);
    return Object.fromEntries(values.filter(([, value]) => value !== undefined)) as Options;
  }

  /** The fold owns up to what is changed inside it. */
  private refresh(): void {
    const [offer, given] = [this.offers[this.experiment.selectedIndex], this.given()];
    const usual = defaultsGiven(offer.options, given);
    for (const [name, field] of this.fields) field.refresh(usual[name]);
    const hidden = Object.keys(given).filter((name) => !offer.main.includes(name));
    const labels = hidden.map((name) => offer.wording[name].label.toLowerCase());
    write(this.foldName, hidden.length > 0 ? `More options (changed: ${labels.join(', ')})` : 'More options');
  }
}

/** The manual and the command line know it by the name in brackets. */
const nameOf = ({ name, title }: Startable): string => (title === headed(name) ? title : `${title} (${name})`);
