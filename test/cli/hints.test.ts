/** A hint leads to the cure. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkAreaNames } from '../../recording/options.js';
import { recordingAt } from '../../recording/run-folder.js';
import { readStudyFile } from '../../studies/study-file.js';
import { studyFile } from '../studies/files.js';
import { reentry, scratch, startReentry } from '../support/cli.js';
import { until } from '../support/programs.js';

test('the command that resumes a run can be pasted, whatever its folder is called', async () => {
  const { child, output, ended } = startReentry(['run', 'binding', '--out', 'my run']);
  await until(() => output.stderr.includes('cycle'));
  child.kill('SIGINT');
  expect((await ended).stderr).toContain("reentry run binding --resume 'my run'");
});

test("a misspelt flag of run is not sought among the experiment's alone", async () => {
  expect((await reentry('run', 'binding', '--cycle', '5')).stderr).toContain('reentry run --help');
});

test('a run that was not recorded is not a wrong path', () => {
  expect(() => recordingAt(join(__dirname, '../fixtures/run-v1'))).toThrow('again with --record');
});

test('a network with no areas does not offer all of them', () => {
  expect(() => checkAreaNames(['IT'], [])).toThrow('shows no areas');
});

test('a colon in a title is not blamed on indentation alone', async () => {
  await expect(readStudyFile(studyFile('title: Light: a study'))).rejects.toThrow(
    /:1: .*quote text that holds a colon/,
  );
});

test('an ES module that uses __dirname is not called CommonJS', async () => {
  const path = join(scratch(), 'mine.mjs');
  writeFileSync(path, 'export default { name: __dirname };');
  expect((await reentry('run', path)).stderr).toMatch(/has no `__dirname`.*import\.meta/);
});
