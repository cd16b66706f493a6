/** Draws the arrows over the boxes of a brain's flow, with their key and their words. */
import type { ProjectionView } from '../../../wire.js';
import { box, make, svg, write, writeList } from '../../dom.js';
import type { Group } from '../../guide.js';
import { bundlesOf, summaryOf, timesOf, type Bundle } from './bundles.js';
import { CHANNEL, LANE, routesOf, type Box, type Xy } from './routes.js';

/** Any more would be a tangle. The words have them all. */
const MOST_ARROWS = 60;
const SIGNS = { fixed: '', unlearnt: '', stronger: '+', weaker: '−', both: '±' };

type Look = Pick<Bundle, 'cut' | 'gains' | 'learning' | 'changed'>;

const PLAIN: Look = { cut: 'none', gains: [], learning: 'fixed', changed: 0 };
const KEY: readonly (readonly [string, Partial<Look>])[] = [
  ['fixed', {}],
  ['can learn', { learning: 'unlearnt' }],
  ['grown stronger', { learning: 'stronger' }],
  ['grown weaker', { learning: 'weaker' }],
  ['some of each', { learning: 'both' }],
  ['cut', { cut: 'all' }],
  ['partly cut', { cut: 'part' }],
];

export class Arrows {
  readonly sheet = svg('svg', { id: 'arrows', 'aria-hidden': 'true' });
  /** It shows only the looks that are in use. */
  private readonly key: readonly HTMLElement[];
  private rows: readonly (readonly Group[])[] = [];
  private elements: readonly HTMLElement[] = [];
  private projections: readonly ProjectionView[] | undefined;
  private bundles: readonly Bundle[] = [];

  constructor(private readonly flow: HTMLElement) {
    new ResizeObserver(() => this.draw()).observe(flow);
    flow.style.setProperty('--channel', `${CHANNEL}px`);
    const line: Xy[] = [1, 43].map((x) => [x, 10]);
    this.key = KEY.map(([words, look]) => {
      const picture = svg('svg', { width: 44, height: 20, 'aria-hidden': 'true' }, arrow(line, { ...PLAIN, ...look }));
      return make('li', {}, picture, words);
    });
    box('arrow-key').replaceChildren(...this.key);
  }

  /** `elements` are the groups' boxes, along each row in turn. */
  setUp(rows: readonly (readonly Group[])[], elements: readonly HTMLElement[]): void {
    [this.rows, this.elements, this.projections, this.bundles] = [rows, elements, undefined, []];
  }

  show(projections: readonly ProjectionView[]): void {
    if (projections === this.projections) return;
    this.projections = projections;
    this.bundles = bundlesOf(this.rows.flat(), projections);
    const crowded = this.bundles.length > MOST_ARROWS ? ` Only ${MOST_ARROWS} arrows are drawn.` : '';
    write(box('learnt'), `${summaryOf(this.bundles)}${crowded}`);
    writeList(
      box('arrow-words'),
      this.bundles.map(({ words }) => words),
    );
    KEY.forEach(([, look], i) => {
      const fits = ({ cut, learning }: Bundle): boolean =>
        look.cut ? cut === look.cut : learning === (look.learning ?? 'fixed');
      this.key[i].hidden = !this.bundles.some(fits);
    });
    this.draw();
  }

  private draw(): void {
    const { flow, elements } = this;
    const isPlain = ({ cut, learning }: Bundle): number => Number(cut === 'none' && learning === 'fixed');
    const telling = new Set(this.bundles.toSorted((a, b) => isPlain(a) - isPlain(b)).slice(0, MOST_ARROWS));
    const shown = this.bundles.filter((bundle) => telling.has(bundle));
    const between = shown.filter(({ from, to }) => from !== to);
    const rowOf = this.rows.flatMap((row, i) => row.map(() => i));
    const skipping = between.filter(({ from, to }) => Math.abs(rowOf[from] - rowOf[to]) > 1).length;
    const last = this.rows.length - 1;
    const underneath = between.some(
      ({ from, to }) => rowOf[from] === last && rowOf[to] === last && Math.abs(from - to) > 1,
    );
    flow.style.paddingRight = `${skipping > 0 ? LANE.width * (Math.min(skipping, LANE.most) + 0.7) : 0}px`;
    flow.style.paddingBottom = `${underneath ? CHANNEL : 0}px`;

    const boxes = elements.map(({ offsetLeft: left, offsetTop: top, offsetWidth, offsetHeight }, i): Box => {
      return { row: rowOf[i], left, top, right: left + offsetWidth, bottom: top + offsetHeight };
    });
    const routes = routesOf(boxes, between);
    const drawn = shown.map((bundle) => {
      const route = bundle.from === bundle.to ? loopAt(boxes[bundle.from]) : routes[between.indexOf(bundle)];
      const element = arrow(route, bundle);
      element.setAttribute('data-arrow', bundle.name);
      return element;
    });
    this.sheet.replaceChildren(...drawn);
  }
}

/** Half a circle that leaves a box's top edge near its left corner, and comes back to it. */
function loopAt({ left, top }: Box): Xy[] {
  const arc = [0, 1, 2, 3, 4, 5, 6].map((n): Xy => {
    const angleRad = (n * Math.PI) / 6;
    return [left + 19 - 11 * Math.cos(angleRad), top - 8 - 9 * Math.sin(angleRad)];
  });
  return [[left + 8, top], ...arc, [left + 30, top]];
}

/** Its state is told by its sign and its dashes as well as by its colour. */
function arrow(route: readonly Xy[], { cut, gains, learning, changed }: Look): SVGElement {
  const [[x0, y0], [x, y]] = route.slice(-2);
  const length = Math.hypot(x - x0, y - y0) || 1;
  const [dx, dy] = [(x - x0) / length, (y - y0) / length];
  const width = SIGNS[learning] && cut !== 'all' ? 2.5 + 3.5 * Math.sqrt(changed) : 1.6;
  const [back, side] = [7 + width / 2, 3.5 + width / 2];
  const base: Xy = [x - back * dx, y - back * dy];
  const head = [[x, y], ...[-1, 1].map((way) => [base[0] + way * side * dy, base[1] - way * side * dx])];
  const line = [...route.slice(0, -1), base];
  const scaled = gains.length > 1 ? '×…' : gains.map(timesOf).join('');
  const sign = cut === 'all' ? '✕' : `${cut === 'part' ? '✕' : ''}${SIGNS[learning]}${scaled}`;
  return svg(
    'g',
    { class: 'arrow', 'data-cut': cut, 'data-learning': learning },
    svg('polyline', { points: line.join(' '), 'stroke-width': width }),
    svg('polygon', { points: head.join(' ') }),
    ...(sign ? badge(middleOf(line), sign) : []),
  );
}

function badge([x, y]: Xy, sign: string): SVGElement[] {
  const width = 8 + 7 * sign.length;
  return [svg('rect', { x: x - width / 2, y: y - 7.5, width, height: 15, rx: 7.5 }), svg('text', { x, y }, sign)];
}

/** Halfway along it. */
function middleOf(line: readonly Xy[]): Xy {
  const lengths = line.slice(1).map(([x, y], i) => Math.hypot(x - line[i][0], y - line[i][1]));
  let left = lengths.reduce((total, length) => total + length) / 2;
  const i = lengths.findIndex((length) => (left -= length) <= 0);
  const [[x0, y0], [x1, y1], share] = [line[i], line[i + 1], 1 + left / (lengths[i] || 1)];
  return [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
}
