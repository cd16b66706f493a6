// Plays Darwin VIII's tone for 15 s whenever the robot crosses the middle of the arena, from the wall ahead of it.
// Upload it to a spare Uno with the Arduino IDE. It has run only on an emulated Uno.
//
// It needs two amplified speakers, and two light beams that reach 2.2 m, such as through-beam photoelectric switches
// with NPN outputs. Set the beams across the middle of the arena, 10 cm apart and 3 cm above the floor, with their ends
// outside the tape. The order in which the robot breaks them tells which way it is going.
//
//   Pins 2 and 3   the west and the east beam. Each must pull its pin to ground while it is broken, and must NEVER
//                  raise it above 5 V.
//   Pins 8 and 9   the west and the east speaker's input, each through 10 kΩ, with 1 kΩ from the input to ground.
//   GND            the grounds of the beams and of the speakers.
//
// For the paper's steady tone, set PULSE_MS to 100.

const int WEST_BEAM = 2, EAST_BEAM = 3, WEST_SPEAKER = 8, EAST_SPEAKER = 9;
const int PULSES = 150, PULSE_MS = 3, PERIOD_MS = 100;

bool broken(int beam) { return digitalRead(beam) == LOW; }

void setup() {
  pinMode(WEST_BEAM, INPUT_PULLUP);
  pinMode(EAST_BEAM, INPUT_PULLUP);
}

void loop() {
  static int ahead = EAST_SPEAKER;
  bool west = broken(WEST_BEAM), east = broken(EAST_BEAM);
  if (west != east) ahead = west ? EAST_SPEAKER : WEST_SPEAKER;
  if (!west || !east) return;
  for (int pulse = 0; pulse < PULSES; pulse++) {
    tone(ahead, 3200);
    delay(PULSE_MS);
    if (PULSE_MS < PERIOD_MS) noTone(ahead);
    delay(PERIOD_MS - PULSE_MS);
  }
  noTone(ahead);
  while (broken(WEST_BEAM) || broken(EAST_BEAM)) {}
}
