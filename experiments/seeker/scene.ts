/** Where the seeker is taught and tried in the simulator: a room with the thing, and two others. */
import { between, randomStream, type Random } from '../../common/random.js';
import { Arena } from '../../simulator/arena/arena.js';
import type { Cutouts } from '../../simulator/arena/cutout.js';
import type { Thing } from '../../simulator/arena/description.js';
import { drawThings } from '../../simulator/arena/drawn-things.js';
import { extentOf } from '../../simulator/arena/extents.js';
import type { Scenery } from '../../simulator/scenery.js';
import { relativeTo, type Point } from '../../simulator/world.js';

const ROOM_M = [5, 4] as const;
const VIEW = { width: 160, height: 120, radPerPixel: 1 / 114 };
/** The longer side of a photographed thing. */
const PHOTOGRAPHED_M = 0.2;
/** From the middle of the room, where the robot starts. Things stand at least `apartRad` from each other, as seen from there. */
const RING = { nearestM: 1.2, farthestM: 1.5, apartRad: 0.7 };

export interface SceneChoice {
  readonly body?: 'kit' | 'full';
  /** The seed of the drawn things, if it is not the run's. */
  readonly drawing?: number | null;
  /** The paths of photographs: of the thing, and of the others. Those that are left out are drawn. */
  readonly photographs?: readonly (string | null)[];
  readonly sizeM?: number | null;
}

export type Unplaced = Omit<Thing, 'xM' | 'yM'>;

export class Scene extends Arena {
  readonly thing: Unplaced;
  readonly others: readonly Unplaced[];
  /** What to call the thing. */
  readonly words: string;

  /** A replay draws nothing, and so brings no pictures. */
  constructor(choice: SceneChoice, seed: number, scenery?: Scenery, pictures: Cutouts = {}) {
    const drawn = drawThings(choice.drawing ?? seed, 3);
    const skins = Object.fromEntries(drawn.map(({ words, skin }) => [words, skin]));
    super(
      { sizeM: ROOM_M },
      { seed, body: choice.body ?? 'kit', view: VIEW, scenery, pictures: { ...skins, ...pictures } },
    );
    const [thing, ...others] = drawn.map(({ words, thing: look }, i): Unplaced => {
      const picture = choice.photographs?.at(i) ?? '';
      const own = Object.hasOwn(pictures, picture) ? { picture, sizeM: PHOTOGRAPHED_M } : { ...look, picture: words };
      const { sizeM, heightM }: Unplaced = own;
      const scale = choice.sizeM ? choice.sizeM / (heightM ?? sizeM) : 1;
      return { ...own, name: `thing ${i + 1}`, sizeM: scale * sizeM, ...(heightM && { heightM: scale * heightM }) };
    });
    this.thing = thing;
    this.others = others;
    this.words = thing.form ? drawn[0].words : 'thing';
    this.arrange({ things: scattered(others, randomStream(seed, 'scene')) });
  }

  /** The thing, if it is in the room. */
  target(): Thing | undefined {
    return this.state.things.find(({ name }) => name === this.thing.name);
  }

  /** Where the thing is in the picture, in shares from its top left, and its share of the width. The head is at rest. */
  sighting(): { x: number; y: number; size: number } | undefined {
    const target = this.target();
    if (!target) return undefined;
    const { widthM, lowM, highM } = extentOf(target, this.pictures);
    const { xM: aheadM, yM: leftM } = relativeTo(this.camera(), target);
    const viewM = 2 * aheadM * Math.fround(Math.tan(this.lens.halfViewRad));
    const upM = (lowM + highM) / 2 - this.mount.heightM - aheadM * this.lens.pitchRad;
    const [x, y] = [0.5 - leftM / viewM, 0.5 - (upM * this.view.width) / (viewM * this.view.height)];
    return aheadM > 0 && [x, y].every((share) => share >= 0 && share <= 1) ? { x, y, size: widthM / viewM } : undefined;
  }

  /** The other things that are in the room. */
  distracters(): Thing[] {
    return this.state.things.filter(({ name }) => this.others.some((other) => other.name === name));
  }

  protected override nameOf(thing: Thing): string | undefined {
    if (thing.name === this.thing.name) return 'its thing';
    return thing.picture === undefined ? "the teacher's hand" : super.nameOf({ ...thing, name: undefined });
  }
}

/** Rounded to single precision, since the last bits of a sine differ between processors. */
export function polar(radiusM: number, angleRad: number): Point {
  return { xM: Math.fround(radiusM * Math.cos(angleRad)), yM: Math.fround(radiusM * Math.sin(angleRad)) };
}

/** Stands them round the middle of the room, each turned its own way. */
export function scattered(things: readonly Unplaced[], random: Random, nearestM = RING.nearestM): Thing[] {
  const anyRad = (): number => between(random, -Math.PI, Math.PI);
  const firstRad = anyRad();
  const slackRad = 2 * Math.PI - things.length * RING.apartRad;
  const gapsRad = things.map(() => between(random, 0, slackRad)).sort((a, b) => a - b);
  return things.map((thing, i) => ({
    ...thing,
    ...polar(between(random, nearestM, RING.farthestM), firstRad + gapsRad[i] + i * RING.apartRad),
    yawRad: anyRad(),
  }));
}
