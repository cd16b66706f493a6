/** The service, as systemd has it. */
import { spawnSync } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { Fault } from '../../common/errors.js';
import { INSTALLED_UNIT, SERVICE } from '../layout.js';

/** A service that crashes as its devices open has done so by then. */
const SETTLE_MS = 3000;
/** A board takes up to 8 s to answer. */
const BOARD_PATIENCE_MS = 10_000;
const POLL_MS = 250;
const LOG_LINES = '15';

/** sudo may ask for a password. */
function sudo(...command: string[]): void {
  const { status } = spawnSync('sudo', command, { stdio: 'inherit' });
  if (status !== 0) throw new Fault(`\`sudo ${command.join(' ')}\` failed.`);
}

function property(name: string): string {
  const { stdout } = spawnSync('systemctl', ['show', '--property', name, '--value', SERVICE], { encoding: 'utf8' });
  return stdout.trim();
}

export const isActive = (): boolean => property('ActiveState') === 'active';

/** Installs the unit at `path`, and starts it now and at each boot. A run under way is stopped and saved first. */
export function startService(path: string): void {
  sudo('install', '-m', '644', path, INSTALLED_UNIT);
  sudo('systemctl', 'daemon-reload');
  sudo('systemctl', 'enable', '--quiet', SERVICE);
  sudo('systemctl', 'restart', SERVICE); // returns once the service has reported that it is ready
}

export function removeService(): void {
  sudo('systemctl', 'disable', '--quiet', '--now', SERVICE);
  sudo('rm', '-f', INSTALLED_UNIT);
  sudo('systemctl', 'daemon-reload');
}

/** Throws unless the service stays up. One that still lacks its board passes: it waits for that by itself. */
export async function confirmService(): Promise<void> {
  const pid = property('MainPID');
  const beganMs = performance.now();
  for (let waitedMs = 0; waitedMs < BOARD_PATIENCE_MS; waitedMs = performance.now() - beganMs) {
    await setTimeout(POLL_MS);
    if (!isActive() || property('MainPID') !== pid) throw new Fault('The service ended soon after its start.');
    if (waitedMs >= SETTLE_MS && !property('StatusText').startsWith('idle:')) return;
  }
}

export function showLog(): void {
  const options = ['--unit', SERVICE, '--lines', LOG_LINES, '--output', 'cat', '--no-pager'];
  spawnSync('sudo', ['journalctl', ...options], { stdio: 'inherit' });
}
