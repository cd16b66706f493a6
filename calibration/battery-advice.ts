/** No battery that is connected is this flat, as a share of its minimum. */
const ABSENT_SHARE = 0.25;

/** For a battery that reads under its minimum. */
export function batteryAdvice(volts: number, minimumVolts: number): string {
  return volts < ABSENT_SHARE * minimumVolts
    ? 'Switch it on, or check its fuse and the wire to board.battery.'
    : 'Charge it, or check battery.dividerRatio against a meter.';
}
