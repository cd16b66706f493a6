import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { packagePath } from '../../common/files.js';
import { FILES, MANUAL, read } from './pages.js';

const UNREAD = /^(docs\/pictures\/|test\/fixtures\/|test\/manual\/links\.test\.ts)/;
const FIGURES = ['docs/results.md', 'docs/speed.md'];
/** A robot has a target too, so that word alone shows nothing. */
const OUR_TARGET =
  /\b(our|the project's)\s+(\w+\s+)?(target|goal|aim)s?\b|\b(target|goal)s?\s+(of|is|was)\s+[\d≤≥]|\b(meets?|met|miss(es|ed)?)\s+(the|its|this|that)\s+goal|:\s+\**(met|missed)\b/gi;
const COMMIT = /(?<![\w.])(?=[a-f]*\d)(?=\d*[a-f])[\da-f]{7,40}\b|\b(commit|release)\s+`?\d{7}|\bissue\s+#?\d+/gi;

const pages = FILES.filter((file) => file.endsWith('.md'));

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
  if (!FILES.includes(path)) return FILES.some((file) => file.startsWith(posix.join(path, '/')));
  return !anchor || !path.endsWith('.md') || anchorsIn(read(path)).includes(anchor);
}

const missing = (from: string[], targetsOf: (file: string) => string[] | null) =>
  from.flatMap((file) => (targetsOf(file) ?? []).filter((to) => !isThere(to)).map((to) => `${file} → ${to}`));

test('the checker finds each kind of link, and tells a broken one from a whole one', () => {
  const markdown = [
    '# A `b.c`, [d](#a-bc-d)\n## Twice\n## Twice',
    '![picture](../pictures/gone.png "title") <img src="gone.gif"> [web](https://example.org) `[code](span.md)`',
    '[name]: ../reference/commands.md#gone\n[whole](../reference/commands.md#run) [case](Ideas.md) [folder](../../examples)',
    '```sh\n# comment\n[code](block.md)\n```',
  ].join('\n');
  expect(anchorsIn(markdown)).toEqual(['a-bc-d', 'twice', 'twice-1']);
  const links = linksIn(markdown, 'docs/start/tutorial.md');
  expect(links).toHaveLength(7);
  expect(links.filter(isThere)).toEqual(['docs/reference/commands.md#run', 'examples']);
});

test('every link and picture in a Markdown file leads to a file, and to a heading in it', () => {
  expect(missing(pages, (page) => linksIn(read(page), page))).toEqual([]);
});

test('every path under docs/ that any file names is there', () => {
  const texts = FILES.filter((file) => !UNREAD.test(file));
  expect(missing(texts, (file) => read(file).match(/(?<![\w/])docs\/[\w/-]+\.[a-z]+(#[\w-]+)?/g))).toEqual([]);
});

test('every source file and folder that a page names in backticks is there', () => {
  const named = (page: string) =>
    (read(page).match(/(?<=`)[\w-]+\/[\w/.-]+(?=`)/g) ?? []).filter((path) => /\.(ts|mjs|c|h)$|\/$/.test(path));
  const inProject = (path: string) => !path.endsWith('/') || existsSync(packagePath(path.split('/')[0]));
  expect(missing(pages, (page) => named(page).filter(inProject))).toEqual([]);
});

test('the README leads to every page, the manual to every other Markdown file, and it uses every picture', () => {
  const linkedFrom = (from: string[]) =>
    from.flatMap((page) => linksIn(read(page), page)).map((link) => link.split('#')[0]);
  const [fromReadme, fromManual] = [linkedFrom(['README.md']), linkedFrom(MANUAL)];
  expect(pages.filter((page) => page.startsWith('docs/') && !fromReadme.includes(page))).toEqual([]);
  const others = pages.filter((page) => page !== 'README.md' && !UNREAD.test(page));
  const isLinked = (page: string) => fromManual.some((link) => link === page || posix.join(link, 'README.md') === page);
  expect(others.filter((page) => !isLinked(page))).toEqual([]);
  const text = pages.map(read).join();
  const pictures = FILES.filter((file) => file.startsWith('docs/pictures/'));
  expect(pictures.filter((picture) => !text.includes(posix.basename(picture)))).toEqual([]);
});

const diaryIn = (text: string) => [OUR_TARGET, COMMIT].flatMap((pattern) => text.match(pattern) ?? []);

test('no page but those of the figures speaks of our targets, or names a past commit', () => {
  const others = MANUAL.filter((page) => !FIGURES.includes(page));
  expect(others.flatMap((page) => diaryIn(read(page)).map((words) => `${page}: ${words}`))).toEqual([]);
});

test("the checker tells our targets from a robot's, and a commit from a number", () => {
  const diary = ['Our\ngoal was 90%.', 'the target of 10 ms', '≤ 2×: **missed**', 'since abc1234', 'commit 1234567'];
  expect(diary.filter((text) => diaryIn(text).length === 0)).toEqual([]);
  expect(diaryIn('It faces its target, which is defaced, in 1000000 cycles.')).toEqual([]);
});
