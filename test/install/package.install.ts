/** The package as others get it. `npm run test:install` runs this; the git URL gives what is committed. */
import { execFile, execFileSync, spawn } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { packagePath } from '../../common/files.js';
import { view } from '../dashboard/support.js';
import { canHostRobot, startRobotComputer } from '../deploy/robot-computer.js';
import { newRig } from '../drivers/board/bench-top.js';
import { scratch } from '../support/cli.js';
import { describeIf, hasProgram } from '../support/needs.js';
import { until } from '../support/programs.js';

jest.setTimeout(900_000);

const BOOTLOADER = '/usr/share/arduino/hardware/arduino/avr/bootloaders/stk500v2/stk500boot_v2_mega2560.hex';
/** All that is on PATH. There is no compiler, no make and no Python. */
const PROGRAMS = ['node', 'npm', 'git', 'sh', 'sed', 'basename', 'uname', 'avrdude', 'ssh', 'tar', 'gzip'];

const bin = scratch();
for (const name of PROGRAMS.filter(hasProgram)) {
  symlinkSync(execFileSync('sh', ['-c', `command -v ${name}`], { encoding: 'utf8' }).trim(), join(bin, name));
}
// What `npm run` says of this checkout must not reach the user's npm.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(npm_(package|lifecycle|config_local|config_omit|config_loglevel)|INIT_CWD)/.test(name),
);
const env = { ...Object.fromEntries(inherited), PATH: bin };
const runIn = (cwd: string, program: string, ...args: string[]) => promisify(execFile)(program, args, { cwd, env });

async function pack() {
  const { stdout } = await runIn(packagePath(), 'npm', 'pack', '--json', '--pack-destination', bin);
  const [{ filename, files, size }] = JSON.parse(stdout.slice(stdout.indexOf('[')));
  return { path: join(bin, filename), size, files: files.map(({ path }) => path) as string[] };
}

async function install(source: string) {
  const folder = scratch();
  writeFileSync(join(folder, 'package.json'), '{}');
  const flags = ['--prefer-offline', '--no-audit', '--no-fund', '--foreground-scripts'];
  const { stdout, stderr } = await runIn(folder, 'npm', 'install', ...flags, source);
  return { folder, printed: stdout + stderr };
}

// Both start at once, and the slower goes on while the other is tested.
const packed = pack();
const installs = {
  'a tarball': packed.then(({ path }) => install(path)),
  'a git URL': install(`git+${pathToFileURL(packagePath()).href}`),
};
const settled = Promise.allSettled(Object.values(installs));
afterAll(() => settled);

test('the tarball holds only what users need', async () => {
  const { files, size } = await packed;
  const own = files.filter((name) => !name.startsWith('node_modules/'));
  const needed =
    /^(dist\/.*\.(js|d\.ts|wasm|html|css)|examples\/.*|firmware\/.*\.hex|scripts\/build-opencv|calibration\/robot\.schema\.json|package\.json|README\.md|LICENSE)$/;
  expect(own.filter((name) => !needed.test(name) || /^dist\/(test|bench)\//.test(name))).toEqual([]);
  expect(size).toBeLessThan(3e6);
});

describe.each(Object.entries(installs))('installed from %s', (_source, installing) => {
  let folder: string;
  const command = () => join(folder, 'node_modules/.bin/reentry');
  const reentry = async (...args: string[]) => JSON.parse((await runIn(folder, command(), ...args, '--json')).stdout);
  beforeAll(async () => ({ folder } = await installing));

  test('it printed no error, and ran no script that could download or compile', async () => {
    expect((await installing).printed).not.toMatch(/\berr(or)?\b|gyp (info|ERR)|deprecated/i);
    const { packages } = JSON.parse(readFileSync(join(folder, 'package-lock.json'), 'utf8'));
    const scripted = Object.keys(packages).filter((path) => packages[path].hasInstallScript);
    // Its script only checks that one of the binaries that it ships will load.
    expect(scripted.filter((path) => !path.endsWith('@serialport/bindings-cpp'))).toEqual([]);
    await runIn(folder, 'npm', 'ci', '--dry-run', '--prefer-offline');
  });

  test('it runs binding, records it and reports', async () => {
    expect(await reentry('run', 'binding', '--cycles', '30', '--out', 'run')).toMatchObject({
      cycles: 30,
      brain: { units: 39_050 },
    });
    expect(['report.html', 'run.mcap', 'brain.bin'].filter((name) => !existsSync(join(folder, 'run', name)))).toEqual(
      [],
    );
  });

  test.each(['braitenberg.mjs', 'compass.cjs'])(
    "a copy of %s finds the library from the user's folder",
    async (name) => {
      copyFileSync(join(folder, 'node_modules/reentry/examples', name), join(folder, name));
      expect(await reentry('run', `./${name}`, '--cycles', '5')).toMatchObject({
        experiment: name.split('.')[0],
        cycles: 5,
      });
    },
  );

  test("its types hold under tsc, for import and for require, without Node's own", async () => {
    const files = ['consumer.mts', 'consumer.cts'];
    for (const name of files) copyFileSync(join(__dirname, 'consumer.ts.txt'), join(folder, name));
    const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--skipDefaultLibCheck'];
    const tsc = runIn(folder, 'node', packagePath('node_modules/typescript/bin/tsc'), ...flags, ...files);
    expect((await tsc.catch((error) => error)).stdout).toBe('');
  });

  test('its dashboard serves its page, and shows a run', async () => {
    const service = spawn(command(), ['serve', '--port', '0'], {
      cwd: folder,
      env,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    try {
      let said = '';
      service.stderr.on('data', (text) => (said += text));
      await until(() => said.includes('Ready') || service.exitCode !== null);
      const link = new URL(/Dashboard: (\S+)/.exec(said)?.[1] ?? said);
      expect(await (await fetch(link)).text()).toMatch(/<style>[^]{1000}[^]*<script[^]{1000}/);
      const viewer = await view(link);
      viewer.send({ order: 'start', experiment: 'binding', words: [] });
      await viewer.cycle(3);
    } finally {
      service.kill('SIGKILL');
    }
  });

  describeIf(['socat', 'avrdude'].every(hasProgram) && existsSync(BOOTLOADER), 'socat, avrdude and arduino-core-avr')(
    'flash',
    () => {
      test('writes the firmware to an emulated Mega', async () => {
        const { port } = await newRig({ model: 'mega', image: BOOTLOADER, bootloader: true });
        expect(await reentry('flash', '--port', port)).toMatchObject({ model: 'mega', verified: true });
      });
    },
  );

  describeIf(canHostRobot(), 'sshd, nss_wrapper, uid_wrapper and systemd-notify')('deploy', () => {
    test("starts the service on the robot's computer, with an experiment that imports the library", async () => {
      const computer = await startRobotComputer({});
      try {
        copyFileSync(packagePath('examples/braitenberg.mjs'), join(folder, 'mine.mjs'));
        const robot = { board: { port: join(folder, 'unplugged') }, camera: 'none', microphones: 'none' };
        writeFileSync(
          join(folder, 'robot.yaml'),
          JSON.stringify({ ...robot, experiment: 'braitenberg', experiments: ['mine.mjs'] }),
        );
        await reentry('deploy', ...computer.address, '--robot', 'robot.yaml');
        expect(computer.servicePid()).not.toBeNull();
      } finally {
        await computer.stop();
      }
    });
  });
});
