/** The checks that open a device through its real driver. They only listen: nothing is armed or driven. */
import { readdir, readFile, realpath } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { lastValueFrom, map, takeWhile, timeout, toArray, type Observable } from 'rxjs';
import { Ear } from '../../brain/senses/ear.js';
import { wallClock } from '../../common/clock.js';
import { messageOf } from '../../common/errors.js';
import { mean } from '../../common/numbers.js';
import { shellWord } from '../../common/shell.js';
import { listUsbPorts } from '../../drivers/board/ports.js';
import { openCamera, type CameraSettings } from '../../drivers/camera/camera.js';
import type { Sample } from '../../drivers/devices.js';
import { isSoundFile, openMicrophones } from '../../drivers/sound/microphones.js';
import { DARKEST_WHITE, TOO_DARK } from '../routine/lookout.js';
import { failed, passed, warned, type Check } from './check.js';
import { deniedAccess } from './computer.js';

const PATIENCE_MS = 15_000;
/** Longer than the camera's driver takes to notice a frozen picture. */
const WATCH_MS = 2500;
/** One for each of Darwin VIII's cycles. */
const FEWEST_FRAMES_PER_S = 10;
/** The drivers of a Raspberry Pi's camera connector, whose /dev/video nodes give only raw sensor data. */
const RIBBON_DRIVERS = /unicam|rp1-cfe|bcm2835-isp|pispbe/i;

export async function watch<S extends Sample, T>(samples$: Observable<S>, take: (sample: S) => T): Promise<T[]> {
  let firstMs: number | undefined;
  return lastValueFrom(
    samples$.pipe(
      takeWhile(({ timeMs }) => timeMs - (firstMs ??= timeMs) < WATCH_MS),
      map(take),
      toArray(),
      timeout({
        first: PATIENCE_MS,
        with: () => Promise.reject(new Error(`It gave too little in ${PATIENCE_MS / 1000} s.`)),
      }),
    ),
  );
}

export const perSecond = (samples: readonly unknown[]): number => Math.round((1000 * samples.length) / WATCH_MS);

/** A driver's message often names the command itself. */
export function failedWith(name: string, error: unknown, otherwise: string): Check {
  const detail = messageOf(error).replaceAll('\n', ' ');
  return failed(name, detail, /`(sudo [^`]+)`/.exec(detail)?.[1] ?? otherwise);
}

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

export async function checkMicrophones(microphones: { readonly device: string }): Promise<Check> {
  const ear = new Ear();
  const rmsOf = (samples: Float32Array, rateHz: number): number => {
    ear.hear(samples, rateHz);
    return ear.rms;
  };
  try {
    const stretches = await watch(openMicrophones(microphones, wallClock).sound$, ({ left, right, sampleRateHz }) => ({
      levels: [rmsOf(left, sampleRateHz), rmsOf(right, sampleRateHz)],
      same: left.every((sample, i) => sample === right[i]),
    }));
    const [left, right] = [0, 1].map((channel) => mean(stretches.map(({ levels }) => levels[channel])));
    const levels = `${microphones.device}, RMS ${left.toFixed(4)} left and ${right.toFixed(4)} right`;
    if (left === 0 || right === 0)
      return failed('microphones', `${levels}. A channel is dead or muted.`, 'alsamixer -V capture');
    if (!stretches.every(({ same }) => same)) return passed('microphones', levels);
    return warned('microphones', `${levels}. The channels are identical: use a stereo input.`, 'arecord -L');
  } catch (error) {
    if (isSoundFile(microphones.device))
      return failedWith('microphones', error, `ls -l ${shellWord(microphones.device)}`);
    return (await deniedSound()) ?? failedWith('microphones', error, 'arecord -L');
  }
}

async function deniedSound(): Promise<Check | undefined> {
  const capture = (await namesIn('/dev/snd', /^pcm.*c$/)).at(0);
  return capture === undefined ? undefined : deniedAccess('microphones', capture);
}

async function namesIn(folder: string, wanted: RegExp): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names.filter((name) => wanted.test(name)).map((name) => join(folder, name));
}

/** With no robot file nothing is opened, since a port may belong to something else. */
export async function surveyDevices(): Promise<Check[]> {
  const kinds = {
    port: await listUsbPorts(),
    camera: await namesIn('/dev', /^video\d$/),
    microphones: await namesIn('/dev/snd', /^pcm.*c$/),
  };
  return Promise.all(
    Object.entries(kinds).map(async ([name, devices]) => {
      const denied = (await Promise.all(devices.map((device) => deniedAccess(name, device)))).find(Boolean);
      if (denied) return { ...denied, status: 'warning' as const };
      return passed(name, devices.join(', ') || 'none found, and the simulator needs none');
    }),
  );
}
