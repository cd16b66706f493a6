/** The robot from above. It is drawn facing along x, with y to its left, and with half its length as the unit. */
import { clamp } from '../../../../common/numbers.js';
import type { BodyView, Legend } from '../../../wire.js';
import { COLOUR } from '../../colours.js';

const [DARK, TYRE, SHELL] = ['#0c0f14', '#d5dce6', COLOUR.accent];

export function drawRobot(
  context: CanvasRenderingContext2D,
  build: Legend['robot']['build'],
  { closure, panRad }: Pick<BodyView, 'closure' | 'panRad'>,
): void {
  const part = (colour: string, x: number, y: number, length: number, width: number, round: number): void => {
    context.beginPath();
    context.roundRect(x - length / 2, y - width / 2, length, width, round);
    context.fillStyle = colour;
    context.fill();
    context.stroke();
  };
  context.save();
  context.strokeStyle = DARK;
  context.lineWidth = 0.07;
  for (const side of [-1, 1]) {
    if (build === 'kit') for (const x of [-0.55, 0.55]) part(TYRE, x, 0.62 * side, 0.62, 0.32, 0.1);
    if (build === 'gripper') part(TYRE, 1.2, side * (0.5 - 0.15 * clamp(closure ?? 0, 0, 1)), 0.8, 0.16, 0.05);
  }
  if (build === 'kit') part(SHELL, 0, 0, 2, 0.98, 0.3);
  else {
    part(SHELL, 0, 0, 1.9, 1.7, 0.8);
    for (const side of [-1, 1]) part(TYRE, -0.05, 0.86 * side, 1.05, 0.36, 0.12);
  }
  // The head, with its lens.
  context.translate(0.25, 0);
  context.rotate(panRad);
  part('#fff', 0.42, 0, 0.44, 0.42, 0.08);
  part(DARK, 0, 0, 0.62, 0.78, 0.16);
  part(COLOUR.warning, 0.02, 0, 0.3, 0.3, 0.15);
  context.restore();
}
