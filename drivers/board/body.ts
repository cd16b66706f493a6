/** A Firmata board, with a camera and microphones on this computer. */
import { wallClock } from '../../common/clock.js';
import { openCamera, type CameraSettings } from '../camera/camera.js';
import type { BodyContext, OpenedBody, Part } from '../devices.js';
import { openMicrophones } from '../sound/microphones.js';
import { firmataBoard } from './firmata-board.js';
import { debugHeaderWarning } from './ports.js';
import { blinkingPinWarning, type BoardSettings } from './settings.js';

export async function openBody(
  {
    board,
    camera,
    microphones,
  }: { board: BoardSettings; camera: CameraSettings | null; microphones: { device: string } | null },
  { controls, warn, notify }: BodyContext,
): Promise<OpenedBody> {
  for (const warning of [blinkingPinWarning(board), await debugHeaderWarning(board.port, 'board')])
    if (warning) warn(warning);
  const body = {
    clock: wallClock,
    board: firmataBoard(board, wallClock, notify),
    camera: camera ? openCamera(camera, wallClock, { controls, warn: notify }) : undefined,
    microphones: microphones ? openMicrophones(microphones, wallClock, notify) : undefined,
  };
  return { body, unfitted: unfittedParts(board), hasButton: board.buttonPin !== null };
}

function unfittedParts({ servoPins, conductivityChannel, beamChannel }: BoardSettings): Part[] {
  const wiring: [Part, number | null][] = [
    ['gripper servo', servoPins.gripper],
    ['conductivity sensor', conductivityChannel],
    ['gripper beam', beamChannel],
  ];
  return wiring.filter(([, pin]) => pin === null).map(([part]) => part);
}
