/** One unit's inputs: for each projection, a map of its source area with a dot for each synapse, as it now acts. */
import { mean } from '../../../common/numbers.js';
import { unitColour } from '../../../dashboard/page/colours.js';
import { box, make, paint, pixel, write } from '../../../dashboard/page/dom.js';
import type { BrainPanel } from '../../../dashboard/page/panels/brain.js';
import { timesOf } from '../../../dashboard/page/panels/flow/bundles.js';
import type { View } from '../../../dashboard/wire.js';
import type { Inputs, Unit } from '../../messages.js';
import type { LabClient } from '../client.js';

/** Often enough to watch a weight grow. */
const REFRESH_MS = 1000;
/** Of 255, so that a synapse of no strength still shows. */
const FAINTEST = 40;
const SEVERED = pixel(90, 50, 48);

export class UnitPanel {
  private readonly heading = make('h3', { role: 'status' });
  private readonly maps = make('div', { id: 'inputs', tabIndex: 0, role: 'group', ariaLabel: 'Its inputs' });
  private readonly panel = make('div', { id: 'unit-panel', hidden: true });
  private view: View | undefined;
  private unit: Unit | undefined;

  constructor(
    private readonly client: LabClient,
    private readonly brain: BrainPanel,
  ) {
    const close = make('button', { type: 'button', className: 'button', onclick: () => brain.unpick() }, 'Close');
    this.panel.append(make('div', {}, this.heading, close), this.maps);
    box('brain-card').append(this.panel);
    brain.pick = (unit) => {
      this.unit = unit;
      this.panel.hidden ||= !unit;
      void this.refresh();
    };
    setInterval(() => void this.refresh(), REFRESH_MS);
  }

  follow(view: View): void {
    const altered = view.projections !== this.view?.projections;
    this.view = view;
    if (altered) void this.refresh();
  }

  private async refresh(): Promise<void> {
    const { unit } = this;
    if (!unit) return;
    // The next brain may have come meanwhile, and lack this area.
    const inputs = await this.client.ask('inputsOf', unit).catch(() => []);
    if (unit !== this.unit) return;
    const maps = inputs.sort((a, b) => Number(b.learns) - Number(a.learns)).flatMap((one) => this.mapOf(one));
    const { scrollLeft } = this.maps;
    const count = maps.length > 1 ? `, in ${maps.length} maps` : '';
    write(this.heading, `What reaches the unit in row ${unit.row}, column ${unit.column} of ${unit.area}${count}`);
    this.maps.replaceChildren(...(maps.length > 0 ? maps : [make('p', { className: 'caption' }, this.whyNone(unit))]));
    this.maps.scrollLeft = scrollLeft;
    if (!this.panel.hidden) return;
    this.panel.hidden = false;
    this.brain.keepPickAbove(this.panel);
  }

  private whyNone({ area }: Unit): string {
    const arriving = this.view?.projections.filter(({ to }) => to === area) ?? [];
    if (arriving.length === 0) return 'No synapse reaches this unit. Its input comes from the senses.';
    return arriving.every(({ gain }) => gain === 0)
      ? 'All its inputs are cut.'
      : 'It has no synapses of its own to show.';
  }

  private mapOf({ from, name, learns, sources, weights }: Inputs): HTMLElement[] {
    const source = this.view?.subject?.areas.find((area) => area.name === from);
    if (!source) return [];
    const gain = this.view?.projections.find((each) => each.name === name)?.gain ?? 1;
    const cut = gain === 0;
    const strongest = weights.reduce((most, weight) => (Math.abs(weight) > Math.abs(most) ? weight : most));
    const dots = new Map(sources.map((unit, i) => [unit, weights[i]]));
    const canvas = make('canvas', { className: 'pixels' });
    paint(canvas, source.columns, source.rows, (unit) => {
      const weight = dots.get(unit);
      if (weight === undefined) return unitColour(0);
      const level = FAINTEST + Math.round((255 - FAINTEST) * Math.min(1, gain) * Math.abs(weight / strongest || 0));
      return cut ? SEVERED : weight < 0 ? pixel(level, Math.round(0.7 * level), 0) : unitColour(level);
    });
    const [usual, most] = [mean(weights), strongest].map((weight) => Number((gain * weight).toPrecision(2)));
    const notes = [learns && 'can learn', strongest < 0 && 'inhibiting', gain !== 1 && `gain ${timesOf(gain)}`];
    const facts = cut ? 'cut' : [...notes.filter(Boolean), `mean weight ${usual}, up to ${most}`].join(', ');
    const caption = make('figcaption', {}, `${sources.length} from ${from}: ${facts}`);
    return [make('figure', { className: cut ? 'cut' : '' }, canvas, caption)];
  }
}
