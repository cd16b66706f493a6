// The linter's rules on who may import whom. docs/architecture.md draws them.
import { existsSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join, posix, relative } from 'node:path';
import globals from 'globals';
import ts from 'typescript';

/** A folder imports only from rows below its own. */
const ROWS = [
  ['cli', 'lab', 'library'],
  ['dashboard'],
  ['service', 'deploy', 'studies'],
  ['recording'],
  ['controller'],
  ['experiments', 'calibration'],
  ['reflexes', 'simulator'],
  ['brain', 'drivers'],
  ['common'],
];
const ONLY_TYPES_OF_DRIVERS = ['reflexes', 'simulator', 'experiments'];
/** These, and all that they import, have nothing of Node's. */
const CORE = ['controller', 'experiments', 'reflexes', 'simulator', 'brain'];

const ROOT = join(import.meta.dirname, '..');
const IMPORT = /^(?:import|export)( type)?\s(?:[^;'=]*?from )?'([^']+)'|\b(?:import|require)\(\s*'([^']+)'/gm;
const fromRoot = (path) => relative(ROOT, path).replaceAll('\\', '/');
const topOf = (file) => file.split('/')[0];
const rowOf = (file) => ROWS.findIndex((row) => row.includes(topOf(file)));

function importsOf(file, text = readFileSync(join(ROOT, file), 'utf8')) {
  return [...text.matchAll(IMPORT)].map(({ 1: isType, 2: eager, 3: lazy, index }) => {
    const name = eager ?? lazy;
    const to = name.startsWith('.') && posix.join(file, '..', name.replace(/(\.js)?$/, '.ts'));
    return { file, name, to, isType, index };
  });
}

/** The files or folders that hold an import's two ends, side by side in the innermost folder that holds both. */
function siblings({ file, to }) {
  const ends = [file.split('/'), to.split('/')];
  const depth = ends[0].findIndex((part, i) => part !== ends[1][i]);
  return ends.map((parts) => parts.slice(0, depth + 1).join('/'));
}

function reach(starts, next) {
  const found = new Set(starts);
  for (const node of found) for (const other of next(node)) found.add(other);
  return [...found];
}

const folders = ROWS.flat().filter((folder) => existsSync(join(ROOT, folder)));
const files = folders.flatMap((folder) => ts.sys.readDirectory(join(ROOT, folder), ['.ts'])).map(fromRoot);
const imports = new Map(files.map((file) => [file, importsOf(file)]));
const loadedBy = (file) => (imports.get(file) ?? []).filter(({ to, isType }) => to && !isType).map(({ to }) => to);
const ties = [...imports.values()]
  .flat()
  .filter(({ to }) => to)
  .map(siblings);
const tiedTo = (place) => ties.filter(([from]) => from === place).map(([, to]) => to);
const usesNode = (file) => imports.get(file)?.some(({ name, isType }) => !isType && isBuiltin(name));

function complaintAbout({ file, name, to, isType }) {
  const inCore = CORE.includes(topOf(file));
  if (!to) return inCore && isBuiltin(name) && `The core may not import ${name}. Add what it needs to common/host.ts.`;
  const [from, target] = siblings({ file, to });
  if (!from.includes('/') && rowOf(to) <= rowOf(file)) return `${from}/ may import nothing from ${target}/.`;
  if (target === 'drivers' && !isType && ONLY_TYPES_OF_DRIVERS.includes(from))
    return `${from}/ may import only types from drivers/.`;
  if (from.includes('/') && reach([target], tiedTo).includes(from)) return `${from} and ${target} import each other.`;
  const culprit = inCore && !isType && reach([to], loadedBy).find(usesNode);
  return culprit && `The core may not load ${culprit}, which needs Node.`;
}

const rule = {
  create: ({ filename, sourceCode, report }) => ({
    Program() {
      for (const entry of importsOf(fromRoot(filename), sourceCode.text)) {
        const message = complaintAbout(entry);
        if (message) report({ loc: sourceCode.getLocFromIndex(entry.index), message });
      }
    },
  }),
};

const core = files.filter((file) => CORE.includes(topOf(file)));
const nodeGlobals = Object.keys(globals.node).filter((name) => !(name in globals['shared-node-browser']));

export const importRules = [
  {
    files: ROWS.flat().map((folder) => `${folder}/**/*.ts`),
    plugins: { reentry: { rules: { imports: rule } } },
    rules: { 'reentry/imports': 'error' },
  },
  {
    files: [...CORE.map((folder) => `${folder}/**/*.ts`), ...reach(core, loadedBy)],
    rules: { 'no-restricted-globals': ['error', ...nodeGlobals] },
  },
];
