import { readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';
import { packagePath } from '../common/files.js';

/** Each source file's imports from this project, those of types and the lazy ones included. */
function importGraph() {
  const { config } = ts.readConfigFile(packagePath('tsconfig.json'), ts.sys.readFile);
  const paths = ts.sys.readDirectory(packagePath(), ['.ts'], [], config.include);
  return new Map(
    paths.map((path) => {
      const names = ts.preProcessFile(readFileSync(path, 'utf8')).importedFiles.map(({ fileName }) => fileName);
      const local = names.filter((name) => name.startsWith('.'));
      return [resolve(path), local.map((name) => resolve(dirname(path), name.replace(/(\.js)?$/, '.ts')))];
    }),
  );
}

function cyclesIn(graph: Map<string, string[]>) {
  const cycles: string[][] = [];
  const seen = new Set<string>();
  function visit(path: string, trail: string[]) {
    if (trail.includes(path)) cycles.push([...trail.slice(trail.indexOf(path)), path]);
    if (seen.has(path)) return;
    seen.add(path);
    for (const next of graph.get(path) ?? []) visit(next, [...trail, path]);
  }
  for (const path of graph.keys()) visit(path, []);
  return cycles.map((cycle) => cycle.map((path) => relative(packagePath(), path)).join(' → '));
}

test('no file imports itself, however far round', () => {
  const graph = importGraph();
  expect(cyclesIn(graph)).toEqual([]);
  graph.get(packagePath('common/errors.ts'))!.push(packagePath('cli/main.ts'));
  expect(cyclesIn(graph)).not.toEqual([]);
});
