import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../support/cli.js';

export function studyFile(content: string | Buffer) {
  const path = join(scratch(), 'study.yaml');
  writeFileSync(path, content);
  return path;
}

export function finishedIn(folder: string) {
  const subjects = join(folder, 'subjects');
  const names = existsSync(subjects) ? readdirSync(subjects) : [];
  return names.filter((name) => name.endsWith('.json')).map((name) => join(subjects, name));
}

export function outputsIn(folder: string) {
  const names = ['study.json', 'subjects.csv', 'tables.md', 'report.html'];
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}
