import { dirname } from 'node:path';
import { shellWord } from '../../common/shell.js';
import { isRibbon, kindOf } from '../../drivers/camera/camera.js';
import { ribbonProgram } from '../../drivers/camera/ribbon.js';
import { isSoundFile } from '../../drivers/sound/microphones.js';
import { storedCamera } from '../calibration-file.js';
import type { RobotFile } from '../../drivers/robot-file/robot-file.js';
import { checkBoard, checkConsole } from './board.js';
import { checkCamera } from './camera.js';
import type { Check } from './check.js';
import { checkBits, checkCalibration, checkDisk, checkNode, checkOpenCv, checkTool } from './computer.js';
import { surveyDevices } from './devices.js';
import { checkMicrophones } from './microphones.js';

/** What a robot would need from this computer. Nothing that the simulator can do without counts as a failure. */
export async function examineComputer(): Promise<Check[]> {
  return [
    checkNode(),
    ...checkBits(),
    ...(['ffmpeg', 'v4l2-ctl', 'arecord', 'avrdude'] as const).map((tool) => checkTool(tool, false)),
    (await checkOpenCv(false)).check,
    ...(await surveyDevices()),
    await checkDisk('disk', 'runs'),
  ];
}

/** `path` is the robot file's, for the commands that are suggested. */
export async function examineRobot(file: RobotFile, path: string): Promise<Check[]> {
  const { camera, microphones } = file;
  const robotFlag = `--robot ${shellWord(path)}`;
  const tools = [checkTool('avrdude', false)];
  if (camera && isRibbon(camera)) tools.push(checkTool(ribbonProgram(), true));
  else if (camera) {
    const openCv = await checkOpenCv(camera.backend === 'opencv');
    const isStill = (await kindOf(camera.source).catch(() => undefined)) === 'picture';
    tools.push(openCv.check, checkTool('ffmpeg', !isStill && (camera.backend === 'ffmpeg' || !openCv.works)));
    if (camera.source.startsWith('/dev/')) tools.push(checkTool('v4l2-ctl', false));
  }
  if (microphones && !isSoundFile(microphones.device)) tools.push(checkTool('arecord', true));

  // Together, as a run has them, so that devices which starve each other show it.
  const devices = await Promise.all([
    checkBoard(file, robotFlag),
    camera ? checkCamera(camera, undefined, { stored: await storedCamera(file.calibration), robotFlag }) : [],
    microphones ? checkMicrophones(microphones) : [],
    file.console ? checkConsole(file.console.port) : [],
  ]);
  const calibrationFolder = await checkDisk('calibration folder', dirname(file.calibration));
  return [
    checkNode(),
    ...checkBits(),
    ...tools,
    ...devices.flat(),
    await checkDisk('disk', 'runs'),
    ...(calibrationFolder.status === 'failed' ? [calibrationFolder] : []),
    await checkCalibration(file, robotFlag),
  ];
}
