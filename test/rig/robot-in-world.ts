/**
 * A simulated world behind the real drivers, in real time. The emulated Mega's motor pins drive a simulated body, whose
 * sensors go back to the Mega's analog pins, into ffmpeg and into arecord. The world must have a room that is not ideal.
 * In a kit's world the board is the kit's Uno, with its sonar, and the camera is served on loopback.
 */
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Subscription } from 'rxjs';
import sharp from 'sharp';
import type { Frame, Reading, ServoName } from '../../drivers/devices.js';
import { NOMINAL, SimulatedBody } from '../../simulator/simulated-body.js';
import type { World } from '../../simulator/world.js';
import { startMjpegServer, type MjpegServer } from '../support/mjpeg-server.js';
import { ELEGOO_PAN_PIN } from './parts/elegoo-shields.js';
import { SoundPipe, VideoPipe } from './live-pipes.js';
import { flashed, flashedKit, startRig, type Outputs, type Rig, type RigOptions } from './rig.js';
import { alsaReading, RiggedRobot } from './rigged-robot.js';

const PACE_MS = 5;
const STEP_MS = 20;
/** Time lost to a longer stall is dropped. */
const MAX_CATCH_UP_MS = 300;
/** The default wiring, as in docs/reference/robot-file.md. The ring comes first, from A0. */
const CHANNELS = { floorVolts: 8, conductivityVolts: 9, beamVolts: 11 } as const;
export const KIT_CHANNELS = { floor: 1, battery: 3 };
/** A charged battery, behind the kit's divider. */
export const KIT_BATTERY_VOLTS = 0.97;
const JPEG_EVERY_MS = 60;
const SERVO_PINS = { gripper: 11, pan: 12, tilt: 13 } as const;
/** For no turn and for half a turn, as in Arduino's Servo library. */
const PULSE_US = { least: 544, most: 2400 };

/** `afterStep` is called every 20 ms of the world's time, with what the pins then gave. */
export async function robotInWorld(
  world: World,
  seed: number,
  afterStep: (timeMs: number, outputs: Outputs) => void = () => undefined,
  startBoard: (options: RigOptions) => Promise<Rig> = startRig,
): Promise<RiggedRobot> {
  const body = new SimulatedBody(world, seed, { ...NOMINAL, streamsSound: true });
  const rig = await startBoard({ onOpen: 'reset', ...(world.kit ? flashedKit() : flashed()) });
  const server = world.kit && (await startMjpegServer());
  const folder = mkdtempSync(join(tmpdir(), 'reentry-robot-'));
  const [video, air] = [new VideoPipe(join(folder, 'camera')), new SoundPipe(join(folder, 'air'))];
  const microphones = join(folder, 'alsa.conf');
  writeFileSync(microphones, alsaReading(air.path));

  let outputs = await rig.outputs();
  const wires = new Subscription(rig.watch((changed) => (outputs = changed)));
  wires.add(body.board.readings$.subscribe((reading) => (world.kit ? setKitPins : setPins)(rig, reading)));
  wires.add(body.camera.frames$.subscribe((frame) => (server ? serve(server, frame) : video.show(frame))));
  wires.add(body.microphones.sound$.subscribe((sound) => air.play(sound)));
  wires.add(() => [video, air].forEach((pipe) => pipe.close()));

  wires.add(() => void server?.close());

  let pacedToMs = performance.now();
  const pace = setInterval(() => {
    const nowMs = performance.now();
    for (pacedToMs = Math.max(pacedToMs, nowMs - MAX_CATCH_UP_MS); pacedToMs + STEP_MS <= nowMs; pacedToMs += STEP_MS) {
      body.power({ left: outputs.left, right: outputs.right }, outputs.coasting);
      turnServos(body, outputs, world.kit ? { pan: ELEGOO_PAN_PIN } : SERVO_PINS);
      void body.clock.sleepUntil(body.clock.nowMs() + STEP_MS); // simulated time has passed when it returns
      afterStep(body.clock.nowMs(), outputs);
    }
  }, PACE_MS);
  wires.add(() => clearInterval(pace));

  const robot = new RiggedRobot(rig, folder, { camera: video.path, microphones }, () => wires.unsubscribe());
  const board = { port: rig.port, ...(world.kit?.floorSensor === false && { floor: 'none' }) };
  const parts = server
    ? { kit: 'elegoo-v4', camera: { source: server.url }, microphones: { device: 'default' } }
    : { camera: { source: video.path, backend: 'ffmpeg' } };
  writeFileSync(robot.file, JSON.stringify({ ...parts, board }));
  return robot;
}

function serve(server: MjpegServer, { timeMs, width, height, rgb }: Frame): void {
  if (timeMs % JPEG_EVERY_MS !== 0) return;
  // Enlarged, since JPEG keeps colour at half the detail.
  const picture = sharp(Buffer.from(rgb), { raw: { width, height, channels: 3 } }).resize(4 * width, 4 * height, {
    kernel: 'nearest',
  });
  void picture
    .jpeg()
    .toBuffer()
    .then((jpeg) => server.push(jpeg));
}

function setKitPins(rig: Rig, { sonar = 'no echo', floorVolts }: Reading): void {
  void Promise.allSettled([
    rig.setSonar(sonar === 'stuck' ? 'stuck low' : sonar),
    rig.setVolts(KIT_CHANNELS.floor, floorVolts ?? 0),
    rig.setVolts(KIT_CHANNELS.battery, KIT_BATTERY_VOLTS),
  ]);
}

function turnServos({ board }: SimulatedBody, outputs: Outputs, pins: Partial<Record<ServoName, number>>): void {
  for (const [servo, pin] of Object.entries(pins) as [ServoName, number][]) {
    const pulseUs = outputs.pulseUs[pin];
    if (pulseUs > 0) board.turnServo(servo, (Math.PI * (pulseUs - PULSE_US.least)) / (PULSE_US.most - PULSE_US.least));
  }
}

function setPins(rig: Rig, reading: Reading): void {
  const set = (volts: number | null | undefined, channel: number): void =>
    void rig.setVolts(channel, volts ?? 0).catch(() => undefined); // the rig may stop before it answers
  reading.ringVolts.forEach(set);
  for (const [sensor, channel] of Object.entries(CHANNELS)) set(reading[sensor as keyof typeof CHANNELS], channel);
}
