// The part of Firmata 2.5 that a robot needs, and our additions.
// The line runs at 57,600 baud. The firmware calls itself "reentry", and reports.c has its version.
//
//   Configure the guard   host    F0 01 4D ticket button pin×7 checksum F7
//     short form          host    F0 01 52 ticket button pin pin checksum F7   (all that version 1.0 knows)
//   Heartbeat             host    F0 02 F7
//   Guard's status        board   F0 03 ticket state F7
//   Configure the sonar   host    F0 04 trigger echo F7                        (from version 1.2)
//   Sonar's report        board   F0 05 outcome low high F7
//
// Configuring the guard stops the wheels, and names the button's pin and every motor pin, with 7F for none. A ticket
// from 1 to 127 also arms the board, and 0 disarms it. The bytes from 01 to the checksum add up to a multiple of 128.
// A heartbeat restarts the dead-man's 300 ms, and never arms. The status repeats the last ticket with a GuardState
// (guard.h), on each change and before each scan of the analog inputs.
//
// Unless it is armed, the board holds the motor pins and every PWM pin low. A cut by the dead-man or the button also
// takes all other outputs low, once. Arming brings back no earlier speed. Until the guard is configured, the motor pins
// are 5 and 6, and no servo gets pulses. SYSTEM_RESET disarms, and keeps the wiring.
//
// For the sonar, the host first makes the trigger an output and the echo a pulled-up input. 7F for a pin, or
// SYSTEM_RESET, ends the pings. The outcome is a SonarOutcome (reports.h), and `low` and `high` are seven bits each of
// the pulse's width, in units of 4 µs.
#pragma once

enum {
  // The low four bits of these name a port, a pin or a channel.
  DIGITAL_MESSAGE = 0x90,
  REPORT_ANALOG = 0xC0,
  REPORT_DIGITAL = 0xD0,
  ANALOG_MESSAGE = 0xE0,

  START_SYSEX = 0xF0,
  // Firmata does not use this one. The receiver puts it where bytes were lost, to void the message that they were in.
  BYTES_LOST = 0xF1,
  SET_PIN_MODE = 0xF4,
  SET_DIGITAL_PIN = 0xF5,
  END_SYSEX = 0xF7,
  REPORT_VERSION = 0xF9,
  SYSTEM_RESET = 0xFF,
};

// The first byte of a sysex message.
enum {
  GUARD_CONFIGURE = 0x01,
  GUARD_HEARTBEAT = 0x02,
  GUARD_STATUS = 0x03,
  SONAR_CONFIGURE = 0x04,
  SONAR_REPORT = 0x05,

  ANALOG_MAPPING_QUERY = 0x69,
  ANALOG_MAPPING_RESPONSE = 0x6A,
  CAPABILITY_QUERY = 0x6B,
  CAPABILITY_RESPONSE = 0x6C,
  EXTENDED_ANALOG = 0x6F,
  SERVO_CONFIG = 0x70,
  REPORT_FIRMWARE = 0x79,
  SAMPLING_INTERVAL = 0x7A,
};

enum { DATA_MASK = 0x7F, PINS_PER_PORT = 8 };
