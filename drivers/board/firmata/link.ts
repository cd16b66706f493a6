/** Finds a board that speaks Firmata, and gets as far as knowing its firmware and its pins. */
import { Firmata } from 'firmata-io';
import Board from 'johnny-five/lib/board.js';
import { Fault } from '../../../common/errors.js';
import { END_SYSEX, REPORT_VERSION, START_SYSEX } from '../serial/framing.js';
import { type BoardModel, modelWith, OTHER_BOARDS, PINOUTS, UPLOAD_SWITCH } from '../models.js';
import { SerialLine } from '../serial/serial-line.js';

const QUERY_FIRMWARE = 0x79;
const GREETING = Buffer.from([REPORT_VERSION, START_SYSEX, QUERY_FIRMWARE, END_SYSEX]);
/**
 * Opening the port resets most boards into their bootloader, which hands over within 1.5 s if it is left alone. Any byte
 * keeps a Mega's there for 5 s more. So a board is given time to speak first, and a silent one is greeted only seldom.
 */
const BOOTLOADER_MS = 2000;
const GREET_AGAIN_MS = { answered: 2000, silent: 7000 };
/** Bytes that come this soon after opening may have waited in the USB bridge since before the reset. */
const STALE_MS = 100;
const LOOK_EVERY_MS = 20;

/**
 * Pins are driven through johnny-five's `Board` and not its components, which pass through zero on every change of
 * speed, run timers that cannot be stopped, and are never freed after a reconnection.
 */
export type Pins = Omit<Board, 'pinMode'> & { pinMode(pin: number, mode: number): void };

/** Firmata's pin modes. */
export const MODE = { input: 0, output: 1, pwm: 3, servo: 4, pullUp: 11 };

export interface Link {
  readonly line: SerialLine;
  readonly io: Firmata;
  readonly pins: Pins;
}

/** Greets all the ports at once, keeps the first that answers as this model, and closes the others. */
export async function findLink(
  ports: readonly string[],
  model: BoardModel,
  patienceMs: number,
  cancelled: AbortSignal,
  bootloaderMs = BOOTLOADER_MS,
): Promise<Link> {
  const search = new AbortController();
  const giveUp = (): void => search.abort();
  const timer = setTimeout(giveUp, cancelled.aborted ? 0 : patienceMs);
  cancelled.addEventListener('abort', giveUp);
  const attempts = ports.map((port) => openLink(port, model, bootloaderMs, search.signal));
  const found = await Promise.any(attempts).catch((error: unknown) => error as AggregateError);
  giveUp();
  clearTimeout(timer);
  cancelled.removeEventListener('abort', giveUp);
  await Promise.allSettled(attempts.map(async (attempt) => (await attempt) === found || (await attempt).line.close()));
  if ('line' in found) return found;
  throw new Fault((found.errors as Error[]).map(({ message }) => message).join('\n'));
}

async function openLink(port: string, model: BoardModel, bootloaderMs: number, givenUp: AbortSignal): Promise<Link> {
  const line = await SerialLine.open(port);
  try {
    const io = await shakeHands(line, bootloaderMs, givenUp);
    checkModel(io, model, port);
    const options = { io, repl: false, sigint: false, debug: false };
    const pins = new Board(options);
    // johnny-five would keep every board for ever, for components that are not told which is theirs.
    const { cache } = Board as unknown as { cache: Board[] };
    cache.splice(cache.indexOf(pins), 1);
    return { line, io, pins };
  } catch (error) {
    await line.close();
    throw error;
  }
}

function shakeHands(line: SerialLine, bootloaderMs: number, givenUp: AbortSignal): Promise<Firmata> {
  const openedMs = performance.now();
  let greetedMs: number | undefined;
  let heard = false;
  /** Of firmware that began to answer. */
  let name: string | undefined;
  const hear = (): void => void (heard ||= performance.now() - openedMs >= STALE_MS);
  const listen = (): unknown => (line.on('data', hear).onAnalog = hear);
  const greetingIsDue = (nowMs: number): boolean =>
    greetedMs === undefined
      ? heard || nowMs - openedMs >= bootloaderMs
      : nowMs - greetedMs >= GREET_AGAIN_MS[heard ? 'answered' : 'silent'];

  return new Promise((resolve, reject) => {
    // Each greeting starts afresh, in case noise or a lost reply left the last one half done.
    function greet(): void {
      for (const event of ['data', 'open', 'close', 'error']) line.removeAllListeners(event);
      [greetedMs, heard] = [performance.now(), false];
      listen();
      const attempt = new Firmata(line);
      clearTimeout(attempt.reportVersionTimeoutId);
      attempt.once('queryfirmware', () => (name = attempt.firmware.name));
      attempt.once('ready', () => finish(() => resolve(attempt)));
      line.write(GREETING);
    }
    function finish(settle: () => void): void {
      clearInterval(greeter);
      givenUp.removeEventListener('abort', onSilence);
      line.off('lost', onLoss);
      settle();
    }
    function onSilence(): void {
      const message = name
        ? `The board on ${line.path} named its firmware, ${name}, but did not finish answering. Check its cable and ` +
          `its power, and that nothing is wired to pins 0 and 1. ${UPLOAD_SWITCH}`
        : `No Firmata answer from ${line.path}: its firmware is missing or wrong, or does not run at 57,600 baud, or ` +
          'it is not the board. If it is, run `reentry flash`. If not, correct board.port in the robot file.';
      finish(() => reject(new Fault(message)));
    }
    function onLoss(): void {
      finish(() => reject(lostFault(line.path)));
    }
    const greeter = setInterval(() => greetingIsDue(performance.now()) && greet(), LOOK_EVERY_MS);
    givenUp.addEventListener('abort', onSilence);
    line.on('lost', onLoss);
    if (givenUp.aborted) onSilence();
    else listen();
  });
}

/** Firmata before 2.5, which many boards still carry. It is known by its lack of a pull-up mode. */
export function isOldFirmata({ pins }: Firmata): boolean {
  return !pins.some(({ supportedModes }) => supportedModes.includes(MODE.pullUp));
}

/** Whether the board runs reentry's own firmware. */
export function hasDeadMan({ firmware }: Firmata): boolean {
  return firmware.name === 'reentry';
}

/** Whether its cut-offs take every motor pin low, as they do from firmware 1.1 on. */
export function guardsEveryPin(io: Firmata): boolean {
  return isOursFrom(io, 1);
}

/** Whether it can time a sonar, as it can from firmware 1.2 on. */
export function timesSonar(io: Firmata): boolean {
  return isOursFrom(io, 2);
}

function isOursFrom(io: Firmata, leastMinor: number): boolean {
  const { major = 0, minor = 0 } = io.firmware.version ?? {};
  return hasDeadMan(io) && (major > 1 || minor >= leastMinor);
}

export function lostFault(port: string): Fault {
  return new Fault(`The board on ${port} was unplugged, or lost its power. Check its cable and its supply.`);
}

function checkModel({ analogPins }: Firmata, model: BoardModel, port: string): void {
  if (analogPins[0] === PINOUTS[model].firstAnalogPin) return;
  const actual = modelWith(analogPins);
  const advice = actual ? `Set board.model to ${actual} in the robot file` : OTHER_BOARDS;
  throw new Fault(`The board on ${port} is not the ${PINOUTS[model].title} that was expected. ${advice}.`);
}
