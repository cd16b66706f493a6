#include "guard.h"
#include <string.h>
#include "pins.h"

#define DEAD_MAN_TICKS TICKS_IN_MS(300)

static GuardState state = DISARMED;
static uint8_t silent_ticks;
static bool configured;
static uint8_t button = NO_PIN;
static uint8_t motor_pins[MOST_MOTOR_PINS] = {5, 6};
static uint8_t motor_pin_count = 2;

static void cut(GuardState reason) {
  state = reason;
  pins_enforce();
}

// A host that named only the speed pins may have left a direction pin high, and on some drivers that is full speed.
static void cut_unasked(GuardState reason) {
  cut(reason);
  for (uint8_t pin = FIRST_FREE_PIN; pin < PIN_COUNT; pin++) pins_write_digital(pin, false);
}

static bool button_is_down(void) { return button != NO_PIN && !chip_is_high(button); }

GuardState guard_state(void) { return state; }

bool pins_forbidden(uint8_t pin, uint8_t mode) {
  if (state == ARMED) return false;
  // A host that has not noticed a reset goes on driving, so until the wiring is known any servo may be a wheel.
  if (mode == MODE_PWM || (mode == MODE_SERVO && !configured)) return true;
  return memchr(motor_pins, pin, motor_pin_count) != NULL;
}

void guard_configure(uint8_t button_pin, const uint8_t *pins, uint8_t pin_count, bool arm) {
  cut(DISARMED);
  configured = true;
  button = pins_exists(button_pin) ? button_pin : NO_PIN;
  memcpy(motor_pins, pins, motor_pin_count = pin_count);
  pins_set_mode(button, MODE_PULL_UP);
  pins_enforce();
  silent_ticks = 0;
  if (arm) state = button_is_down() ? CUT_BY_BUTTON : ARMED;
}

void guard_disarm(void) { cut(DISARMED); }

void guard_heartbeat(void) { silent_ticks = 0; }

void guard_tick(void) {
  if (state != ARMED) return;
  if (button_is_down()) {
    cut_unasked(CUT_BY_BUTTON);
  } else if (++silent_ticks >= DEAD_MAN_TICKS) {
    cut_unasked(CUT_BY_DEAD_MAN);
  }
}
