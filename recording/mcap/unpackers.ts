import { parse } from '@foxglove/rosmsg';
import { MessageReader } from '@foxglove/rosmsg-serialization';
import { PNG } from 'pngjs';
import type { Unpackers } from './channels.js';

const readers = new Map<string, MessageReader>();

export const UNPACKERS: Unpackers = {
  ros1(definition, bytes) {
    const reader = readers.get(definition) ?? new MessageReader(parse(definition));
    readers.set(definition, reader);
    return reader.readMessage(new Uint8Array(bytes));
  },
  png(bytes) {
    const { width, height, data } = PNG.sync.read(Buffer.from(bytes));
    const rgb = new Uint8Array(3 * width * height);
    for (let from = 0, to = 0; to < rgb.length; from++) if ((from & 3) !== 3) rgb[to++] = data[from];
    return { width, height, rgb };
  },
};
