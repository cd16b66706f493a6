/** The truth tables of the motor drivers that the manual names, with their mode pins wired rightly and wrongly. */
import type { BoardModel } from '../../drivers/board/models.js';
import type { PinStates } from './messages.js';

/** The level of each input. A pin that the chip does not drive reads low, as the manual's resistors make it. */
interface Inputs {
  readonly pwm: boolean;
  /** `direction` or `in1`. */
  readonly first: boolean;
  readonly second: boolean;
  readonly standby: boolean;
}

/** 1 drives the motor from OUT1 to OUT2, −1 the other way, and 0 brakes it or lets it coast. */
type Table = (inputs: Inputs) => number;

const between = (out1: boolean, out2: boolean): number => Number(out1) - Number(out2);

/** TI SLVSB18. PHASE high is the chip's reverse, so the motor's leads are the other way round, to make that ahead. */
const drv8835 =
  (mode: boolean): Table =>
  ({ first: in1OrPhase, pwm: in2OrEnable }) =>
    mode ? (in2OrEnable ? (in1OrPhase ? 1 : -1) : 0) : between(in2OrEnable, in1OrPhase);

/** Toshiba TB6612FNG. Equal inputs brake or coast, PWM low brakes, and STBY low switches the bridge off. */
const tb6612: Table = ({ pwm, first, second, standby }) => (standby && pwm ? between(first, second) : 0);

/** ST L298. With its enable high, each output follows its input. */
const l298n: Table = ({ pwm, first, second }) => (pwm ? between(first, second) : 0);

/** `wheels` is the `driver` that the robot file would name. MODE and STBY have pull-downs inside their chips. */
export const MOTOR_DRIVERS = {
  'DRV8835, MODE high': { wheels: 'pwm-direction', table: drv8835(true) },
  'DRV8835, MODE grounded': { wheels: 'pwm-direction', table: drv8835(false) },
  'DRV8835, MODE open': { wheels: 'pwm-direction', table: drv8835(false) },
  'DRV8835, MODE on the standby pin': { wheels: 'pwm-direction', table: (inputs) => drv8835(inputs.standby)(inputs) },
  'TB6612, STBY high': { wheels: 'tb6612', table: (inputs) => tb6612({ ...inputs, standby: true }) },
  'TB6612, STBY on the standby pin': { wheels: 'tb6612', table: tb6612 },
  'TB6612, STBY open': { wheels: 'tb6612', table: (inputs) => tb6612({ ...inputs, standby: false }) },
  'TB6612, PWM tied high': { wheels: 'tb6612', table: (inputs) => tb6612({ ...inputs, pwm: true, standby: true }) },
  'L298N, jumpers off': { wheels: 'l298n', table: l298n },
  'L298N, enable jumpers on': { wheels: 'l298n', table: (inputs) => l298n({ ...inputs, pwm: true }) },
  'L298N, enable grounded': { wheels: 'l298n', table: (inputs) => l298n({ ...inputs, pwm: false }) },
} satisfies Record<string, { wheels: string; table: Table }>;

export type MotorDriver = keyof typeof MOTOR_DRIVERS;

/** Each wheel's default PWM and direction pins, and a free pin that tests may name as the standby. */
export const MOTOR_PINS = {
  mega: { left: [5, 22, 25], right: [6, 23, 26], standby: 27 },
  uno: { left: [5, 4, 8], right: [6, 7, 12], standby: 3 },
};

/** What each motor gets, averaged over the PWM's period: from −1, full speed backward, to 1. */
export function wheelDuties(
  { duty }: Pick<PinStates, 'duty'>,
  driver: MotorDriver,
  model: BoardModel,
): { left: number; right: number } {
  const { table } = MOTOR_DRIVERS[driver];
  const { left, right, standby } = MOTOR_PINS[model];
  const wheel = ([pwm, first, second]: number[]): number => {
    const levels = { first: duty[first] > 0, second: duty[second] > 0, standby: duty[standby] > 0 };
    const mean = duty[pwm] * table({ ...levels, pwm: true }) + (1 - duty[pwm]) * table({ ...levels, pwm: false });
    return mean + 0; // never −0
  };
  return { left: wheel(left), right: wheel(right) };
}
