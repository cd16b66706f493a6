/** The text of a file in UTF-8 or UTF-16, with or without a byte-order mark, as editors and word processors save it. */
export function decodeText(bytes: Uint8Array): string {
  const text = new TextDecoder(encodingOf(bytes))
    .decode(bytes)
    .replace(/\r+\n?/g, '\n')
    .replace(/[\u00a0\u2007\u202f]/g, ' ')
    .replace(/[\u200b\ufeff]/g, '');
  return withoutTabIndents(withoutSlashComments(withoutFence(text)));
}

/** Text copied from Markdown may bring its fence. The first line stays, empty, so that line numbers hold. */
function withoutFence(text: string): string {
  const body = text.trimEnd();
  return body.startsWith('```') && body.endsWith('```') ? body.slice(0, -3).replace(/^.*/, '') : text;
}

/** People comment JSON as they do JavaScript. Strings are matched too, so that the slashes of an address stay. */
function withoutSlashComments(text: string): string {
  const isJson = /^\s*\{\s*"/.test(text.replace(/^[ \t]*\/\/.*/gm, ''));
  return isJson ? text.replace(/("(?:[^"\\\n]|\\.)*")|(?<!\S)\/\/.*/g, '$1') : text;
}

/** YAML forbids tabs because their width is unknown, which matters only beside lines indented with spaces. */
function withoutTabIndents(text: string): string {
  return /^ +[^ \n#]/m.test(text) ? text : text.replace(/^\t+/gm, (tabs) => '    '.repeat(tabs.length));
}

/** Without a mark, UTF-16 shows by the zero beside its first character, which is ASCII (YAML 1.2, section 5.2). */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}
