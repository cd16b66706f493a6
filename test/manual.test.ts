import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { commandLine } from '../cli/command-line.js';
import { packagePath } from '../common/files.js';
import { CATALOG } from '../experiments/catalog.js';

const NOT_OURS = /(^|\/)(\.git|node_modules)$|^(dist|coverage|runs|props)$/;
const UNREAD = /^(docs\/pictures\/|test\/fixtures\/|test\/manual\.test\.ts)/;

const read = (file: string) => readFileSync(packagePath(file), 'utf8');

function filesIn(folder: string): string[] {
  return readdirSync(packagePath(folder), { withFileTypes: true }).flatMap((entry) => {
    const path = posix.join(folder, entry.name);
    if (NOT_OURS.test(path) || entry.isSymbolicLink()) return [];
    return entry.isDirectory() ? filesIn(path) : [path];
  });
}

const files = filesIn('.');
const pages = files.filter((file) => file.endsWith('.md'));

const withoutCodeBlocks = (markdown: string) => markdown.replace(/^ *```.*?^ *```/gms, '');

/** As GitHub makes them: a repeated heading gets -1, -2 and so on. */
function anchorsIn(markdown: string) {
  const slugs = [...withoutCodeBlocks(markdown).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .replace(/\]\([^)]*\)/g, '')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, i) => {
    const earlier = slugs.slice(0, i).filter((other) => other === slug).length;
    return earlier === 0 ? slug : `${slug}-${earlier}`;
  });
}

/** Inline links and pictures, reference definitions and HTML attributes, as paths from the project's root. */
function linksIn(markdown: string, page: string) {
  const prose = withoutCodeBlocks(markdown).replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/(?:\]\(|^\[[^\]\n]+\]: +|\b(?:src|href)=")([^\s)"]+)/gm)]
    .map(([, target]) => decodeURI(target))
    .filter((target) => !/^[a-z]+:/.test(target))
    .map((target) => target.replace(/^[^#]*/, (path) => (path ? posix.join(posix.dirname(page), path) : page)));
}

/** By the listing, since some file systems overlook a wrong letter case, and GitHub does not. */
function isThere(target: string) {
  const [path, anchor] = target.split('#');
  if (!files.includes(path)) return files.some((file) => file.startsWith(posix.join(path, '/')));
  return !anchor || !path.endsWith('.md') || anchorsIn(read(path)).includes(anchor);
}

const missing = (from: string[], targetsOf: (file: string) => string[] | null) =>
  from.flatMap((file) => (targetsOf(file) ?? []).filter((to) => !isThere(to)).map((to) => `${file} → ${to}`));

test('the checker finds each kind of link, and tells a broken one from a whole one', () => {
  const markdown = [
    '# A `b.c`, [d](#a-bc-d)\n## Twice\n## Twice',
    '![picture](../pictures/gone.png "title") <img src="gone.gif"> [web](https://example.org) `[code](span.md)`',
    '[name]: commands.md#gone\n[whole](commands.md#run) [case](Commands.md) [folder](../../examples)',
    '```sh\n# comment\n[code](block.md)\n```',
  ].join('\n');
  expect(anchorsIn(markdown)).toEqual(['a-bc-d', 'twice', 'twice-1']);
  const links = linksIn(markdown, 'docs/start/tutorial.md');
  expect(links).toHaveLength(7);
  expect(links.filter(isThere)).toEqual(['docs/start/commands.md#run', 'examples']);
});

test('every link and picture in a Markdown file leads to a file, and to a heading in it', () => {
  expect(missing(pages, (page) => linksIn(read(page), page))).toEqual([]);
});

test('every path under docs/ that any file names is there', () => {
  const texts = files.filter((file) => !UNREAD.test(file));
  expect(missing(texts, (file) => read(file).match(/(?<![\w/])docs\/[\w/-]+\.[a-z]+(#[\w-]+)?/g))).toEqual([]);
});

test('every source file and folder that a page names in backticks is there', () => {
  const named = (page: string) =>
    (read(page).match(/(?<=`)[\w-]+\/[\w/.-]+(?=`)/g) ?? []).filter((path) => /\.(ts|mjs|c|h)$|\/$/.test(path));
  const inProject = (path: string) => !path.endsWith('/') || existsSync(packagePath(path.split('/')[0]));
  expect(missing(pages, (page) => named(page).filter(inProject))).toEqual([]);
});

test('the README leads to every page, Results to each of its tables, and the manual uses every picture', () => {
  const linked = ['README.md', 'docs/results.md']
    .flatMap((page) => linksIn(read(page), page))
    .map((link) => link.split('#')[0]);
  expect(pages.filter((page) => page.startsWith('docs/') && !linked.includes(page))).toEqual([]);
  const text = pages.map(read).join();
  const pictures = files.filter((file) => file.startsWith('docs/pictures/'));
  expect(pictures.filter((picture) => !text.includes(posix.basename(picture)))).toEqual([]);
});

test('docs/start/commands.md names every command, flag and experiment', () => {
  const words = read('docs/start/commands.md').match(/(?<=`)[\w-]+/g);
  const { commands } = commandLine();
  const names = commands.flatMap((command) => [command.name(), ...command.options.map(({ long }) => long)]);
  expect([...names, ...CATALOG.map(({ name }) => name)].filter((name) => !words?.includes(name!))).toEqual([]);
});
