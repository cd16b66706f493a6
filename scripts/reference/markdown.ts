export const code = (text: string): string => `\`${text}\``;

/** A line of `--help` as a sentence. One that starts with a name, such as `three-modules:`, keeps its letter case. */
export function sentence(help: string): string {
  const text = /^\S*[-_]\S*:/.test(help) ? help : help.charAt(0).toUpperCase() + help.slice(1);
  return text
    .replace(/`[^`]*`|--[a-z][\w-]*/g, (part) => (part.startsWith('`') ? part : code(part)))
    .replace(/\.?$/, '.');
}

export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [head, head.map(() => '---'), ...rows].map(line).join('\n');
}

/** Prettier leaves prose as it is, so a long line is broken here. */
export const wrapped = (text: string): string => text.replace(/(?=.{141})(.{1,140}) /g, '$1\n');
