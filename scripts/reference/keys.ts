/** The keys of a file, from the JSON Schema that editors show too. */
import { isDeepStrictEqual } from 'node:util';
import { code, table } from './markdown.js';

interface Schema {
  readonly description?: string;
  readonly default?: unknown;
  readonly enum?: readonly string[];
  readonly anyOf?: readonly Schema[];
  readonly properties?: Readonly<Record<string, Schema>>;
}

export function keysText(schema: Schema): string {
  return table(['Key', 'Default', 'Meaning'], rowsOf(schema, ''));
}

/** A section that may be `none` has its keys in one of its alternatives. */
function keysOf(schema: Schema): [string, Schema][] {
  return [schema, ...(schema.anyOf ?? [])].flatMap(({ properties }) => Object.entries(properties ?? {}));
}

function rowsOf(section: Schema, prefix: string): string[][] {
  const keys = keysOf(section);
  return keys.flatMap(([key, schema]) => {
    const path = prefix + key;
    if (keysOf(schema).length === 0) return [[code(path), defaultOf(schema), meaningOf(path, schema)]];
    const [twin] = keys.find(([, other]) => isDeepStrictEqual(other, schema)) ?? [key];
    if (twin !== key) return [[code(path), '', `The same keys as ${code(twin)}.`]];
    return [...(schema.description ? [[code(path), '', schema.description]] : []), ...rowsOf(schema, `${path}.`)];
  });
}

function defaultOf({ default: value }: Schema): string {
  return value === undefined ? '' : code(typeof value === 'string' ? value : JSON.stringify(value));
}

function meaningOf(path: string, { description, enum: choices }: Schema): string {
  if (description === undefined) throw new Error(`The key ${path} has no words. Add .describe() to its schema.`);
  return choices ? `${description} One of ${choices.map(code).join(', ')}.` : description;
}
