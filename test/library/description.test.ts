import fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile, described } from '../../brain/description/compile.js';
import { forecast, sizeTrouble } from '../../brain/engine/size.js';
import { MODELS } from '../../brain/models.js';
import { InputError } from '../../common/errors.js';
import { CATALOG } from '../../experiments/catalog.js';
import { defaultsOf } from '../../experiments/options.js';
import { readTable } from '../../recording/inputs/experiment-file.js';
import { buildBrain, describeBrain } from '../../library/index.js';
import { scratch } from '../support/cli.js';

const anatomyOf = (description) => compile(described(description)).anatomy as any; // eslint-disable-line @typescript-eslint/no-explicit-any
const viii = (rest) => ({ extends: 'darwin-viii', ...rest });
const vii = (rest) => ({ extends: 'darwin-vii', ...rest });
const pair = (engine, projection, b = {}) => ({
  engine,
  areas: { A: { feels: 'x' }, B: b },
  projections: [{ from: 'A', to: 'B', weights: 1, ...projection }],
});
const between = (anatomy, from, to) => anatomy.projections.filter((row) => row.from === from && row.to === to);

test('a description that extends a brain and says no more gives what its experiments run', async () => {
  for (const listing of CATALOG) {
    const experiment = await listing.load();
    if (experiment.kind !== 'embodied') continue;
    // Outside the ideal room, `teaching` has a variant of its own, which a table then alters.
    const usual = experiment.anatomy(defaultsOf(listing.options), listing.name === 'teaching');
    expect(anatomyOf({ extends: experiment.model.name })).toEqual(usual);
  }
});

test('the stored table of version 1 cuts, changes and adds what it says', async () => {
  const anatomy = compile(await readTable(join(__dirname, '../fixtures/brain-table-v1.yaml'))).anatomy as ReturnType<
    typeof anatomyOf
  >;
  const usual = anatomyOf(viii({}));
  expect(anatomy.projections).toHaveLength(usual.projections.length - 12 + 2);
  expect(between(anatomy, 'IT', 'V4-red')).toEqual([]);
  expect(between(anatomy, 'V2-red', 'V2-red').map(({ synapse }) => synapse)).toEqual(['VD']);
  expect(between(anatomy, 'IT', 'C')[0].plasticity).toEqual({ ...between(usual, 'IT', 'C')[0].plasticity, rate: 0.5 });
  expect(anatomy.areas.find(({ name }) => name === 'IT').units).toMatchObject({
    gain: 1.2,
    lesionedGain: 1.2,
    persistence: 0.75,
  });
  expect(anatomy.areas.at(-1)).toEqual({
    ...{ name: 'PFC', rows: 10, columns: 10 },
    units: { gain: 1, fireThreshold: 0.1, persistence: 0.8, phaseThreshold: 0.2, gateThreshold: 0.1 },
  });
  expect(anatomy.projections.slice(-2)).toEqual([
    { from: 'IT', to: 'PFC', arbor: { shape: 'everywhere' }, chance: 0.1, weights: [0.1, 0.2], synapse: 'VI' },
    {
      from: 'Blue',
      to: 'PFC',
      arbor: { shape: 'box', halfRows: 1, halfColumns: 1 },
      chance: 1,
      weights: [0.5, 0.5],
      synapse: 'PI',
    },
  ]);
  expect(anatomy.ports).toEqual({ Blue: { sees: 'blue' }, PFC: { drive: 'mean' } });
});

test('Darwin VII takes cuts, changes and new areas, and keeps the rest of its wiring', () => {
  const description = vii({
    cut: [{ area: 'a1i' }],
    change: [
      { area: 'VAp', threshold: 0.4 },
      { from: 'A1', to: ['Mapp', 'Mave'], plasticity: 'none' },
    ],
    areas: { Extra: { rows: 3 } },
    projections: [{ from: 'IT', to: 'Extra', weights: 0.01, plasticity: { value: 'S' } }],
  });
  const anatomy = anatomyOf(description);
  expect(anatomy.projections.some(({ from, to }) => from === 'A1i' || to === 'A1i')).toBe(false);
  expect(anatomy.areas.filter(({ threshold }) => threshold === 0.4).map(({ name }) => name)).toEqual([
    'VAp-B',
    'VAp-H',
    'VAp-V',
  ]);
  expect(between(anatomy, 'A1', 'Mave')[0].plasticity).toBeUndefined();
  expect(between(anatomy, 'IT', 'Extra')[0].plasticity.valueDependent).toBe(true);
  expect(buildBrain(description).weights('IT', 'Mapp')).toEqual(buildBrain(vii({})).weights('IT', 'Mapp'));
});

test.each([
  [{ engine: 'rate', areas: { IT: { gain: -1 } } }, 'areas.IT.gain must be at least 0, not -1'],
  [{ engine: 'rate', areas: { IT: { rows: 2.5 } } }, 'areas.IT.rows must be a whole number'],
  [{ engine: 'rate', areas: { IT: { treshold: 0.2 } } }, 'areas.IT.treshold is not a key. Did you mean threshold?'],
  [{ engine: 'rate', areas: { IT: { gateThreshold: 0.2 } } }, 'areas.IT.gateThreshold is for the phase engine'],
  [{ engine: 'rate', areas: { IT: { sees: 'red', hears: 'left' } } }, 'areas.IT.hears is a second sense'],
  [{ engine: 'rate', areas: { '<b>': {} } }, 'areas.<b> cannot name an area'],
  [{ engine: 'rate', areas: { constructor: {} } }, 'cannot name an area'],
  [{ engine: 'rate' }, 'areas is missing or empty'],
  [{ areas: { A: {} } }, 'engine is missing'],
  [null, 'the whole must be a section'],
  [pair('rate', { chance: 1.5 }), 'projections[0].chance (A → B) must be at most 1, not 1.5'],
  [pair('rate', { weights: undefined }), 'projections[0].weights (A → B) is missing'],
  [pair('rate', { weights: NaN }), 'projections[0].weights (A → B) must be a number'],
  [pair('rate', { weights: [1] }), 'projections[0].weights (A → B) must be two numbers'],
  [pair('rate', { to: 'C' }), 'projections[0].to (A → C) names "C", which is not an area. The brain has A, B'],
  [pair('rate', { arbor: { ring: [3, 1] } }), 'projections[0].arbor.ring (A → B) is empty'],
  [pair('rate', { arbor: { box: [1, 1], pick: 1 } }), 'projections[0].arbor (A → B) must have just one of'],
  [pair('rate', { arbor: 'everywere' }), 'Did you mean everywhere?'],
  [pair('rate', { arbor: { pick: 2 } }), 'arbor.pick (A → B) must be at most 1'],
  [pair('rate', { synapse: 'VD' }), 'projections[0].synapse (A → B) is for the phase engine'],
  [pair('rate', { plasticity: { theta1: 0.9 } }), 'projections[0].plasticity.theta1 (A → B) puts theta1, 0.9, above'],
  [pair('phase', {}, { pooled: { A: 1 } }), 'areas.B.pooled is for the rate engine'],
  [pair('rate', {}, { pooled: { C: 1 } }), 'areas.B.pooled names "C", which is not an area'],
  [pair('rate', { band: [0.5, 0.2] }), 'band (A → B) is empty'],
  [pair('rate', { band: [0, 0.5], arbor: { pick: 1 } }), 'band (A → B) has no effect on a pick'],
  [pair('rate', { arbor: { flanks: [1, 1] } }), 'arbor (A → B) must have both flanks and sides'],
  [pair('rate', { arbor: { box: [1, 1], inputs: 2 } }), 'arbor (A → B) takes inputs and band only with pick'],
  [pair('rate', { plasticity: { rule: 'hebbian' } }), 'Did you mean hebb?'],
  [pair('rate', { plasticity: { rule: 'oja', k1: 1 } }), 'plasticity.k1 (A → B) is for the bcm rule'],
  [pair('rate', { plasticity: { modulator: 'DA' } }), 'plasticity.modulator (A → B) names "DA", which is not an area'],
  [pair('rate', { plasticity: { modulator: ['A', 'B', 'A'] } }), 'must be one area, or two as [plus, minus]'],
  [pair('rate', { plasticity: { modulator: ['A', 'A'] } }), 'takes A from itself'],
  [pair('rate', { plasticity: { traceCycles: 0.9 } }), 'plasticity.traceCycles (A → B) must be at least 1'],
  [pair('rate', { plasticity: { floor: 2 } }), 'plasticity.floor (A → B) is above the first weights'],
  [pair('phase', { plasticity: { ceiling: -1 } }), 'plasticity.ceiling (A → B) is below the floor, 0'],
  [pair('rate', { plasticity: { reward: { areas: 'A' } } }), 'plasticity.reward (A → B) is for the phase engine'],
  [pair('rate', { plasticity: { maturing: { by: 'age', shares: [1] } } }), 'which only Darwin VII has'],
  [viii({ change: [{ from: 'IT', to: 'C', plasticity: { modulator: 'A' } }] }), 'Choose from A-left, A-right'],
  [viii({ areas: { New: {} }, change: [{ area: 'New', gain: 2 }] }), 'names "New", which is not an area'],
  [pair('phase', { from: 'B', to: 'A' }), 'projections[0].to (B → A) names A, whose rates the senses give'],
  [viii({ cut: [{ from: 'S', to: 'V2' }] }), 'cut[0] (S → V2) fits no projection'],
  [viii({ cut: [{ from: 'IT', to: 'C', synapse: 'PI' }] }), 'The kinds there are VD everywhere'],
  [viii({ cut: [{}] }), 'cut[0] selects nothing'],
  [viii({ cut: [{ from: 'V4-rde' }] }), 'Did you mean V4-red?'],
  [viii({ change: [{ area: 'IT' }] }), 'change[0] (IT) changes nothing'],
  [viii({ change: [{ area: 'IT', chance: 1 }] }), 'change[0].chance (IT) is for projections'],
  [viii({ change: [{ from: 'IT', gain: 1 }] }), 'change[0].gain (IT → any) is set on an area'],
  [viii({ change: [{ area: 'V1', rows: 9 }] }), 'change[0].rows (V1) cannot be set'],
  [viii({ areas: { it: {} } }), "areas.it is the brain's IT already"],
  [viii({ projections: [{ from: 'IT', to: 'C', weights: 1, synapse: 'VD' }] }), 'makes a second IT → C VD everywhere'],
  [vii({ change: [{ from: 'IT', to: 'Mapp', plasticity: { value: 'So' } }] }), 'must be S: the rate engine has one'],
])('a mistake is named: %#', (description, complaint) => {
  expect(() => describeBrain(description)).toThrow(InputError);
  expect(() => describeBrain(description)).toThrow(complaint);
});

test.each([
  [
    'extends: darwin-viii\nchange:\n  - from: IT\n    to: C\n    chance: 2\n',
    ':5: change[0].chance (IT → C) must be at most 1',
  ],
  ['extends: darwin-viii\ncut:\n  - from: IT\n    to: V9\n', ':4: cut[0].to (IT → V9) names "V9"'],
  ['version: 2\nextends: darwin-viii\n', ':1: version must be 1. A later version needs a newer reentry'],
  ['', ':1: extends is missing. Give darwin-viii or darwin-vii'],
])('a mistake in a table has its line: %#', async (text, complaint) => {
  const path = join(scratch(), 'brain.yaml');
  writeFileSync(path, text);
  await expect(readTable(path).then(compile)).rejects.toThrow(path + complaint);
});

describe('size', () => {
  test.each(['darwin-viii', 'darwin-vii'] as const)('the forecast for %s is within a quarter', (name) => {
    const { size } = buildBrain({ extends: name });
    const { units, synapses } = forecast(MODELS[name].anatomy);
    expect(units).toBe(size.units);
    expect(Math.abs(synapses / size.synapses - 1)).toBeLessThan(0.25);
  });

  const DENSE = { from: 'IT', to: 'IT', chance: 0.1 };
  const wide = { rows: 250, columns: 250 };
  test.each([
    [pair('rate', { from: 'B' }, wide), /62,501 units and about 3,900,000,000 synapses, which need \d+ GB.*B → B/],
    [pair('phase', {}, { rows: 1e5, columns: 1e5 }), /10,000,000,001 units.* GB.*at most 65,536 units, and B has/],
    [pair('rate', { from: 'B', chance: 1e-6 }, { columns: 65_536 }), /too large/],
    [viii({ change: [{ area: 'IT', ...wide }, DENSE] }), /too large.*IT → IT/],
  ])('too large a brain is refused, with its size: %#', (description, complaint) => {
    expect(() => buildBrain(description)).toThrow(complaint);
  });

  test("it depends on the computer's memory", () => {
    const anatomy = anatomyOf(viii({ change: [{ area: 'IT', rows: 120, columns: 120 }, DENSE] }));
    expect(sizeTrouble(anatomy, 16e9)).toBeUndefined();
    expect(sizeTrouble(anatomy, 0.5e9)).toMatch(/it can have 0.38 GB here/);
  });
});

test('any description is refused with an explanation, or builds a brain whose rates stay from 0 to 1', () => {
  const optional = (keys) => fc.record(keys, { requiredKeys: [] });
  const amount = fc.constantFrom(0, 1e-30, 0.3, 1, 1e6);
  const fraction = fc.constantFrom(0, 0.2, 1);
  const name = fc.constantFrom('A', 'B', ['A', 'B'], 'In');
  const side = fc.integer({ min: 1, max: 7 });
  const area = optional({
    rows: side,
    columns: side,
    gain: amount,
    threshold: fraction,
    persistence: fraction,
    drive: fc.constantFrom('mean', 'left', 'up'),
  });
  const arbor = fc.oneof(
    fc.constantFrom('everywhere', 'left', 'right', { pick: 1 }),
    fc.record({ box: fc.tuple(amount, amount) }),
    fc.record({ ring: fc.tuple(amount, amount) }),
  );
  const plasticity = optional({ rate: amount, theta2: fraction, k1: amount, k2: amount, value: fc.constant('A') });
  const projection = fc.record(
    {
      from: name,
      to: fc.constantFrom('A', 'B'),
      weights: fc.constantFrom(-1e6, 0, [-1, 1], 2, 1e6),
      arbor,
      chance: fraction,
      plasticity,
    },
    { requiredKeys: ['from', 'to', 'weights'] },
  );
  const description = fc.record({
    engine: fc.constantFrom('rate', 'phase'),
    areas: fc.record({ In: fc.constant({ rows: 2, columns: 3, feels: 'x' }), A: area, B: area }),
    projections: fc.array(projection, { maxLength: 4 }),
  });
  let built = 0;
  fc.assert(
    fc.property(description, (any) => {
      try {
        describeBrain(any);
      } catch (error) {
        return error instanceof InputError;
      }
      const network = buildBrain(any);
      built++;
      const drives = Array.from({ length: 8 }, () => Object.values(network.step({ inputs: { x: 1 } }))).flat();
      return (
        drives.every(Number.isFinite) &&
        network.areas.every(({ rates }) => rates.every((rate) => rate >= 0 && rate <= 1))
      );
    }),
    { numRuns: 150 },
  );
  expect(built).toBeGreaterThan(50);
});
