export const BOARD_MODELS = ['mega', 'uno', 'nano'] as const;
export type BoardModel = (typeof BOARD_MODELS)[number];

/** Advice that follows the message that a board is not supported. */
export const OTHER_BOARDS =
  "reentry's firmware fits mega (the 2560), uno (up to R3) and nano (the classic one, with an ATmega328P). " +
  'For any other board, write a body that passes on `setDuties`: see docs/extend/bodies.md';

/** Elegoo's shield joins its camera to the board's serial input, which then drowns out the computer. */
export const UPLOAD_SWITCH =
  "If a kit's shield has a switch marked Upload and Cam, set it to Upload, and leave it there.";

export interface Pinout {
  readonly title: string;
  /** reentry's firmware, in firmware/. */
  readonly image: string;
  /** As avrdude names them, with each rate that the board's bootloader has been sold with (Arduino's boards.txt). */
  readonly bootloader: { readonly chip: string; readonly protocol: string; readonly baudRates: readonly number[] };
  /** The pin number of A0. The analog inputs are the last pins. */
  readonly firstAnalogPin: number;
  readonly channelCount: number;
  /** An analog input beyond these can only measure. */
  readonly pinCount: number;
  readonly pwmPins: readonly number[];
  /** PWM pins whose timer makes the pulses of every servo, once there is one. */
  readonly servoTimerPins: readonly number[];
  /** Where the firmware can time an echo, by a pin-change interrupt. Absent if it can on every pin. */
  readonly echoPins?: readonly (number | string)[];
}

/** Pins 0 and 1 carry the link to the computer. */
export const FIRST_FREE_PIN = 2;

const UNO: Pinout = {
  title: 'Uno',
  image: 'reentry-uno.hex',
  bootloader: { chip: 'atmega328p', protocol: 'arduino', baudRates: [115_200] },
  firstAnalogPin: 14,
  channelCount: 6,
  pinCount: 20,
  pwmPins: [3, 5, 6, 9, 10, 11],
  servoTimerPins: [9, 10],
};

export const PINOUTS: Record<BoardModel, Pinout> = {
  mega: {
    title: 'Mega 2560',
    image: 'reentry.hex',
    bootloader: { chip: 'atmega2560', protocol: 'wiring', baudRates: [115_200] },
    firstAnalogPin: 54,
    channelCount: 16,
    pinCount: 70,
    pwmPins: [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 44, 45, 46],
    servoTimerPins: [44, 45, 46],
    echoPins: [10, 11, 12, 13, 50, 51, 52, 53, 'A8', 'A9', 'A10', 'A11', 'A12', 'A13', 'A14', 'A15'],
  },
  uno: UNO,
  nano: {
    ...UNO,
    title: 'Nano',
    image: 'reentry-nano.hex',
    bootloader: { ...UNO.bootloader, baudRates: [115_200, 57_600] },
    channelCount: 8,
  },
};

/** An Uno and a Nano have one chip, and each runs the other's firmware. */
export const shareChip = (one: BoardModel, other: BoardModel): boolean =>
  PINOUTS[one].bootloader.chip === PINOUTS[other].bootloader.chip;

/** The model that a board's firmware was built for, by the analog inputs that it lists. */
export function modelWith(analogPins: readonly number[]): BoardModel | undefined {
  return BOARD_MODELS.find(
    (model) => PINOUTS[model].firstAnalogPin === analogPins[0] && PINOUTS[model].channelCount >= analogPins.length,
  );
}
