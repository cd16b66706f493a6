import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { DARWIN_VIII } from '../../../brain/darwin-viii/darwin-viii.js';
import { below, between, randomStream } from '../../../common/random.js';
import { FRAME } from '../../../drivers/camera/frame-format.js';
import { VideoPipe } from '../../../test/rig/live-pipes.js';
import { wheelsStopped, type Outputs, type Rig } from '../../../test/rig/rig.js';
import { riggedRobot } from '../../../test/rig/rigged-robot.js';
import { MAIN } from '../programs.js';
import { whileRunning } from '../rigged-run.js';
import type { Section } from '../section.js';
import { figure, percentile } from '../table.js';

const TRIALS = 200;
const WARM_UP_TRIALS = 10;
const OBSTACLE_TARGET_MS = 40;
const FRONT_RANGER = { channel: 0, nearVolts: 2.5 };
const PICTURE = { width: 80, height: 60, wall: 20, grain: 3 };
const SQUARE = { side: 20, top: 20, firstColumn: { left: 8, right: 52 }, rgb: [220, 20, 20] };

/** The whole of Darwin VIII runs, but V1 steers. Every further area on the way to the wheels would add a cycle. */
const EXPERIMENT = `export default {
  name: 'latency',
  cycles: 10000,
  room: 'ordinary',
  brain: { extends: 'darwin-viii' },
  act: ({ colourLeft }) => ({ forwardMps: 0.1, turnRadPerS: 0.5 * Math.sign(colourLeft) }),
};
`;

type Side = keyof typeof SQUARE.firstColumn;
type Condition = (outputs: Outputs) => boolean;

const TURNING: Record<Side, Condition> = {
  left: ({ left, right }) => right > left,
  right: ({ left, right }) => left > right,
};

export const LATENCY: Section = {
  heading: 'From sense to wheel',
  needs: ['ffmpeg', 'socat', 'alsa-utils'],
  async measure({ folder }) {
    const experiment = join(folder, 'latency.mjs');
    writeFileSync(experiment, EXPERIMENT);
    const camera = new SquareCamera(join(folder, 'lens'));
    const robot = await riggedRobot({ camera: { source: camera.pipe.path, backend: 'ffmpeg' } });
    const { measured: causes } = await whileRunning(robot, [MAIN, experiment], async () => [
      {
        cause: 'a change in the picture',
        delaysMs: await trials(() => moveSquare(robot.rig, camera)),
        atMost: 2 * DARWIN_VIII.cycleMs,
      },
      { cause: 'an obstacle', delaysMs: await trials(() => block(robot.rig, camera)), atMost: OBSTACLE_TARGET_MS },
    ]).finally(() => camera.close());
    return {
      header: ['To the motor pins, from', 'Trials', 'Median, ms', 'p99, ms', 'Most, ms'],
      rows: causes.map(({ cause, delaysMs }) => {
        return [cause, String(delaysMs.length), ...[50, 99, 100].map((rank) => figure(percentile(delaysMs, rank)))];
      }),
      targets: causes.map(({ cause, delaysMs, atMost }) => {
        return {
          measure: `From ${cause} to the motor pins: p99`,
          value: percentile(delaysMs, 99),
          unit: ' ms',
          atMost,
        };
      }),
    };
  },
};

async function trials(trial: () => Promise<number>): Promise<number[]> {
  const delaysMs: number[] = [];
  while (delaysMs.length < WARM_UP_TRIALS + TRIALS) delaysMs.push(await trial());
  return delaysMs.slice(WARM_UP_TRIALS);
}

const random = randomStream(0, 'latency');

/** In wall time, from a moment that may fall anywhere in a cycle, a frame and a scan. */
async function delayMs(rig: Rig, cause: () => unknown, effect: Condition): Promise<number> {
  const answered = rig.until(effect);
  await setTimeout(between(random, 0, DARWIN_VIII.cycleMs));
  const beganMs = performance.now();
  await Promise.all([cause(), answered]);
  return performance.now() - beganMs;
}

async function moveSquare(rig: Rig, camera: SquareCamera): Promise<number> {
  await rig.until(TURNING[camera.side]);
  const side = camera.side === 'left' ? 'right' : 'left';
  return delayMs(rig, () => (camera.side = side), TURNING[side]);
}

async function block(rig: Rig, camera: SquareCamera): Promise<number> {
  const { channel, nearVolts } = FRONT_RANGER;
  await rig.setVolts(channel, 0);
  await rig.until(TURNING[camera.side]);
  return delayMs(rig, () => rig.setVolts(channel, nearVolts), wheelsStopped);
}

/** Films a red square on one side of a dark wall, at the rate that the driver asks of a webcam. */
class SquareCamera {
  side: Side = 'left';
  readonly pipe: VideoPipe;
  private readonly shutter = setInterval(() => this.film(), 1000 / FRAME.perSecond);
  private frames = 0;

  constructor(path: string) {
    this.pipe = new VideoPipe(path);
  }

  close(): void {
    clearInterval(this.shutter);
    this.pipe.close();
  }

  private film(): void {
    const { width, height, wall, grain } = PICTURE;
    // Without grain, the driver would take the camera to have frozen.
    const rgb = new Uint8Array(3 * width * height).map(() => wall + below(random, grain));
    const first = SQUARE.firstColumn[this.side];
    for (let y = SQUARE.top; y < SQUARE.top + SQUARE.side; y++)
      for (let x = first; x < first + SQUARE.side; x++) rgb.set(SQUARE.rgb, 3 * (y * width + x));
    this.pipe.show({ timeMs: (1000 * this.frames++) / FRAME.perSecond, width, height, rgb });
  }
}
