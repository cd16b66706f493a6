/**
 * A whole robot for the real process to run: our firmware on the rig, a video through ffmpeg, and hiss through arecord.
 * It needs Linux, socat, ffmpeg and arecord.
 */
import { execFileSync } from 'node:child_process';
import { closeSync, constants, mkdtempSync, openSync, renameSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { childrenOf } from './processes.js';
import { flashed, type Rig, type RigOptions, startRig } from './rig.js';

export type Device = 'board' | 'camera' | 'microphones';

const CAPTURE_PROGRAMS = { camera: 'ffmpeg', microphones: 'arecord' };
/** As the driver asks of arecord. */
export const SOUND_PERIOD_MS = 40;
/** Of 16-bit stereo at 48 kHz. */
const SOUND_PERIOD = Buffer.alloc(4 * 48 * SOUND_PERIOD_MS, Uint8Array.of(9, 0, 3, 0, 5, 0));

/** An ALSA configuration. Its file plug-in reads as fast as it can, so a named pipe sets the pace. */
export function alsaReading(pipe: string): string {
  const ears = `type file; slave.pcm "null"; file "/dev/null"; infile "${pipe}"; format "raw"`;
  return `pcm.null { type null }\npcm.!default { ${ears} }\n`;
}

/** `sections` go into the robot file. */
export async function riggedRobot(sections: object = {}, options: RigOptions = flashed()): Promise<RiggedRobot> {
  const rig = await startRig({ onOpen: 'reset', ...options });
  const folder = mkdtempSync(join(tmpdir(), 'reentry-robot-'));
  const [camera, microphones, air] = ['camera.avi', 'alsa.conf', 'air'].map((name) => join(folder, name));

  const scene = 'color=0x141414:160x120:r=30:d=2,drawbox=60:40:40:40:red:fill';
  execFileSync('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', scene, camera]);

  execFileSync('mkfifo', [air]);
  writeFileSync(microphones, alsaReading(air));
  const pipe = openSync(air, constants.O_RDWR | constants.O_NONBLOCK);
  const speaker = setInterval(() => {
    try {
      writeSync(pipe, SOUND_PERIOD);
    } catch {
      // Nobody is listening.
    }
  }, SOUND_PERIOD_MS);

  const robot = new RiggedRobot(rig, folder, { camera, microphones }, () => {
    clearInterval(speaker);
    closeSync(pipe);
  });
  const board = { port: rig.port, model: options.model };
  writeFileSync(robot.file, JSON.stringify({ board, camera: { source: camera, backend: 'ffmpeg' }, ...sections }));
  return robot;
}

export class RiggedRobot {
  readonly file: string;
  /** For the process that runs the robot. */
  readonly env: NodeJS.ProcessEnv;

  constructor(
    readonly rig: Rig,
    readonly folder: string,
    private readonly sources: Record<'camera' | 'microphones', string>,
    private readonly silence: () => void,
  ) {
    this.file = join(folder, 'robot.yaml');
    this.env = { ...process.env, ALSA_CONFIG_PATH: sources.microphones };
  }

  /** `hostPid` is the process that has the device open, if one has. */
  async unplug(device: Device, hostPid?: number): Promise<void> {
    if (device === 'board') return void (await this.rig.unplug());
    renameSync(this.sources[device], `${this.sources[device]}.away`);
    if (hostPid !== undefined) this.signal(device, hostPid, 'SIGKILL');
  }

  async plug(device: Device): Promise<void> {
    if (device === 'board') await this.rig.plug();
    else renameSync(`${this.sources[device]}.away`, this.sources[device]);
  }

  /** The device gives nothing more, and its program lives on. */
  freeze(device: 'camera' | 'microphones', hostPid: number): void {
    this.signal(device, hostPid, 'SIGSTOP');
  }

  async stop(): Promise<void> {
    this.silence();
    await this.rig.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private signal(device: 'camera' | 'microphones', hostPid: number, signal: NodeJS.Signals): void {
    for (const { pid, name } of childrenOf(hostPid)) if (name === CAPTURE_PROGRAMS[device]) process.kill(pid, signal);
  }
}
