import fc from 'fast-check';
import type { Result } from '../../experiments/experiment.js';
import type { Plot, Table } from '../../experiments/report/report.js';
import { comparisonStudy } from '../../studies/comparison.js';
import type { Script } from '../../studies/script.js';
import { StudyData } from '../../studies/study.js';

function analysed(experiment: string, results: Record<string, Result[]>, measure: string, sweep = {}) {
  const conditions = new Map(Object.keys(results).map((name) => [name, null]));
  const design = {
    title: '',
    subjects: 1,
    experiment,
    options: {},
    conditions,
    sweep,
    balance: {},
    measures: [measure],
  };
  const study = comparisonStudy(design);
  const subjects = study.conditions.flatMap(({ name }) =>
    results[name.split(',')[0]].map((result, seed) => ({ condition: name, experiment, seed, options: {}, result })),
  );
  const [table, plot] = study.analyse(new StudyData(subjects)).figures as unknown as [Table, Plot];
  return { rows: table.rows, heights: plot.series.flatMap(({ points }) => points.map(([, y]) => y)) };
}

test.each([{}, { light: [1, 0.5] }])("a share's table and plot stay in 0..1, with the sweep %j", (sweep) => {
  const shares = fc.array(fc.integer({ min: 0, max: 10 }), { minLength: 2 });
  fc.assert(
    fc.property(shares, (tenths) => {
      const results = tenths.map((n) => ({ byDistracter: { neither: n / 10 } }));
      const { rows, heights } = analysed('binding', { all: results }, 'byDistracter.neither', sweep);
      const printed = rows[0][2].match(/-?[\d.]+/g)!.map(Number);
      expect(printed).toHaveLength(3);
      expect([...printed, ...heights].filter((value) => !(value >= 0 && value <= 1))).toEqual([]);
    }),
  );
});

test.each([
  ['binding', 'approachesToLearn', 0, 24, Infinity],
  ['follow', 'reached', 0, 1, 1],
  ['follow', 'touches', 0, 3, Infinity],
  ['three-units', 'synchrony', -1, 1, 1],
])("%s's %s and its differences stay within their bounds", (experiment, key, min, highest, max) => {
  const results = fc.array(
    fc.integer({ min, max: highest }).map((value) => ({ [key]: value })),
    { minLength: 3, maxLength: 3 },
  );
  const numbersIn = (cell: string) => cell.match(/-?[\d.]+/g)!.map(Number);
  fc.assert(
    fc.property(results, results, (a, b) => {
      const { rows, heights } = analysed(experiment, { a, b }, key);
      expect([...numbersIn(rows[1][2]), ...heights].filter((value) => !(value >= min && value <= max))).toEqual([]);
      expect(numbersIn(rows[1][3]).filter((value) => !(Math.abs(value) <= max - min))).toEqual([]);
    }),
  );
});

test('a correlation that happens to be positive keeps an interval that can hold 0', () => {
  const results = [0.01, 0.02, 0.09].map((between) => ({ between }));
  expect(analysed('segmentation', { all: results }, 'between').rows[0][2]).toBe('0.040 (-0.068 to 0.148)');
});

test('a difference of shares may be negative, and says so when it has fewer subjects', () => {
  const tracking = (...values: (number | null)[]) => values.map((value) => ({ tracking: value }));
  const { rows } = analysed(
    'binding',
    { a: tracking(0.9, 0.8, 0.7, null), b: tracking(0.5, 0.5, 0.5, 0.5) },
    'tracking',
  );
  expect(rows[1]).toEqual([
    'b',
    '4',
    '0.500 (0.500 to 0.500)',
    '-0.300 (-0.548 to -0.052), n = 3',
    'paired t, p = 0.035',
  ]);
});

describe("a script's scores", () => {
  function figures(results: Result[], measures?: string[], ranges = {}) {
    const design = {
      title: '',
      subjects: 1,
      experiment: 'maze',
      options: {},
      conditions: new Map(),
      sweep: {},
      balance: {},
    };
    const subjects = results.map((result, seed) => ({
      condition: 'maze',
      experiment: 'maze',
      seed,
      options: {},
      result,
    }));
    return comparisonStudy({ ...design, measures, ranges, script: {} as Script }).analyse(new StudyData(subjects))
      .figures;
  }

  test('a list is a mean curve, over the subjects that have a value at each place', () => {
    const results = [{ times: [10, null, 2] }, { times: [20, 6] }, { times: null }, { words: ['a'] }];
    const [curve, ...others] = figures(results) as unknown as Plot[];
    expect([curve.series[0].points.join(' '), others]).toEqual(['1,15 2,6 3,2', []]);
  });

  test('true or false is a share of the subjects', () => {
    const [table] = figures([true, true, false].map((found) => ({ probe: { found } }))) as unknown as Table[];
    expect(table.rows[0][2]).toMatch(/^0\.667 \(0\.\d+ to 0\.\d+\)$/);
  });

  test('a score is taken for a count if it is never negative, unless `ranges` says otherwise', () => {
    const cell = (values: number[], ranges = {}) =>
      (
        figures(
          values.map((x) => ({ x })),
          undefined,
          ranges,
        ) as unknown as Table[]
      )[0].rows[0][2];
    expect(cell([0, 0, 3])).toBe('1.000 (0.049 to 20.464)');
    expect(cell([0, 0, 3], { x: {} })).toBe('1.000 (-3.303 to 5.303)');
    expect(cell([-1, -1, 2])).toBe('0.000 (-4.303 to 4.303)');
    expect(cell([0.76, 0.9, 0.97], { x: { min: 0, max: 1 } })).toBe('0.877 (0.473 to 0.983)');
    expect(() => cell([0, 2], { x: { max: 1 } })).toThrow('x is 2, which is outside its bounds');
    expect(() => cell([0, 2], { y: { max: 1 } })).toThrow('no measure "y"');
  });

  test('a measure is refused only if no subject has it', () => {
    expect(figures([{}, { probe: 1 }], ['probe'])).toHaveLength(2);
    expect(() => figures([{}, { probe: 1 }], ['prbe'])).toThrow('no measure "prbe". Choose from probe');
  });
});
