/** How entries become MCAP messages, and back. docs/reference/formats.md lists the topics. */
import { createHash } from 'node:crypto';
import type { Area, Picture, StereoSound } from '../../brain/brain.js';
import type { SetWeights } from '../../brain/weights.js';
import type { Entry, Topic, Topics } from '../journal.js';
import { exactJson } from './exact-json.js';
import { schemaFor } from './json-schema.js';
import type { Stamp } from './output.js';
import { predictedPng } from './png.js';
import { fieldsIn, packRos1 } from './ros1.js';

/** Version 2 adds `PNG_CHANNEL`. A file without it has version 1, so that earlier releases read it too. */
export const FORMAT = 2;
export const PNG_CHANNEL = '/camera/compressed';
/** The name of the metadata record, and the first word of the header's library. */
export const OWNER = 'reentry';

/** MCAP checks its chunks and attachments, but not its metadata. */
export const digestOf = (manifest: string): string => createHash('sha256').update(manifest).digest('hex');

/** The reader hands these in, so that a robot's writing thread need not load them. */
export interface Unpackers {
  ros1(definition: string, bytes: Uint8Array): unknown;
  png(bytes: Uint8Array): Picture;
}

export interface Codec<T> {
  readonly messageEncoding: 'json' | 'ros1';
  schema(first: T): Promise<{ readonly name: string; readonly encoding: string; readonly data: Uint8Array }>;
  encode(data: T, timestamp: Stamp): Uint8Array;
  decode(bytes: Uint8Array, unpackers: Unpackers): T;
}

interface Translation<T, Message> {
  to(data: T, timestamp: Stamp): Message;
  from(message: Message, unpackers: Unpackers): T;
}

const text = new TextDecoder();

/** ROS 1's packing, for arrays. As JSON they would be larger, and slower to write. */
function packed<T, Message extends object>(
  name: string,
  definition: string,
  translate: Translation<T, Message>,
): Codec<T> {
  const fields = fieldsIn(definition);
  return {
    messageEncoding: 'ros1',
    schema: () => Promise.resolve({ name, encoding: 'ros1msg', data: Buffer.from(definition) }),
    encode: (data, timestamp) => packRos1(fields, translate.to(data, timestamp)),
    decode: (bytes, unpackers) => translate.from(unpackers.ros1(definition, bytes) as Message, unpackers),
  };
}

function json<T, Message>(
  name: string,
  schemaOf: (first: T) => object | Promise<object>,
  translate: Translation<T, Message>,
): Codec<T> {
  return {
    messageEncoding: 'json',
    schema: async (first) => ({
      name,
      encoding: 'jsonschema',
      data: Buffer.from(JSON.stringify(await schemaOf(first))),
    }),
    encode: (data, timestamp) => Buffer.from(exactJson(translate.to(data, timestamp))),
    decode: (bytes, unpackers) => translate.from(JSON.parse(text.decode(bytes)) as Message, unpackers),
  };
}

/** Intents and conditions differ from model to model, so our own schemas describe a topic's first message. */
function plain<T>(
  name: string,
  nulls: 'number' | 'string' = 'number',
  examples = (first: T): T[] => [first],
): Codec<T> {
  const schemaOf = (first: T): object => schemaFor(examples(first), nulls) ?? {};
  return json<T, T>(`reentry.${name}`, schemaOf, { to: (data) => data, from: (message) => message });
}

/** A sonar gives numbers and words, so the schema must not promise the kind that came first. */
function readingsLike(first: Topics['reading']): Topics['reading'][] {
  return first.sonar === undefined ? [first] : ([0, 'no echo'] as const).map((sonar) => ({ ...first, sonar }));
}

async function foxgloveSchema(name: 'PoseInFrame' | 'Log'): Promise<object> {
  const { foxgloveMessageSchemas, generateJsonSchema } = await import('@foxglove/schemas/internal.js');
  return generateJsonSchema(foxgloveMessageSchemas[name]);
}

const RAW_IMAGE =
  'time timestamp\nstring frame_id\nuint32 width\nuint32 height\nstring encoding\nuint32 step\nuint8[] data';
const COMPRESSED_IMAGE = 'time timestamp\nstring frame_id\nuint8[] data\nstring format';
const LOG_LEVELS = { info: 2, warning: 3, error: 4 };

const CODECS: { readonly [T in Topic]: Codec<Topics[T]> } = {
  camera: packed('foxglove_msgs/RawImage', RAW_IMAGE, {
    to: ({ width, height, rgb }, timestamp) => ({
      ...{ timestamp, frame_id: 'camera', encoding: 'rgb8' },
      ...{ width, height, step: 3 * width, data: rgb },
    }),
    from: ({ width, height, data }) => ({ width, height, rgb: data }),
  }),
  // Foxglove's RawAudio holds only 16-bit samples, which would round what the ears got.
  sound: packed<StereoSound, StereoSound>('reentry/Sound', 'float64 sampleRateHz\nfloat32[] left\nfloat32[] right', {
    to: (sound) => sound,
    from: ({ sampleRateHz, left, right }) => ({ sampleRateHz, left, right }),
  }),
  areas: packed<Area, Required<Area>>(
    'reentry/Area',
    'uint32 rows\nuint32 columns\nfloat32[] rates\nuint8[] phases\nstring name',
    {
      to: (area) => ({ ...area, phases: area.phases ?? new Uint8Array() }),
      from: ({ name, rows, columns, rates, phases }) => ({
        ...{ name, rows, columns, rates },
        phases: phases.length > 0 ? phases : undefined,
      }),
    },
  ),
  weights: packed<SetWeights, SetWeights>('reentry/Weights', 'float32[] weights\nstring projection', {
    to: (set) => set,
    from: ({ projection, weights }) => ({ projection, weights }),
  }),
  pose: json('foxglove.PoseInFrame', () => foxgloveSchema('PoseInFrame'), {
    to: ({ xM, yM, yawRad }, timestamp) => ({
      timestamp,
      frame_id: 'arena',
      pose: {
        position: { x: xM, y: yM, z: 0 },
        orientation: { x: 0, y: 0, z: Math.sin(yawRad / 2), w: Math.cos(yawRad / 2) },
      },
    }),
    from: ({ pose: { position, orientation } }) => ({
      xM: position.x,
      yM: position.y,
      yawRad: 2 * Math.atan2(orientation.z, orientation.w),
    }),
  }),
  events: json('foxglove.Log', () => foxgloveSchema('Log'), {
    to: ({ level, text: message }, timestamp) => ({
      ...{ timestamp, level: LOG_LEVELS[level], message },
      ...{ name: OWNER, file: '', line: 0 },
    }),
    from: ({ level, message }) => ({
      level: level >= LOG_LEVELS.error ? 'error' : level === LOG_LEVELS.warning ? 'warning' : 'info',
      text: message,
    }),
  }),
  senses: plain('Senses'),
  intent: plain('Intent'),
  commands: plain('Command'),
  measures: plain('Measures'),
  arena: plain('FloorPlan'),
  scores: plain('Report'),
  cycle: plain('Cycle'),
  reading: plain('Reading', 'number', readingsLike),
  status: plain('Status', 'string'),
  result: plain('Result'),
};

const PNG_CODEC = packed<Picture, { data: Uint8Array }>('foxglove_msgs/CompressedImage', COMPRESSED_IMAGE, {
  to: (picture, timestamp) => ({ timestamp, frame_id: 'camera', data: predictedPng(picture), format: 'png' }),
  from: ({ data }, unpackers) => unpackers.png(data),
});

export const codecOf = (topic: Topic, channel?: string): Codec<Topics[Topic]> =>
  channel === PNG_CHANNEL ? PNG_CODEC : CODECS[topic];

export function channelOf(entry: Entry, png = false): string {
  if (png && entry.topic === 'camera') return PNG_CHANNEL;
  return entry.topic === 'areas' ? `/areas/${entry.data.name}` : `/${entry.topic}`;
}

/** Undefined for a channel that this version does not know. */
export function topicOf(channel: string): Topic | undefined {
  const topic = channel.split('/')[1];
  return Object.hasOwn(CODECS, topic) ? (topic as Topic) : undefined;
}
