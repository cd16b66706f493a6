/** The pages of the manual that have a generated part. What stands outside its markers is written by hand. */
import { commandLine } from '../../cli/command-line.js';
import { editorSchema } from '../../drivers/robot-file/schema.js';
import { CATALOG } from '../../experiments/catalog.js';
import { STUDIES } from '../../studies/papers/catalog.js';
import { commandsText, experimentsText } from './flags.js';
import { keysText } from './keys.js';
import { code, sentence, table } from './markdown.js';

const BEGIN = '<!-- generated: npm run reference -->';
const END = '<!-- /generated -->';

export const PAGES: Readonly<Record<string, () => string>> = {
  'docs/reference/commands.md': () =>
    [commandsText(commandLine()), experimentsText(CATALOG), studiesText()].join('\n\n'),
  'docs/reference/robot-file.md': () => keysText(editorSchema()),
};

export function withGenerated(page: string, generated: string): string {
  const [begin, end] = [page.indexOf(BEGIN), page.indexOf(END)];
  if (begin < 0 || end < begin) throw new Error(`The page needs ${BEGIN}, and after it ${END}. Put them back.`);
  return `${page.slice(0, begin)}${BEGIN}\n\n${generated}\n\n${page.slice(end)}`;
}

function studiesText(): string {
  const rows = Object.entries(STUDIES).map(([name, { summary }]) => [code(name), sentence(summary)]);
  return `## Studies\n\n${table(['Study', 'Subject'], rows)}`;
}
