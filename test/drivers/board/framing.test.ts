import fc from 'fast-check';
import { messageFramer } from '../../../drivers/board/serial/framing.js';

test('whole messages get through any noise before them, however the bytes are split', () => {
  const message = fc.constantFrom([0xe3, 1, 2], [0xf9, 2, 5], [0xf0, 0x79, 2, 5, 65, 0, 0xf7]);
  fc.assert(
    fc.property(fc.uint8Array(), fc.array(message, { minLength: 1 }), fc.nat(40), (noise, messages, cut) => {
      const framed: number[][] = [];
      const feed = messageFramer((whole) => framed.push([...whole]));
      const bytes = Uint8Array.from([...noise, ...messages.flat()]);
      [bytes.subarray(0, cut), bytes.subarray(cut)].forEach(feed);
      expect(framed.slice(-messages.length)).toEqual(messages);
    }),
  );
});

test('analog reports go to their own listener, and one that has lost a byte goes nowhere', () => {
  const report = fc.tuple(fc.nat(15), fc.nat(2 ** 14 - 1));
  fc.assert(
    fc.property(fc.array(report), (reports) => {
      const [heard, others]: number[][][] = [[], []];
      const feed = messageFramer(
        (whole) => others.push([...whole]),
        (channel, counts) => heard.push([channel, counts]),
      );
      for (const [channel, counts] of reports)
        feed(Uint8Array.of(0xe1, 7, 0xe0 + channel, counts % 128, counts >> 7, 0x90, 4, 0));
      expect(heard).toEqual(reports);
      expect(others).toEqual(reports.map(() => [0x90, 4, 0]));
    }),
  );
});
