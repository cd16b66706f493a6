import { execFileSync } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import type { Check } from '../../../calibration/doctor/check.js';
import { checkCalibration, checkNode } from '../../../calibration/doctor/computer.js';
import { checkCamera } from '../../../calibration/doctor/camera.js';
import { checkMicrophones } from '../../../calibration/doctor/microphones.js';
import { loadRobotFile } from '../../../drivers/robot-file/robot-file.js';
import { packagePath } from '../../../common/files.js';
import { shellWord } from '../../../common/process/shell.js';
import { judgeHeadroom, judgeLargest } from '../../../cli/commands/doctor-speed.js';
import { openPty, type Pty } from '../../rig/pty.js';
import { wheelsTurning } from '../../rig/rig.js';
import { describeOnRig, newRobot } from '../../controller/safety/live-run.js';
import { preloading, scratch, startReentry, UNTIMED_DOCTOR } from '../../support/cli.js';
import { shapeVideo, toneWav } from '../../support/media.js';
import { startMjpegServer } from '../../support/mjpeg-server.js';

const CALIBRATED = packagePath('test/fixtures/calibration-v1.json');
const DIALOUT = 20;

const ptys: Pty[] = [];
const plugIn = async (port: string) => ptys.push(await openPty(port));
afterEach(() => Promise.all(ptys.splice(0).map((pty) => pty.close())));

async function doctor(args: string[], env: NodeJS.ProcessEnv, nodeArgs = preloading(UNTIMED_DOCTOR)) {
  const { code, stdout } = await startReentry(['doctor', ...args, '--json'], { env }, nodeArgs).ended;
  const { ok, checks } = JSON.parse(stdout) as { ok: boolean; checks: Check[] };
  expect(code).toBe(ok ? 0 : 1);
  for (const { status, fix } of checks) expect(fix === null).toBe(status === 'ok');
  return Object.fromEntries(checks.map((check) => [check.name, check]));
}

function robotFile(text: string) {
  const path = join(scratch(), 'robot.yaml');
  writeFileSync(path, text);
  return path;
}

describeOnRig('doctor on a robot', () => {
  test('passes a whole one, and moves nothing', async () => {
    const robot = await newRobot({
      calibration: CALIBRATED,
      microphones: { device: toneWav({ leftHz: 300, rightHz: 400 }) },
    });
    let moved = false;
    robot.rig.watch((outputs) => (moved ||= wheelsTurning(outputs)));
    const checks = await doctor(['--robot', robot.file], robot.env, []);
    for (const name of ['node', 'ffmpeg', 'port', 'firmware', 'microphones', 'calibration']) {
      expect(checks[name]).toMatchObject({ status: 'ok' });
    }
    // Their verdicts depend on how busy this machine is.
    expect(checks.camera.detail).toMatch(/\d+ frames a second/);
    expect(checks.headroom.detail).toMatch(/takes [\d.]+ ms of its \d+ ms cycle/);
    expect(checks['largest brain'].detail).toMatch(/about [\d.]+ million synapses .* with 2\.7 million took/);
    expect(checks.disk.detail).toMatch(/MB free/);
    expect(moved).toBe(false);
  });

  test.concurrent(
    'finds missing tools, StandardFirmata, a stuck button, a flat battery and an absent console',
    async () => {
      const robot = await newRobot({ battery: { minimumVolts: 9 }, console: { port: 'no-console' } }, {});
      await robot.rig.setButton(true);
      await robot.rig.setVolts(10, 2);
      expect(await doctor(['--robot', robot.file], { ...robot.env, PATH: scratch() })).toMatchObject({
        avrdude: { status: 'warning', fix: 'sudo apt install avrdude' },
        ffmpeg: { status: 'failed', fix: 'sudo apt install ffmpeg' },
        camera: { status: 'failed', fix: 'sudo apt install ffmpeg' },
        microphones: { status: 'failed', fix: 'sudo apt install alsa-utils' },
        firmware: { status: 'warning', fix: `reentry flash --robot ${robot.file}` },
        button: { status: 'failed' },
        battery: { status: 'failed', detail: expect.stringMatching(/^6\.0 V/) },
        console: { status: 'failed' },
        calibration: { status: 'warning', fix: `reentry calibrate --robot ${robot.file}` },
      });
    },
  );

  test.concurrent('blames the firmware for a port that stays silent', async () => {
    const port = join(scratch(), 'ttyACM0');
    await plugIn(port);
    const file = robotFile(`board: { port: ${port} }\ncamera: none\nmicrophones: none`);
    const checks = await doctor(['--robot', file], process.env);
    expect(checks.port.status).toBe('ok');
    expect(checks.firmware).toMatchObject({ status: 'failed', fix: `reentry flash --robot ${file}` });
  });

  test('says how to get at a forbidden port, and at a forbidden folder', async () => {
    const folder = scratch();
    const port = join(folder, 'ttyACM0');
    await plugIn(port);
    if (process.getuid?.() === 0) chownSync(port, 0, DIALOUT);
    for (const path of [folder, join(folder, '..')]) chmodSync(path, 0o755);
    const locked = join(folder, 'locked');
    mkdirSync(locked, { mode: 0o555 });
    const script = `
      const { checkDisk, deniedAccess } = require(${JSON.stringify(packagePath('dist/calibration/doctor/computer.js'))});
      if (process.getuid() === 0) process.setuid('nobody');
      Promise.all([deniedAccess('port', process.argv[1]), checkDisk('disk', process.argv[2])])
        .then((checks) => console.log(JSON.stringify(checks.map(({ fix }) => fix))));`;
    const fixesAt = (mode: number) => {
      chmodSync(port, mode);
      return JSON.parse(
        execFileSync(process.execPath, ['-e', script, port, join(locked, 'runs')], { encoding: 'utf8' }),
      );
    };
    const group = execFileSync('getent', ['group', String(statSync(port).gid)], { encoding: 'utf8' }).split(':')[0];
    const [openToGroup, closed] = [fixesAt(0o060), fixesAt(0o000)];
    const ownFolder = `sudo mkdir -p ${locked}/runs && sudo chown $USER ${locked}/runs`;
    expect(openToGroup).toEqual([`sudo usermod -aG ${group} $USER`, ownFolder]);
    expect(closed[0]).toBe(`sudo chown $USER ${port}`);
  });

  test('warns of a dark picture and of one ear, and fails a dead one', async () => {
    const checks = await Promise.all([
      checkCamera({ source: shapeVideo([], { background: 5, width: 160, height: 120 }), backend: 'ffmpeg' }),
      checkMicrophones({ device: toneWav({ leftHz: 300, rightHz: 300 }) }),
      checkMicrophones({ device: toneWav({ leftHz: 300 }) }),
      checkMicrophones({ device: toneWav({ leftHz: 3100, rightHz: 300 }) }),
    ]);
    expect(checks).toMatchObject([
      { status: 'warning', detail: expect.stringContaining('too dark') },
      { status: 'warning', detail: expect.stringContaining('identical') },
      { status: 'failed', detail: expect.stringContaining('dead or muted') },
      { detail: expect.stringContaining("hearing Darwin VIII's tone") },
    ]);
  });
});

test('without a robot, missing tools and an addon that throws are only warnings', async () => {
  const modules = scratch();
  mkdirSync(join(modules, '@u4/opencv4nodejs'), { recursive: true });
  writeFileSync(join(modules, '@u4/opencv4nodejs/index.js'), 'throw new Error("libopencv_core.so.406 is gone")');
  expect(await doctor([], { PATH: scratch(), NODE_PATH: modules })).toMatchObject({
    ffmpeg: { status: 'warning' },
    opencv: { status: 'warning', detail: expect.stringContaining('libopencv_core.so.406 is gone') },
  });
});

test.each([
  ['http', 'warning'],
  ['rtsp', 'failed'],
])('with a camera at an %s address, a missing ffmpeg is: %s', async (scheme, status) => {
  const file = join(scratch(), 'robot.yaml');
  const closed = await startMjpegServer();
  await closed.close();
  writeFileSync(
    file,
    JSON.stringify({
      kit: 'elegoo-v4',
      board: { port: 'absent' },
      camera: { source: closed.url.replace('http', scheme) },
    }),
  );
  expect(await doctor(['--robot', file], { PATH: scratch() })).toMatchObject({ ffmpeg: { status } });
});

test("a Pi's ribbon connector is told from a webcam", async () => {
  const videoClass = scratch();
  mkdirSync(join(videoClass, 'video0'));
  writeFileSync(join(videoClass, 'video0/name'), 'unicam-image\n');
  const check = await checkCamera({ source: join(scratch(), 'video0'), backend: 'auto' }, videoClass);
  expect(check).toMatchObject({ status: 'failed', detail: expect.stringContaining('camera.source: rpicam') });
});

test('a partial calibration names its missing steps, and the fix for a damaged one keeps it', async () => {
  const file = await loadRobotFile(robotFile('board: { servos: none }\ncalibration: "it\'s $mine.json"'));
  const whole = JSON.parse(readFileSync(CALIBRATED, 'utf8'));
  writeFileSync(file.calibration, JSON.stringify({ ...whole, measured: ['camera', 'wheels', 'ring'] }));
  expect((await checkCalibration(file, '--robot r')).fix).toBe('reentry calibrate floor microphones --robot r');

  copyFileSync(packagePath('package.json'), file.calibration);
  const { status, fix } = await checkCalibration(file, '--robot r');
  execFileSync('sh', ['-c', `reentry() { :; }; ${fix}`]);
  expect([status, existsSync(`${file.calibration}.damaged`)]).toEqual(['failed', true]);
});

test('a suggested command takes any name as one word', () => {
  const words = fc.sample(fc.string(), 200);
  const printed = execFileSync('sh', ['-c', `printf '%s\\0' ${words.map(shellWord).join(' ')}`], { cwd: scratch() });
  expect(String(printed).split('\0').slice(0, -1)).toEqual(words);
});

test.each([
  [10, 40, 'ok'],
  [10, 140, 'warning'],
  [90, 95, 'failed'],
])('a 100 ms cycle with a median of %d ms and a tail of %d ms is %s', (median, p99, status) => {
  expect(judgeHeadroom({ name: 'brain', cycleMs: 100 }, { median, p99 }).status).toBe(status);
});

test('an old Node fails', () => {
  expect(['18.20.4', '20.19.0'].map((version) => checkNode(version).status)).toEqual(['failed', 'ok']);
});

test.each([
  [1, 1000, /about 30 million synapses in real time, or 30 million on a robot .*core\)/],
  [4, 1000, /about 93 million synapses in real time, or 72 million on a robot .*core\)/],
  [4, 5, /about 15 million .* or 15 million .*memory sets the limit/],
])('the largest brain on %d cores, with room for %d trial brains', (cores, room, detail) => {
  const measured = { synapses: 3e6, medianMs: 5, room };
  expect(judgeLargest({ name: 'brain', cycleMs: 100 }, measured, cores).detail).toMatch(detail);
});
