/**
 * A kit on the emulated Uno, whose network camera shows a taught brain its thing. The thing sways ahead and never comes
 * nearer, so the robot drives for ever. The film is drawn once and shown in a loop, which costs next to nothing.
 */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sharp from 'sharp';
import { FRAME } from '../../drivers/camera/frame-format.js';
import type { Frame } from '../../drivers/devices.js';
import { polar, Scene } from '../../experiments/seeker/scene.js';
import type { Thing } from '../../simulator/arena/description.js';
import { SimulatedBody } from '../../simulator/simulated-body.js';
import { flashedKit, startRig } from '../../test/rig/rig.js';
import { KIT_BATTERY_VOLTS, KIT_CHANNELS } from '../../test/rig/robot-in-world.js';
import { startMjpegServer } from '../../test/support/mjpeg-server.js';
import { MAIN, output } from '../speed/programs.js';
import { commonMishaps, during, ENDLESS_CYCLES, type Subject } from './subject.js';

const SEED = 2;
const LESSON = { views: 16, turnRad: 0.4, settleMs: 400 };
const FILM = { frames: 45, everyMs: 60, distanceM: 0.9, swayRad: 0.2 };
/** Longer than the driver waits for a frame before it connects again. */
const STALL_MS = 3000;

type Camera = (yawRad: number, things: Thing[], afterMs: number) => Promise<Buffer>;

export async function follow(): Promise<Subject> {
  const folder = mkdtempSync(join(tmpdir(), 'reentry-robot-'));
  const scene = new Scene({}, SEED, { look: 'ordinary' });
  const camera = cameraIn(scene);
  const brain = await teach(scene, camera, folder);
  const film: Buffer[] = [];
  for (let frame = 0; frame < FILM.frames; frame++) {
    const bearingRad = FILM.swayRad * Math.sin((2 * Math.PI * frame) / FILM.frames);
    film.push(await camera(0, [{ ...scene.thing, ...polar(FILM.distanceM, bearingRad) }], FILM.everyMs));
  }

  const [rig, server] = [await startRig({ onOpen: 'reset', ...flashedKit() }), await startMjpegServer()];
  await rig.setSonar(FILM.distanceM);
  await rig.setVolts(KIT_CHANNELS.battery, KIT_BATTERY_VOLTS);
  let [shown, stalled] = [0, false];
  const projector = setInterval(() => stalled || server.push(film[shown++ % film.length]), 1000 / FRAME.perSecond);
  const file = join(folder, 'robot.yaml');
  const board = { port: rig.port, floor: 'none' };
  writeFileSync(file, JSON.stringify({ kit: 'elegoo-v4', board, camera: { source: server.url } }));

  async function stop(): Promise<void> {
    clearInterval(projector);
    await Promise.all([server.close(), rig.stop()]);
    rmSync(folder, { recursive: true, force: true });
  }
  return {
    robot: { rig, folder, file, env: process.env, stop },
    words: ['follow', '--brain', brain, '--follow-cycles', ENDLESS_CYCLES, '--port', '0'],
    mishaps: {
      'camera restarted': () => server.restart(),
      'Wi-Fi stalled': () =>
        during(
          () => (stalled = true),
          () => (stalled = false),
          STALL_MS,
        ),
      ...commonMishaps(rig),
    },
  };
}

/** It gives JPEGs at twice a frame's size, since JPEG keeps colour at half the detail. */
function cameraIn(scene: Scene): Camera {
  const { camera, clock } = new SimulatedBody(scene, SEED);
  let newest: Frame;
  camera.frames$.subscribe((frame) => (newest = frame));
  return async (yawRad, things, afterMs) => {
    scene.arrange({ robot: { yawRad }, things });
    await clock.sleepUntil(clock.nowMs() + afterMs);
    const { width, height, rgb } = newest;
    const picture = sharp(Buffer.from(rgb), { raw: { width, height, channels: 3 } });
    return picture
      .resize(2 * width, 2 * height, { kernel: 'nearest' })
      .jpeg()
      .toBuffer();
  };
}

/** From pictures, as a user would. Returns the brain's path. */
async function teach(scene: Scene, camera: Camera, folder: string): Promise<string> {
  const [from, without, out] = ['thing', 'room', 'lesson'].map((name) => join(folder, name));
  for (const each of [from, without]) mkdirSync(each);
  const others = scene.distracters();
  for (let view = 0; view < LESSON.views; view++) {
    const yawRad = LESSON.turnRad * (view - LESSON.views / 2);
    const held = { ...scene.thing, ...polar(0.5 + 0.15 * (view % 4), yawRad), yawRad: view };
    writeFileSync(join(from, `${view}.jpg`), await camera(yawRad, [held, ...others], LESSON.settleMs));
    writeFileSync(join(without, `${view}.jpg`), await camera(yawRad, others, LESSON.settleMs));
  }
  await output(process.execPath, [MAIN, 'teach', '--thing', 'tin', '--from', from, '--without', without, '--out', out]);
  return join(out, 'brain.bin');
}
