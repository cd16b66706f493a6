/** Places names beside what they name, inside the picture and clear of each other. Lengths are in CSS pixels. */

export interface Spot {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Named extends Spot {
  readonly name: string;
}

export const LABEL_HEIGHT = 17;
/** Of more things than this that share a name, only the first is labelled. */
const MOST_ALIKE = 2;
const MOST_LABELS = 16;

const overlap = (a: Spot, b: Spot): boolean =>
  Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;

/** The earlier things have the first choice, and one that finds no room goes without. `x` and `y` are middles. */
export function placeLabels(
  things: readonly Named[],
  picture: Pick<Spot, 'width' | 'height'>,
  widthOf: (name: string) => number,
): Named[] {
  const labels: Named[] = [];
  for (const thing of things) {
    const { name, x, y } = thing;
    const common = things.filter((other) => other.name === name).length > MOST_ALIKE;
    if (labels.length >= MOST_LABELS || (common && labels.some((label) => label.name === name))) continue;
    const [width, height] = [widthOf(name), LABEL_HEIGHT];
    const [dx, dy] = [(thing.width + width) / 2 + 2, (thing.height + height) / 2 + 2];
    const [inX, inY] = [x < picture.width / 2 ? 1 : -1, y < picture.height / 2 ? 1 : -1];
    const places = [[0, dy], [0, -dy], [inX * dx, 0], [-inX * dx, 0], [inX * dx, inY * dy]]; // prettier-ignore
    const label = places
      .map(([right, down]): Named => ({ name, x: x + right, y: y + down, width, height }))
      .find(
        (spot) =>
          Math.abs(2 * spot.x - picture.width) <= picture.width - width &&
          Math.abs(2 * spot.y - picture.height) <= picture.height - height &&
          !labels.some((other) => overlap(spot, other)),
      );
    if (label) labels.push(label);
  }
  return labels;
}
