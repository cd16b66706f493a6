/** What the user asks of the dashboard. */
import { Option, type Command } from 'commander';
import { numberIn } from '../recording/inputs/flags.js';

export const DEFAULT_PORT = 8484;
export const SPEEDS = { min: 0.1, max: 1000 };
export const TOKEN = { pattern: /^[\w.~-]{12,200}$/, advice: 'at least 12 letters, digits or hyphens' };

export interface DashboardChoice {
  readonly dashboard?: boolean;
  readonly host?: string;
  readonly port?: number;
  readonly token?: string;
  /** Infinity is as fast as the processor allows. */
  readonly speed?: number;
}

export function portFlag(whose: string): Option {
  const flag = new Option('--port <n>', `${whose}, or 0 for any (default: the first free one from ${DEFAULT_PORT})`);
  return flag.argParser(numberIn({ min: 0, max: 65535, whole: true }));
}

export function addAddressFlags(command: Command): Command {
  return command
    .option('--host <address>', 'where the dashboard listens; 0.0.0.0 lets the network in (default: 127.0.0.1)')
    .addOption(portFlag("the dashboard's port"))
    .addOption(
      new Option('--token <text>', `the viewers' password: ${TOKEN.advice} (default: a new one)`).env('REENTRY_TOKEN'),
    );
}

export function addDashboardFlags(command: Command, help: string): void {
  addAddressFlags(command.option('--dashboard', help)).option(
    '--speed <times>',
    `how fast a watched simulation or replay runs: ${SPEEDS.min} to ${SPEEDS.max}, or max (default: 1)`,
    parseSpeed,
  );
}

export function wantsDashboard({ dashboard, host, port, speed }: DashboardChoice): boolean {
  return dashboard ?? (host ?? port ?? speed) !== undefined;
}

function parseSpeed(text: string): number {
  if (text.toLowerCase() === 'max') return Infinity;
  return numberIn(SPEEDS, 'max')(text.replace(/[x×]$/i, ''));
}
