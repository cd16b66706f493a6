/** What the owner of a kit, or of a car like it, is told. */
import { writeFileSync } from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { batteryAdvice } from '../../calibration/battery-advice.js';
import { saveCalibration } from '../../calibration/calibration-file.js';
import { type Calibration, UNCALIBRATED, UNCALIBRATED_KIT } from '../../calibration/calibration.js';
import { checkCalibration } from '../../calibration/doctor/computer.js';
import { checkCameraNetwork } from '../../calibration/doctor/network.js';
import { pageFile } from '../../dashboard/server/page-file.js';
import { servePage } from '../../dashboard/server/server.js';
import { loadRobotFile } from '../../drivers/robot-file/robot-file.js';
import { realRobot } from '../../service/robot/real-robot.js';
import { reentry, scratch } from '../support/cli.js';

function written(name: string, text: string, folder = scratch()) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

test.each([
  [4.6, 7, /^That is what USB alone gives.*Switch it on/],
  [4.2, 6, /^That is what USB alone gives/],
  [6.7, 7, /^Charge it/],
  [4.2, 4.4, /^Charge it/],
  [0, 7, /^Switch it on/],
])('a battery at %d V, under %d V, gets %s', (volts, minimumVolts, advice) => {
  expect(batteryAdvice(volts, minimumVolts)).toMatch(advice);
});

test('flash names the Upload switch of a kit before it begins', async () => {
  const robot = written('robot.yaml', 'kit: elegoo-v4\nboard: { port: ./no-such-port }');
  expect((await reentry('flash', '--robot', robot)).stderr).toMatch(/switch.*must be at Upload/);
});

describe("the camera's own Wi-Fi", () => {
  const route = (card: string, to: string, via: string, metric: number, mask: string) =>
    `${card}\t${to}\t${via}\t0003\t0\t0\t${metric}\t${mask}\t0\t0\t0      \n`;
  const HEADER = 'Iface\tDestination\tGateway \tFlags\tRefCnt\tUse\tMetric\tMask\t\tMTU\tWindow\tIRTT\n';
  const HOME = route('wlan0', '00000000', '0101A8C0', 600, '00000000');
  const JOINED = HOME + route('wlan1', '0004A8C0', '00000000', 601, '00FFFFFF');
  const viaCamera = (metric: number) => JOINED + route('wlan1', '00000000', '0104A8C0', metric, '00000000');
  const CURE = /device show wlan1.*nmcli connection modify .* ipv4\.never-default yes/;
  const check = (routes: string, host = '192.168.4.1') =>
    checkCameraNetwork(`http://${host}:81/stream`, written('route', HEADER + routes));

  test.each([
    ['the first default route', viaCamera(599), 'warning', /no internet/, expect.stringMatching(CURE)],
    ['a spare default route', viaCamera(601), 'warning', /may take over/, expect.stringMatching(CURE)],
    ['for the camera alone', JOINED, 'ok', /wlan1/, null],
    ['not joined', HOME, 'warning', /has not joined/, 'nmcli device wifi list'],
  ])('is noticed by doctor as %s', async (_, routes, status, detail, fix) => {
    expect(await check(routes)).toMatchObject([{ status, detail: expect.stringMatching(detail), fix }]);
  });

  test('is not confused with a phone that is both camera and router', async () => {
    expect(await check(HOME, '192.168.1.1')).toEqual([]);
  });

  test("is left out of the dashboard's addresses", async () => {
    const card = (address: string, netmask = '255.255.255.0') => [
      { address, netmask, family: 'IPv4', internal: false },
    ];
    const cards = {
      wlan0: card('192.168.1.7'),
      wlan1: card('192.168.4.2'),
      eth0: card('192.168.4.30', '255.255.252.0'),
    };
    const spy = jest.spyOn(os, 'networkInterfaces').mockReturnValue(cards as never);
    const page = await pageFile('dashboard');
    const server = await servePage({ host: '0.0.0.0', port: 0 }, page, undefined, {
      speaker: { page, welcome: () => undefined },
    });
    server.close();
    spy.mockRestore();
    for (const links of [server.links, server.speakerLinks])
      expect(links.map((link) => new URL(link).hostname)).toEqual(['192.168.1.7', '192.168.4.30', '127.0.0.1']);
  });
});

describe('wheels.bursts', () => {
  async function opened(keys: string, stored?: Calibration) {
    const folder = scratch();
    const file = await loadRobotFile(
      written('robot.yaml', `camera: { source: ./a.mp4 }\nmicrophones: none\n${keys}`, folder),
    );
    if (stored) await saveCalibration(file.calibration, { ...stored, measured: ['camera', 'wheels'] });
    const warnings: string[] = [];
    const { calibration } = await realRobot(file, (warning) => warnings.push(warning));
    return { file, warnings, bursts: calibration.wheels.bursts !== undefined };
  }

  test.each([
    ['', false],
    ['wheels: { bursts: true }', true],
    ['board: { wheels: { driver: l298n, bursts: true } }', true],
    ['kit: elegoo-v4', true],
    ['kit: elegoo-v4\nwheels: { bursts: false }', false],
  ])('in %j is %s', async (keys, bursts) => {
    expect(await opened(keys)).toMatchObject({ bursts });
  });

  test.each([
    [true, UNCALIBRATED],
    [false, UNCALIBRATED_KIT],
  ])('set to %s outranks wheels that were measured the other way, and says so', async (bursts, stored) => {
    const robot = await opened(`wheels: { bursts: ${bursts} }`, stored);
    expect(robot).toMatchObject({ bursts, warnings: [expect.stringContaining('reentry calibrate wheels')] });
    expect((await checkCalibration(robot.file, '')).detail).toMatch(/Not measured yet: wheels/);
  });

  test('is said to have no effect on a body that takes speeds', async () => {
    const body = written('body.cjs', 'module.exports = { gives: [], open() {}, drive() {} };');
    const { warnings } = await opened(`body: ${body}\nwheels: { bursts: true }`);
    expect(warnings).toContainEqual(expect.stringMatching(/^wheels.bursts is not used/));
  });

  test('left out leaves a calibration as it is', async () => {
    expect(await opened('', UNCALIBRATED_KIT)).toMatchObject({ bursts: true, warnings: [] });
  });
});
