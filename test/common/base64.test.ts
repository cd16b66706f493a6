import fc from 'fast-check';
import { fromBase64, toBase64 } from '../../common/base64.js';

test("base64 is Node's own, both ways, however long", () => {
  const agrees = (bytes: Uint8Array) => {
    expect(toBase64(bytes)).toBe(Buffer.from(bytes).toString('base64'));
    expect(Buffer.compare(fromBase64(toBase64(bytes)), bytes)).toBe(0);
  };
  fc.assert(fc.property(fc.uint8Array(), agrees));
  agrees(Uint8Array.from({ length: 1_000_001 }, (_, i) => i % 251));
});
