/** The host's half of the sonar in reentry's firmware. firmware/protocol.h describes the messages. */
import type { Echo } from '../../devices.js';
import { END_SYSEX, START_SYSEX } from '../serial/framing.js';
import { MODE } from './link.js';
import type { SonarWiring } from '../settings.js';

const [CONFIGURE, REPORT, SET_PIN_MODE] = [0x04, 0x05, 0xf4];
const REPORT_BYTES = 6;
const [TIMED, STILL_LISTENING] = [0, 1];
const US_PER_COUNT = 4;
/** The speed of sound in air at 20 °C. */
const SOUND_MPS = 343;
/** The data sheet's range. A longer pulse is the module giving up. */
const RANGE_M = 4;
/** Four reports. Counted in the board's scans, so that a stall of this process is not blamed on the sonar. */
const MAX_SILENT_SCANS = 12;

/** The pull-up makes a loose echo wire read as stuck, where a floating pin would give distances. */
export function sonarSetup({ triggerPin, echoPin }: SonarWiring): number[] {
  return [
    ...[SET_PIN_MODE, triggerPin, MODE.output],
    ...[SET_PIN_MODE, echoPin, MODE.pullUp],
    ...[START_SYSEX, CONFIGURE, triggerPin, echoPin, END_SYSEX],
  ];
}

/** Undefined for any other message, and for a report that has lost a byte. */
export function echoIn(message: Uint8Array): Echo | undefined {
  if (message[0] !== START_SYSEX || message[1] !== REPORT || message.length !== REPORT_BYTES) return undefined;
  const [, , outcome, low, high] = message;
  if (outcome !== TIMED) return outcome === STILL_LISTENING ? 'no echo' : 'stuck';
  const widthUs = US_PER_COUNT * (low | (high << 7));
  const distanceM = Math.round((widthUs * SOUND_MPS) / 2000) / 1000;
  return distanceM > RANGE_M ? 'no echo' : distanceM;
}

/** Keeps the newest measurement for as long as it can be trusted. */
export class Sonar {
  /** Undefined until the first report has come, or is overdue. */
  echo: Echo | undefined;
  private silentScans = 0;

  hear(message: Uint8Array): void {
    const echo = echoIn(message);
    if (echo === undefined) return;
    this.echo = echo;
    this.silentScans = 0;
  }

  noteScan(): void {
    if (++this.silentScans > MAX_SILENT_SCANS) this.echo = 'stuck';
  }
}
