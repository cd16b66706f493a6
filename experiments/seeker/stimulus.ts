/** Pictures of what the seeker is shown, for its report. */
import type { Picture } from '../../brain/brain.js';
import type { Stimulus, Tile } from '../report/report.js';
import { paintedTile } from '../report/tiles.js';
import type { LessonState } from './lesson.js';
import type { Scene, Unplaced } from './scene.js';

/** Each report of a run carries them, so they are small. */
const GLIMPSE_WIDTH = 80;
const THING_SIDE = 48;
const GROUND = [7, 9, 13];
/** By then a slow camera shows the thing, and the hand has settled. */
const SETTLED_CYCLES = 20;

/** Keeps one of the camera's pictures of the room, and one of the thing. They are no part of a run's saved state. */
export class Glimpses {
  private room: Tile | undefined;
  private thing: Tile | undefined;
  private rewardedCycles = 0;

  constructor(private readonly name: string) {}

  /** In each cycle. `sure` says whether the brain sees its thing, which is all there is to go by after a lesson. */
  note(picture: Picture | undefined, { stage, rewardCyclesLeft }: LessonState, sure: boolean): void {
    if (!picture) return;
    if (stage === 'room') this.room ??= shrunk('the room', picture);
    else if (stage === 'finding' && sure) this.thing ??= shrunk(`what it took for the ${this.name}`, picture);
    else if (stage === 'thing' && rewardCyclesLeft > 0 && this.rewardedCycles++ < SETTLED_CYCLES)
      this.thing = shrunk(`the ${this.name}, with a reward`, picture);
  }

  stimulus(): Stimulus | undefined {
    const tiles = [this.room, this.thing].filter((tile) => tile !== undefined);
    const caption = 'Through its own camera. Only the reward tells it which thing matters.';
    return tiles.length > 0 ? { kind: 'tiles', title: 'What it is shown', caption, tiles } : undefined;
  }
}

function shrunk(label: string, { width, height, rgb }: Picture): Tile {
  const step = width / GLIMPSE_WIDTH;
  return paintedTile(label, GLIMPSE_WIDTH, Math.floor(height / step), (column, row) => {
    const at = 3 * (Math.floor(row * step) * width + Math.floor(column * step));
    return [rgb[at], rgb[at + 1], rgb[at + 2]];
  });
}

export function thingsStimulus(scene: Scene): Stimulus {
  const others = scene.others.map((other) => thingTile('to be left alone', other, scene));
  const tiles = [thingTile(`its thing: the ${scene.words}`, scene.thing, scene), ...others];
  return { kind: 'tiles', title: 'The things', caption: 'Only the reward tells it which one matters.', tiles };
}

/** A drawn thing's picture is wrapped round it, so half of that is in view. */
function thingTile(label: string, { form, picture = '', sizeM, heightM = sizeM }: Unplaced, { pictures }: Scene): Tile {
  if (!Object.hasOwn(pictures, picture)) return paintedTile(label, 1, 1, () => GROUND);
  const { width, height, rgba } = pictures[picture];
  const aspect = form ? sizeM / heightM : width / height;
  return paintedTile(label, THING_SIDE, THING_SIDE, (column, row) => {
    const [x, y] = [column, row].map((pixel) => (1.2 * (pixel + 0.5)) / THING_SIDE - 0.6);
    const [across, down] = [x / Math.min(1, aspect), y * Math.max(1, aspect)];
    const reach = form === 'ball' ? Math.hypot(across, down) : Math.max(Math.abs(across), Math.abs(down));
    if (reach >= 0.5) return GROUND;
    const at =
      4 * (Math.floor((down + 0.5) * height) * width + Math.floor((form ? across / 2 + 0.25 : across + 0.5) * width));
    return rgba[at + 3] < 128 ? GROUND : [rgba[at], rgba[at + 1], rgba[at + 2]];
  });
}
