/** The checks of the board and of the console's port. They only listen: nothing is armed or driven. */
import { existsSync } from 'node:fs';
import { wallClock } from '../../common/clock.js';
import { messageOf } from '../../common/errors.js';
import { mean } from '../../common/numbers.js';
import { firmataBoard } from '../../drivers/board/firmata-board.js';
import { listUsbPorts } from '../../drivers/board/ports.js';
import type { RobotFile } from '../robot-file.js';
import { failed, passed, warned, type Check } from './check.js';
import { deniedAccess } from './computer.js';
import { failedWith, perSecond, watch } from './watch.js';

export async function checkBoard({ board, battery }: RobotFile, robotFlag: string): Promise<Check[]> {
  for (const port of board.port === 'auto' ? await listUsbPorts() : [board.port]) {
    const denied = await deniedAccess('port', port);
    if (denied) return [denied];
  }
  const flash = `reentry flash ${robotFlag}`;
  const warnings: string[] = [];
  const { readings$ } = firmataBoard(board, wallClock, (warning) => warnings.push(warning));
  try {
    const readings = await watch(readings$, (reading) => reading);
    const checks = [
      passed('port', `${board.port}, ${perSecond(readings)} readings a second`),
      warnings.length > 0
        ? warned('firmware', warnings[0], flash)
        : passed('firmware', 'reentry, with its dead-man timer'),
    ];
    const again = `reentry doctor ${robotFlag}`;
    if (readings.every(({ buttonDown }) => buttonDown)) {
      checks.push(failed('button', 'It reads as held down. Use a normally open one, from its pin to ground.', again));
    }
    if (battery.minimumVolts !== null) {
      const volts = battery.dividerRatio * mean(readings.map(({ batteryVolts }) => batteryVolts ?? 0));
      const level = `${volts.toFixed(1)} V, against a minimum of ${battery.minimumVolts} V`;
      checks.push(
        volts < battery.minimumVolts ? failed('battery', `${level}. Charge it.`, again) : passed('battery', level),
      );
    }
    return checks;
  } catch (error) {
    const message = messageOf(error);
    if (message.includes('reentry flash')) return [passed('port', board.port), failedWith('firmware', error, flash)];
    const fix = message.includes('another program') ? 'sudo systemctl stop reentry' : 'ls -l /dev/serial/by-id/';
    return [failedWith('port', error, fix)];
  }
}

export async function checkConsole(port: string): Promise<Check> {
  if (existsSync(port) || process.platform === 'win32')
    return (await deniedAccess('console', port)) ?? passed('console', port);
  const fix = port.startsWith('/dev/serial0') ? 'sudo raspi-config nonint do_serial_hw 0' : 'ls -l /dev/serial/by-id/';
  return failed('console', `There is no ${port}. Enable it and reboot, or correct console.port.`, fix);
}
