import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readStudyFile } from '../../studies/study-file.js';
import { reentry, reentryJson, scratch } from '../support/cli.js';
import { outputsIn, studyFile } from './files.js';

const FIXTURE = join(__dirname, '../fixtures/study-v1.yaml');

test("a user's words stay text in the page, the CSV and the tables", async () => {
  const out = scratch();
  const file = studyFile(`{ experiment: three-units, title: <b>, seed: 1, subjects: 1, conditions: { "=1|<i>": {} } }`);
  await reentryJson('study', file, '--out', out);
  const outputs = outputsIn(out);
  expect(outputs['report.html']).not.toMatch(/<b>|<i>/);
  expect(outputs['subjects.csv']).toContain("\n'=1|<i>,three-units");
  expect(outputs['tables.md']).toContain('| =1\\|\\<i\\> |');
});

test('a study file reads the same as Notepad saves it and as flags are spelt', async () => {
  const typed = readFileSync(FIXTURE, 'utf8').replace('trainCycles', 'Train-Cycles').replace('binding', 'Binding');
  const saved = studyFile(Buffer.from(`\ufeff${typed.replaceAll('\n', '\r\n')}`, 'utf16le'));
  expect((await readStudyFile(saved)).conditions).toEqual((await readStudyFile(FIXTURE)).conditions);
});

test.each([
  ['experiment: bindng', /:1: experiment .*binding/],
  ['experiment: binding\nsweep:\n  ligt: [1]', /:3: .*ligt.*light/],
  ['experiment: binding\nsweep: { light: [1, 9] }', /:2: .*light.*1\.2/],
  ['experiment: binding\nsweep: { light: [1, 1] }', /twice/],
  ['experiment: binding\noptions: { light: 1 }\nsweep: { light: [0.5] }', /:3: .*also set/],
  ['experiment: binding\nranges: { bumps: { min: 1, max: 0 } }', /:2: .*under its max/],
  ['version: 3\nexperiment: binding', /newer/],
  [`experiment: binding\nsweep: { trainCycles: &n [${[...Array(40).keys()]}], testCycles: *n }`, /1600 combinations/],
])('%j is refused', async (text, message) => {
  await expect(readStudyFile(studyFile(text))).rejects.toThrow(message);
});

test.each([
  [['darwin'], /Choose from darwin-viii/],
  [['darwin-viii', '--subjects', '100000'], /most is 100000/],
  [['darwin-viii', '--queue', 'localhost'], /redis:\/\//],
])('study %j is refused', async (words, message) => {
  expect(await reentry('study', ...words)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

test('a misspelt measure is refused after the first subject, not the last', async () => {
  const out = scratch();
  const file = studyFile('{ experiment: three-units, seed: 1, subjects: 50, measures: synchrnoy }');
  const { code, stderr } = await reentry('study', file, '--out', out, '--jobs', '1');
  expect([code, stderr]).toEqual([2, expect.stringMatching(/synchrnoy.*synchrony/)]);
  expect(readdirSync(join(out, 'subjects'))).toHaveLength(1);
});
