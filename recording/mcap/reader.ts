import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { decompress, isLoaded } from '@foxglove/wasm-zstd';
import { MCAP_MAGIC, McapStreamReader, type TypedMcapRecord } from '@mcap/core';
import { codeOf, InputError } from '../../common/errors.js';
import { explanationOf, fileTrouble } from '../../common/trouble.js';
import type { Entry } from '../journal.js';
import type { Manifest, Opening } from '../manifest.js';
import { migrateManifest } from '../migrations/migrate.js';
import { migrateScores } from '../migrations/scores.js';
import { codecOf, digestOf, FORMAT, OWNER, topicOf } from './channels.js';
import { UNPACKERS } from './unpackers.js';

/** Far more than any chunk or brain. A record that claims more is damaged. */
const LARGEST_RECORD_BYTES = 256e6;
const READ_BYTES = 1 << 18;

/** Reads a recording from its start, in little memory, as far as it is whole. */
export class RecordingReader {
  /** What is wrong with the file, once the reading has come to it. */
  flaw: 'cut short' | 'damaged' | undefined;
  private readonly records: AsyncGenerator<TypedMcapRecord, undefined>;

  constructor(readonly path: string) {
    this.records = this.parse();
  }

  /** Call it first. Undefined if the file ends before it has said what run it holds. */
  async opening(): Promise<Opening | undefined> {
    const header = await this.next();
    if (!header) return undefined;
    if (header.type !== 'Header' || header.library.split(' ')[0] !== OWNER) {
      throw new InputError(`${this.path} is an MCAP file from another program, not a reentry recording. ${ADVICE}`);
    }
    const record = await this.next();
    if (!record) return undefined;
    const manifest = this.manifestIn(record);
    if (!manifest.body || manifest.body.loaded === 'nothing') return { manifest };
    const attachment = await this.next();
    return attachment?.type === 'Attachment' ? { manifest, brainFile: new Uint8Array(attachment.data) } : undefined;
  }

  /** In the order written. Their times count from the recording's start. */
  async *entries(): AsyncGenerator<Entry> {
    const channels = new Map<number, string>();
    let firstNs: bigint | undefined;
    for await (const record of this.records) {
      if (record.type === 'Channel') channels.set(record.id, record.topic);
      if (record.type !== 'Message') continue;
      const channel = channels.get(record.channelId) ?? '';
      const topic = topicOf(channel);
      const timeMs = Number(record.logTime - (firstNs ??= record.logTime)) / 1e6;
      if (!topic) continue;
      const data = codecOf(topic, channel).decode(record.data, UNPACKERS);
      const entry = { topic, timeMs, cycle: record.sequence, data } as Entry;
      yield entry.topic === 'scores' ? { ...entry, data: migrateScores(entry.data) } : entry;
    }
  }

  /** In place of `entries`: the number of the last whole cycle, if there is one. It decodes no message. */
  async lastCycle(): Promise<number | undefined> {
    let channelId: number | undefined;
    let last: number | undefined;
    for await (const record of this.records) {
      if (record.type === 'Channel' && topicOf(record.topic) === 'cycle') channelId = record.id;
      if (record.type === 'Message' && record.channelId === channelId) last = record.sequence;
    }
    return last;
  }

  /** What to tell the user of a flaw, after `cycles` whole cycles. */
  warning(cycles: number): string {
    return `warning: ${this.path} is ${this.flaw ?? 'whole'}. Only the ${cycles} cycles before that point were read.`;
  }

  private async next(): Promise<TypedMcapRecord | undefined> {
    return (await this.records.next()).value;
  }

  private manifestIn(record: TypedMcapRecord): Manifest {
    const fields = record.type === 'Metadata' ? record.metadata : undefined;
    const format = Number(fields?.get('format'));
    if (format > FORMAT) {
      throw new InputError(
        `${this.path} is from a newer reentry: it has format ${format}, and this one reads ${FORMAT}. Upgrade.`,
      );
    }
    const manifest = fields?.get('manifest');
    if (manifest === undefined || fields?.get('sha256') !== digestOf(manifest)) {
      throw new InputError(`${this.path} is damaged where it describes its run. Use a backup of it.`);
    }
    return migrateManifest(JSON.parse(manifest) as Manifest);
  }

  private async *parse(): AsyncGenerator<TypedMcapRecord, undefined> {
    await isLoaded;
    const reader = new McapStreamReader({ decompressHandlers: { zstd: unpack } });
    try {
      for await (const bytes of this.pieces()) {
        reader.append(bytes);
        for (let record = reader.nextRecord(); record; record = reader.nextRecord()) yield record;
        if (reader.done()) return;
        if (reader.bytesRemaining() > LARGEST_RECORD_BYTES) throw new RangeError('The record is too long.');
      }
      this.flaw = 'cut short';
    } catch (error) {
      if (error instanceof InputError) throw error;
      if (codeOf(error) ?? explanationOf(error))
        throw new InputError(`Cannot read the recording ${this.path}: ${fileTrouble(error)}.`);
      this.flaw = 'damaged';
    }
  }

  private async *pieces(): AsyncGenerator<Buffer> {
    const foreign = new InputError(`${this.path} is not a reentry recording, nor any MCAP file. ${ADVICE}`);
    if (!(await stat(this.path)).isFile()) throw foreign;
    let first = true;
    for await (const bytes of createReadStream(this.path, { highWaterMark: READ_BYTES }) as AsyncIterable<Buffer>) {
      if (first && MCAP_MAGIC.slice(0, bytes.length).some((byte, i) => bytes[i] !== byte)) throw foreign;
      first = false;
      yield bytes;
    }
  }
}

const ADVICE = "Name the run.mcap in a run's folder.";

function unpack(chunk: Uint8Array, bytes: bigint): Uint8Array {
  if (bytes > LARGEST_RECORD_BYTES) throw new RangeError('The chunk is too long.');
  return decompress(chunk, Number(bytes));
}
