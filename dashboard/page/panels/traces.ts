/** Chosen areas over time: the spread of their phases, as in Figure 9 of Seth et al. (2004), or their mean rate. */
import { PHASE_BINS } from '../../../brain/brain.js';
import { HISTORY_CYCLES, type AreaShape, type RunView, type Tick } from '../../wire.js';
import { COLOUR, unitColour } from '../colours.js';
import { box, byId, make, paint, sheetOf, stroke, write } from '../dom.js';
import { showsPhase, spaced, tracedAtFirst } from '../guide.js';

const WORDS = {
  phase: {
    title: 'Phase over time',
    caption: 'Phase runs upward, from 0 to 2π. A band is a group of units in step; areas that share one are bound.',
  },
  rate: { title: 'Activity over time', caption: 'Each line is the mean rate of an area, scaled to its recent peak.' },
};
/** Each trace is scaled to its own peak, but never so far that a stray unit looks like a crowd. */
const LOWEST_PEAK = 16;

interface Trace {
  readonly area: AreaShape;
  /** Where its bins start in a tick's spread. */
  readonly first: number;
  readonly hued: boolean;
  readonly canvas: HTMLCanvasElement;
  readonly figure: HTMLElement;
}

export class TracesPanel {
  private traces: Trace[] = [];
  private chosen = new Set<string>();
  private usual = '';

  /** The user's choice lasts until a brain comes that has other areas to begin with. */
  setUp(subject: RunView | null): void {
    box('traces-card').hidden = !subject?.model;
    if (!subject?.model) return void (this.traces = []);
    const usual = tracedAtFirst(subject);
    if (usual.join() !== this.usual) this.chosen = new Set(usual);
    this.usual = usual.join();

    let bins = 0;
    this.traces = subject.areas.map((area) => {
      const hued = showsPhase(subject, area);
      const canvas = make('canvas', { className: hued ? 'pixels' : '' });
      const figure = make('figure', {}, canvas, make('figcaption', {}, spaced(area.name)));
      const first = bins;
      bins += area.phased ? PHASE_BINS : 1;
      return { area, first, hued, canvas, figure };
    });
    const { title, caption } = WORDS[subject.areas.some(({ phased }) => phased) ? 'phase' : 'rate'];
    const span = `the last ${(HISTORY_CYCLES * subject.model.cycleMs) / 1000} s`;
    box('traces-title').replaceChildren(`${title} `, make('small', {}, span));
    write(box('traces-caption'), caption);
    this.arrange();
  }

  has(name: string): boolean {
    return this.chosen.has(name);
  }

  /** Returns whether the area is now traced. */
  toggle(name: string): boolean {
    if (!this.chosen.delete(name)) this.chosen.add(name);
    if (this.has(name)) byId('workings', HTMLDetailsElement).open = true;
    this.arrange();
    return this.has(name);
  }

  draw(ticks: readonly Tick[]): void {
    for (const trace of this.shown()) (trace.hued ? drawPhases : drawRate)(trace, ticks);
  }

  private shown(): Trace[] {
    return this.traces.filter(({ area }) => this.has(area.name));
  }

  private arrange(): void {
    box('traces').replaceChildren(...this.shown().map(({ figure }) => figure));
  }
}

function drawPhases({ first, canvas }: Trace, ticks: readonly Tick[]): void {
  const peak = Math.max(
    LOWEST_PEAK,
    ...ticks.map(({ spread }) => Math.max(...spread.subarray(first, first + PHASE_BINS))),
  );
  const blank = HISTORY_CYCLES - ticks.length;
  paint(canvas, HISTORY_CYCLES, PHASE_BINS, (index) => {
    const [column, phase] = [index % HISTORY_CYCLES, PHASE_BINS - 1 - Math.floor(index / HISTORY_CYCLES)];
    const root = column < blank ? 0 : ticks[column - blank].spread[first + phase];
    return unitColour(Math.round(255 * (root / peak) ** 2), phase);
  });
}

function drawRate({ first, canvas }: Trace, ticks: readonly Tick[]): void {
  const sheet = sheetOf(canvas);
  const { context, width, height } = sheet;
  const peak = Math.max(LOWEST_PEAK, ...ticks.map(({ spread }) => spread[first]));
  const points = ticks.map(({ spread }, i) => [
    width * (1 - (ticks.length - 1 - i) / (HISTORY_CYCLES - 1)),
    height - 1 - 0.8 * height * (spread[first] / peak) ** 2,
  ]);
  stroke(sheet, COLOUR.accent, 1.25, points);
  context.lineTo(width, height);
  context.lineTo(points[0]?.[0] ?? width, height);
  context.fillStyle = `${COLOUR.accent}38`;
  context.fill();
}
