/** Cuts, restores and scales the running brain's areas and projections. */
import { box, byId, make, write } from '../../../dashboard/page/dom.js';
import { areasOf, gainIn, gainInWords, partsOf } from '../../parts.js';
import { attempt, type LabClient } from '../client.js';

export class Circuit {
  private readonly area = byId('cut-area', HTMLSelectElement);
  private readonly part = byId('cut-part', HTMLSelectElement);
  private readonly gain = byId('gain', HTMLInputElement);
  /** Changes that the worker has not answered yet. Until it has, the slider stays under the user's finger. */
  private pending = 0;

  constructor(private readonly client: LabClient) {
    this.area.onchange = () => this.listParts();
    this.part.onchange = () => this.show();
    this.gain.oninput = () => this.set(this.part.value, this.gain.valueAsNumber);
    box('cut').onclick = () => this.set(this.part.value, this.gain.valueAsNumber === 0 ? 1 : 0);
    client.onStart(({ tracts }) => {
      const names = areasOf(tracts);
      const chosen = names.includes(this.area.value) ? this.area.value : 'IT';
      this.area.replaceChildren(...names.map((name) => make('option', { selected: name === chosen }, name)));
      for (const control of [this.area, this.part, this.gain, byId('cut', HTMLButtonElement)])
        control.disabled = names.length === 0;
      this.listParts();
    });
    client.onChange(() => this.show());
  }

  private listParts(): void {
    const { value } = this.part;
    const tracts = this.client.shown?.tracts ?? [];
    const parts = tracts.length > 0 ? partsOf(this.area.value, tracts) : [];
    this.part.replaceChildren(...parts.map(({ label }) => make('option', { selected: label === value }, label)));
    this.show();
  }

  private set(part: string, gain: number): void {
    this.pending++;
    attempt(() =>
      this.client.change('setGain', { part, gain }).finally(() => {
        this.pending--;
        this.show();
      }),
    );
  }

  private show(): void {
    const { recipe, tracts = [] } = this.client.shown ?? {};
    const gains = recipe?.gains ?? {};
    const gain = gainIn(gains, this.part.value);
    if (this.pending === 0) this.gain.valueAsNumber = gain;
    write(box('gain-shown'), gainInWords(gain));
    write(box('cut'), gain === 0 ? 'Restore' : 'Cut');
    const rows = Object.entries(gains).map(([part, by]) => {
      const restore = make('button', { className: 'button', type: 'button', ariaLabel: `Restore ${part}` }, 'Restore');
      restore.onclick = () => {
        this.set(part, 1);
        box('cut').focus();
      };
      return make('li', {}, `${part}: ${gainInWords(by)}`, restore);
    });
    if (recipe && tracts.length === 0) rows.push(make('li', {}, 'This network has no parts that can be cut here.'));
    const list = box('changes');
    if (list.textContent !== rows.map((row) => row.textContent).join('')) list.replaceChildren(...rows);
  }
}
