/** Puts reentry's firmware on a board, through avrdude and Arduino's bootloader. */
import { execFile } from 'node:child_process';
import { resolve } from 'node:path';
import { Fault, InputError } from '../../common/errors.js';
import { packagePath } from '../../common/files.js';
import { USB_SEARCH } from './firmata-board.js';
import { findLink } from './link.js';
import { type BoardModel, PINOUTS } from './models.js';
import { NO_USB_BOARD } from './ports.js';
import { SerialLine } from './serial-line.js';

const BOOTLOADERS: Record<BoardModel, string[]> = {
  mega: ['-p', 'atmega2560', '-c', 'wiring'],
  uno: ['-p', 'atmega328p', '-c', 'arduino'],
};
/** Writing takes a few seconds, but avrdude can knock at a silent port for minutes. */
const PATIENCE_MS = 45_000;

/** The only USB serial port, or else the one that already speaks Firmata. It never guesses: flashing overwrites. */
export async function chooseBoardPort(model: BoardModel, search = USB_SEARCH): Promise<string> {
  const ports = await search.listPorts();
  if (ports.length === 0) throw new Fault(`${NO_USB_BOARD}, or name its port with --port.`);
  if (ports.length === 1) return ports[0];
  const { line } = await findLink(ports, model, search.patienceMs, new AbortController().signal).catch(() => {
    throw new InputError(`The board could be any of ${ports.join(', ')}. Name its port with --port.`);
  });
  await line.close();
  return line.path;
}

/** Resolves once avrdude has written the image and read it back. */
export async function flashBoard(port: string, model: BoardModel): Promise<void> {
  // This explains a missing or forbidden port better than avrdude does, and avrdude would ignore a run's lock on it.
  await (await SerialLine.open(port)).close();
  const { title, image } = PINOUTS[model];
  const device = process.platform === 'win32' ? port : resolve(port);
  // -D: a bootloader erases page by page. The image is named from its own folder, since -U splits a path at colons.
  const args = [...BOOTLOADERS[model], '-P', device, '-b', '115200', '-D', '-U', `flash:w:${image}:i`];
  const options = { cwd: packagePath('firmware'), env: process.env, timeout: PATIENCE_MS };
  const failure = await new Promise<{ code: unknown; killed?: boolean; log: string } | null>((done) =>
    execFile('avrdude', args, options, (error, _, log) =>
      done(error && { code: error.code, killed: error.killed, log }),
    ),
  );
  if (!failure) return;
  if (failure.code === 'ENOENT')
    throw new Fault('avrdude is not installed. Install it with `sudo apt install avrdude`.');
  if (/mismatch|verification error/i.test(failure.log)) {
    throw new Fault(
      `The image on ${port} did not read back as written. Do not drive: flash again, with another cable.`,
    );
  }
  if (failure.killed || /timeout|not in sync|not responding|expected signature/i.test(failure.log)) {
    const other = model === 'mega' ? 'uno' : 'mega';
    throw new Fault(
      `No bootloader of the ${title} answered on ${port}. Check the port and the cable, unplug anything from ` +
        `pins 0 and 1, or try --model ${other}.`,
    );
  }
  if (/can't find programmer|cannot find programmer|system wide configuration/i.test(failure.log)) {
    throw new Fault('avrdude cannot read its own configuration. Run `sudo apt install --reinstall avrdude`.');
  }
  const complaint = failure.log.split('\n').findLast((line) => /error|cannot|can't/i.test(line));
  throw new Fault(
    `avrdude failed on ${port}${complaint ? ` (${complaint.trim()})` : ''}. Replug the board and try again.`,
  );
}
