/**
 * JSON Schemas of the kind that Foxglove and Lichtblick read. Their `parseJsonSchema` drops a whole channel for one list
 * of lists, or one field of two types. Such a field is left out of the schema, which JSON Schema allows, and stays in the
 * messages.
 */
interface Schema {
  readonly type: string;
  readonly items?: Schema;
  readonly properties?: Record<string, Schema>;
}

/** One schema for all of `values`, or none if they have none in common. `nulls` is the type to assume of a null. */
export function schemaFor(values: readonly unknown[], nulls: string): Schema | undefined {
  const given = values.filter((value) => value !== null && value !== undefined);
  const types = new Set(given.map((value) => (Array.isArray(value) ? 'array' : typeof value)));
  const [type = nulls] = types;
  if (types.size > 1) return undefined;
  if (type === 'array') {
    const all: unknown[] = given.flat();
    const items = all.length > 0 ? schemaFor(all, nulls) : undefined; // an empty list does not show what it will hold
    // They also fail on a null among objects.
    const holed = items?.type === 'object' && all.some((item) => item === null || item === undefined);
    return !items || items.type === 'array' || holed ? undefined : { type, items };
  }
  if (type !== 'object') return { type };

  const objects = given as Record<string, unknown>[];
  const properties = [...new Set(objects.flatMap(Object.keys))].flatMap((key) => {
    const schema = schemaFor(
      objects.map((object) => object[key]),
      nulls,
    );
    return schema ? [[key, schema] as const] : [];
  });
  return { type, properties: Object.fromEntries(properties) };
}
