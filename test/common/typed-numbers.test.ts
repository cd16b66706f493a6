import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { loadCalibration } from '../../calibration/calibration-file.js';
import { loadRobotFile } from '../../drivers/robot-file/robot-file.js';
import { InputError } from '../../common/errors.js';
import { numberIn } from '../../recording/inputs/flags.js';
import { parseRequest } from '../../service/request.js';
import { readStudyFile } from '../../studies/study-file.js';
import { CATALOG } from '../../experiments/catalog.js';
import { readTable } from '../../recording/inputs/experiment-file.js';
import { StudyData } from '../../studies/study.js';
import { reentry, scratch } from '../support/cli.js';

const folder = scratch();
function typed(text: string) {
  writeFileSync(join(folder, 'typed.yaml'), text);
  return join(folder, 'typed.yaml');
}
const study = (text: string) => readStudyFile(typed(`experiment: binding\n${text}`));
const swept = async (key: string, list: string) =>
  (await study(`sweep:\n  ${key}: ${list}`)).conditions.map(({ options }) => options[key]);
const LOCALES = ['en', 'de', 'fr', 'de-CH', 'en-IN'];

describe('conditions keep the order written', () => {
  const names = async (text: string) => (await study(text)).conditions.map(({ name }) => name);

  test('whatever their names', () => {
    const name = fc.oneof(fc.nat(99).map(String), fc.constantFrom('control', 'dim', '0.5', '007', 'constructor'));
    return fc.assert(
      fc.asyncProperty(fc.uniqueArray(name, { minLength: 1 }), async (written) => {
        expect(await names(`conditions:\n${written.map((each) => `  ${each}:\n`).join('')}`)).toEqual(written);
      }),
      { numRuns: 25 },
    );
  });

  test('when merged in', async () => {
    expect(await names('conditions: { control: , <<: [{ 50: , 25: }, { 10: }], 5: }')).toEqual(
      'control 50 25 10 5'.split(' '),
    );
  });

  test('in the table and the plot, so the first is the baseline', async () => {
    const { conditions, analyse } = await study('conditions: { control: , 25: }\nsweep: { light: [1, 0.5] }');
    const subjects = conditions.map(({ name, experiment, options }) => ({
      ...{ condition: name, experiment, options, seed: 1, result: { tracking: 0.5 } },
    }));
    const [table, plot] = analyse(new StudyData(subjects)).figures;
    expect(table.kind === 'table' && table.rows[0][0]).toBe('control, light 1');
    expect(plot.kind === 'plot' && plot.series[0].name).toBe('control');
  });
});

describe('in a file', () => {
  test.each([
    ['trainCycles', '[2500, 10000]', [2500, 10_000]],
    ['trainCycles', "[2_500, 10'000, 1e5]", [2500, 10_000, 100_000]],
    ['trainCycles', '[100,200,300]', [100, 200, 300]],
    ['trainCycles', '[50,100,200]', [50, 100, 200]],
    ['trainCycles', '[1,2, 3]', [1, 2, 3]],
    ['trainCycles', '[2, 500]', [2, 500]],
    ['light', '[0,1]', [0, 1]],
    ['light', '[1.000,0.250, 1.125]', [1, 0.25, 1.125]],
  ])('%s: %s is read', async (key, list, values) => expect(await swept(key, list)).toEqual(values));

  test.each([
    ['trainCycles', '[2,500, 10,000]', /2,500.*Write 2500.*2, 500/],
    ['trainCycles', '[2,500]', /Write 2500/],
    ['trainCycles', '[500,1,000]', /Write 1000/],
    ['trainCycles', '[10, 000]', /Write 10000/],
    ['trainCycles', '[2.000, 4.000]', /Write 2000 or 2,/],
    ['trainCycles', '5.000', /Write 5000 or 5,/],
    ['trainCycles', '"5.000"', /Write 5000 or 5,/],
    ['trainCycles', '2,500', /Write 2500/],
    ['trainCycles', '1.000.000', /write 1000000/],
    ['trainCycles', '[10 000]', /write 10000/],
    ['light', '[0,5, 1]', /with a point: 0\.5/],
    ['light', '[0,05]', /with a point: 0\.05/],
  ])('%s: %s is refused, with its line and the fix', async (key, list, fix) => {
    await expect(swept(key, list)).rejects.toThrow(new RegExp(`typed.yaml:3: sweep.${key}.*${fix.source}`));
  });

  test("a list in any country's way is read as meant, or refused", () =>
    fc.assert(
      fc.asyncProperty(
        fc.uniqueArray(fc.oneof(fc.nat(2e4), fc.nat(1e8)), { minLength: 2, maxLength: 4 }),
        fc.constantFrom(...LOCALES),
        async (values, locale) => {
          const list = `[${values.map((value) => value.toLocaleString(locale)).join(', ')}]`;
          await swept('trainCycles', list).then(
            (read) => expect(read).toEqual(values),
            (error) => expect(error).toBeInstanceOf(InputError),
          );
        },
      ),
      { numRuns: 60 },
    ));

  test('of any kind', async () => {
    const table = (row: string) => readTable(typed(`extends: darwin-viii\nchange:\n  - ${row}`));
    await expect(table('{ area: IT, rows: 1.000 }')).rejects.toThrow(/:3: .*Write 1000 or 1/);
    await expect(table('{ area: IT, rows: 1,000 }')).rejects.toThrow(/:3: .*Write 2500 for 2,500/);
    await expect(table('{ to: IT, weights: [0,1, 0,2] }')).rejects.toThrow(/:3: .*with a point: 0\.1/);
    expect((await table('{ to: IT, arbor: { box: [1,100] }, weights: −1.500 }')).description.change).toMatchObject([
      { arbor: { box: [1, 100] }, weights: -1.5 },
    ]);
    await expect(loadRobotFile(typed('dashboard:\n  port: 8.000'))).rejects.toThrow(/:2: .*Write 8000/);
  });

  test('of calibration, three decimals are decimals, and // starts a comment', async () => {
    const saved = readFileSync(join(__dirname, '../fixtures/calibration-v1.json'), 'utf8');
    const edited = saved.replace(/"colourGain": [\d.]+/, '"colourGain": 1.250 // by eye');
    expect((await loadCalibration(typed(`// rover\n${edited}`))).camera.colourGain).toBe(1.25);
  });
});

describe('in a flag', () => {
  test("a number in any country's way is read as meant, or refused", () =>
    fc.assert(
      fc.property(fc.oneof(fc.nat(99), fc.nat(1e5)), fc.constantFrom(...LOCALES), (thousands, locale) => {
        let read = 1000 * thousands;
        try {
          read = numberIn({ min: 0, max: 1e8, whole: true })(read.toLocaleString(locale));
        } catch (error) {
          expect(error).toMatchObject({ code: 'commander.invalidArgument' });
        }
        expect(read).toBe(1000 * thousands);
      }),
    ));

  test('a fraction stays one, unless thousands are as likely', () => {
    expect(['1.125', '2.5', '0.500'].map(numberIn({ min: 0, max: 1e6 }))).toEqual([1.125, 2.5, 0.5]);
    expect(numberIn({ min: 0, max: 1.2 })('1.000')).toBe(1);
    expect(() => numberIn({ min: 0, max: 1e6 })('2.000')).toThrow('Write 2000 or 2');
  });

  test.each([
    ['--cycles 5.000', 'Write 5000 or 5'],
    ['--train-cycles 2,500', 'Write 2500'],
    ['--cycles 5 000', 'no space'],
    ['--light 0,5', 'with a point: 0.5'],
  ])('%s is refused on the command line and the console', async (line, fix) => {
    expect(() => parseRequest(CATALOG, 'binding', line.split(' '))).toThrow(fix);
    expect(await reentry('run', 'binding', ...line.split(' '))).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(fix),
    });
  });
});
