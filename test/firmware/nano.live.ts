import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SerialPort } from 'serialport';
import { checkBoard } from '../../calibration/doctor/board.js';
import { loadRobotFile } from '../../drivers/robot-file/robot-file.js';
import { connect, newBoard, newRig } from '../drivers/board/bench-top.js';
import { hasBootloaders, stockBootloader } from '../rig/bootloaders.js';
import { openPty } from '../rig/pty.js';
import { flashed, wheelsStopped, wheelsTurning } from '../rig/rig.js';
import { reentry, reentryJson, scratch } from '../support/cli.js';
import { describeIf, hasProgram } from '../support/needs.js';

/** A pty carries bytes at any rate. This passes them only once its port is set to the chip's, and else gives noise. */
async function lineAt(baudRate: number, chipPort: string) {
  const port = join(scratch(), 'ttyUSB0');
  const chip = new SerialPort({ path: chipPort, baudRate });
  let matched = false;
  const pty = await openPty(port, (bytes) => {
    matched ||= Number(execFileSync('stty', ['-F', port, 'speed'])) === baudRate;
    if (matched) chip.write(bytes);
    else pty.write(Uint8Array.of(0xe0));
  });
  chip.on('data', (bytes) => pty.write(bytes));
  return { port, close: () => Promise.all([pty.close(), new Promise((closed) => chip.close(closed))]) };
}

const equipped = ['socat', 'avrdude', 'avr-gcc'].every(hasProgram) && hasBootloaders();
describeIf(equipped, 'socat, avrdude, avr-gcc and arduino-core-avr')('a Nano', () => {
  // An emulated bootloader needs a core to itself, or it answers too late for avrdude.
  test.each([
    ['new', 'uno', 115_200],
    ['old', 'nano', 57_600],
  ] as const)('with the %s bootloader is flashed, and then measures on A6 and A7', async (_name, like, baudRate) => {
    const rig = await newRig({ model: 'nano', image: stockBootloader(like, scratch(), 0), bootloader: true });
    const line = await lineAt(baudRate, rig.port);
    const result = await reentryJson('flash', '--port', line.port, '--model', 'nano').finally(line.close);
    expect(result).toMatchObject({ model: 'nano', baudRate, verified: true });
    await Promise.all([rig.reset(), rig.setVolts(6, 1), rig.setVolts(7, 4)]);
    const { board, warnings } = await newBoard({ port: rig.port, model: 'nano', floor: 'A6', battery: 'A7' });
    const { first, reading } = await connect(board);
    expect([first.floorVolts, first.batteryVolts]).toEqual([expect.closeTo(1, 1), expect.closeTo(4, 1)]);
    board.arm();
    await reading(({ cutBy }) => cutBy === 'dead-man');
    expect(warnings).toEqual([]);
  });

  test('whose firmware hangs stops its wheels, though the old bootloader then restarts without end', async () => {
    const rig = await newRig({ ...flashed('nano'), onOpen: 'stock bootloader' });
    await rig.until(({ inBootloader, timeMs }) => timeMs > 0 && !inBootloader);
    const { board } = await newBoard({ port: rig.port, model: 'nano' }, { bootloaderMs: 90_000, patienceMs: 90_000 });
    await connect(board);
    const beating = board.readings$.subscribe({ next: () => board.heartbeat(), error: () => undefined });
    board.arm();
    board.drive({ left: 0.4, right: 0.4 });
    await rig.until(wheelsTurning);
    await rig.hang();
    const looping = await rig.until(({ watchdogResets }) => watchdogResets > 5);
    beating.unsubscribe();
    expect([looping.inBootloader, wheelsStopped(looping)]).toEqual([true, true]);
  });

  test.concurrent.each([
    ['uno', 'model: nano, floor: A6', 'failed', /no input A6.*reentry flash/],
    ['nano', 'model: uno', 'ok', /dead-man/],
  ] as const)('flashed as a %s, under { %s }, is %s to doctor', async (image, keys, status, detail) => {
    const path = join(scratch(), 'robot.yaml');
    writeFileSync(path, `board: { port: ${(await newRig({ ...flashed(image), onOpen: 'reset' })).port}, ${keys} }`);
    expect((await checkBoard(await loadRobotFile(path), ''))[1]).toMatchObject({
      name: 'firmware',
      status,
      detail: expect.stringMatching(detail),
    });
  });
});

test.each(['init', 'flash'])('%s points a model that it does not know to the way that works', async (command) => {
  expect(await reentry(command, '--model', 'pico')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/nano.*`setDuties`.*extend\/bodies.md/),
  });
});
