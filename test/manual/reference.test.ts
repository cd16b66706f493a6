import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { commandLine } from '../../cli/command-line.js';
import { packagePath } from '../../common/files.js';
import { CATALOG } from '../../experiments/catalog.js';
import { flagName } from '../../experiments/options.js';
import { commandsText } from '../../scripts/reference/flags.js';
import { keysText } from '../../scripts/reference/keys.js';
import { PAGES, withGenerated } from '../../scripts/reference/pages.js';

const read = (path: string) => readFileSync(packagePath(path), 'utf8');
/** Without the padding that Prettier gives a table. */
const linesOf = (page: string) => page.replace(/ +/g, ' ').replace(/-{3,}/g, '---').split('\n');

test.each(Object.keys(PAGES))('%s is current (`npm run reference` rewrites it)', (path) => {
  expect(linesOf(read(path))).toEqual(linesOf(withGenerated(read(path), PAGES[path]())));
});

test('each command and experiment has each of its flags, in its own section or in a shared row that is for it', () => {
  const page = read('docs/reference/commands.md');
  const flagsOfCommands = commandLine().commands.map((each) => [each.name(), each.options.map(({ long }) => long!)]);
  const flagsOfExperiments = CATALOG.map(({ name, options }) => [
    name,
    Object.entries(options).map(([key, option]) => flagName(key, option)),
  ]);
  const section = (title: string) => linesOf(page.split(`\n### ${title}\n`)[1].split('\n#')[0]);
  const lost = (owners: unknown[], shared: string) =>
    (owners as [string, string[]][]).flatMap(([name, flags]) => {
      const isFor = (cell = '') => cell.includes(`\`${name}\``) !== cell.startsWith('all but');
      const rows = [...section(name), ...section(shared).filter((row) => isFor(row.split(' | ')[2]))];
      const listed = rows.map((row) => /^\| `([\w-]+)/.exec(row)?.[1]);
      return flags.filter((flag) => !listed.includes(flag)).map((flag) => `${name} ${flag}`);
    });
  expect([...lost(flagsOfCommands, 'Shared flags'), ...lost(flagsOfExperiments, 'Shared options')]).toEqual([]);
});

test('a flag is shared only where its meaning is the same', () => {
  const program = new Command();
  program.command('a').option('--same', 'alike').option('--out <dir>', 'here');
  program.command('b').option('--same', 'alike').option('--out <dir>', 'there');
  expect(commandsText(program).match(/^\| `.*/gm)).toEqual([
    '| `--same` | Alike. | `a`, `b` |',
    '| `--out <dir>` | Here. |',
    '| `--out <dir>` | There. |',
  ]);
});

test('a key with no description, and a page with no markers, are refused', () => {
  expect(() => keysText({ properties: { board: { properties: { horn: {} } } } })).toThrow('board.horn has no words');
  expect(() => withGenerated('# A page', 'text')).toThrow('Put them back');
});
