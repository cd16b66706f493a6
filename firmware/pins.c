#include "pins.h"

enum { FULL_PWM = 255, FULL_DEGREES = 180 };

static uint8_t modes[PIN_COUNT];

static bool is_input(uint8_t mode) { return mode == MODE_INPUT || mode == MODE_PULL_UP; }

static bool may_write(uint8_t pin, uint8_t mode) {
  return pins_exists(pin) && modes[pin] == mode && !pins_forbidden(pin, mode);
}

static uint16_t at_most(uint16_t value, uint16_t limit) { return value < limit ? value : limit; }

static uint16_t servo_width_us(uint16_t value) {
  if (value >= SERVO_MIN_US) return at_most(value, SERVO_MAX_US);
  return SERVO_MIN_US + (uint32_t)at_most(value, FULL_DEGREES) * (SERVO_MAX_US - SERVO_MIN_US) / FULL_DEGREES;
}

bool pins_exists(uint8_t pin) { return pin >= FIRST_FREE_PIN && pin < PIN_COUNT; }

bool pins_supports(uint8_t pin, uint8_t mode) {
  if (!pins_exists(pin)) return false;
  if (mode == MODE_ANALOG) return pin >= FIRST_ANALOG_PIN;
  if (mode == MODE_PWM) return chip_has_pwm(pin);
  return is_input(mode) || mode == MODE_OUTPUT || mode == MODE_SERVO;
}

void pins_set_mode(uint8_t pin, uint8_t mode) {
  if (!pins_supports(pin, mode)) return;
  const bool listens = is_input(mode) || mode == MODE_ANALOG;
  // The host repeats modes in case one was lost, which must not interrupt an output.
  if (mode == modes[pin] && !listens) return;
  modes[pin] = mode;
  // Even a pull-up would switch a motor driver on.
  if (listens && !pins_forbidden(pin, mode)) {
    chip_listen(pin, mode == MODE_PULL_UP);
  } else {
    chip_hold(pin, false);
  }
}

void pins_write_digital(uint8_t pin, bool high) {
  if (may_write(pin, MODE_OUTPUT)) chip_hold(pin, high);
}

void pins_write_analog(uint8_t pin, uint16_t value) {
  if (may_write(pin, MODE_PWM)) chip_pwm(pin, at_most(value, FULL_PWM));
  if (may_write(pin, MODE_SERVO)) chip_pulse(pin, servo_width_us(value));
}

bool pins_read_digital(uint8_t pin) { return pins_exists(pin) && is_input(modes[pin]) && chip_is_high(pin); }

void pins_enforce(void) {
  for (uint8_t pin = FIRST_FREE_PIN; pin < PIN_COUNT; pin++) {
    if (pins_forbidden(pin, modes[pin])) chip_hold(pin, false);
  }
}
