import type { Clock } from '../../../common/clock.js';
import { Fault } from '../../../common/errors.js';
import type { Reading } from '../../devices.js';
import { isOldFirmata, type Link, MODE, timesSonar } from './link.js';
import { PINOUTS } from '../models.js';
import type { BoardSettings } from '../settings.js';
import { Sonar, sonarSetup } from './sonar.js';

const SAMPLING_INTERVAL_MS = 19; // Firmata waits for one more
const FIRMATA_CHANNELS = 16;
const FULL_SCALE_COUNTS = 1023;
const FULL_SCALE_VOLTS = 5;
/** Old Firmata says nothing of a pin that is low from the start, so this many scans without a word mean just that. */
const SCANS_TO_TRUST_SILENCE = 3;

export interface Inputs {
  /** The board reports a digital pin only when it changes, so a lost report would stand until it is asked again. */
  askAgain(): void;
  /** The board has seen a press, however short. */
  notePress(): void;
}

/** Calls back when the board has reported every analog input anew, and when the button goes down. */
export function setUpInputs(
  { io, line, pins }: Link,
  settings: BoardSettings,
  clock: Clock,
  onReading: (reading: Reading) => void,
): Inputs {
  const { buttonPin, floorPin } = settings;
  const digitalPins = [buttonPin, floorPin].filter((pin) => typeof pin === 'number');
  const levels = new Map<number | null, number>();
  const sonar = settings.sonar && new Sonar();
  const channels = channelsToScan(settings);
  const lastChannel = channels.at(-1);
  const volts = new Float64Array(FIRMATA_CHANNELS);
  const at = (channel: number | null): number | null => (channel === null ? null : volts[channel]);
  /** These three have a bit for each channel. */
  const scanned = channels.reduce((bits, channel) => bits | (1 << channel), 0);
  let [neverHeard, unheard] = [scanned, scanned];
  const oldFirmata = isOldFirmata(io);
  let scansOfSilence = -Infinity;
  let publishedDown = false;

  function publish(pressed = false): void {
    if (levels.size < digitalPins.length || neverHeard !== 0 || (sonar && sonar.echo === undefined)) return;
    publishedDown = levels.get(buttonPin) === 0 || pressed;
    onReading({
      timeMs: clock.nowMs(),
      ringVolts: settings.ringChannels.map(at),
      ...(sonar && { sonar: sonar.echo }),
      floorVolts: floorPin === undefined ? at(settings.floorChannel) : FULL_SCALE_VOLTS * (levels.get(floorPin) ?? 0),
      conductivityVolts: at(settings.conductivityChannel),
      batteryVolts: at(settings.batteryChannel),
      beamVolts: at(settings.beamChannel),
      buttonDown: publishedDown,
    });
  }

  function hearAnalog(channel: number, counts: number): void {
    if (counts > FULL_SCALE_COUNTS) return;
    volts[channel] = (counts * FULL_SCALE_VOLTS) / FULL_SCALE_COUNTS;
    unheard &= ~(1 << channel);
    neverHeard &= unheard;
    if (channel !== lastChannel || unheard !== 0) return;
    unheard = scanned;
    if (++scansOfSilence === SCANS_TO_TRUST_SILENCE)
      for (const pin of digitalPins) levels.set(pin, levels.get(pin) ?? 0);
    sonar?.noteScan();
    publish();
  }

  function hearDigital(pin: number, level: number): void {
    levels.set(pin, level);
    if (pin === buttonPin && level === 0 && !publishedDown) publish();
  }

  function startSonar(): void {
    if (settings.sonar && timesSonar(io)) line.write(Buffer.from(sonarSetup(settings.sonar)));
  }

  pins.samplingInterval(SAMPLING_INTERVAL_MS);
  for (const pin of digitalPins) {
    pins.pinMode(pin, oldFirmata ? MODE.input : MODE.pullUp);
    if (oldFirmata) pins.digitalWrite(pin, 1);
    // firmata-io copies a low level into what it next writes to the port, which would switch the pull-up off.
    io.on(`digital-read-${pin}`, () => io.updateDigitalPort(pin, 1));
    pins.digitalRead(pin, (level) => hearDigital(pin, level));
    // A board that did not reset is still scanning for an earlier connection. This reply shows that it has got this far.
    if (oldFirmata) io.queryPinState(pin, () => (scansOfSilence = 0));
  }
  if (sonar) line.on('data', (message: Uint8Array) => sonar.hear(message));
  startSonar();
  line.onAnalog = hearAnalog;
  for (const channel of channels) io.reportAnalogPin(channel, 1);
  return {
    notePress: () => publish(true),
    askAgain() {
      for (const pin of digitalPins) io.reportDigitalPin(pin, 1);
      if (sonar?.echo === 'stuck') startSonar(); // in case the first order was lost
    },
  };
}

/** Refuses an analog input that the firmware does not list. A Nano that was flashed as an Uno lacks A6 and A7. */
export function checkChannels({ io }: Link, settings: BoardSettings): void {
  const lacking = channelsToScan(settings).find((channel) => channel >= io.analogPins.length);
  if (lacking === undefined) return;
  throw new Fault(
    `The board's firmware has no input A${lacking}. If it is a ${PINOUTS[settings.model].title}, run \`reentry flash\` ` +
      'with this robot file. If not, correct board.model.',
  );
}

/** In the board's order. A robot without analog sensors scans a spare input, whose reports show that it is alive. */
function channelsToScan(settings: BoardSettings): number[] {
  const { ringChannels, floorChannel, conductivityChannel, batteryChannel, beamChannel } = settings;
  const fitted = [...ringChannels, floorChannel, conductivityChannel, batteryChannel, beamChannel];
  const channels = fitted.filter((channel) => channel !== null).sort((a, b) => a - b);
  if (channels.length > 0) return channels;
  const { leftMotor, rightMotor, servoPins, standbyPin, buttonPin, ledPin, floorPin, sonar = {} } = settings;
  const taken = [leftMotor, rightMotor, servoPins, sonar, { standbyPin, buttonPin, ledPin, floorPin }].flatMap<unknown>(
    Object.values,
  );
  let spare = 0;
  while (taken.includes(PINOUTS[settings.model].firstAnalogPin + spare)) spare++;
  return [spare];
}
