/** Follows a page of the manual as a reader would, in a folder that looks like a checkout. */
import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { commandLine } from '../../cli/command-line.js';
import { messageOf } from '../../common/errors.js';
import { packagePath } from '../../common/files.js';
import { preloading, scratch, startReentry, UNTIMED_DOCTOR } from '../support/cli.js';
import { until } from '../support/programs.js';
import { codeIn, commandsIn, FILES, read, type Code } from './pages.js';

/** Of a flag that is given twice, the last counts. */
const CUT_SHORT = ['--cycles', '10'];
const SERVES = /^(serve|lab(?!.* --out))\b| --(dashboard|host|port|speed)\b/;
const ADDRESS = /(?:Dashboard|Lab): (http:\S+)\n/;
/** These would reach a robot, a camera or another machine, on a computer that has one. */
const REACHES_OUT = /^(flash|init|worker|teach(?!.* --from))\b| --queue| --robot[ =](?!sim\b|\S+\.[cm]?js\b)|^deploy/;
const HARMLESS = / --(dry-run|help)\b/;
const SET_UP = /^(git clone|cd|npm (ci|test))\b/;
const INTERRUPTED = 130;
const COMMANDS = commandLine().commands.map((command) => command.name());
const BENCH_FLAGS = FILES.filter((file) => /^bench\/.*\.ts$/.test(file)).flatMap(
  (file) => read(file).match(/(?<=[oO]ption\(\s*')--[\w-]+/g) ?? [],
);
const NPM_SCRIPTS: Partial<Record<string, string>> = JSON.parse(read('package.json')).scripts;

const execute = promisify(execFile);
const reader = fork(join(__dirname, 'reader.mjs'), { execArgv: [] });
const readerEnded = once(reader, 'exit').then(() => [{ problem: 'reader.mjs has ended.' }]);
afterAll(() => void reader.kill());

async function giveToReader(message: {
  folder: string;
  yaml?: string;
  flag?: string[];
  words?: string[];
  inline?: boolean;
}) {
  reader.send(message);
  const [{ problem }] = await Promise.race([once(reader, 'message'), readerEnded]);
  if (problem !== undefined) throw new Error(problem);
}

function checkout() {
  const folder = scratch();
  for (const part of ['examples', 'docs/pictures']) cpSync(packagePath(part), join(folder, part), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(packagePath(), join(folder, 'node_modules/reentry'), 'junction');
  return folder;
}

/** What follows `reentry`, if the command is that. */
function argumentsOf(words: string[]) {
  if (words.join(' ') === 'npm start') return NPM_SCRIPTS.start!.split(' ').slice(2);
  const [program = '', ...rest] = words[0] === 'npx' ? words.slice(1) : words;
  return basename(program) === 'reentry' ? rest : undefined;
}

async function runReentry(args: string[], cwd: string) {
  const line = args.join(' ');
  if (REACHES_OUT.test(line) && !HARMLESS.test(line)) throw new Error('It needs hardware. Mark its block.');
  const serves = SERVES.test(line) && !HARMLESS.test(line);
  const loopback = ['--port', '0', ...(args[0] === 'lab' ? [] : ['--host', '127.0.0.1'])];
  const added = serves ? loopback : args[0] === 'run' ? CUT_SHORT : [];
  const nodeArgs = args[0] === 'doctor' ? preloading(UNTIMED_DOCTOR) : [];
  const { child, output, ended } = startReentry([...args, ...added], { cwd }, nodeArgs);
  if (serves) {
    await until(() => ADDRESS.test(output.stderr) || child.exitCode !== null);
    child.kill('SIGINT');
  }
  const { code, stdout, stderr } = await ended;
  const wentWell = serves ? ADDRESS.test(stderr) && (code === 0 || code === INTERRUPTED) : code === 0;
  if (!wentWell) throw new Error(`It ended with ${code}. ${stderr}${stdout}`);
}

/** The project's files and npm scripts that a command names must exist, and a benchmark must know its words. */
function checkNames(words: string[]) {
  const lost = words.find(
    (word) => /^(\.ci|bench|dist|docs|examples|scripts)\/[^A-Z]*$/.test(word) && !existsSync(packagePath(word)),
  );
  if (lost) throw new Error(`There is no ${lost}.`);
  const line = words.join(' ');
  const [, name, given = ''] = /^npm (?:run |(?=start|test))(\S+)(?: --(.*))?/.exec(line) ?? [];
  if (name && !NPM_SCRIPTS[name]) throw new Error(`package.json has no script ${name}.`);
  const [, program, own] =
    /node (dist\/(?:bench|test)\/\S+)(.*?)( -- |$)/.exec(name ? NPM_SCRIPTS[name] + given : line) ?? [];
  const unknown = own
    ?.match(/(?<= )[a-z-]+(?= |$)/g)
    ?.find((word) => word !== '--help' && !read(program).includes(word));
  if (unknown) throw new Error(`${program} knows nothing of ${unknown}.`);
}

async function followCommand(words: string[], { marked, language }: Code, folder: string) {
  checkNames(words);
  const inline = language === 'inline';
  if (inline && words[0].startsWith('--'))
    return BENCH_FLAGS.includes(words[0]) || giveToReader({ folder, flag: words });
  // A sentence may leave out the program's name, as in `run binding --no-tone`.
  const args = argumentsOf(words) ?? (inline && words.length > 1 && COMMANDS.includes(words[0]) ? words : undefined);
  if (marked || inline) return args && giveToReader({ folder, words: args, inline });
  if (args) return runReentry(args, folder);
  if (words[0] === 'node') return execute(process.execPath, words.slice(1), { cwd: folder });
  if (!SET_UP.test(words.join(' '))) throw new Error('The test does not run this program. Mark its block.');
}

/** `run` is every word of the commands that the page runs. */
async function followFile({ language, text, title, marked }: Code, folder: string, run: string[]) {
  const path = join(folder, title ?? `untitled.${language === 'js' ? 'mjs' : language}`);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `${text}\n`);
  if (language === 'yaml') return giveToReader({ folder, yaml: path });
  if (language === 'json') return JSON.parse(text);
  if (language === 'python') return execute('python3', ['-m', 'py_compile', path]);
  if (language === 'js' && run.some((word) => join(folder, word) === path)) return;
  if (language === 'js' && marked) return execute(process.execPath, ['--check', path]);
  // A diagram, an equation or what a program prints.
  if (language === 'text' && !/^(\$|npx|npm) /m.test(text)) return;
  if (!marked) throw new Error('Nothing runs or checks this block. Give it a title and run it, or mark it.');
}

/** What is wrong with the page's code, each with its line. */
export async function followPage(markdown: string) {
  const [folder, code] = [checkout(), await codeIn(markdown)];
  const run = code.flatMap(({ language, marked, text }) =>
    language === 'sh' && !marked ? commandsIn(text).flat() : [],
  );
  const problems: string[] = [];
  for (const each of code) {
    const note = (what: string) => (error: unknown) => problems.push(`line ${each.line}, ${what}: ${messageOf(error)}`);
    if (each.language !== 'sh' && each.language !== 'inline') {
      await followFile(each, folder, run).catch(note(each.title ?? each.language));
      continue;
    }
    const script = each.language === 'inline' ? each.text.replaceAll('\n', ' ') : each.text;
    for (const words of commandsIn(script)) await followCommand(words, each, folder).catch(note(words.join(' ')));
  }
  return problems;
}
