import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Entry } from '../journal.js';
import type { Opening } from '../manifest.js';
import { channelOf, codecOf, digestOf, FORMAT, OWNER } from './channels.js';
import { freeBytesAt, RESERVE_BYTES } from './disk.js';
import { exactJson } from './exact-json.js';
import { epochNs, mcapInto, stampOf, type McapOutput } from './output.js';

/** With forty channels. */
const INDEX_BYTES_PER_CHUNK = 500;

export interface WriterSettings {
  readonly path: string;
  readonly limitMegabytes: number;
  /** Before compression. A power cut loses the chunk in hand, but larger ones compress better. */
  readonly chunkBytes: number;
  readonly zstdLevel?: number;
  /** Whether the pictures are stored as PNG. */
  readonly png?: boolean;
}

/** Writes one indexed MCAP file. Wait for each call before the next. */
export class RecordingWriter {
  private readonly channelIds = new Map<string, number>();
  private readonly schemaIds = new Map<string, number>();
  private bytesAtLastCheck = 0;
  private bytesSecured = 0;
  private firstMs: number | undefined;

  static async open(settings: WriterSettings, { manifest, brainFile }: Opening): Promise<RecordingWriter> {
    const output = await mcapInto(
      await open(settings.path, 'wx'),
      { chunkSize: settings.chunkBytes },
      settings.zstdLevel,
    );
    const { mcap } = output;
    await mcap.start({ profile: '', library: `${OWNER} ${manifest.version}` });
    const text = exactJson(manifest);
    const format = String(settings.png ? FORMAT : 1);
    const metadata = new Map(Object.entries({ format, manifest: text, sha256: digestOf(text) }));
    await mcap.addMetadata({ name: OWNER, metadata });
    if (brainFile) {
      const startNs = epochNs(manifest.startedAt);
      const times = { logTime: startNs, createTime: startNs };
      await mcap.addAttachment({ name: 'brain.bin', mediaType: 'application/octet-stream', data: brainFile, ...times });
    }
    return new RecordingWriter(settings, output, manifest.startedAt);
  }

  private constructor(
    private readonly settings: WriterSettings,
    private readonly output: McapOutput,
    private readonly startedAt: string,
  ) {}

  async add(entry: Entry): Promise<void> {
    const logTime = epochNs(this.startedAt, entry.timeMs - (this.firstMs ??= entry.timeMs));
    const channel = channelOf(entry, this.settings.png);
    await this.output.mcap.addMessage({
      channelId: this.channelIds.get(channel) ?? (await this.openChannel(channel, entry)),
      sequence: entry.cycle,
      logTime,
      publishTime: logTime,
      data: codecOf(entry.topic, channel).encode(entry.data, stampOf(logTime)),
    });
  }

  /** Makes the finished chunks outlast a power cut. */
  async secure(): Promise<void> {
    if (this.output.bytes() > this.bytesSecured) await this.output.file.datasync();
    this.bytesSecured = this.output.bytes();
  }

  /** Why there is no room for another chunk and the index, if there is none. */
  async shortage(): Promise<string | undefined> {
    const { path, limitMegabytes, chunkBytes } = this.settings;
    if (this.output.bytes() === this.bytesAtLastCheck) return undefined;
    this.bytesAtLastCheck = this.output.bytes();
    const closingBytes = 1.5 * chunkBytes + INDEX_BYTES_PER_CHUNK * (this.output.mcap.statistics?.chunkCount ?? 0);
    if (this.output.bytes() + closingBytes > 1e6 * limitMegabytes) {
      return `it has reached its limit of ${limitMegabytes} MB. The --record-limit of \`reentry run\` raises that`;
    }
    const nearlyFull = ((await freeBytesAt(dirname(path))) ?? Infinity) < RESERVE_BYTES + closingBytes;
    return nearlyFull ? 'the disk is nearly full. Free some space' : undefined;
  }

  /** Writes the last chunk and the index. */
  async end(): Promise<void> {
    await this.output.mcap.end();
    await this.secure();
    await this.output.file.close();
  }

  private async openChannel(topic: string, entry: Entry): Promise<number> {
    const codec = codecOf(entry.topic, topic);
    const schemaId =
      this.schemaIds.get(entry.topic) ?? (await this.output.mcap.registerSchema(await codec.schema(entry.data)));
    const { messageEncoding } = codec;
    const channelId = await this.output.mcap.registerChannel({ topic, schemaId, messageEncoding, metadata: new Map() });
    this.schemaIds.set(entry.topic, schemaId);
    this.channelIds.set(topic, channelId);
    return channelId;
  }
}
