import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { packagePath } from '../../common/files.js';
import { GLOSSARY, lookUp, piecesOf } from '../../dashboard/page/words/glossary.js';
import { inFormWords } from '../../dashboard/page/words/refusal.js';
import { findExperiment } from '../../experiments/catalog.js';
import { startable } from '../../experiments/startable.js';

const marked = (text: string) => piecesOf(text).flatMap((piece) => (piece.entry ? piece.text : []));

test('the words that a newcomer meets first are explained, each in one place', () => {
  const words = 'unit synapse phase rate seed cycle lesion value binding chance gain reentry V1 V2 V4 IT C S LIP A1';
  for (const word of words.split(' ')) expect([word, lookUp(word)?.meaning.endsWith('.')]).toEqual([word, true]);
  const forms = GLOSSARY.flatMap(({ forms }) => forms);
  expect(new Set(forms).size).toBe(forms.length);
});

test('only whole words are marked, at their first mention', () => {
  expect(marked('Units of IT: it is a unit of the value system, at any rate.')).toEqual([
    'Units',
    'IT',
    'value system',
    'rate',
  ]);
  expect(
    marked('Darwin VIII, again, in unity: press W A S D, give --seed, or open runs/binding-1 or phase.png'),
  ).toEqual(['Darwin VIII']);
});

test('marking never changes a text', () => {
  const part = fc.oneof(fc.constantFrom(...GLOSSARY.flatMap(({ forms }) => forms), ' ', '. '), fc.string());
  fc.assert(
    fc.property(fc.array(part), (parts) => {
      const pieces = piecesOf(parts.join(''));
      expect(pieces.map(({ text }) => text).join('')).toBe(parts.join(''));
    }),
  );
});

test('no page gives a meaning in a tooltip, which only a mouse can open', () => {
  const TOOLTIP =
    /<[a-z][^>]*\stitle=|(?<!document)\.title = |setAttribute\('title'|(?:make|Object\.assign)\(\s*[^,()]+,\s*\{[^{}]*(?<=[{,]\s*)title\s*[:,}]|(?:svg|createElementNS)\([^)]*'title'|attr\(title\)/;
  expect(TOOLTIP.test("make('label', { id: 'a', title: help }, name)")).toBe(true);
  const files = ['dashboard/page', 'lab/page'].flatMap((folder) =>
    readdirSync(packagePath(folder), { recursive: true }).map((file) => `${folder}/${file}`),
  );
  const sources = files.filter((file) => /\.(ts|html|css)$/.test(file));
  expect(sources.length).toBeGreaterThan(40);
  expect(sources.filter((file) => TOOLTIP.test(readFileSync(packagePath(file), 'utf8')))).toEqual([]);
});

test.each([
  [
    'No. Leave out --lesion and --shuffle-phases.',
    'No. Undo your change to “Cut the two-way links” and “Scramble the timing”.',
  ],
  ['No. Add --arena small.', 'No. Choose “Size of the arena: small, for a kit”.'],
  ['No. Add --robot FILE.', 'No. Add --robot FILE.'],
])("the refusal '%s' names what the form shows", (refusal, reworded) => {
  expect(inFormWords(refusal, startable(findExperiment('binding')))).toBe(reworded);
});
