/** Cuts, restores and scales the running brain's areas and projections. */
import { box, byId, make, write } from '../../../dashboard/page/dom.js';
import type { TractLabel } from '../../messages.js';
import { attempt, type LabClient } from '../client.js';

/** Some of the brain's tracts, which are altered together. */
interface Part {
  readonly label: string;
  readonly scales: (tract: TractLabel) => boolean;
  /** If a cut takes more than a gain reaches. */
  readonly cuts?: (tract: TractLabel) => boolean;
}

const familyOf = (area: string): string => area.split('-')[0];
const unique = (names: readonly string[]): string[] => [...new Set(names)];

/** The whole area or family, then its input from each family, and for a single area each projection by itself. */
function partsOf(name: string, tracts: readonly TractLabel[]): Part[] {
  const means = (area: string): boolean => area === name || familyOf(area) === name;
  const inputs = tracts.filter(({ to }) => means(to));
  const whole: Part = {
    label: `all of ${name}`,
    scales: ({ from, to }) => means(inputs.length > 0 ? to : from),
    cuts: ({ from, to }) => means(from) || means(to),
  };
  const families = unique(inputs.map(({ from }) => familyOf(from))).map((family): Part => ({
    label: `${family} → ${name}`,
    scales: ({ from, to }) => familyOf(from) === family && means(to),
  }));
  const single = inputs.filter(
    ({ to, from }) => to === name && inputs.filter((other) => familyOf(other.from) === familyOf(from)).length > 1,
  );
  return [
    whole,
    ...families,
    ...unique(single.map((tract) => tract.name)).map((label): Part => ({
      label,
      scales: (tract) => tract.name === label,
    })),
  ];
}

export class Circuit {
  private readonly area = byId('cut-area', HTMLSelectElement);
  private readonly part = byId('cut-part', HTMLSelectElement);
  private readonly gain = byId('gain', HTMLInputElement);
  private readonly changes = new Map<string, Part & { readonly gain: number }>();
  private tracts: readonly TractLabel[] = [];
  private parts: Part[] = [];

  constructor(private readonly client: LabClient) {
    this.area.onchange = () => this.listParts();
    this.part.onchange = () => this.show();
    this.gain.oninput = () => this.set(this.parts[this.part.selectedIndex], this.gain.valueAsNumber);
    box('cut').onclick = () => this.set(this.parts[this.part.selectedIndex], this.gain.valueAsNumber === 0 ? 1 : 0);
    client.onStart(({ tracts }) => {
      const areas = tracts.flatMap(({ from, to }) => [from, to]);
      const names = unique([...areas.map(familyOf), ...areas]);
      const chosen = names.includes(this.area.value) ? this.area.value : 'IT';
      this.tracts = tracts;
      this.changes.clear();
      this.area.replaceChildren(...names.map((name) => make('option', { selected: name === chosen }, name)));
      for (const control of [this.area, this.part, this.gain, byId('cut', HTMLButtonElement)])
        control.disabled = names.length === 0;
      this.listParts();
    });
  }

  private listParts(): void {
    this.parts = this.tracts.length > 0 ? partsOf(this.area.value, this.tracts) : [];
    this.part.replaceChildren(...this.parts.map(({ label }) => make('option', {}, label)));
    this.show();
  }

  private set(part: Part, gain: number): void {
    const { changes } = this;
    if (gain === 1) changes.delete(part.label);
    else changes.set(part.label, { ...part, gain });
    const gains = this.tracts.map((tract) =>
      [...changes.values()].reduce(
        (product, { scales, cuts = scales, gain: by }) => ((by === 0 ? cuts : scales)(tract) ? product * by : product),
        1,
      ),
    );
    attempt(() => this.client.ask('setGains', gains));
    this.show();
  }

  private show(): void {
    const inWords = (gain: number): string => (gain === 0 ? 'cut' : `× ${gain.toFixed(2)}`);
    const gain = this.changes.get(this.part.value)?.gain ?? 1;
    this.gain.valueAsNumber = gain;
    write(box('gain-shown'), inWords(gain));
    write(box('cut'), gain === 0 ? 'Restore' : 'Cut');
    const rows = [...this.changes.values()].map((change) => {
      const restore = make(
        'button',
        { className: 'button', type: 'button', ariaLabel: `Restore ${change.label}` },
        'Restore',
      );
      restore.onclick = () => {
        this.set(change, 1);
        box('cut').focus();
      };
      return make('li', {}, `${change.label}: ${inWords(change.gain)}`, restore);
    });
    box('changes').replaceChildren(...rows);
  }
}
