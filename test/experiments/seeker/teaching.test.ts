import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { startDashboard, view } from '../../dashboard/support.js';
import { reentry, reentryJson, scratch } from '../../support/cli.js';
import { ballCutout, drawnView, lessonView, type Ball } from '../../support/drawn-thing.js';
import { until } from '../../support/programs.js';

const NAME = `<b>"Ann's" $(ball)`;
const SHORT = ['--room-cycles', '30', '--thing-cycles', '80'];

async function folderOf(count: number, viewAt: typeof lessonView) {
  const folder = join(scratch(), 'my photos');
  mkdirSync(folder);
  await Promise.all(Array.from({ length: count }, (_, i) => viewAt(i).toFile(join(folder, `${i}.jpg`))));
  return folder;
}

async function photograph(ball?: Ball) {
  const path = join(scratch(), 'photo.jpg');
  await drawnView(3, ball).toFile(path);
  return path;
}

const look = async (brain: string, ball?: Ball) => reentryJson('look', await photograph(ball), '--brain', brain);

describe('a lesson from photographs', () => {
  const out = join(scratch(), 'my ball');
  const brain = join(out, 'brain.bin');
  let paths: string[];
  let taught: Awaited<ReturnType<typeof reentry>>;
  beforeAll(async () => {
    paths = ['--from', await folderOf(10, lessonView), '--without', await folderOf(7, (i) => drawnView(i))];
    taught = await reentry('teach', '--thing', NAME, ...paths, ...SHORT, '--out', out, '--json');
  });

  test('ends by itself, reports what it learnt with the name as text, and names the next command', () => {
    const { completed, result } = JSON.parse(taught.stdout);
    expect({ completed, ...result }).toMatchObject({ completed: true, thing: NAME, rewardedCycles: 80, warnings: [] });
    expect(result.finds).toBeGreaterThan(0.8);
    expect(result.mistakes).toBeLessThan(0.2);
    expect(taught.stderr).toContain(`reentry run follow --brain '${brain}' --robot robot.yaml`);
    const report = readFileSync(join(out, 'report.html'), 'utf8');
    expect(report.match(/<img /g)).toHaveLength(16 + 2); // the test's views, and the room and the thing
    expect(report).toMatch(/Yes: on the lesson&#39;s own pictures it marked .* where by chance/);
    expect(report).not.toContain('<b>');
  });

  test('replays', async () => {
    expect(await reentryJson('replay', out)).toMatchObject({ matches: true, complete: true });
  });

  test('`look` finds the thing in a new place and rings it, and does not find it when it is away', async () => {
    const drawn = join(scratch(), 'found.PNG');
    const there = await photograph({ x: 0.2, y: 0.7, size: 0.3 });
    const { thing, sure, drives } = await reentryJson('look', there, '--brain', brain, '--out', drawn);
    expect([thing, sure]).toEqual([NAME, true]);
    expect(Math.hypot(drives.turn - 0.6, drives.rise + 0.4)).toBeLessThan(0.25);
    expect((await sharp(drawn).metadata()).format).toBe('png');
    expect((await reentry('look', await photograph(), '--brain', brain)).stdout).toContain(`does not see the ${NAME}`);
  });

  test('`look` moves an earlier picture in its folder aside', async () => {
    const folder = scratch();
    writeFileSync(join(folder, 'found.png'), 'mine');
    await reentryJson('look', await photograph(), '--brain', brain, '--out', folder);
    expect(readFileSync(join(folder, 'earlier/found.png'), 'utf8')).toBe('mine');
    expect((await sharp(join(folder, 'found.png')).metadata()).format).toBe('png');
  });

  test('`follow` says that the simulator lacks the thing, unless it is given a cut-out', async () => {
    const follow = async (...words: string[]) =>
      (await reentry('run', 'follow', '--brain', brain, '--cycles', '1', ...words)).stderr;
    expect(await follow()).toContain('knows a real thing');
    expect(await follow('--thing', await ballCutout())).not.toContain('warning');
  });

  test('the dashboard shows the marker in its replay, with nothing to press', async () => {
    const viewer = await view((await startDashboard(['replay', out, '--dashboard', '--speed', '100'])).link);
    viewer.send({ order: 'resume' });
    await until(() => viewer.seen.guidance?.thing?.marker?.sure === true);
    expect(viewer.seen.guidance).toMatchObject({ reward: 'closed', thing: { unattended: true, correctable: false } });
  });

  test('without the reward it finds nothing', async () => {
    expect((await reentryJson('teach', ...paths, ...SHORT, '--no-reward')).result.finds).toBeLessThan(0.2);
  });

  test('a brain table alters the brain that is taught', async () => {
    const table = join(scratch(), 'unfeeling.yaml');
    writeFileSync(table, 'extends: seeker\ncut: [{ from: Teacher, to: S }]\n');
    expect((await reentryJson('teach', ...paths, ...SHORT, '--brain', table)).result.finds).toBeLessThan(0.2);
  });

  test('a second lesson, with no room, keeps the name and the first lesson', async () => {
    const other = await folderOf(4, (i) => drawnView(10 + i, { size: 0.4 }).negate({ alpha: false }));
    const again = scratch();
    const { result } = await reentryJson('teach', '--brain', brain, '--from', other, ...SHORT, '--out', again);
    expect(result).toMatchObject({ thing: NAME, mistakes: null });
    const { sure, drives } = await look(join(again, 'brain.bin'), { x: 0.8 });
    expect(sure).toBe(true);
    expect(drives.turn).toBeLessThan(-0.4);
  });

  test.each([
    ['too small', (i: number) => drawnView(i % 7, { size: 0.06 })],
    ['too like the room', (i: number) => drawnView(i % 2)],
  ])('a thing that is %s draws a warning', async (trouble, viewAt) => {
    const { result } = await reentryJson('teach', ...paths.with(1, await folderOf(10, viewAt)), ...SHORT);
    expect(result.warnings.join()).toContain(trouble);
  });
});

test.each([
  [['--without', '.'], /Add --from/],
  [['ball'], /--thing ball/],
  [['--from', '1.jpg', '2.jpg'], /name their folder/],
  [['--from', '.', '--without', './'], /both name/],
  [['--from', '.', '--thing', 'a\u001b[2Jb'], /on one line/],
  [['--thing', 'ball', '--microphones', 'default'], /no ears/],
])('teach %j is refused, and leaves no folder', async (words, cause) => {
  const out = join(scratch(), 'out');
  const { code, stderr } = await reentry('teach', ...words, '--out', out);
  expect([code, existsSync(out)]).toEqual([2, false]);
  expect(stderr).toMatch(cause);
});

test("the cards' brain says that it sees only red and green, and where to go", async () => {
  const [out, picture] = [scratch(), await photograph({})];
  await reentry('run', 'teaching', '--cycles', '1', '--out', out);
  const brain = ['--brain', join(out, 'brain.bin')];
  for (const words of [
    ['look', picture],
    ['look', picture, ...brain],
    ['teach', '--from', picture, ...brain],
  ]) {
    const { stdout, stderr } = await reentry(...words);
    expect(stdout + stderr).toMatch(/only red and green.*teach --thing/);
  }
});
