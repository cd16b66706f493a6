import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { packagePath } from '../common/files.js';
import { commandLine } from '../cli/command-line.js';
import { CATALOG } from '../experiments/catalog.js';

const read = (page: string) => readFileSync(packagePath(page), 'utf8');

test('docs/start/commands.md names every command, flag and experiment', () => {
  const words = read('docs/start/commands.md').match(/(?<=`)[\w-]+/g);
  const { commands } = commandLine();
  const names = commands.flatMap((command) => [command.name(), ...command.options.map(({ long }) => long)]);
  expect([...names, ...CATALOG.map(({ name }) => name)].filter((name) => !words?.includes(name!))).toEqual([]);
});

test('every link within the manual leads to a file, and to a heading in it', () => {
  const docs = readdirSync(packagePath('docs'), { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.md'),
  );
  const anchorsOf = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = ['README.md', 'CONTRIBUTING.md', ...docs.map((name) => `docs/${name}`)].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(packagePath(target)) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : page + link;
    }),
  );
  expect(broken).toEqual([]);
});
