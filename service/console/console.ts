/** The console's language: one command a line, and one line back for each. docs/operate/running.md describes it. */
import { setImmediate } from 'node:timers/promises';
import { concatMap, map, merge, mergeMap, type Observable } from 'rxjs';
import { stepsNamed } from '../../calibration/step-names.js';
import { InputError, messageOf } from '../../common/errors.js';
import type { Option } from '../../experiments/options.js';
import { flagFor } from '../../recording/inputs/flags.js';
import { describeEvent } from '../events.js';
import { wordsIn } from '../request.js';
import type { Service } from '../service.js';
import { lineReader, LONGEST_LINE, type Line } from './lines.js';

export type Served = Pick<
  Service,
  'start' | 'stop' | 'pause' | 'resume' | 'calibrate' | 'teach' | 'list' | 'status' | 'events$'
>;

interface Command {
  /** What may follow its name. */
  readonly takes?: string;
  /** A string that it gives or promises follows the `ok`. */
  perform(service: Served, words: readonly string[]): unknown;
}

const COMMANDS = new Map<string, Command>([
  ['start', { takes: 'EXPERIMENT [its options, --seed N, --cycles N]', perform: start }],
  ['stop', { perform: (service) => service.stop() }],
  ['pause', { perform: (service) => service.pause() }],
  ['resume', { perform: (service) => service.resume() }],
  ['calibrate', { takes: '[STEP...]', perform: (service, words) => service.calibrate(stepsNamed(words)) }],
  ...(['reward', 'yes', 'no', 'next'] as const).map((word): [string, Command] => [
    word,
    { perform: (service) => service.teach(word) },
  ]),
  ['status', { perform: (service) => JSON.stringify(service.status()) }],
  ['list', { perform: (service) => JSON.stringify(service.list().map(({ name }) => name)) }],
  ['help', { takes: '[EXPERIMENT]', perform: help }],
]);

const PLACEHOLDERS: Partial<Record<Option['kind'], string>> = { number: ' N', text: ' NAME' };

const FLAWS = {
  garbled: 'That line held bytes that are not plain text. Type it in ASCII, and check for 115200 baud, 8N1.',
  overlong: `That line was over ${LONGEST_LINE} characters. Send a shorter one.`,
};
/** Our own lines, from a terminal that echoes. To answer them would never end. */
const ECHO = /^(ok|error|event)( |$)/;

/** The lines to send, without their ends: the replies in the order asked, and events as they come. */
export function converse(service: Served, input$: Observable<Uint8Array>): Observable<string> {
  const replies$ = input$.pipe(
    mergeMap(lineReader()),
    concatMap((line) => (!line.flaw && ECHO.test(line.text) ? [] : replyTo(service, line))),
  );
  const events$ = service.events$.pipe(map((event) => `event ${describeEvent(event)}`));
  return merge(replies$, events$).pipe(map((line) => line.replace(/\p{Cc}+/gu, ' ')));
}

async function replyTo(service: Served, line: Line): Promise<string> {
  await setImmediate(); // a flood of lines must not hold up the heartbeat
  try {
    const answer = await obey(service, line);
    return typeof answer === 'string' ? `ok ${answer}` : 'ok';
  } catch (error) {
    return `error ${messageOf(error)}`;
  }
}

function obey(service: Served, { text, flaw }: Line): unknown {
  const [name = '', ...words] = wordsIn(text.toLowerCase());
  // A needless stop does less harm than a missed one, so it counts after noise, and whatever follows it.
  if (flaw ? /stop$/i.test(text) : name === 'stop') return service.stop();
  if (flaw) throw new InputError(FLAWS[flaw]);
  const command = COMMANDS.get(name);
  if (!command) throw new InputError(`There is no command "${name}". Choose from ${[...COMMANDS.keys()].join(', ')}.`);
  if (command.takes === undefined && words.length > 0) throw new InputError(`${name} takes nothing after it.`);
  return command.perform(service, words);
}

async function start(service: Served, words: readonly string[]): Promise<string> {
  const names = service.list().map(({ name }) => name);
  if (words.length === 0) throw new InputError(`Name an experiment: ${names.join(', ')}.`);
  return JSON.stringify({ folder: await service.start(words[0], words.slice(1)) });
}

function help(service: Served, words: readonly string[]): string {
  const experiment = service.list().find(({ name }) => name.toLowerCase() === words.at(0));
  if (!experiment) return [...COMMANDS].map(([name, { takes }]) => (takes ? `${name} ${takes}` : name)).join(' | ');
  const flags = Object.entries(experiment.options).map(([key, option]) => {
    const value = option.kind === 'choice' ? ` ${option.choices.join('|')}` : (PLACEHOLDERS[option.kind] ?? '');
    return `[${flagFor(key, option).long ?? ''}${value}]`;
  });
  return `start ${experiment.name} ${flags.join(' ')}`;
}
