import { batteryAdvice } from '../../calibration/battery-advice.js';
import { READINGS_TO_AGREE } from '../../calibration/calibration.js';
import type { RobotFile } from '../../drivers/robot-file/robot-file.js';
import type { Reading } from '../../drivers/devices.js';

/** Starting motors pull the voltage down for a moment. */
const LONGEST_DIP_MS = 300;

export class Battery {
  /** Set while the battery is too low to run on. */
  trouble: string | undefined;
  private lowSinceMs: number | undefined;
  private lowReadings = 0;
  private goodReadings = 0;

  constructor(private readonly settings: RobotFile['battery']) {}

  measure({ batteryVolts, timeMs }: Reading): void {
    const { minimumVolts, dividerRatio } = this.settings;
    const volts = (batteryVolts ?? Infinity) * dividerRatio;
    if (minimumVolts === null || volts >= minimumVolts) {
      if (++this.goodReadings < READINGS_TO_AGREE) return;
      this.lowSinceMs = this.trouble = undefined;
      this.lowReadings = 0;
      return;
    }
    this.goodReadings = 0;
    this.lowSinceMs ??= timeMs;
    if (++this.lowReadings < READINGS_TO_AGREE || timeMs - this.lowSinceMs < LONGEST_DIP_MS) return;
    const level = `The battery is down to ${volts.toFixed(1)} V, under its minimum of ${minimumVolts} V.`;
    this.trouble = `${level} ${batteryAdvice(volts, minimumVolts)}`;
  }
}
