/** Cuts a serial line's bytes into what was typed. */

export const LONGEST_LINE = 256;

/** `garbled` and `overlong` lines are not to be trusted. Their text is only what came last, after any noise. */
export interface Line {
  readonly text: string;
  readonly flaw?: 'garbled' | 'overlong';
}

const [CTRL_C, BACKSPACE, TAB, LF, CR, CTRL_U, ESCAPE, DELETE] = [0x03, 0x08, 0x09, 0x0a, 0x0d, 0x15, 0x1b, 0x7f];
/** Stands for any byte that is not text. */
const NOISE = '\0';
/** What a terminal sends for an arrow or a function key, and around a paste. */
const KEY_SEQUENCE = new RegExp(`${String.fromCharCode(ESCAPE)}(\\[[0-9;]*[A-Z~]|O[A-Z])$`);

/** Holds one line at most, whatever comes. Blank lines are dropped, so CR, LF and both end a line alike. */
export function lineReader(): (bytes: Uint8Array) => Line[] {
  let typed = '';
  let overlong = false;

  function finish(): Line | undefined {
    // Noise before the first letter is a plug going in, or a byte-order mark.
    const parts = typed.replaceAll(String.fromCharCode(ESCAPE), NOISE).split(NOISE);
    const text = parts[parts.length - 1].trim();
    if (overlong) return { text, flaw: 'overlong' };
    if (parts.slice(0, -1).some((part) => part.trim() !== '')) return { text, flaw: 'garbled' };
    return text === '' ? undefined : { text };
  }

  function add(byte: number): void {
    const isText = byte === TAB || (byte >= 0x20 && byte < DELETE);
    if (!isText && byte !== ESCAPE && typed === '') return;
    typed = (typed + (isText || byte === ESCAPE ? String.fromCharCode(byte) : NOISE)).replace(KEY_SEQUENCE, '');
    overlong ||= typed.length > LONGEST_LINE;
    typed = typed.slice(-LONGEST_LINE);
  }

  return (bytes) => {
    const lines: Line[] = [];
    for (const byte of bytes) {
      if (byte === BACKSPACE || byte === DELETE) typed = typed.slice(0, -1);
      else if (![CR, LF, CTRL_C, CTRL_U].includes(byte)) add(byte);
      else {
        const line = byte === CR || byte === LF ? finish() : undefined;
        if (line) lines.push(line);
        [typed, overlong] = ['', false];
      }
    }
    return lines;
  };
}
