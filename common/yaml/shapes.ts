/** Questions about a JSON Schema: which keys and words does it take, and which is nearest to what was typed? */
import { distance } from 'fastest-levenshtein';

export interface Shape {
  readonly type?: string | string[];
  readonly const?: unknown;
  readonly enum?: unknown[];
  readonly anyOf?: Shape[];
  readonly oneOf?: Shape[];
  readonly properties?: Record<string, Shape>;
  readonly additionalProperties?: Shape | boolean;
  readonly items?: Shape;
  readonly prefixItems?: Shape[];
  readonly minItems?: number;
  readonly maxItems?: number;
}

export type KeyPath = readonly PropertyKey[];

/** The plain shapes that a value may have, with unions opened. */
export function choicesOf(shape: Shape): Shape[] {
  return (shape.anyOf ?? shape.oneOf)?.flatMap(choicesOf) ?? [shape];
}

export function choicesUnder(choices: readonly Shape[], key: PropertyKey): Shape[] {
  return choices.flatMap(({ properties = {}, additionalProperties, items, prefixItems }) => {
    const named = Object.hasOwn(properties, key) ? properties[String(key)] : additionalProperties;
    const child = typeof key === 'number' ? (prefixItems?.[key] ?? items) : named;
    return typeof child === 'object' ? choicesOf(child) : [];
  });
}

export function keysOf(choices: readonly Shape[]): string[] {
  return [...new Set(choices.flatMap(({ properties = {} }) => Object.keys(properties)))];
}

export function wordsOf(choices: readonly Shape[]): string[] {
  return choices.flatMap((shape) => shape.enum ?? [shape.const]).filter((word) => typeof word === 'string');
}

export function takes(choices: readonly Shape[], ...types: string[]): boolean {
  return choices.some(({ type = [] }) => [type].flat().some((name) => types.includes(name)));
}

const fold = (word: string): string =>
  word
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]/g, '');

/** The schema's spelling of a word that differs only in letter case, hyphens or underscores. */
export function spellingOf(typed: string, words: readonly string[]): string | undefined {
  return words.includes(typed) ? typed : words.find((word) => fold(word) === fold(typed));
}

/** The word that was probably meant, if any is close. */
export function nearest(typed: string, words: readonly string[]): string | undefined {
  const folded = fold(typed);
  const slips = (word: string): number =>
    folded.length > 2 && (word.startsWith(folded) || folded.startsWith(word)) ? 1 : distance(folded, word);
  const ranked = words.map((word) => ({ word, slips: slips(fold(word)) })).sort((a, b) => a.slips - b.slips);
  return ranked.find(({ word, slips }) => slips <= Math.max(2, word.length / 3) && slips < folded.length)?.word;
}

/** Every section that has this key, for a key that is indented wrongly. */
export function homesOf(key: string, choices: readonly Shape[], path: KeyPath = []): KeyPath[] {
  const keys = keysOf(choices);
  const deeper = keys.flatMap((name) => homesOf(key, choicesUnder(choices, name), [...path, name]));
  return spellingOf(key, keys) === undefined ? deeper : [path, ...deeper];
}
