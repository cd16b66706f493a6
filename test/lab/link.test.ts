import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { InputError } from '../../common/errors.js';
import { packagePath } from '../../common/files.js';
import { fragmentOf, recipeIn } from '../../lab/page/link.js';

const recipes = fc.record(
  {
    experiment: fc.constantFrom('binding', 'second-order'),
    options: fc.record({
      seed: fc.nat(),
      tone: fc.boolean(),
      light: fc.constantFrom(0.25, 1e-7),
      room: fc.constant('ideal'),
    }),
    gains: fc.dictionary(fc.constantFrom('all of IT', 'V4 → IT', 'V4-red → IT VI all'), fc.constantFrom(0, 0.05, 3), {
      minKeys: 1,
      noNullPrototype: true,
    }),
    table: fc.string({ unit: 'grapheme' }),
  },
  { requiredKeys: ['experiment', 'options'] },
);

test('a link gives back its recipe, after a browser has read the address', () => {
  fc.assert(
    fc.property(recipes, (recipe) => {
      expect(recipeIn(new URL(`file:///lab#${fragmentOf(recipe)}`).hash.slice(1))).toEqual(recipe);
    }),
  );
});

test('a link that is cut short anywhere is refused', () => {
  fc.assert(
    fc.property(recipes, fc.nat(), (recipe, at) => {
      const fragment = fragmentOf(recipe);
      expect(() => recipeIn(fragment.slice(0, at % fragment.length))).toThrow(InputError);
    }),
  );
});

const STORED = {
  experiment: 'binding',
  options: { target: 'green-square', tone: false, seed: 7 },
  table: 'extends: darwin-viii\n',
};

test.each([
  [1, STORED],
  [2, { ...STORED, gains: { 'all of S': 0, 'IT → C': 0.5 } }],
])('a link of version %i opens, and is still written so', (version, recipe) => {
  const stored = readFileSync(packagePath(`test/fixtures/lab-link-v${version}.txt`), 'utf8').trim();
  expect(recipeIn(stored)).toEqual(recipe);
  expect(fragmentOf(recipe)).toBe(stored);
});

test('a typed gain may have a plain arrow, and spaces', () => {
  expect(recipeIn('experiment=binding& Gain: IT->C = 0.5').gains).toEqual({ 'IT → C': 0.5 });
});

test('a typed link needs no version, and may have capitals and spaces', () => {
  expect(recipeIn('experiment=binding &target= Red-Square&tone=FALSE&')).toEqual({
    experiment: 'binding',
    options: { target: 'red-square', tone: false },
  });
});

test.each([
  ['version=3&experiment=binding&end', /newer lab/],
  ['seed=1', /names no experiment/],
  [`experiment=binding&table=${'x'.repeat(64_000)}`, /over 64000 characters/],
])('refusal %# names its cause', (fragment, cause) => {
  expect(() => recipeIn(fragment)).toThrow(cause);
});
