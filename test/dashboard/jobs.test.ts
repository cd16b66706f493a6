import { join } from 'node:path';
import type { Service } from '../../service/service.js';
import { scratch, startReentry } from '../support/cli.js';
import { until } from '../support/programs.js';
import { servedRobot, servedSimulator } from './served-robot.js';
import { startDashboard, view } from './support.js';

type Viewer = Awaited<ReturnType<typeof view>>;

async function idleViewer(link: URL) {
  const viewer = await view(link);
  await viewer.state('idle');
  return viewer;
}
const names = (list: readonly { name: string }[]) => list.map(({ name }) => name);
const over = (service: Service) => until(() => service.run$.value === null);
const SMALL_ARENA = { order: 'start', experiment: 'binding', words: ['--arena', 'small'] };

describe('what is offered', () => {
  test('a robot with no gripper or microphones gets the small arena, and is told why it gets no blocks', async () => {
    const { seen } = await idleViewer((await servedRobot()).link);
    const { offers, service } = seen.setup!;
    expect(names(service!.withheld)).toEqual(['categorization', 'conditioning', 'second-order']);
    expect(service!.withheld[0].why).toMatch(/needs the gripper servo .* the robot file leaves out/);
    expect(names(offers)).toEqual(expect.arrayContaining(['teaching', 'lesson', 'follow', 'contours']));
    expect(names(offers)).not.toContain('conditioning');
    expect(offers[0]).toMatchObject({
      words: ['--arena', 'small', '--beacon', 'hand'],
      options: { arena: { choices: ['small'], fallback: 'small' }, beacon: { choices: ['hand'] } },
    });
    expect(service!.whyNot).toEqual({ follow: expect.stringContaining('Teach first') });
    expect(seen.speakers).toBeUndefined();
  });

  test('a body of your own with no camera can be driven, and neither taught nor made to follow', async () => {
    const { seen } = await idleViewer((await servedRobot({ blind: true, givesMetres: true })).link);
    const blind = expect.stringContaining('needs the camera, which this body lacks');
    expect(seen.setup!.service!.whyNot).toEqual({ teach: blind, follow: blind });
    expect(names(seen.setup!.offers)).toEqual(['three-units', 'invariance', 'contours', 'segmentation']);
  });

  test('the simulator follows once it has been taught, and a robot does not take that brain', async () => {
    const { link, service, folder } = await servedSimulator(scratch(), { speed: Infinity });
    const viewer = await idleViewer(link);
    expect(Object.keys(viewer.seen.setup!.service!.whyNot)).toEqual(['drive', 'follow']);
    await service.start('lesson', '--room-cycles 2 --thing-cycles 5 --sides 1 --no-turn --cycles 25'.split(' '));
    await until(() => viewer.seen.setup!.service!.runs.length === 1);
    const { whyNot, taughtIn, runs } = viewer.seen.setup!.service!;
    expect([Object.keys(whyNot), taughtIn]).toEqual([['drive'], runs[0].name]);

    const other = await idleViewer((await servedRobot({ folder })).link);
    await until(() => other.seen.setup!.service!.runs.length === 1);
    expect(other.seen.setup!.service!.whyNot.follow).toContain('Teach first');

    // To go on with that brain is no fault, and must not count as one to read.
    await service.start('follow', ['--cycles', '1']);
    await until(() => viewer.seen.setup!.service!.runs.length === 2);
    expect(viewer.seen.happenings!.find(({ text }) => text.includes('goes on with the brain'))!.level).toBe('info');
  });
});

describe('the briefing', () => {
  const BRIEFING = /on the left and a .* on the right.* Reward the robot/s;

  test('holds the wheels, outlasts a fault, and goes when the run does', async () => {
    const { link, wheels, pass, service } = await servedRobot();
    const viewer = await idleViewer(link);
    viewer.send({ ...SMALL_ARENA, briefFirst: true });
    await viewer.state('waiting');
    expect(viewer.seen.status!.instruction).toMatch(BRIEFING);
    viewer.send({ order: 'done' });
    pass(3000, { batteryVolts: 5 });
    await viewer.state('fault');
    expect(viewer.seen.status).toMatchObject({
      reason: expect.stringContaining('batter'),
      instruction: expect.stringMatching(BRIEFING),
    });
    expect([wheels.everTurned, service.status().cycle]).toEqual([false, 0]);

    pass(3000, { batteryVolts: 7 });
    await service.resume();
    await service.resume();
    await viewer.cycle(1);
    expect(viewer.seen.status!.instruction).toBeUndefined();
  });

  test('from the console or the button nothing waits, but it is said, and stays on the page until it is done', async () => {
    const { link, service, events } = await servedRobot();
    const viewer = await idleViewer(link);
    await service.start('binding', SMALL_ARENA.words);
    await viewer.cycle(2);
    const room = expect.stringMatching(/^notice The recording needs/);
    expect(events).toEqual([room, 'running binding', expect.stringMatching(/^notice /)]);
    for (const said of [events[2], viewer.seen.status!.instruction]) expect(said).toMatch(BRIEFING);
    viewer.send({ order: 'done' });
    await until(() => viewer.seen.status!.instruction === undefined);
    expect(viewer.seen.status!.state).toBe('running');
  });

  test('Stop calls the run off', async () => {
    const { link, service, wheels } = await servedRobot();
    const viewer = await idleViewer(link);
    viewer.send({ ...SMALL_ARENA, briefFirst: true });
    await viewer.state('waiting');
    viewer.send({ order: 'stop' });
    await viewer.state('idle');
    await over(service);
    expect([viewer.seen.status!.instruction, wheels.everTurned]).toEqual([undefined, false]);
  });
});

test('the page is told what holds a driven robot, for just as long as it does, and who drives', async () => {
  const { link, robot, wheels, pass } = await servedRobot();
  const [viewer, other] = [await idleViewer(link), await idleViewer(link)];
  const steer = jest.spyOn(robot, 'feedWatchdog');
  async function push(forward: number, turn: number, reading: Parameters<typeof pass>[1], renewals = 2) {
    for (; renewals > 0; renewals--) {
      steer.mockClear();
      viewer.send({ order: 'drive', forward, turn, seenMs: robot.body.clock.nowMs() });
      await until(() => steer.mock.calls.length > 0);
      pass(240, reading);
    }
    await until(() => viewer.seen.robotMs === robot.body.clock.nowMs());
    const { label, reason } = viewer.seen.status!;
    expect(label).toBe(wheels.turning ? undefined : 'held');
    return reason;
  }
  expect(await push(1, 0, { sonar: 1 }, 1)).toContain('until its sensors agree');
  expect(await push(1, 0, {})).toBeNull();
  expect(await push(1, 0, { sonar: 0.1 })).toContain('in the way ahead');
  expect(await push(0, 1, {})).toBeNull();
  expect(await push(1, 0, { sonar: 'no echo' })).toContain('hears no echo');
  expect(await push(-1, 0, {})).toBeNull();
  expect(await push(-1, 0, { sonar: 1, ringVolts: [0, 0, 0, 0, 3] })).toContain('in the way behind');
  expect(await push(1, 0, {})).toBeNull();
  expect(await push(1, 0, { rangesM: [0] })).toContain('blind');
  await other.state('driving');
  expect([viewer.seen.driver, other.seen.driver]).toEqual(['you', 'another']);
});

test('a task that has failed is not left in the log alone, and is forgotten once the next begins', async () => {
  const { link, service } = await servedRobot();
  const viewer = await idleViewer(link);
  service.events$.next({ kind: 'failed', text: 'The disk is full.' });
  await until(() => viewer.seen.status!.reason === 'The disk is full.');
  viewer.send({ order: 'drive', forward: 0, turn: 1, seenMs: viewer.seen.robotMs });
  await viewer.state('driving');
  viewer.send({ order: 'let-go' });
  await viewer.state('idle');
  expect(viewer.seen.status!.reason).toBeNull();
});

test("a real robot knows the simulator's options, and its page offers none", async () => {
  const { link, service } = await servedRobot();
  for (const words of ['lesson --room black', 'binding --arena small --light 0.5', 'follow --trials 2']) {
    const [name, ...options] = words.split(' ');
    expect(service.check(name, options)).toEqual([options.slice(-2).join(' ')]);
  }
  const { offers } = (await idleViewer(link)).seen.setup!;
  expect(offers.flatMap(({ options }) => Object.keys(options))).not.toContain('room');
});

test("the command line warns of the simulator's options on a real robot", async () => {
  const { stderr } = await startReentry(['run', 'binding', '--light', '0.5', '--robot', join(scratch(), 'robot.yaml')])
    .ended;
  expect(stderr).toContain('warning: only the simulator has --light 0.5');
});

test.each([
  ['finished', (viewer: Viewer) => viewer.send({ order: 'speed', speed: null })],
  ['stopped', (viewer: Viewer) => viewer.send({ order: 'stop' })],
])('the last update of a run that has %s says so, and where its report is', async (label, end) => {
  const out = scratch();
  const { link, ended } = await startDashboard(['run', 'three-units', '--out', out, '--dashboard', '--speed', '0.1']);
  const viewer = await view(link);
  await viewer.cycle(1);
  end(viewer);
  await until(() => viewer.socket.readyState === viewer.socket.CLOSED);
  expect(viewer.seen.status).toEqual({
    state: 'idle',
    label,
    reason: expect.stringContaining(`${out}/report.html`),
    last: true,
  });
  await ended;
});
