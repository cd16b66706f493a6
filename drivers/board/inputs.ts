import type { Clock } from '../../common/clock.js';
import type { Reading } from '../devices.js';
import { isOldFirmata, type Link, MODE } from './link.js';
import { PINOUTS } from './models.js';
import type { BoardSettings } from './settings.js';

const SAMPLING_INTERVAL_MS = 19; // Firmata waits for one more
const FULL_SCALE_COUNTS = 1023;
const FULL_SCALE_VOLTS = 5;
/** Old Firmata says nothing of a pin that is low from the start, so this many scans without a word mean just that. */
const SCANS_TO_TRUST_SILENCE = 3;

export interface Inputs {
  /** The board reports the button only when it changes, so a lost report would stand until it is asked again. */
  askAgain(): void;
  /** The board has seen a press, however short. */
  notePress(): void;
}

/** Calls back when the board has reported every analog input anew, and when the button goes down. */
export function setUpInputs(
  { io, pins }: Link,
  settings: BoardSettings,
  clock: Clock,
  onReading: (reading: Reading) => void,
): Inputs {
  const { buttonPin } = settings;
  const channels = channelsToScan(settings);
  const volts = new Map<number | null, number>();
  const unheard = new Set(channels);
  const oldFirmata = isOldFirmata(io);
  let scansOfSilence = -Infinity;
  let contactClosed = buttonPin === null ? false : undefined;
  let publishedDown = false;

  function publish(pressed = false): void {
    if (contactClosed === undefined || volts.size < channels.length) return;
    publishedDown = contactClosed || pressed;
    const at = (channel: number | null): number | null => volts.get(channel) ?? null;
    onReading({
      timeMs: clock.nowMs(),
      ringVolts: settings.ringChannels.map(at),
      floorVolts: at(settings.floorChannel),
      conductivityVolts: at(settings.conductivityChannel),
      batteryVolts: at(settings.batteryChannel),
      beamVolts: at(settings.beamChannel),
      buttonDown: publishedDown,
    });
  }

  function hearAnalog(channel: number, counts: number): void {
    if (counts > FULL_SCALE_COUNTS) return;
    volts.set(channel, (counts * FULL_SCALE_VOLTS) / FULL_SCALE_COUNTS);
    unheard.delete(channel);
    if (channel !== channels.at(-1) || unheard.size > 0) return;
    for (const each of channels) unheard.add(each);
    if (++scansOfSilence === SCANS_TO_TRUST_SILENCE) contactClosed ??= true;
    publish();
  }

  function hearButton(level: number): void {
    contactClosed = level === 0;
    if (contactClosed && !publishedDown) publish();
  }

  pins.samplingInterval(SAMPLING_INTERVAL_MS);
  if (buttonPin !== null) {
    pins.pinMode(buttonPin, oldFirmata ? MODE.input : MODE.pullUp);
    if (oldFirmata) pins.digitalWrite(buttonPin, 1);
    // firmata-io copies a press into what it next writes to the port, which would switch the pull-up off.
    io.on(`digital-read-${buttonPin}`, () => io.updateDigitalPort(buttonPin, 1));
    pins.digitalRead(buttonPin, hearButton);
    // A board that did not reset is still scanning for an earlier connection. This reply shows that it has got this far.
    if (oldFirmata) io.queryPinState(buttonPin, () => (scansOfSilence = 0));
  }
  for (const channel of channels) pins.analogRead(channel, (counts) => hearAnalog(channel, counts));
  return {
    notePress: () => publish(true),
    askAgain() {
      if (buttonPin !== null) io.reportDigitalPin(buttonPin, 1);
    },
  };
}

/** In the board's order. A robot without analog sensors scans a spare input, whose reports show that it is alive. */
function channelsToScan(settings: BoardSettings): number[] {
  const { ringChannels, floorChannel, conductivityChannel, batteryChannel, beamChannel } = settings;
  const fitted = [...ringChannels, floorChannel, conductivityChannel, batteryChannel, beamChannel];
  const channels = fitted.filter((channel) => channel !== null).sort((a, b) => a - b);
  if (channels.length > 0) return channels;
  const { leftMotor, rightMotor, servoPins, standbyPin, buttonPin, ledPin } = settings;
  const taken = [leftMotor, rightMotor, servoPins, { standbyPin, buttonPin, ledPin }].flatMap<unknown>(Object.values);
  let spare = 0;
  while (taken.includes(PINOUTS[settings.model].firstAnalogPin + spare)) spare++;
  return [spare];
}
