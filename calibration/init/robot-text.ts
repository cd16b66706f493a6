import { stringify } from 'yaml';
import type { BoardModel } from '../../drivers/board/models.js';

/** A part that is not fitted is null. */
export interface Choices {
  readonly port: string;
  readonly model: BoardModel;
  readonly camera: string | null;
  readonly microphones: string | null;
}

const HEAD = '# A robot file, written by `reentry init`. docs/reference/robot-file.md lists every key.\nversion: 1';
const word = (text: string): string => stringify(text, { lineWidth: 0, blockQuote: false }).trimEnd();
const section = (name: string, key: string, value: string | null): string =>
  value === null ? `${name}: none` : `${name}:\n  ${key}: ${word(value)}`;

/** `ros` holds the keys of that section. A `camera` on this computer takes the place of the robot's. */
export function rosRobotText(
  ros: Readonly<Record<string, string>>,
  camera: string | null,
  microphones: string | null,
): string {
  const keys = Object.entries(ros).map(([key, value]) => `  ${key}: ${word(value)}`);
  if (camera !== null) keys.push(section('camera', 'source', camera));
  return `${[HEAD, 'ros:', ...keys, section('microphones', 'device', microphones)].join('\n')}\n`;
}

export function robotText({ port, model, camera, microphones }: Choices): string {
  return `${HEAD}
board:
  port: ${word(port)}
  model: ${model}
  # The motor driver and the pins are the defaults. If yours differ, say so here before the first drive (see docs/robots/arduino.md),
  # and set each sensor that is not fitted to none. For example:
  # wheels: { driver: l298n }
  # ring: none
${section('camera', 'source', camera)}
${section('microphones', 'device', microphones)}
experiment: binding # what the button starts
`;
}
