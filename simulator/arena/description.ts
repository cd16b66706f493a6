/** An arena as data. `Arena`, in experiments/own/arena.ts, explains each key. */
import CSS_COLOURS from 'color-name';
import * as z from 'zod';
import { conformCode, refuserOf } from '../../common/yaml/conform.js';
import type { Colour } from '../room/colour.js';
import type { Pose, SizeM } from '../world.js';
import { SHAPE_KINDS } from './shapes.js';

export const FLAT_FORMS = ['square', 'diamond', 'triangle', 'disc'] as const;
export const FORMS = ['ball', 'box', 'cylinder', ...FLAT_FORMS] as const;
export type Form = (typeof FORMS)[number];

const USUAL_SIZE_M = [5, 4] as const;
/** The room's walls and floor are painted in cells of 2 cm, which take 60 MB at this size. */
const LONGEST_SIDE_M = 14;
const MOST_ITEMS = 200;

/** Red, green and blue from 0 to 255. Undefined if CSS has no such colour. */
export function bytesOf(colour: string): Colour | undefined {
  const name = colour.trim().toLowerCase();
  if (Object.hasOwn(CSS_COLOURS, name)) return CSS_COLOURS[name];
  const digits = /^#([\da-f]{2})([\da-f]{2})([\da-f]{2})$/.exec(name.replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3'));
  return digits ? [parseInt(digits[1], 16), parseInt(digits[2], 16), parseInt(digits[3], 16)] : undefined;
}

const colour = z.string().refine(bytesOf, 'must be a colour of CSS, such as blue or #2060c0');
const lengthM = z.number().min(0.005).max(LONGEST_SIDE_M);
const aboveFloorM = z.number().min(0).max(2.5);
const place = { xM: z.number(), yM: z.number() };
const look = { colour: colour.optional(), picture: z.string().min(1).optional() };
const sound = {
  frequencyHz: z.number().min(100).max(7000).default(3200),
  amplitude: z.number().min(0).max(2).default(0.5),
};
const end = z.tuple([z.number(), z.number()]);

const wall = z
  .strictObject({ from: end, to: end, heightM: lengthM.optional(), ...look })
  .refine(({ from, to }) => from[0] !== to[0] || from[1] !== to[1], { path: ['to'], error: 'must differ from `from`' });

const thing = z
  .strictObject({
    name: z.string().min(1).optional(),
    form: z.enum(FORMS).optional(),
    ...look,
    sizeM: lengthM,
    heightM: lengthM.optional(),
    ...place,
    zM: aboveFloorM.optional(),
    yawRad: z.number().optional(),
    taste: z.enum(['good', 'bad']).optional(),
    tone: z.strictObject({ ...sound, withinM: lengthM.optional() }).optional(),
  })
  .refine(({ form, picture }) => form ?? picture, `needs a picture, or a form: ${FORMS.join(', ')}`);

const zone = z.strictObject({ ...place, radiusM: lengthM, colour: colour.optional() });
const sideM = z.number().min(0.5).max(LONGEST_SIDE_M);
const tone = z.strictObject({ ...place, ...sound });

const schema = z
  .strictObject({
    sizeM: z.tuple([sideM, sideM]).readonly(),
    walls: z.array(wall).max(MOST_ITEMS),
    things: z.array(thing).max(MOST_ITEMS),
    zones: z.record(z.string(), zone),
    shapes: z.array(z.strictObject({ kind: z.enum(SHAPE_KINDS), wall: z.enum(['east', 'west']), yM: z.number() })),
    tones: z.array(tone),
    robot: z.strictObject({ ...place, yawRad: z.number() }).partial(),
  })
  .partial();

export type Wall = z.infer<typeof wall>;

export type Zone = z.infer<typeof zone>;
export type ArenaDescription = z.input<typeof schema>;

export interface Thing extends z.infer<typeof thing> {
  /** The robot pushes it aside, and can grip it. */
  readonly loose?: boolean;
  /** Of a loose thing, from 0 to 1, once both jaws touch it. */
  readonly conductivity?: number;
  /** It sounds while the robot's torch shines on it. `detuning` is its true pitch over `toneHz`. */
  readonly beeper?: { readonly toneHz: number; readonly detuning: number };
}

const ANY_ARENA = z.object({ arena: schema });

/** What a description must agree with. */
export interface Limits {
  /** Of an arena that has been built. */
  readonly sizeM?: SizeM;
  readonly robotRadiusM: number;
  /** Those that have been read, once any have. */
  readonly pictures?: readonly string[];
}

export type CheckedArena = Omit<z.infer<typeof schema>, 'sizeM' | 'robot'> & {
  readonly sizeM: SizeM;
  readonly robot?: Partial<Pose>;
};

/** Gives a copy. `owner` starts each message, as in "In my-maze.js". */
export function checkArena(unchecked: unknown, limits: Limits, owner: string): CheckedArena {
  const arena: z.infer<typeof schema> = conformCode({ arena: unchecked }, ANY_ARENA, owner).arena;
  const refuse = (path: (string | number)[], problem: string): never => refuserOf(owner)(['arena', ...path], problem);
  const sizeM = limits.sizeM ?? arena.sizeM ?? USUAL_SIZE_M;
  if (arena.sizeM?.some((metres, axis) => metres !== sizeM[axis])) refuse(['sizeM'], 'cannot change during a run');

  const onFloor = (path: (string | number)[], metres: number | undefined, axis: number, marginM = 0): void => {
    const mostM = Number((sizeM[axis] / 2 - marginM).toFixed(3));
    if (Math.abs(metres ?? 0) > mostM) refuse(path, `must be from ${-mostM} to ${mostM}. Move it, or enlarge sizeM`);
  };
  const placed = (path: (string | number)[], { xM, yM }: Partial<Pose>, marginM = 0): void => {
    onFloor([...path, 'xM'], xM, 0, marginM);
    onFloor([...path, 'yM'], yM, 1, marginM);
  };
  for (const key of ['things', 'zones', 'shapes', 'tones'] as const) {
    for (const [name, item] of Object.entries<Partial<Pose>>(arena[key] ?? {})) {
      placed([key, key === 'zones' ? name : Number(name)], item);
    }
  }
  placed(['robot'], arena.robot ?? {}, limits.robotRadiusM);
  arena.walls?.forEach((each, i) => {
    for (const key of ['from', 'to'] as const)
      each[key].forEach((m, axis) => onFloor(['walls', i, key, axis], m, axis));
  });
  for (const key of ['walls', 'things'] as const) {
    arena[key]?.forEach(({ picture }, i) => {
      if (picture === undefined || (limits.pictures?.includes(picture) ?? true)) return;
      refuse(
        [key, i, 'picture'],
        'names a picture that was not read when the run began. List it under `pictures` in the experiment',
      );
    });
  }
  arena.things?.forEach(({ name }, i, things) => {
    if (name !== undefined && things.findIndex((other) => other.name === name) < i)
      refuse(['things', i, 'name'], "is another thing's too. Give each its own");
  });
  return { ...arena, sizeM };
}
