import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import escape from 'escape-html';
import { Dashboard } from '../../dashboard/dashboard.js';
import { Player } from '../../dashboard/player.js';
import { REPLAY_ENDED } from '../../dashboard/wire.js';
import { CATALOG } from '../../experiments/catalog.js';
import { simulatedBodyProvider } from '../../service/body-provider.js';
import { Service } from '../../service/service.js';
import { rewrite } from '../recording/support.js';
import { scratch } from '../support/cli.js';
import { until } from '../support/programs.js';
import { servedRobot, servedSimulator } from './served-robot.js';
import { view } from './support.js';

const TOKEN = 'correct-horse-battery';
const runs = scratch();
let run: string;

async function perform(service: Service, ...words: string[]) {
  const folder = await service.start(words[0], words.slice(1));
  await until(() => service.run$.value === null);
  return folder;
}

beforeAll(async () => {
  run = await perform(new Service(simulatedBodyProvider(runs), CATALOG, runs), 'binding', '--cycles', '12');
});

async function listed(link: URL) {
  const viewer = await view(link);
  await until(() => Boolean(viewer.seen.setup?.service?.runs.length));
  return viewer.seen.setup!.service!;
}

function replayOf(link: URL, name: string) {
  const address = new URL(link);
  address.searchParams.set('replay', name);
  return view(address);
}

async function endOf({ socket }: Awaited<ReturnType<typeof view>>) {
  const [code, reason] = await once(socket, 'close');
  expect(code).toBe(REPLAY_ENDED);
  return String(reason);
}

test('a simulated run is recorded unless that is declined, and is listed with the answer that heads its report', async () => {
  const [entry] = (await listed((await servedSimulator(runs)).link)).runs;
  expect(entry).toMatchObject({ name: basename(run), title: 'binding, seed 1', hasReport: true, hasRecording: true });
  expect(readFileSync(join(run, 'report.html'), 'utf8').includes(escape(entry.answer))).toBe(true);

  const folder = scratch();
  const unrecorded = await perform(
    new Service(simulatedBodyProvider(folder), CATALOG, folder, { record: false }),
    'three-units',
    '--cycles',
    '2',
  );
  expect(existsSync(join(unrecorded, 'run.mcap'))).toBe(false);
});

test('the list is newest first, bears with what people leave in the folder, and has a limit', async () => {
  const folder = scratch();
  const put = (name: string, file: string, text: string, seconds: number) => {
    mkdirSync(join(folder, name), { recursive: true });
    writeFileSync(join(folder, name, file), text);
    utimesSync(join(folder, name, file), seconds, seconds);
  };
  const earlierRelease = {
    experiment: 'lesson',
    seed: 2,
    cycles: 1200,
    completed: false,
    options: { thing: '<b>mug' },
  };
  put('my run #1', 'result.json', `\ufeff${JSON.stringify(earlierRelease)}`, 3000);
  put('cut off', 'brain.bin', 'half a brain', 2000);
  put('damaged', 'result.json', '{"experiment": 7', 1000);
  put('photographs', 'cat.jpg', '', 4000);
  writeFileSync(join(folder, 'notes.txt'), '');
  for (let i = 1; i <= 100; i++) put(`old-${i}`, 'report.html', '', i);

  const { runs, unlisted, taughtIn } = await listed((await servedSimulator(folder)).link);
  const unread = expect.stringContaining('no result that can be read');
  expect(runs.slice(0, 3)).toMatchObject([
    { title: 'lesson (<b>mug), seed 2', answer: 'It was stopped after 1,200 cycles.', hasReport: false },
    { title: 'cut off', answer: unread, hasRecording: false },
    { title: 'damaged', answer: unread },
  ]);
  expect([runs.length, unlisted, taughtIn]).toEqual([100, 3, null]);
});

test('a report needs the token, runs no script, and comes only from a run in the folder', async () => {
  const outside = scratch();
  const folder = join(outside, 'runs');
  for (const name of ['my run #1', 'linked file']) mkdirSync(join(folder, name), { recursive: true });
  for (const place of [outside, folder])
    for (const file of ['report.html', 'run.mcap']) writeFileSync(join(place, file), 'private');
  writeFileSync(join(folder, 'my run #1', 'report.html'), 'mine');
  writeFileSync(join(folder, 'my run #1', 'result.json'), 'private');
  symlinkSync(outside, join(folder, 'linked folder'));
  symlinkSync(join(outside, 'report.html'), join(folder, 'linked file', 'report.html'));
  const { link } = await servedSimulator(folder, { token: TOKEN });
  const get = (path: string, search = link.search, init?: RequestInit) =>
    fetch(`${link.origin}/runs/${path}${search}`, init);

  const mine = 'my%20run%20%231/report.html';
  const report = await get(mine);
  expect([await report.text(), report.headers.get('content-security-policy')]).toEqual([
    'mine',
    expect.stringMatching(/default-src 'none'.*sandbox$/),
  ]);
  expect((await get(mine, '')).status).toBe(401);
  expect((await get(mine, link.search, { headers: { origin: 'http://127.0.0.1:1' } })).status).toBe(403);
  const strays = [
    '..%2F',
    'my%20run%20%231%2F..%2F..',
    '..%5C',
    'linked%20folder',
    'linked%20file',
    '%00',
    '%E0%A4',
    'absent',
  ];
  for (const path of [...strays.map((name) => `${name}/report.html`), 'my%20run%20%231/result.json'])
    expect([path, (await get(path)).status]).toEqual([path, 404]);

  expect((await listed(link)).runs.map(({ name }) => name)).toEqual(['my run #1']);
  for (const name of ['..', '.', '', 'linked folder'])
    expect(await endOf(await replayOf(link, name))).toContain('no recording');
  await expect(replayOf(new URL(link.origin), 'my run #1')).rejects.toThrow('401');
});

test('a replay moves no wheel, takes no order for the robot, and gives way when the robot is driven', async () => {
  const { link, wheels, pass, robot } = await servedRobot({ folder: runs });
  const [live, replay] = [await view(link), await replayOf(link, basename(run))];
  const drive = () => ({ order: 'drive', forward: 1, turn: 0, seenMs: robot.body.clock.nowMs() });
  await until(() => replay.seen.status?.reason?.includes('bit for bit') === true);
  for (const order of [drive(), { order: 'start', experiment: 'lesson' }, { order: 'calibrate' }])
    expect(await replay.refusalOf(order)).toContain('cannot');
  pass(200);
  expect([wheels.everTurned, replay.seen.activity?.cycle]).toEqual([false, 12]);
  expect(live.seen).toMatchObject({ status: { state: 'idle' }, setup: { place: 'robot' }, subject: null });

  const ended = endOf(replay);
  live.send(drive());
  expect(await ended).toContain('the robot is at work');
  expect(await endOf(await replayOf(link, basename(run)))).toContain('the robot is at work');
});

test('seeking back forgets the events that lie ahead, and going on does not double them', async () => {
  const path = await rewrite(join(run, 'run.mcap'), (entry) =>
    entry.topic === 'pose' && entry.cycle % 5 === 1
      ? { ...entry, topic: 'events', data: { level: 'error', text: `at ${entry.cycle}` } }
      : entry,
  );
  const dashboard = new Dashboard();
  const player = new Player(dashboard, path, {});
  async function eventsAt(progress: number, cycle: number) {
    player.seek(progress);
    await until(() => dashboard.scene.view().activity?.cycle === cycle);
    return dashboard.scene.view().happenings.map(({ text }) => text);
  }
  expect(await eventsAt(0.9, 11)).toEqual(['at 1', 'at 6', 'at 11']);
  expect(await eventsAt(0.25, 3)).toEqual(['at 1']);
  expect(await eventsAt(0.9, 11)).toEqual(['at 1', 'at 6', 'at 11']);
  player.stop();
});
