import { join } from 'node:path';
import fc from 'fast-check';
import { schemaFor } from '../../recording/mcap/json-schema.js';
import { indexed, read, record, rewrite } from './support.js';

interface Schema {
  type?: string;
  oneOf?: { const?: unknown }[];
  items?: Schema;
  properties?: Record<string, Schema>;
}

/** The fields for which Lichtblick would drop a channel, by the rules of its packages/mcap-support/src/parseJsonSchema.ts. */
function unreadable({ type, properties }: Schema, path: string): string[] {
  if (type !== 'object' || !properties) return [path];
  return Object.entries(properties).flatMap(([key, field]) => {
    if (field.oneOf) return field.oneOf.every((choice) => typeof choice.const === 'number') ? [] : `${path}.${key}`;
    const item = field.type === 'array' ? (field.items ?? {}) : field;
    return ['boolean', 'string', 'number', 'integer'].includes(String(item.type))
      ? []
      : unreadable(item, `${path}.${key}`);
  });
}

async function jsonSchemas(path: string) {
  const { channelsById, schemasById } = await indexed(path);
  const channels = [...channelsById.values()].filter(({ messageEncoding }) => messageEncoding === 'json');
  return new Map<string, Schema>(
    channels.map(({ topic, schemaId }) => [topic, JSON.parse(Buffer.from(schemasById.get(schemaId)!.data).toString())]),
  );
}

test.each(['binding', 'conditioning', 'segmentation'])('Lichtblick can read every channel of %s', async (name) => {
  const schemas = await jsonSchemas(await record(name, '--cycles', '3'));
  expect([...schemas.keys()]).toEqual(expect.arrayContaining(['/scores', '/result']));
  expect([...schemas].flatMap(([topic, schema]) => unreadable(schema, topic))).toEqual([]);
});

test('lists of lists stay in the messages, and the scores beside them stay in the schema', async () => {
  const old = join(__dirname, '../fixtures/recording-v1.mcap');
  expect(unreadable((await jsonSchemas(old)).get('/scores')!, '')).toEqual(['.figures.series.points']);
  const copy = await rewrite(old);
  expect((await jsonSchemas(copy)).get('/scores')!.properties).toMatchObject({ findings: { type: 'array' } });
  const results = async (path: string) =>
    (await read(path)).entries.filter(({ topic }) => topic === 'scores' || topic === 'result');
  expect(await results(copy)).toEqual(await results(old));
});

test("it can read the schema of any user's scores", () => {
  fc.assert(
    fc.property(fc.dictionary(fc.string(), fc.jsonValue()), (scores) => {
      expect(unreadable(schemaFor([scores], 'number')!, '')).toEqual([]);
    }),
  );
});
