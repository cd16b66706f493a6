import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from '@foxglove/rosmsg';
import { MessageReader } from '@foxglove/rosmsg-serialization';
import { McapWriter, TempBuffer } from '@mcap/core';
import fc from 'fast-check';
import { InputError } from '../../common/errors.js';
import { exactJson } from '../../recording/mcap/exact-json.js';
import { reentry, reentryJson, scratch } from '../support/cli.js';
import { fileOf, indexed, read, rewrite } from './support.js';

const FIXTURE = join(__dirname, '../fixtures/recording-v1.mcap');
const CYCLES = 8;

const packArrays = (_: string, value: unknown) =>
  ArrayBuffer.isView(value) ? Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('hex') : value;

async function mcapBy(library: string, metadata: Record<string, string>) {
  const buffer = new TempBuffer();
  const writer = new McapWriter({ writable: buffer });
  await writer.start({ profile: '', library });
  await writer.addMetadata({ name: 'reentry', metadata: new Map(Object.entries(metadata)) });
  await writer.end();
  return buffer.get();
}

describe('format 1', () => {
  test('opens whole', async () => {
    const { opening, entries, flaw } = await read(FIXTURE);
    const count = (topic: string) => entries.filter((entry) => entry.topic === topic).length;
    expect(flaw).toBeUndefined();
    expect(opening!.manifest).toMatchObject({
      ...{ version: '0.1.0', experiment: 'binding', seed: 7, options: { target: 'red-diamond' } },
      body: { model: 'darwin-viii', cycleMs: 100, simulated: true },
    });
    expect(['camera', 'sound', 'senses', 'intent', 'areas', 'cycle'].map(count)).toEqual(Array(6).fill(CYCLES));
    // With --lesion a replay reports differences without failing, so the model stays free to change.
    expect(await reentryJson('replay', FIXTURE, '--lesion', 'none')).toMatchObject({ cycles: CYCLES, complete: true });
  });

  test("opens in the MCAP library's indexed reader, with Foxglove's names for its schemas", async () => {
    const reader = await indexed(await rewrite(FIXTURE));
    const channels = [...reader.channelsById.values()];
    const schemaOf = (topic: string) =>
      reader.schemasById.get(channels.find((channel) => channel.topic === topic)!.schemaId)!;
    expect(schemaOf('/camera')).toMatchObject({ name: 'foxglove_msgs/RawImage', encoding: 'ros1msg' });
    expect(schemaOf('/pose')).toMatchObject({ name: 'foxglove.PoseInFrame', encoding: 'jsonschema' });
    for (const { topic } of channels.filter(({ messageEncoding }) => messageEncoding === 'json')) {
      expect(JSON.parse(Buffer.from(schemaOf(topic).data).toString()).type).toBe('object');
    }

    const decoder = new MessageReader(parse(Buffer.from(schemaOf('/camera').data).toString()));
    const images = [];
    for await (const { data } of reader.readMessages({ topics: ['/camera'] })) images.push(decoder.readMessage(data));
    expect(images).toHaveLength(CYCLES);
    expect(images[0]).toMatchObject({ encoding: 'rgb8', width: 80, height: 60, step: 240 });
  });
});

describe('a recording that is not whole', () => {
  let bytes: Buffer;
  let total: number;
  /** Where each chunk ends, and how many messages the file holds up to there. */
  const chunks: { end: number; messages: number }[] = [];
  beforeAll(async () => {
    const path = await rewrite(FIXTURE);
    bytes = readFileSync(path);
    total = 0;
    for (const { chunkStartOffset, chunkLength, messageIndexOffsets } of (await indexed(path)).chunkIndexes) {
      // A message index is an opcode, a length and a channel, then the size of its 16-byte rows.
      for (const offset of messageIndexOffsets.values()) total += bytes.readUInt32LE(Number(offset) + 11) / 16;
      chunks.push({ end: Number(chunkStartOffset + chunkLength), messages: total });
    }
  });

  test('gives all its complete chunks, cut at any byte', async () => {
    expect(chunks.length).toBeGreaterThan(2);
    const edges = [0, 1, 8, bytes.length - 1, ...chunks.flatMap(({ end }) => [end - 1, end])];
    const cutAt = async (length: number) => {
      const { entries, flaw } = await read(fileOf(bytes.subarray(0, length)));
      expect([flaw, entries.length]).toEqual(['cut short', chunks.findLast(({ end }) => end <= length)?.messages ?? 0]);
    };
    await fc.assert(fc.asyncProperty(fc.nat(bytes.length - 1), cutAt), { examples: edges.map((at) => [at]) });
  });

  test('never gives a changed entry, whichever byte is changed', async () => {
    const { entries: original } = await read(fileOf(bytes));
    const texts = (entries: typeof original) => entries.map((entry) => JSON.stringify(entry, packArrays));
    const expected = texts(original);
    const change = async (at: number, flip: number) => {
      const changed = Buffer.from(bytes);
      changed[at] ^= flip;
      const { entries } = await read(fileOf(changed)).catch((error) => {
        expect(error).toBeInstanceOf(InputError);
        return { entries: [] };
      });
      expect(texts(entries)).toEqual(expected.slice(0, entries.length));
    };
    await fc.assert(fc.asyncProperty(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 }), change));
  });

  test.each(['replay', 'export'])('gets a warning and exit 0 from %s', async (command) => {
    const flags = command === 'replay' ? ['--lesion', 'none', '--json'] : ['--json'];
    for (const length of [3, chunks[1].end + 5]) {
      const { code, stdout, stderr } = await reentry(command, fileOf(bytes.subarray(0, length)), ...flags);
      expect([code, stderr]).toEqual([0, expect.stringMatching(/warning: .* is cut short/)]);
      expect(JSON.parse(stdout).complete).toBe(false);
      expect(JSON.parse(stdout).cycles > 0).toBe(length > 3);
    }
  });
});

test.each([
  ['nor any MCAP file', async () => fileOf('a shopping list')],
  ['from another program', async () => fileOf(await mcapBy('rosbag2', {}))],
  ['from a newer reentry: it has format 3', async () => fileOf(await mcapBy('reentry 9.0.0', { format: '3' }))],
  ['Cannot read the recording', async () => scratch()],
])('a wrong file gets exit 2 and "%s"', async (words, make) => {
  expect(await reentry('replay', await make())).toMatchObject({ code: 2, stderr: expect.stringContaining(words) });
});

test('JSON gives every finite number back with the same bits', () => {
  const numbers = fc.array(fc.oneof(fc.constant(-0), fc.double({ noNaN: true, noDefaultInfinity: true })));
  fc.assert(fc.property(numbers, (values) => void expect(JSON.parse(exactJson({ values }))).toEqual({ values })));
});
