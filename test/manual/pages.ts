/** The manual's pages, and the code in them. */
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import type { ParserOptions } from 'prettier';
import { parsers } from 'prettier/plugins/markdown';
import { packagePath } from '../../common/files.js';

const NOT_OURS = /(^|\/)(\.git|node_modules)$|^(dist|coverage|runs|props)$/;

export const read = (file: string) => readFileSync(packagePath(file), 'utf8');

function filesIn(folder: string): string[] {
  return readdirSync(packagePath(folder), { withFileTypes: true }).flatMap((entry) => {
    const path = posix.join(folder, entry.name);
    if (NOT_OURS.test(path) || entry.isSymbolicLink()) return [];
    return entry.isDirectory() ? filesIn(path) : [path];
  });
}

export const FILES = filesIn('.');
export const MANUAL = FILES.filter((file) => /^(README|CONTRIBUTING|(docs|examples)\/.*)\.md$/.test(file));

export interface Code {
  readonly line: number;
  readonly text: string;
  /** It is `inline` for code within a sentence. */
  readonly language: string;
  /** The name of the file that the block is. */
  readonly title?: string;
  /** Whether `<!-- needs: WHAT -->` stands before it. */
  readonly marked: boolean;
}

interface MarkdownNode {
  type: string;
  value?: string;
  lang?: string;
  meta?: string;
  position: { start: { line: number } };
  children?: MarkdownNode[];
}

function codeUnder({ children = [] }: MarkdownNode): Code[] {
  return children.flatMap((node, i) => {
    if (node.type !== 'code' && node.type !== 'inlineCode') return codeUnder(node);
    return {
      line: node.position.start.line,
      text: node.value!,
      language: node.type === 'code' ? (node.lang ?? '') : 'inline',
      title: /title="(.+?)"/.exec(node.meta ?? '')?.[1],
      marked: /^<!-- needs: \S.* -->$/.test(children[i - 1]?.value ?? ''),
    };
  });
}

export const codeIn = async (markdown: string) =>
  codeUnder(await parsers.markdown.parse(markdown, {} as ParserOptions));

/** The words of each command. It knows the shell's quotes, comments, `&&` and continued lines. */
export function commandsIn(script: string) {
  const commands: string[][] = [[]];
  for (const [token] of script.replaceAll('\\\n', ' ').matchAll(/\n|#.*|(?:'[^']*'|"[^"]*"|\S)+/g)) {
    if (token === '\n' || token === '&&') commands.push([]);
    else if (!token.startsWith('#')) commands.at(-1)!.push(token.replace(/(['"])(.*?)\1/g, '$2'));
  }
  return commands.filter((words) => words.length > 0);
}
