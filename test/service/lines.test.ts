import fc from 'fast-check';
import { lineReader, LONGEST_LINE } from '../../service/console/lines.js';

const read = (text: string) => lineReader()(Buffer.from(text, 'latin1'));
const typed = fc.string({ maxLength: LONGEST_LINE }).filter((text) => text.trim() !== '');

test.each([
  ['a backspace and a delete', 'stp\bat\x7f\x7fop\r'],
  ['Ctrl-U and Ctrl-C', 'start\x15pause\x03stop\r'],
  ['arrow keys', '\x1b[Ast\x1bODop\x1b[1;5C\r'],
  ['a bracketed paste', '\x1b[200~stop\x1b[201~\r'],
  ['a byte-order mark', '\xef\xbb\xbfstop\r\n'],
  ['the glitch of a plug', '\x00\xff\xfe stop\n'],
  ["telnet's CR NUL, and blank lines", '\r\0 \t\r\n\xff\rstop\r\0'],
])('%s leave the plain command', (_name, text) => expect(read(text)).toEqual([{ text: 'stop' }]));

test('noise within a line is never just dropped, which could make another command of it', () => {
  expect(read('start binding --seed 1\xb23\r')).toEqual([{ text: '3', flaw: 'garbled' }]);
  expect(read('start binding --seed 1\xb2\r')).toEqual([{ text: '', flaw: 'garbled' }]);
});

test('the longest line passes, and a longer one is one flawed line, however long', () => {
  expect(read(`${'x'.repeat(LONGEST_LINE)}\r`)[0].flaw).toBeUndefined();
  for (const length of [LONGEST_LINE + 1, 100_000]) {
    expect(read(`${'x'.repeat(length)}\r\nstatus\r`).map(({ flaw }) => flaw)).toEqual(['overlong', undefined]);
  }
});

test('lines come out as typed, with any ending and in any pieces', () => {
  const line = fc.tuple(typed, fc.constantFrom('\r', '\n', '\r\n', '\n\r'));
  fc.assert(
    fc.property(fc.array(line), fc.integer({ min: 1, max: 40 }), (lines, pieceBytes) => {
      const bytes = Buffer.from(lines.flat().join(''));
      const take = lineReader();
      const heard = [];
      for (let at = 0; at < bytes.length; at += pieceBytes) heard.push(...take(bytes.subarray(at, at + pieceBytes)));
      expect(heard).toEqual(lines.map(([text]) => ({ text: text.trim() })));
    }),
  );
});

test('any bytes give only short, plain text, and leave the next line unharmed', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 2000, size: 'max' }), typed, (noise, next) => {
      const take = lineReader();
      for (const { text } of [...take(noise), ...take(Buffer.from('\r'))]) expect(text).toMatch(/^[\t -~]{0,256}$/);
      expect(take(Buffer.from(`${next}\r`))).toEqual([{ text: next.trim() }]);
    }),
  );
});
