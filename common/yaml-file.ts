/**
 * Reads YAML (or JSON) that a person wrote, against a zod schema. Encodings, line ends, the letter case of keys and of
 * listed words, and quotes around numbers make no difference. Anything else that is wrong is an `InputError` with the
 * file, the line, the key and the nearest valid spelling.
 *
 * Use `z.strictObject`, or misspelt keys pass unnoticed. A schema's own message follows the key's name, so word it as
 * "must be even".
 */
import { LineCounter, parseDocument, type YAMLError } from 'yaml';
import type { z } from 'zod';
import { InputError } from './errors.js';
import { readUserFile } from './files.js';
import { choicesFor, conform } from './yaml/conform.js';
import { nameOf } from './yaml/explain.js';
import type { KeyPath } from './yaml/shapes.js';
import { decodeText } from './yaml/text.js';
import { tidy } from './yaml/tidy.js';

const LIMIT_MEGABYTES = 1;

const SYNTAX_ADVICE: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'tabs and spaces are mixed. Indent with spaces',
  BAD_DQ_ESCAPE: 'a backslash in double quotes starts an escape. Use single quotes',
  MULTIPLE_DOCS: 'a second document starts here. Remove the ---',
  BLOCK_AS_IMPLICIT_KEY:
    'a key follows a value. Check the indentation of this line and the next, and quote text that holds a colon',
  MULTILINE_IMPLICIT_KEY: 'this is not `key: value`. Check for the colon and the space after it',
};

export interface YamlFile<Value> {
  readonly value: Value;
  /** A section's keys in the order written, which `value` loses for keys such as `25`. */
  readonly keysAt: (path: KeyPath) => readonly string[];
  /** Refuses the file for what the schema cannot see, at the line of a key, or else of its nearest section. */
  readonly refuse: (path: KeyPath, problem: string) => never;
}

/** How a message calls a key. It gets the file's values, once they have been read. */
type Namer = (path: KeyPath, values: unknown) => string;

/** `what` is the file's role in a message, such as "robot file". */
export async function readYamlFile<Value>(
  path: string,
  what: string,
  schema: z.ZodType<Value>,
  name: Namer = nameOf,
): Promise<YamlFile<Value>> {
  const text = decodeText(await readUserFile(path, what, LIMIT_MEGABYTES));
  if (text.includes('\0')) throw new InputError(`The ${what} ${path} is not text. Save it as YAML, in UTF-8.`);
  return decodeYaml(text, path, schema, name);
}

function decodeYaml<Value>(
  text: string,
  fileName: string,
  schema: z.ZodType<Value>,
  name: Namer = nameOf,
): YamlFile<Value> {
  const lineCounter = new LineCounter();
  const offsets = new Map<string, number>();
  const orders = new Map<string, string[]>();
  let values: unknown = undefined;

  function refuseAt(offset: number, reason: string): never {
    const line = Math.max(1, lineCounter.linePos(offset).line);
    throw new InputError(`${fileName}:${line}: ${reason}${reason.endsWith('?') ? '' : '.'}`);
  }
  function offsetOf(path: KeyPath): number {
    return offsets.get(JSON.stringify(path)) ?? (path.length > 0 ? offsetOf(path.slice(0, -1)) : 0);
  }
  const refuse = (path: KeyPath, problem: string): never =>
    refuseAt(offsetOf(path), `${name(path, values)} ${problem}`);
  const note = (path: KeyPath, offset: number): unknown => offsets.set(JSON.stringify(path), offset);

  const document = parseDocument(text, { lineCounter, prettyErrors: false, uniqueKeys: false });
  const broken = document.errors.at(0);
  if (broken) refuseAt(broken.pos[0], SYNTAX_ADVICE[broken.code] ?? `this is not valid YAML: ${broken.message}`);

  values = tidy({ document, note, orders, refuse }, choicesFor(schema)) ?? {};
  return { value: conform(values, schema, refuse), keysAt: (path) => orders.get(JSON.stringify(path)) ?? [], refuse };
}
