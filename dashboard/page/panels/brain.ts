/** The brain as a flow. Every area is a picture with a dot for each unit: phase is hue, and rate is brightness. */
import { PHASE_BINS } from '../../../brain/brain.js';
import { clamp, sum } from '../../../common/numbers.js';
import type { Activity, AreaShape, ProjectionView, RunView } from '../../wire.js';
import { unitColour, usePhaseColours } from '../colours.js';
import { box, byId, make, paint, write } from '../dom.js';
import { labelOf, readingsOf, showsPhase, type Group } from '../guide.js';
import { explained, term } from '../words/explain.js';
import { Arrows } from './flow/arrows.js';
import { rowsOf } from './flow/rows.js';
import type { TracesPanel } from './traces.js';

/** An area with fewer units gets a smaller picture, and one with more a larger. */
const FEW_UNITS = 100;
const MANY_UNITS = 4000;
const FLATTEST = 8;
/** More pictures than this take several lines of their box. */
const MOST_IN_A_LINE = 6;
const STEPS: Readonly<Partial<Record<string, readonly [down: number, right: number]>>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};
/** With Shift held. */
const STRIDE = 5;

interface Place {
  readonly area: AreaShape;
  readonly row: number;
  readonly column: number;
}

export class BrainPanel {
  /** Hears of each unit that is chosen, and when none is any more. Without it, a choice adds or removes a trace. */
  pick: ((unit?: { readonly area: string; readonly row: number; readonly column: number }) => void) | undefined;
  private subject: RunView | null = null;
  private hued = new Set<AreaShape>();
  private canvases = new Map<AreaShape, HTMLCanvasElement>();
  private pointed: Place | undefined;
  private picked: Place | undefined;
  private readonly cursor = make('i', { className: 'cursor' });
  private readonly mark = make('i', { className: 'cursor picked' });
  private readonly arrows = new Arrows(box('areas'));

  constructor(
    private readonly traces: TracesPanel,
    private readonly redraw: () => void,
  ) {
    const twoHues = byId('two-hues', HTMLInputElement);
    const recolour = (): void => {
      usePhaseColours(twoHues.checked);
      paint(byId('phase-scale', HTMLCanvasElement), PHASE_BINS, 1, (phase) => unitColour(255, phase));
    };
    recolour();
    twoHues.onchange = () => {
      recolour();
      redraw();
    };
    paint(byId('rate-scale', HTMLCanvasElement), 256, 1, (rate) => unitColour(rate));
    box('phase-key').prepend(term('phase'));
    box('rate-key').prepend(term('rate'));
  }

  setUp(subject: RunView | null, projections: readonly ProjectionView[]): void {
    const { picked } = this;
    this.subject = subject;
    this.canvases = new Map();
    this.pointed = undefined;
    box('brain-card').hidden = !subject?.areas.length;
    if (subject) this.layOut(subject, projections);
    // The chosen unit stays, if this brain has it too.
    const area = subject?.model ? subject.areas.find(({ name }) => name === picked?.area.name) : undefined;
    this.choose(
      picked && area && picked.row < area.rows && picked.column < area.columns ? { ...picked, area } : undefined,
    );
  }

  draw(activity: Activity | null, projections: readonly ProjectionView[]): void {
    for (const [area, canvas] of this.canvases) {
      const { rates, phases } = activity ? this.unitsOf(area, activity) : {};
      paint(canvas, area.columns, area.rows, (unit) => unitColour(rates?.[unit] ?? 0, phases?.[unit]));
    }
    this.arrows.show(projections);
    this.place(this.cursor, this.pointed);
    this.place(this.mark, this.picked);
    write(box('unit'), this.pointed ? this.describe(this.pointed, activity) : this.hint());
  }

  /** The focus goes back to its area. */
  unpick(): void {
    this.mark.parentElement?.focus({ preventScroll: true });
    this.choose(undefined);
  }

  /** Scrolls until the chosen unit's area and this panel, which keeps to the foot of the screen, are both in view. */
  keepPickAbove(panel: HTMLElement): void {
    const tile = this.mark.parentElement;
    if (!tile) return;
    tile.style.scrollMarginBottom = `${panel.offsetHeight + 24}px`;
    tile.scrollIntoView({ block: 'nearest' });
    tile.style.scrollMarginBottom = '';
  }

  private layOut(subject: RunView, projections: readonly ProjectionView[]): void {
    const [units, synapses] = [subject.size.units, subject.size.synapses].map((count) => count.toLocaleString('en'));
    box('size').replaceChildren(...explained(`${units} units, ${synapses} synapses`));
    this.hued = new Set(subject.areas.filter((area) => showsPhase(subject, area)));
    box('phase-key').hidden = box('hues-choice').hidden = this.hued.size === 0;
    const readings = readingsOf(subject).flatMap(([family, text]) => [make('dt', {}, family), make('dd', {}, text)]);
    box('area-help').hidden = readings.length === 0;
    box('area-readings').replaceChildren(...readings);
    const rows = rowsOf(subject, projections);
    const boxes = rows.map((row) => row.map((group) => this.boxFor(subject, group)));
    box('areas').replaceChildren(
      ...boxes.map((row) => make('div', { className: 'flow-row' }, ...row)),
      this.arrows.sheet,
    );
    this.arrows.setUp(rows, boxes.flat());
    this.arrows.show(projections);
  }

  private hint(): string {
    const keys = 'By keyboard, go to a map and move with the arrow keys';
    if (!this.subject?.model) return `Each dot is a unit. Point at one to read it. ${keys}.`;
    if (!this.pick) return `Each dot is a unit. Choose a map to trace it over time. ${keys} to read a unit.`;
    return `Each dot is a unit. Choose one to see its inputs, or a map's label to trace it. ${keys}, then press Enter.`;
  }

  private unitsOf(area: AreaShape, activity: Activity): Activity['areas'][number] {
    const { rates, phases } = activity.areas[this.subject?.areas.indexOf(area) ?? 0];
    return { rates, phases: this.hued.has(area) ? phases : undefined };
  }

  private describe({ area, row, column }: Place, activity: Activity | null): string {
    const where = `${area.name}, row ${row}, column ${column}`;
    if (!activity) return where;
    const { rates, phases } = this.unitsOf(area, activity);
    const unit = row * area.columns + column;
    const phase = phases && rates[unit] > 0 ? `, phase ${Math.round((360 * phases[unit]) / PHASE_BINS)}°` : '';
    return `${where}: rate ${(rates[unit] / 255).toFixed(2)}${phase}`;
  }

  private choose(unit: Place | undefined): void {
    this.picked = unit;
    this.place(this.mark, unit);
    this.pick?.(unit && { ...unit, area: unit.area.name });
  }

  private point(unit: Place | undefined): void {
    this.pointed = unit;
    this.redraw();
  }

  private place(ring: HTMLElement, unit: Place | undefined): void {
    const canvas = unit && this.canvases.get(unit.area);
    if (!canvas) {
      ring.remove();
      return;
    }
    if (ring.parentElement !== canvas.parentElement) canvas.after(ring);
    ring.style.left = `${(100 * (unit.column + 0.5)) / unit.area.columns}%`;
    ring.style.top = `${(canvas.clientHeight * (unit.row + 0.5)) / unit.area.rows}px`;
  }

  private boxFor(subject: RunView, shown: Group): HTMLElement {
    const { title, role, areas } = shown;
    const maps = make(
      'div',
      { className: 'maps' },
      ...areas.map((area) => this.tileFor(area, labelOf(subject, area, shown))),
    );
    const heading = make('h3', {}, term(title), ' ', make('small', {}, role));
    const group = make('section', { className: 'group' }, heading, maps);
    group.style.setProperty('--weight', String(clamp(sum(areas.map(weightOf)), 1.5, 3)));
    maps.classList.toggle('many', areas.length > MOST_IN_A_LINE);
    return group;
  }

  private tileFor(area: AreaShape, label: string): HTMLElement {
    const { name, rows, columns } = area;
    const canvas = make('canvas', { className: 'pixels' });
    const ariaLabel = name.includes(label) ? name : `${name}, ${label}`;
    const tile = make('button', { type: 'button', ariaLabel }, canvas, make('span', {}, label));
    tile.dataset.area = name;
    tile.classList.toggle('strip', columns / rows >= FLATTEST);
    canvas.style.aspectRatio = String(clamp(columns / rows, 0.5, FLATTEST));
    tile.style.setProperty('--weight', String(weightOf(area)));
    if (this.subject?.model) tile.ariaPressed = String(this.traces.has(name));
    tile.onclick = ({ target, detail }) => {
      if (!this.subject?.model) return;
      // A key makes a click with no `detail`.
      if (this.pick && this.pointed?.area === area && (target === canvas || detail === 0)) this.choose(this.pointed);
      else tile.ariaPressed = String(this.traces.toggle(name));
      this.redraw();
    };
    tile.onkeydown = (event) => this.obey(event, area);
    tile.onblur = () => {
      if (this.pointed?.area === area) this.point(undefined);
    };
    canvas.onpointermove = canvas.onpointerdown = ({ offsetX, offsetY }) => {
      const index = (share: number, of: number): number => clamp(Math.floor(share * of), 0, of - 1);
      const [row, column] = [index(offsetY / canvas.clientHeight, rows), index(offsetX / canvas.clientWidth, columns)];
      this.point({ area, row, column });
    };
    // A finger leaves before its click comes.
    canvas.onpointerleave = ({ pointerType }) => {
      if (pointerType !== 'touch') this.point(undefined);
    };
    this.canvases.set(area, canvas);
    return tile;
  }

  /** The first arrow key finds the middle of the area. */
  private obey(event: KeyboardEvent, area: AreaShape): void {
    const [step, { pointed }] = [STEPS[event.key], this];
    if (event.key === 'Escape') {
      this.point(undefined);
      this.choose(undefined);
    }
    if (!step) return;
    event.preventDefault();
    const moved = (from: number, by: number, count: number): number =>
      clamp(from + by * (event.shiftKey ? STRIDE : 1), 0, count - 1);
    const [row, column] =
      pointed?.area === area
        ? [moved(pointed.row, step[0], area.rows), moved(pointed.column, step[1], area.columns)]
        : [area.rows >> 1, area.columns >> 1];
    this.point({ area, row, column });
    write(box('unit-spoken'), this.describe({ area, row, column }, null));
  }
}

/** Its width, such that the larger areas in a row are equally tall. */
function weightOf({ rows, columns }: AreaShape): number {
  const aspect = columns / rows;
  if (rows * columns < FEW_UNITS) return clamp(0.4 * aspect, 0.6, 2);
  return clamp((rows * columns > MANY_UNITS ? 1.3 : 1) * aspect, 0.6, 3);
}
