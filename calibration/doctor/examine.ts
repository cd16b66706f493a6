import { dirname } from 'node:path';
import { shellWord } from '../../common/process/shell.js';
import { isAddress } from '../../common/user/address.js';
import { type CameraSettings, isRibbon, kindOf } from '../../drivers/camera/camera.js';
import { ribbonProgram } from '../../drivers/camera/ribbon.js';
import { besideScript } from '../../drivers/own/beside.js';
import type { SenseSettings } from '../../drivers/senses.js';
import { isSoundFile } from '../../drivers/sound/microphones.js';
import { storedCamera } from '../calibration-file.js';
import type { RobotFile } from '../../drivers/robot-file/robot-file.js';
import type { RosSettings } from '../../drivers/ros/section.js';
import { STEP_NAMES, type StepName } from '../step-names.js';
import { checkBoard, checkConsole } from './board.js';
import { checkCamera } from './camera.js';
import { warned, type Check } from './check.js';
import { checkBits, checkCalibration, checkDisk, checkNode, checkOpenCv, checkTool } from './computer.js';
import { surveyDevices } from './devices.js';
import { checkMicrophones } from './microphones.js';
import { checkCameraNetwork } from './network.js';
import { checkOwnBody } from './own-body.js';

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

/** What is particular to one kind of body. */
interface Examination extends SenseSettings {
  readonly tools?: Check[];
  readonly devices: Promise<Check | Check[]>[];
  /** The steps of calibration that are worth doing, unless it is a board. */
  readonly steps?: StepName[];
  /** Of keys in the robot file, besides its own. */
  readonly warnings?: readonly string[];
}

/** `path` is the robot file's, for the commands that are suggested. */
export async function examineRobot(file: RobotFile, path: string): Promise<Check[]> {
  const robotFlag = `--robot ${shellWord(path)}`;
  const {
    tools = [],
    devices,
    steps,
    camera,
    microphones,
    warnings = [],
  } = await (file.ros
    ? examineRos(file, file.ros, robotFlag)
    : file.body === undefined
      ? examineBoard(file, robotFlag)
      : examineScript(file, file.body));
  if (camera) tools.push(...(await cameraTools(camera)));
  if (microphones && !isSoundFile(microphones.device)) tools.push(checkTool('arecord', true));
  const stored = await storedCamera(file.calibration);

  // Together, as a run has them, so that devices which starve each other show it.
  const found = await Promise.all([
    ...devices,
    camera ? checkCamera(camera, undefined, { stored, robotFlag }) : [],
    camera ? checkCameraNetwork(camera.source) : [],
    microphones ? checkMicrophones(microphones) : [],
    file.console ? checkConsole(file.console.port) : [],
  ]);
  const calibrationFolder = await checkDisk('calibration folder', dirname(file.calibration));
  return [
    checkNode(),
    ...checkBits(),
    ...[...(file.warnings ?? []), ...warnings].map((text) => warned('robot file', text, `editor ${shellWord(path)}`)),
    ...tools,
    ...found.flat(),
    await checkDisk('disk', 'runs'),
    ...(calibrationFolder.status === 'failed' ? [calibrationFolder] : []),
    await checkCalibration(file, robotFlag, steps),
  ];
}

async function cameraTools(camera: CameraSettings): Promise<Check[]> {
  if (isRibbon(camera)) return [checkTool(ribbonProgram(), true)];
  // A network camera is never OpenCV's, and its Motion JPEG is decoded in this process.
  if (isAddress(camera.source)) return [checkTool('ffmpeg', /^rtsp/i.test(camera.source))];
  const openCv = await checkOpenCv(camera.backend === 'opencv');
  const isStill = (await kindOf(camera.source).catch(() => undefined)) === 'picture';
  return [
    openCv.check,
    checkTool('ffmpeg', !isStill && (camera.backend === 'ffmpeg' || !openCv.works)),
    ...(camera.source.startsWith('/dev/') ? [checkTool('v4l2-ctl', false)] : []),
  ];
}

function examineBoard(file: RobotFile, robotFlag: string): Examination {
  const { camera, microphones } = file;
  return { tools: [checkTool('avrdude', false)], devices: [checkBoard(file, robotFlag)], camera, microphones };
}

async function examineRos(file: RobotFile, ros: RosSettings, robotFlag: string): Promise<Examination> {
  const { checkRos, checkTimeout } = await import('./ros.js');
  const { camera, microphones } = file;
  const devices = [checkRos(ros), checkTimeout(ros, file.calibration, robotFlag)];
  return { devices, camera, microphones, steps: senseSteps(ros.camera !== 'none', file) };
}

async function examineScript(file: RobotFile, script: string): Promise<Examination> {
  const { checks, gives, lockStep = false, takesDuties } = await checkOwnBody(script);
  const devices = [Promise.resolve(checks)];
  if (!gives) return { devices, camera: file.camera, microphones: null, steps: [] };
  const senses = lockStep || gives.includes('pose') ? [] : senseSteps(gives.includes('frame'), file);
  const sees = gives.includes('frame') || senses.includes('camera');
  const steps = STEP_NAMES.filter((step) => (step === 'wheels' ? takesDuties && sees : senses.includes(step)));
  return { devices, steps, ...besideScript(file, gives, lockStep, takesDuties) };
}

const senseSteps = (givesFrames: boolean, { camera, microphones }: RobotFile): StepName[] => [
  ...(givesFrames || camera ? (['camera'] as const) : []),
  ...(microphones ? (['microphones'] as const) : []),
];
