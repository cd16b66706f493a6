export const REPORT_VERSION = 0xf9;
export const START_SYSEX = 0xf0;
export const END_SYSEX = 0xf7;

const ANALOG_MESSAGE = 0xe0;
const CHANNEL_MASK = 0x0f;
const FIRST_COMMAND = 0x80;
const SHORT_MESSAGE_BYTES = 3;
/** The longest real message, a Mega's capabilities, is under half of this. */
const MAX_MESSAGE_BYTES = 2048;

export type AnalogListener = (channel: number, counts: number) => void;

/**
 * Cuts a board's bytes into whole Firmata messages and drops the rest. firmata-io would take the next command for the
 * data of a message that lost a byte, and report a wild value. Given `onAnalog`, reports of analog inputs go only there.
 */
export function messageFramer(
  onMessage: (message: Uint8Array) => void,
  onAnalog?: AnalogListener,
): (bytes: Uint8Array) => void {
  const message = new Uint8Array(MAX_MESSAGE_BYTES);
  let length = 0;
  return (bytes) => {
    for (const byte of bytes) {
      const inSysex = length > 0 && message[0] === START_SYSEX;
      const endsSysex = inSysex && byte === END_SYSEX;
      if (length === MAX_MESSAGE_BYTES || (byte >= FIRST_COMMAND && !endsSysex)) length = 0;
      if (length === 0 && (byte < FIRST_COMMAND || byte === END_SYSEX)) continue;
      message[length++] = byte;
      if (message[0] === START_SYSEX ? endsSysex : length === SHORT_MESSAGE_BYTES) {
        if (onAnalog && (message[0] & ~CHANNEL_MASK) === ANALOG_MESSAGE)
          onAnalog(message[0] & CHANNEL_MASK, message[1] | (message[2] << 7));
        else onMessage(message.subarray(0, length));
        length = 0;
      }
    }
  };
}
