/** A hint leads to the cure. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { descriptionSchema } from '../../brain/description/schema.js';
import { decodeYaml } from '../../common/yaml/decode.js';
import { robotFileSchema } from '../../drivers/robot-file/schema.js';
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
  expect((await reentry('teach', '--cycles', '5')).stderr).toContain('reentry teach --help');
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

test.each([
  ['darwin-8', /Did you mean darwin-viii\?$/],
  ['Darwin 7', /Did you mean darwin-vii\?$/],
  ['darvin8', /Did you mean darwin-viii\?$/],
  ['darwin', /Did you mean darwin-viii? or darwin-viii?\?$/],
  ['darwin-x', /not "darwin-x"\.$/],
  ['darwin-9', /not "darwin-9"\.$/],
])('`extends: %s` is pointed to no brain with another number', (name, hint) => {
  expect(() => decodeYaml(`extends: ${name}`, 'brain.yaml', descriptionSchema)).toThrow(hint);
});

test.each([
  ['microphones: { device: plughw:CARD=Device,DEV=0 }', "in quotes: device: 'plughw:CARD=Device,DEV=0'."],
  ['microphones: { Device: dsnoop:CARD=A, DEV=0,RATE=48000 }', "device: 'dsnoop:CARD=A, DEV=0,RATE=48000'."],
  ["camera: { source: Ann's, take 2.mp4, backend: auto }", "source: 'Ann''s, take 2.mp4'."],
  ['camera: { source: http://cam/video?size=1,2 }', 'single quotes'],
  ['camera: { source: a.mp4, backend:auto }', 'a space after the colon'],
  ['camera: { source: a.mp4, bakend }', 'Did you mean backend?'],
  ['battery: { dividerRatio: 2,5 }', /0\.5 for 0,5\.$/],
  ['camera:\n  source: a.mp4\n    backend: auto', /indentation of this line and the next\.$/],
  ['camera: source: a.mp4', /two keys on this line(?!.*indentation)/],
])('%j gets the one cure that fits', (text, hint) => {
  expect(() => decodeYaml(text, 'robot.yaml', robotFileSchema)).toThrow(hint);
});

test('a key that is as near to one as to another names both', () => {
  const schema = z.strictObject({ rows: z.int(), rods: z.int() });
  expect(() => decodeYaml('ros: 1', 'a.yaml', schema)).toThrow('Did you mean rows or rods?');
});
