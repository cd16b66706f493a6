import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { loadRobotFile } from '../../drivers/robot-file/robot-file.js';
import { editorSchema } from '../../drivers/robot-file/schema.js';
import { InputError } from '../../common/errors.js';
import { packagePath } from '../../common/files.js';
import { reentry, scratch } from '../support/cli.js';

const FULL = readFileSync(packagePath('test/fixtures/robot-v1.yaml'), 'utf8');
const folder = scratch();
const path = join(folder, 'robot.yaml');

function load(content: string | Buffer) {
  writeFileSync(path, content);
  return loadRobotFile(path);
}

test('an empty file is the default Mega', async () => {
  expect(await load('')).toEqual({
    board: {
      port: 'auto',
      model: 'mega',
      leftMotor: { kind: 'one-direction-pin', pwmPin: 5, directionPin: 22 },
      rightMotor: { kind: 'one-direction-pin', pwmPin: 6, directionPin: 23 },
      standbyPin: null,
      servoPins: { gripper: 11, pan: 12, tilt: 13 },
      ringChannels: [0, 1, 2, 3, 4, 5, 6, 7],
      floorChannel: 8,
      conductivityChannel: 9,
      batteryChannel: 10,
      beamChannel: 11,
      buttonPin: 2,
      ledPin: 24,
    },
    camera: { source: '/dev/video0', backend: 'auto' },
    microphones: { device: 'default' },
    console: null,
    experiment: 'binding',
    experiments: [],
    calibration: join(folder, 'robot.calibration.json'),
    battery: { minimumVolts: null, dividerRatio: 3 },
  });
});

test('version 1 keeps its meaning', async () => {
  expect(await load(FULL)).toEqual({
    board: {
      port: '/dev/ttyACM0',
      model: 'mega',
      leftMotor: { kind: 'two-direction-pins', pwmPin: 7, in1Pin: 30, in2Pin: 31 },
      rightMotor: { kind: 'two-direction-pins', pwmPin: 8, in1Pin: 32, in2Pin: 33 },
      standbyPin: 34,
      servoPins: { gripper: 9, pan: 10, tilt: null },
      ringChannels: [7, 6, null, 4, 3, 2, null, 0],
      floorChannel: 12,
      conductivityChannel: 13,
      batteryChannel: 14,
      beamChannel: 15,
      buttonPin: 3,
      ledPin: 55,
    },
    camera: { source: join(folder, 'clips/arena.mp4'), backend: 'ffmpeg' },
    microphones: { device: 'plughw:1,0' },
    console: { port: '/dev/serial0' },
    experiment: 'binding --target red-square',
    experiments: [join(folder, 'mine.yaml')],
    calibration: join(folder, 'state/calibration.json'),
    battery: { minimumVolts: 6.4, dividerRatio: 2.5 },
  });
});

test.each(
  ['mega', 'uno', 'nano'].flatMap((model) => ['pwm-direction', 'l298n', 'tb6612', 'servo'].map((d) => [model, d])),
)('the default pins of the %s suit the %s driver', async (model, driver) => {
  const { board } = await load(`board: { model: ${model}, wheels: { driver: ${driver} } }`);
  expect(Object.values(board.leftMotor)).toContain(5);
  expect(Object.values(board.rightMotor)).toContain(6);
});

test.each([
  ['a byte-order mark', `\ufeff${FULL}`],
  ['CRLF', FULL.replaceAll('\n', '\r\n')],
  ['CR', FULL.replaceAll('\n', '\r')],
  ['UTF-16', Buffer.from(`\ufeff${FULL}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(FULL, 'utf16le').swap16()],
  ['a Latin-1 comment', Buffer.from(`# café\n${FULL}`, 'latin1')],
  ['no-break spaces', FULL.replaceAll('  ', '\u00a0\u00a0')],
  ['capitals', FULL.replace(/\w+: |\w+:$|mega|none|tb6612|ffmpeg|binding/gm, (word) => word.toUpperCase())],
  ['small letters', FULL.replace(/A\d+|Volts/g, (word) => word.toLowerCase())],
  ['tabs', FULL.replaceAll('  ', '\t')],
  ['a Markdown fence', `\`\`\`yaml\n${FULL}\`\`\`\n`],
  ['full-width letters', FULL.replace('mega', 'ｍｅｇａ')],
  ['underscores', FULL.replace('minimumVolts', 'minimum_volts')],
  ['quotes', FULL.replace('6.4', '"6.4"').replace('/dev/serial0', '“/dev/serial0”').replace('34', 'D34')],
  ['null for none', FULL.replaceAll('none', 'null')],
])('reads the same with %s', async (_name, content) => {
  expect(await load(content)).toEqual(await load(FULL));
});

test.each([
  ['board: { port: com3 }', { board: { port: 'COM3' } }],
  ['board: { port: AUTO }', { board: { port: 'auto' } }],
  ['camera: None\nmicrophones: off\nconsole: none', { camera: null, microphones: null, console: null }],
  ['camera:\n  # source: rpicam', { camera: { source: '/dev/video0' } }],
  ['camera: { source: 1 }', { camera: { source: '/dev/video1' } }],
  ['camera: { source: RPiCam }', { camera: { source: 'rpicam' } }],
  ['microphones: { device: tone.WAV }', { microphones: { device: join(folder, 'tone.WAV') } }],
  ['board: { floor: D30 }', { board: { floorPin: 30, floorChannel: null } }],
  [
    'board: { sonar: { trigger: 30, echo: A12 } }',
    { board: { sonar: { triggerPin: 30, echoPin: 66 }, centrePan: true } },
  ],
  ['board: { ring: none, servos: none }', { board: { ringChannels: Array(8).fill(null), servoPins: { pan: null } } }],
  ['board: { model: uno, wheels: { left: { pwm: 9 } } }', { board: { leftMotor: { pwmPin: 9 }, floorChannel: 3 } }],
  ['board: { model: Nano, floor: A6, battery: A7 }', { board: { model: 'nano', floorChannel: 6, batteryChannel: 7 } }],
])('reads %j', async (content, expected) => {
  expect(await load(content)).toMatchObject(expected);
});

test.each([
  ['\nboard:\n  prot: COM3', ':3: board.prot is not a key. Did you mean port?'],
  ['camera:\n  sorce: rpicam', ':2: camera.sorce is not a key. Did you mean source?'],
  ['board:\nport: COM3', ':2: port is not a key. It belongs under board or under console'],
  ['camera:\n  backend: ffmpg', /:2: camera.backend must be auto or .*Did you mean ffmpeg\?/],
  ['camera: /dev/video0', ':1: camera must be none or a section with the keys source, backend'],
  ['microphones: { device: hw:1,0 }', "Put it in quotes: device: 'hw:1,0'"],
  ['battery:\n  minimumVolts: 6,4', 'Write decimals with a point'],
  ['battery:\n  minimumVolts: -1', ':2: battery.minimumVolts must be over 0, not -1'],
  ['battery:\n  minimumVolts: 20', 'beyond the 15 V'],
  ['board: { model: uno }\nbattery: { minimumVolts: 6 }', ':2: battery.minimumVolts needs an input'],
  ['board:\n  model: uno\n\tport: COM3', ':3: tabs and spaces are mixed'],
  ['board: {}\nBoard: {}', ':2: board is given twice'],
  ['version: 2', 'needs a newer reentry'],
  ['board:\n  battery: 3', ':2: board.battery must be an analog input'],
  ['board:\n  floor: 2', ':2: board.floor is pin 2, which board.button also uses'],
  ['board:\n  sonar: { trigger: 30 }', ':2: board.sonar.echo is missing'],
  ['board:\n  sonar: { trigger: 30, echo: 31 }', 'the Mega 2560 cannot time an echo. Use one of 10, 11'],
  ['board: { sonar: { trigger: 50, echo: 50 } }', 'which board.sonar.trigger also uses'],
  ['board:\n  ring: [A0]', ':2: board.ring must list 8 places'],
  ['board:\n  led: 1', 'carries the link'],
  ['board:\n  model: uno\n  floor: A8', ':3: board.floor is pin A8, which the Uno does not have'],
  ['board:\n  wheels:\n    left: { pwm: 2 }', ':3: board.wheels.left.pwm is pin 2, which board.button also uses by'],
  ['board:\n  led: 54', 'which board.ring[0] also uses'],
  ['board: { wheels: { left: { pwm: 30 } } }', 'has no PWM on the Mega'],
  ['board: { wheels: { left: { pwm: 45 } } }', 'whose timer makes the pulses for board.servos.gripper'],
  ['board: { model: uno, servos: { pan: 3 }, wheels: { left: { pwm: 9 } } }', 'Use one of 3, 5, 6, 11'],
  ['board: { wheels: { left: { in1: 30 } } }', 'is not a pin of the pwm-direction driver'],
  ['board: { port: COM3 }\nconsole: { port: com3 }', ":2: console.port is the board's port"],
  ['board: { model: nano, button: A6 }', 'which on the Nano can only measure a voltage. Use 2 to 13 or A0 to A5'],
  ['board: { model: nano, floor: A8 }', 'which the Nano does not have. Use 2 to 13 or A0 to A7'],
  ['board:\n  model: nano-every', /:2: board.model is not a model.*nano \(the classic.*`setDuties`.*extend\/bodies.md/],
  ['kit: osoyoo-v2', /:1: kit must be elegoo-v4.*pins under `board`.*pi-car.md/],
  ['calibration: robot.yaml', 'is the robot file itself'],
  ['board: &a { wheels: *a }', 'nested over'],
  [Buffer.from('calibration: café.json', 'latin1'), 'Save as UTF-8'],
  [Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0]), 'is not text'],
])('refuses %j', async (content, message) => {
  const loading = load(content);
  await expect(loading).rejects.toThrow(InputError);
  await expect(loading).rejects.toThrow(message);
});

test('a damaged file is read or refused in one line', async () => {
  const place = fc.nat(FULL.length);
  const insertion = fc.string({ unit: fc.constantFrom(...' \n\t:-,[]{}&*!#"\'?|>a5'), maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(place, fc.nat(12), insertion, async (at, cut, text) => {
      await load(FULL.slice(0, at) + text + FULL.slice(at + cut)).catch((error) => {
        expect(error).toBeInstanceOf(InputError);
        expect(error.message).toMatch(/^\S+robot\.yaml:\d+: .+$/);
      });
    }),
    { numRuns: 300 },
  );
});

test('the schema for editors is current (`npm run reference` rewrites it)', () => {
  expect(JSON.parse(readFileSync(packagePath('calibration/robot.schema.json'), 'utf8'))).toEqual(editorSchema());
});

test('an experiment names the part that the robot file leaves out', async () => {
  const path = join(scratch(), 'deaf.yaml');
  writeFileSync(path, 'board: { port: no-board }\ncamera: { source: no-camera }\nmicrophones: none');
  const { code, stderr } = await reentry('run', 'binding', '--robot', path);
  expect([code, stderr]).toEqual([2, expect.stringContaining('binding needs the microphones')]);
});
