/** Finds each arrow a way between the boxes, in straight pieces that cross no box. Lengths are in CSS pixels. */

export interface Box {
  readonly row: number;
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export type Xy = readonly [x: number, y: number];
export interface Ends {
  readonly from: number;
  readonly to: number;
}

/** The arrows that skip a row pass on the right, in lanes that are this wide. Further ones share the lanes. */
export const LANE = { width: 12, most: 5 };
/** The gap between two rows, which the page keeps. */
export const CHANNEL = 40;
/** Two boxes that overlap by less are not joined by a straight line. */
const LEAST_OVERLAP = 44;
const WIDEST_SPACING = 44;
/** An arrow's head needs this much straight line. */
const HEAD = 11;

/** Boxes are numbered along each row in turn, and all of a row are equally tall. No arrow leads back to its own box. */
export function routesOf(boxes: readonly Box[], arrows: readonly Ends[]): Xy[][] {
  const routes: Xy[][] = [];
  const bent: number[] = [];
  /** By box and edge: the places that are taken. */
  const ports = new Map<string, number[]>();
  const portsOf = (box: number, edge: 'top' | 'bottom'): number[] => {
    const key = `${box} ${edge}`;
    const taken = ports.get(key) ?? [];
    ports.set(key, taken);
    return taken;
  };

  arrows.forEach(({ from, to }, i) => {
    const [a, b] = [boxes[from], boxes[to]];
    const returned = arrows.some((other) => other.from === to && other.to === from);
    const aside = returned ? Math.sign(from - to) : 0;
    const [left, right] = [Math.max(a.left, b.left), Math.min(a.right, b.right)];
    if (a.row === b.row && Math.abs(from - to) === 1) {
      const y = (a.top + a.bottom) / 2 + 14 * aside;
      routes[i] = (from < to ? [a.right, b.left] : [a.left, b.right]).map((x) => [x, y]);
    } else if (Math.abs(a.row - b.row) === 1 && right - left >= LEAST_OVERLAP) {
      const x = (left + right) / 2 + (aside * Math.min(WIDEST_SPACING, (right - left) / 2)) / 2;
      const [leaves, enters] = edgesOf(a, b);
      portsOf(from, leaves).push(x);
      portsOf(to, enters).push(x);
      routes[i] = [a[leaves], b[enters]].map((y) => [x, y]);
    } else bent.push(i);
  });

  /** The free place on an edge that is nearest to where the arrow is going. */
  function port(box: number, edge: 'top' | 'bottom', towardX: number): Xy {
    const [{ left, right }, taken] = [boxes[box], portsOf(box, edge)];
    const places = Array.from(
      { length: Math.max(1, Math.floor((right - left) / 14) - 1) },
      (_, n) => left + 14 * (n + 1),
    );
    const cost = (x: number): number =>
      Math.abs(x - towardX) + 1e4 * taken.filter((other) => Math.abs(other - x) < 20).length;
    const x = places.reduce((best, place) => (cost(place) < cost(best) ? place : best));
    taken.push(x);
    return [x, boxes[box][edge]];
  }

  /** The rows above the channels that an arrow runs along: one, or two if it skips a row. */
  const channelsOf = (i: number): number[] => {
    const [a, b] = [boxes[arrows[i].from], boxes[arrows[i].to]];
    const [leaves, enters] = edgesOf(a, b);
    return [a.row - Number(leaves === 'top'), b.row - Number(enters === 'top')];
  };
  function trackY(i: number, row: number): number {
    const sharing = bent.filter((other) => channelsOf(other).includes(row));
    const share = sharing.length === 1 ? 0.5 : sharing.indexOf(i) / (sharing.length - 1);
    return (boxes.find((box) => box.row === row)?.bottom ?? 0) + HEAD + share * (CHANNEL - 2 * HEAD);
  }

  const rightmost = Math.max(...boxes.map(({ right }) => right));
  let lanes = 0;
  for (const i of bent) {
    const { from, to } = arrows[i];
    const [leaves, enters] = edgesOf(boxes[from], boxes[to]);
    const [first, last] = channelsOf(i).map((row) => trackY(i, row));
    const laneX = first === last ? undefined : rightmost + LANE.width * (1 + (lanes++ % LANE.most));
    const start = port(from, leaves, laneX ?? (boxes[to].left + boxes[to].right) / 2);
    const end = port(to, enters, laneX ?? start[0]);
    const passing = laneX === undefined ? [] : [first, last].map((y): Xy => [laneX, y]);
    routes[i] = [start, [start[0], first], ...passing, [end[0], last], end];
  }
  return routes;
}

function edgesOf(from: Box, to: Box): readonly ['top' | 'bottom', 'top' | 'bottom'] {
  if (from.row === to.row) return ['bottom', 'bottom'];
  return from.row < to.row ? ['bottom', 'top'] : ['top', 'bottom'];
}
