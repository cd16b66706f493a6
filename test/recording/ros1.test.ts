import { parse } from '@foxglove/rosmsg';
import { MessageWriter } from '@foxglove/rosmsg-serialization';
import fc from 'fast-check';
import { packRos1 } from '../../recording/mcap/ros1.js';

const TYPES = parse('time stamp\nstring name\nuint8[] bytes\nuint32 count\nfloat32[] floats\nfloat64 rate');

test("packs the same bytes as Foxglove's writer", () => {
  const messages = fc.record({
    stamp: fc.record({ sec: fc.nat(), nsec: fc.nat(999_999_999) }),
    name: fc.string({ unit: 'grapheme' }),
    bytes: fc.uint8Array().map((array) => array.subarray(1)),
    count: fc.nat(2 ** 32 - 1),
    floats: fc.float32Array({ noNaN: true }).map((array) => array.subarray(1)),
    rate: fc.double({ noNaN: true }),
  });
  const writer = new MessageWriter(TYPES);
  fc.assert(
    fc.property(messages, (message) => {
      expect([...packRos1(TYPES[0].definitions, message)]).toEqual([...writer.writeMessage(message)]);
    }),
  );
});

test('refuses a type that it does not know', () => {
  expect(() => packRos1(parse('int16 level')[0].definitions, { level: 1 })).toThrow(/int16/);
});
