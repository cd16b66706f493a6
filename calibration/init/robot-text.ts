import { stringify } from 'yaml';
import type { BoardModel } from '../../drivers/board/models.js';

/** A part that is not fitted is null. */
export interface Choices {
  readonly port: string;
  readonly model: BoardModel;
  readonly camera: string | null;
  readonly microphones: string | null;
}

/** The robot file that `init` writes. */
export function robotText({ port, model, camera, microphones }: Choices): string {
  const word = (text: string): string => stringify(text, { lineWidth: 0, blockQuote: false }).trimEnd();
  const section = (name: string, key: string, value: string | null): string =>
    value === null ? `${name}: none` : `${name}:\n  ${key}: ${word(value)}`;
  return `# A robot file, written by \`reentry init\`. docs/build/robot-file.md lists every key.
version: 1
board:
  port: ${word(port)}
  model: ${model}
  # The motor driver and the pins are those of docs/build/building.md. If yours differ, say so here before the first drive,
  # and set each sensor that is not fitted to none. For example:
  # wheels: { driver: l298n }
  # ring: none
${section('camera', 'source', camera)}
${section('microphones', 'device', microphones)}
experiment: binding # what the button starts
`;
}
