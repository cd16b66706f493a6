/** Holds what a user's code gives us to its documented form. */
import * as z from 'zod';
import { conformCode, hook } from '../../common/yaml/conform.js';
import { CATALOG } from '../catalog.js';
import { CYCLE_COUNT, ROOMS } from '../options.js';
import type { ExperimentDefinition } from './definition.js';
import { checkStart } from './world.js';

/** The flags of `reentry run` itself, which a user's option may not be named after. */
const RUN_FLAGS =
  'robot seed cycles out brain resume flaws calibration json record recordAll recordAreas recordLimit dashboard host port token speed help version experiment';
export const BODY_SENSORS = ['obstacles', 'boundary', 'beam', 'conductivity'];
export const LARGEST_OPTION = 1e9;

const within = (halfM: number): z.ZodNumber => z.number().min(-halfM).max(halfM);

const choices = z
  .array(z.string().regex(/^[a-z0-9][a-z0-9.-]*$/, 'must be a word in lower case, such as red or far-left'))
  .min(1);
const option = z.union([within(LARGEST_OPTION), z.boolean(), choices]);
const words = z.string().trim().min(1);
const label = z
  .strictObject({ label: words, hint: words, unticked: words, choices: z.record(z.string(), words) })
  .partial();
const sensor = z
  .strictObject({ read: hook, close: hook, simulate: hook, maximumAgeMs: z.number().min(100).max(10_000) })
  .partial();

const definitionSchema = z
  .strictObject({
    name: z
      .string()
      .regex(/^[a-z][a-z0-9-]{0,39}$/, 'must be up to 40 small letters, digits and hyphens, such as my-maze')
      .refine(
        (name) => !CATALOG.some((listing) => listing.name === name),
        'is taken by a built-in experiment. Choose another',
      ),
    summary: z.string().optional(),
    title: words.optional(),
    question: words.optional(),
    options: z.record(z.string(), option).optional(),
    labels: z.record(z.string(), label).optional(),
    cycles: z.int().min(1).max(CYCLE_COUNT.max),
    cycleMs: z
      .int()
      .min(20)
      .max(1000)
      .multipleOf(20, 'must be a multiple of 20, the interval of the sensors')
      .optional(),
    brain: z.custom(
      (value) => typeof value === 'function' || typeof value === 'object',
      'must be a description, or a function that returns one',
    ),
    sensors: z.record(z.string(), sensor).optional(),
    room: z.enum(ROOMS).optional(),
    arena: z.unknown().optional(),
    pictures: z.array(z.string().min(1)).optional(),
    body: z.enum(['full', 'kit']).optional(),
    briefing: z.string().optional(),
    act: hook,
    conditions: hook.optional(),
    observe: hook.optional(),
    score: hook.optional(),
    answer: hook.optional(),
  })
  .superRefine(({ options = {}, labels = {}, sensors = {}, room }, context) => {
    const complain = (path: string[], message: string): void => context.addIssue({ code: 'custom', path, message });
    for (const name of Object.keys(options)) {
      if (RUN_FLAGS.split(' ').includes(name))
        complain(['options', name], 'is a flag of `reentry run`. Choose another name');
      if (!/^(?!no[A-Z])[a-z][a-zA-Z0-9]*$/.test(name))
        complain(['options', name], 'must be named in camel case, such as topSpeed, and not start with "no"');
    }
    for (const name of Object.keys(labels)) {
      if (!Object.hasOwn(options, name)) complain(['labels', name], 'is not one of the options. Check its spelling');
    }
    if (room !== undefined && ('room' in options || 'noise' in options))
      complain(
        ['room'],
        'needs the flags --room and --noise, and an option of yours has one of those names. Rename it',
      );
    for (const name of Object.keys(sensors)) {
      if (BODY_SENSORS.includes(name))
        complain(['sensors', name], "is one of the body's own sensors. Choose another name");
      if (!/^[A-Za-z][\w-]*$/.test(name)) complain(['sensors', name], 'must be named with letters, digits, - and _');
    }
  });

/** `owner` starts each message, as in "In my-maze.js". The definition itself is returned, so its methods keep their `this`. */
export function checkDefinition(definition: unknown, owner: string): ExperimentDefinition {
  conformCode(definition, definitionSchema, owner);
  const { arena } = definition as ExperimentDefinition;
  if (typeof arena !== 'function') checkStart(arena ?? {}, definition as ExperimentDefinition, owner);
  return definition as ExperimentDefinition;
}
