import { existsSync } from 'node:fs';
import { loadCalibration } from '../../calibration/calibration-file.js';
import { forRealParts } from '../../calibration/calibration.js';
import type { RobotFile } from '../../drivers/robot-file/robot-file.js';
import { wallClock } from '../../common/clock.js';
import { firmataBoard } from '../../drivers/board/firmata-board.js';
import { debugHeaderWarning } from '../../drivers/board/ports.js';
import { blinkingPinWarning } from '../../drivers/board/settings.js';
import { openCamera } from '../../drivers/camera/camera.js';
import { openMicrophones } from '../../drivers/sound/microphones.js';
import type { Part } from '../../experiments/experiment.js';
import { Robot } from '../../controller/robot/robot.js';

/** With its calibration, or a warning that it has none. No device is opened until the robot connects. */
export async function realRobot(file: RobotFile, warn: (warning: string) => void): Promise<Robot> {
  const { board, camera, microphones, battery } = file;
  const calibration = existsSync(file.calibration) ? await loadCalibration(file.calibration) : undefined;
  if (!calibration) warn('This robot is not calibrated, so it runs on defaults. `reentry calibrate` measures it.');
  for (const warning of [blinkingPinWarning(board), await debugHeaderWarning(board.port, 'board')])
    if (warning) warn(warning);
  const notify = (warning: string): void => robot.notices$.next(warning);
  const robot: Robot = new Robot(
    {
      clock: wallClock,
      board: firmataBoard(board, wallClock, notify),
      camera: camera
        ? openCamera(camera, wallClock, { controls: calibration?.camera.controls, warn: notify })
        : undefined,
      microphones: microphones ? openMicrophones(microphones, wallClock, notify) : undefined,
    },
    {
      calibration: calibration && forRealParts(calibration),
      battery,
      unfitted: unfittedParts(board),
      hasButton: board.buttonPin !== null,
    },
  );
  return robot;
}

function unfittedParts({ servoPins, conductivityChannel, beamChannel }: RobotFile['board']): Part[] {
  const wiring: [Part, number | null][] = [
    ['gripper servo', servoPins.gripper],
    ['conductivity sensor', conductivityChannel],
    ['gripper beam', beamChannel],
  ];
  return wiring.filter(([, pin]) => pin === null).map(([part]) => part);
}
