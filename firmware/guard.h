// Decides whether the wheels may turn.
#pragma once
#include "chip.h"

// The host reads these numbers.
typedef enum { DISARMED = 0, ARMED = 1, CUT_BY_DEAD_MAN = 2, CUT_BY_BUTTON = 3 } GuardState;

// Three for each wheel, and the driver's standby.
enum { MOST_MOTOR_PINS = 7 };

GuardState guard_state(void);

// Stops the wheels and takes a new wiring, and then arms if told to.
void guard_configure(uint8_t button_pin, const uint8_t *pins, uint8_t pin_count, bool arm);
void guard_disarm(void);
void guard_heartbeat(void);
void guard_tick(void);
