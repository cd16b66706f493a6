/** Experiments' options as values, from a file or from code. flags.ts has them as typed words. */
import { resolve } from 'node:path';
import { z } from 'zod';
import { isRoomName, ROOMS, type Option, type Options, type OptionSpecs, type Range } from '../experiments/options.js';

export function numberWithin({ min, max, whole }: Range): z.ZodNumber {
  return (whole ? z.number().int() : z.number()).min(min).max(max);
}

/** A path counts from `folder`. */
export function valueOf(option: Option, folder: string): z.ZodType<Options[string]> {
  switch (option.kind) {
    case 'choice':
      return z.enum(option.choices);
    case 'toggle':
      return z.boolean();
    case 'number':
      return numberWithin(option);
    case 'room':
      return z
        .string()
        .refine(
          (text) => isRoomName(text.toLowerCase()) || /[./\\]/.test(text),
          `must be ${ROOMS.join(', ')}, or a photograph, such as hall.jpg`,
        )
        .transform((text) => (isRoomName(text.toLowerCase()) ? text.toLowerCase() : resolve(folder, text)));
    case 'path':
      return z.string().transform((path) => resolve(folder, path));
  }
}

/** A section in which each option may be given. */
export function keyed<T>(specs: OptionSpecs, schemaOf: (option: Option) => z.ZodType<T>): z.ZodType<Record<string, T>> {
  const shape = Object.entries(specs).map(([name, option]) => [name, schemaOf(option).optional()] as const);
  return z.strictObject(Object.fromEntries(shape)) as z.ZodType<Record<string, T>>;
}
