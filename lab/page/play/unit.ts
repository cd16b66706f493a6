/** One unit's inputs: for each projection, a map of its source area with a dot for each synapse. */
import { clamp, sum } from '../../../common/numbers.js';
import { unitColour } from '../../../dashboard/page/colours.js';
import { box, byId, make, paint, pixel } from '../../../dashboard/page/dom.js';
import type { AreaShape, RunView } from '../../../dashboard/wire.js';
import type { Inputs } from '../../messages.js';
import type { LabClient } from '../client.js';

/** Often enough to watch a weight grow. */
const REFRESH_MS = 1000;
/** Of 255, so that a synapse of no strength still shows. */
const FAINTEST = 40;

export class UnitPanel {
  private readonly area = byId('unit-area', HTMLSelectElement);
  private readonly row = byId('unit-row', HTMLInputElement);
  private readonly column = byId('unit-column', HTMLInputElement);
  private areas: readonly AreaShape[] = [];

  constructor(private readonly client: LabClient) {
    for (const field of [this.area, this.row, this.column]) field.onchange = () => void this.refresh();
    setInterval(() => !box('play').hidden && void this.refresh(), REFRESH_MS);
  }

  /** It begins in the middle of C, whose inputs from IT learn, or else of another area that learns. */
  follow(subject: RunView | null): void {
    if (!subject || subject.areas === this.areas) return;
    const { areas } = subject;
    const kept = areas.some(({ name }) => name === this.area.value) && this.area.value;
    this.areas = areas;
    this.area.replaceChildren(...areas.map(({ name }) => make('option', { selected: name === kept }, name)));
    const learner = this.client.started?.tracts.find(({ learns }) => learns)?.to;
    const first = areas.find(({ name }) => name === 'C') ?? areas.find(({ name }) => name === learner);
    if (!kept && first) this.choose(first.name, first.rows >> 1, first.columns >> 1);
  }

  choose(area: string, row: number, column: number): void {
    this.area.value = area;
    [this.row.valueAsNumber, this.column.valueAsNumber] = [row, column];
    void this.refresh();
  }

  private async refresh(): Promise<void> {
    const shape = this.areas.find(({ name }) => name === this.area.value);
    if (!shape) {
      box('inputs').replaceChildren();
      return;
    }
    [this.row.max, this.column.max] = [String(shape.rows - 1), String(shape.columns - 1)];
    const [row, column] = [this.row, this.column].map(({ valueAsNumber, max }) =>
      clamp(Math.round(valueAsNumber) || 0, 0, Number(max)),
    );
    // The next brain may have come meanwhile, and lack this area.
    const inputs = await this.client.ask('inputsOf', { area: shape.name, row, column }).catch(() => []);
    const maps = inputs.sort((a, b) => Number(b.learns) - Number(a.learns)).flatMap((one) => this.mapOf(one));
    box('inputs').replaceChildren(
      ...(maps.length > 0 ? maps : [make('p', { className: 'caption' }, 'No synapse reaches this unit.')]),
    );
  }

  private mapOf({ from, name, learns, sources, weights }: Inputs): HTMLElement[] {
    const source = this.areas.find((area) => area.name === from);
    if (!source) return [];
    const strongest = weights.reduce((most, weight) => (Math.abs(weight) > Math.abs(most) ? weight : most));
    const dots = new Map(
      sources.map((unit, i) => [unit, FAINTEST + Math.round((255 - FAINTEST) * Math.abs(weights[i] / strongest || 0))]),
    );
    const canvas = make('canvas', { className: 'pixels' });
    paint(canvas, source.columns, source.rows, (unit) => {
      const level = dots.get(unit) ?? 0;
      return strongest < 0 && level > 0 ? pixel(level, Math.round(0.7 * level), 0) : unitColour(level);
    });
    const [mean, most] = [sum(weights) / weights.length, strongest].map((weight) => Number(weight.toPrecision(2)));
    const caption = `${sources.length} from ${from}${learns ? ', learnt' : ''}: mean ${mean}, up to ${most}`;
    return [make('figure', { title: name }, canvas, make('figcaption', {}, caption))];
  }
}
