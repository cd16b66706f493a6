import type { Arena } from '../../simulator/arena/arena.js';
import { INKS, shapeOf } from '../../simulator/arena/shapes.js';
import type { Sketch, Stimulus } from '../report/report.js';
import { DIM, emblem, formSketch, MIDDLE, rectangle, ring, waves, WHITE } from '../report/sketches.js';
import { visibleInk } from './floor-plan.js';

const MOST_SKETCHES = 8;

/** One of each kind of thing that a script's arena has held so far, since a script may put things out and take them away. */
export class Exhibits {
  private readonly sketches = new Map<string, Sketch>();

  /** Before each change to the arena, and before each report. */
  note(world: Arena | undefined): void {
    if (!world || this.sketches.size >= MOST_SKETCHES) return;
    for (const sketch of sketchesOf(world)) this.sketches.set(sketch.label, sketch);
  }

  stimulus(): Stimulus | undefined {
    const sketches = [...this.sketches.values()].slice(0, MOST_SKETCHES);
    const caption = 'What the arena holds, or has held during this run.';
    return sketches.length > 0 ? { kind: 'sketches', title: 'What it meets', caption, sketches } : undefined;
  }
}

function sketchesOf(world: Arena): Sketch[] {
  const { things, shapes, walls, zones } = world.state;
  const named = (colour: string | undefined, noun: string): string =>
    colour !== undefined && /^[a-z]+$/i.test(colour) ? `${colour} ${noun}` : noun;
  const inkOf = (colour: string | undefined): string => (colour === undefined ? WHITE : visibleInk(colour, DIM));
  return [
    ...things.map(({ name, form, colour, picture, taste }) => {
      const label = name ?? picture?.replace(/^.*[/\\]/, '') ?? named(colour, form ?? 'thing');
      return formSketch(taste ? `${label}: tastes ${taste}` : label, form ?? 'box', inkOf(colour));
    }),
    ...shapes.map(({ kind }) => {
      const { form, colour } = shapeOf(kind);
      return formSketch(`${colour} ${form}`, form, INKS[colour].css);
    }),
    ...world.tones().map(() => emblem('a tone', waves(20, 'high'), WHITE)),
    ...Object.entries(zones).map(([name, { colour }]) =>
      emblem(colour === undefined ? `${name}, which it cannot see` : name, ring(MIDDLE, MIDDLE, 18), inkOf(colour)),
    ),
    ...walls.map(({ colour }) => emblem(named(colour, 'wall'), rectangle(6, 18, 48, 24), inkOf(colour))),
  ];
}
