// The pins as Firmata sees them. Any pin number or value is safe to pass, and nothing gets past the guard.
#pragma once
#include "chip.h"

enum { MODE_INPUT = 0, MODE_OUTPUT = 1, MODE_ANALOG = 2, MODE_PWM = 3, MODE_SERVO = 4, MODE_PULL_UP = 11 };

// Whether the pin must be held low now, if it is in this mode. The guard supplies this, as avr/ supplies chip.h.
bool pins_forbidden(uint8_t pin, uint8_t mode);

bool pins_exists(uint8_t pin);
bool pins_supports(uint8_t pin, uint8_t mode);
void pins_set_mode(uint8_t pin, uint8_t mode);
void pins_write_digital(uint8_t pin, bool high);
// A PWM level, or a servo's position: microseconds from SERVO_MIN_US up, and degrees below that.
void pins_write_analog(uint8_t pin, uint16_t value);
// False for a pin that is not an input.
bool pins_read_digital(uint8_t pin);
// Takes low every pin that the guard forbids. What it was doing is forgotten.
void pins_enforce(void);
