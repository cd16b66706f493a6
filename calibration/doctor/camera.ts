import { readFile, realpath } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { wallClock } from '../../common/clock.js';
import { shellWord } from '../../common/shell.js';
import { openCamera, type CameraSettings } from '../../drivers/camera/camera.js';
import { DARKEST_WHITE, TOO_DARK } from '../routine/lookout.js';
import { failed, passed, warned, type Check } from './check.js';
import { deniedAccess } from './computer.js';
import { failedWith, perSecond, watch } from './watch.js';

/** One for each of Darwin VIII's cycles. */
const FEWEST_FRAMES_PER_S = 10;
/** The drivers of a Raspberry Pi's camera connector, whose /dev/video nodes give only raw sensor data. */
const RIBBON_DRIVERS = /unicam|rp1-cfe|bcm2835-isp|pispbe/i;

export async function checkCamera(camera: CameraSettings, videoClass = '/sys/class/video4linux'): Promise<Check> {
  const ribbon = camera.source === 'rpicam' || camera.backend === 'rpicam';
  if (!ribbon) {
    const node = basename(await realpath(camera.source).catch(() => camera.source));
    const driver = await readFile(join(videoClass, node, 'name'), 'utf8').catch(() => '');
    if (RIBBON_DRIVERS.test(driver)) {
      const detail =
        `${camera.source} is a Raspberry Pi's ribbon connector, which neither ffmpeg nor OpenCV can read. ` +
        'Set `camera.source: rpicam`, or name a USB camera under /dev/v4l/by-id/.';
      return failed('camera', detail, 'sudo apt install rpicam-apps-lite && rpicam-hello --list-cameras');
    }
    const denied = await deniedAccess('camera', camera.source);
    if (denied) return denied;
  }
  const list = ribbon ? 'rpicam-hello --list-cameras' : 'v4l2-ctl --list-devices';
  try {
    const peaks = await watch(openCamera(camera, wallClock).frames$, ({ rgb }) => rgb.reduce((a, b) => Math.max(a, b)));
    const rate = `${camera.source}, ${perSecond(peaks)} frames a second`;
    const controls = camera.source.startsWith('/dev/') ? `v4l2-ctl -d ${shellWord(camera.source)} --list-ctrls` : list;
    if (Math.max(...peaks) < DARKEST_WHITE) return warned('camera', `${rate}. ${TOO_DARK}`, controls);
    if (perSecond(peaks) >= FEWEST_FRAMES_PER_S) return passed('camera', rate);
    return warned('camera', `${rate}, under ${FEWEST_FRAMES_PER_S}. Add light, or close other programs.`, controls);
  } catch (error) {
    return failedWith('camera', error, list);
  }
}
