/** Places names beside what they name, inside the picture and clear of each other. Lengths are in CSS pixels. */

/** `x` and `y` are its middle. */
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
/** Of more things than this that share a name, only one is labelled, and likewise of two that touch. */
const MOST_ALIKE = 2;
const MOST_NAMES = 16;

const overlap = (a: Spot, b: Spot): boolean =>
  Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;

/** Each label goes where it hides least. Earlier things have the first choice, and one that finds no room goes without. */
export function placeLabels(
  things: readonly Named[],
  robot: Spot | undefined,
  picture: Pick<Spot, 'width' | 'height'>,
  widthOf: (name: string) => number,
): Named[] {
  const labels: Named[] = [];
  const fits = (spot: Spot): boolean =>
    Math.abs(2 * spot.x - picture.width) <= picture.width - spot.width &&
    Math.abs(2 * spot.y - picture.height) <= picture.height - spot.height &&
    !labels.some((other) => overlap(spot, other));
  const hides = (spot: Spot): number =>
    robot && overlap(spot, robot) ? 2 : Number(things.some((thing) => overlap(spot, thing)));
  for (const name of [...new Set(things.map((thing) => thing.name))].slice(0, MOST_NAMES)) {
    const [alike, width] = [things.filter((thing) => thing.name === name), widthOf(name)];
    for (const choice of alike.length > MOST_ALIKE || (alike.length > 1 && overlap(alike[0], alike[1]))
      ? [alike]
      : alike.map((thing) => [thing])) {
      const places = choice.flatMap((thing) => placesRound(thing, width, picture)).filter(fits);
      const costs = places.map(hides);
      if (places.length > 0) labels.push(places[costs.indexOf(Math.min(...costs))]);
    }
  }
  return labels;
}

function placesRound(thing: Named, width: number, picture: Pick<Spot, 'width' | 'height'>): Named[] {
  const { name, x, y } = thing;
  const [dx, dy] = [(thing.width + width) / 2 + 2, (thing.height + LABEL_HEIGHT) / 2 + 2];
  const inward = x < picture.width / 2 ? dx : -dx;
  const steps = [[0, dy], [0, -dy], [inward, 0], [-inward, 0], [inward, -dy], [inward, dy]]; // prettier-ignore
  return steps.map(([right, down]) => ({ name, x: x + right, y: y + down, width, height: LABEL_HEIGHT }));
}
