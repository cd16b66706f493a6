/** What a motor driver does to a motor, given its pins. A motor that gets no power is either braked, or left to coast. */

/** One motor's inputs at an instant. `first` is `direction` or `in1`. */
export interface Levels {
  readonly pwm: boolean;
  readonly first: boolean;
  readonly second: boolean;
  readonly standby: boolean;
}

/** 1 and −1 drive the motor each way. 0 joins its leads, which brakes it. `off` leaves them open, and it coasts. */
export type TruthTable = (levels: Levels) => number | 'off';

/** Over a period of the PWM: the mean drive from −1 to 1, and the share of the time in which the motor coasts. */
export interface MotorPower {
  readonly duty: number;
  readonly coasting: number;
}

const between = (out1: boolean, out2: boolean): number => Number(out1) - Number(out2);

/**
 * TI SLVSB18, tables 2 and 3. PHASE high is the chip's reverse, so the motor's leads are the other way round, to make
 * that ahead. With MODE low, the chip takes PHASE for IN1 and ENABLE for IN2.
 */
export const drv8835 =
  (mode: boolean): TruthTable =>
  ({ first: phase, pwm: enable }) => {
    if (mode) return enable ? between(phase, !phase) : 0;
    return phase || enable ? between(enable, phase) : 'off';
  };

/** Toshiba TB6612FNG, "H-SW Control Function". It lists both inputs low only with PWM high, and we take PWM low as the same. */
export const tb6612: TruthTable = ({ pwm, first, second, standby }) => {
  if (!standby || (!first && !second)) return 'off';
  return pwm ? between(first, second) : 0;
};

/** ST L298. With its enable high, each output follows its input. With it low, the motor runs free. */
export const l298: TruthTable = ({ pwm, first, second }) => (pwm ? between(first, second) : 'off');

/** Each wired as the manual says. On Elegoo's shield, an inverter makes IN2 from IN1. */
export const MOTOR_DRIVERS = {
  drv8835: drv8835(true),
  tb6612,
  l298n: l298,
  'elegoo-v4': (levels) => tb6612({ ...levels, second: !levels.first }),
} satisfies Record<string, TruthTable>;

export type MotorDriver = keyof typeof MOTOR_DRIVERS;

/** `pwm` is the share of the time for which that pin is high. */
export function motorPower(
  table: TruthTable,
  pwm: number,
  { first, second, standby }: Omit<Levels, 'pwm'>,
): MotorPower {
  const high = table({ pwm: true, first, second, standby });
  const low = table({ pwm: false, first, second, standby });
  const mean = (of: (output: number | 'off') => number): number => pwm * of(high) + (1 - pwm) * of(low) + 0; // never −0
  return {
    duty: mean((output) => (output === 'off' ? 0 : output)),
    coasting: mean((output) => Number(output === 'off')),
  };
}

/** With the pins as the board sets them for a duty. A test holds this to the emulated board. */
export function powerAt(driver: MotorDriver, duty: number, standby: boolean): MotorPower {
  return motorPower(MOTOR_DRIVERS[driver], Math.abs(duty), { first: duty > 0, second: duty < 0, standby });
}
