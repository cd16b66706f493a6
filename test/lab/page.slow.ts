import { createHash } from 'node:crypto';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import sharp from 'sharp';
import { packagePath } from '../../common/files.js';
import { CATALOG } from '../../experiments/catalog.js';
import { packBrain, unpackBrain } from '../../recording/brain-format.js';
import type { Arena } from '../../simulator/arena/arena.js';
import { ROOM } from '../../simulator/arenas/full.js';
import type { Point } from '../../simulator/world.js';
import { launchChromium } from '../support/browser.js';
import { reentry, reentryJson, scratch, startReentry } from '../support/cli.js';
import { describeWith } from '../support/needs.js';
import { isInView } from '../support/screens.js';
import { until } from '../support/programs.js';
import { download, openLab, openTab, press, state } from './support.js';

const SHORT = 'experiment=binding&trainCycles=400&testCycles=200&seed=7';
const SHORT_FLAGS = ['binding', '--train-cycles', '400', '--test-cycles', '200', '--seed', '7'];
/** For a test that only needs some run to be on show. This room is the quickest to make. */
const ANY = 'experiment=binding&room=ideal';
const TABLE = 'extends: darwin-viii\ncut:\n  - { from: IT, to: V4 }\n';
const MARKUP = '<img src=x onerror=alert(1)>';
const ARENA_MARGIN_M = 0.17;

const sha256 = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest();

function written(name: string, content: Uint8Array | string) {
  const path = join(scratch(), name);
  writeFileSync(path, content);
  return path;
}

async function brainOf(...args: string[]) {
  const folder = scratch();
  await reentryJson('run', ...args, '--out', folder, '--no-record');
  return readFileSync(join(folder, 'brain.bin'));
}

describeWith('chromium')('the lab in Chromium', () => {
  let browser: Browser;
  let page: Page;
  let complaints: string[];
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());
  afterEach(async () => {
    await page.context().close();
    expect(complaints).toEqual([]);
  });

  async function open(...args: [fragment?: string, options?: Parameters<typeof openLab>[2]]) {
    ({ page, complaints } = await openLab(browser, ...args));
    await state(page, 'running');
  }
  async function finish() {
    await page.getByLabel('Speed').selectOption({ label: 'max' });
    await state(page, 'idle');
  }
  async function saved() {
    await openTab(page, 'Save');
    return download(page, 'Save brain.bin');
  }
  const savedRun = async () => unpackBrain(await saved(), 'brain.bin', sha256).run;
  const refusal = (text: string | RegExp) => page.locator('#refusal', { hasText: text }).waitFor();
  const heading = (name: string | RegExp) => page.getByRole('heading', { name }).waitFor();

  test("written with --out and opened offline, it is under 1.5 MB and gives the command's brain.bin", async () => {
    const path = join(scratch(), 'new folder', 'index.html');
    await reentry('lab', '--out', join(path, '..'));
    expect(statSync(path).size).toBeLessThan(1.5e6);
    await open(SHORT, { address: pathToFileURL(path).href });
    const [theirs] = await Promise.all([brainOf(...SHORT_FLAGS), finish()]);
    expect(sha256(await saved())).toEqual(sha256(theirs));
  });

  test("Darwin VII's brain.bin is the command's too", async () => {
    await open('experiment=conditioning&seed=7&cycles=300');
    const [theirs] = await Promise.all([brainOf('conditioning', '--seed', '7', '--cycles', '300'), finish()]);
    expect(sha256(await saved())).toEqual(sha256(theirs));
  });

  test.each(['blocking', 'water-maze'])(
    "the example %s gives the command's brain.bin, and loads it again",
    async (name) => {
      const flags = [packagePath('examples', name), '--seed', '7', '--cycles', '200'];
      await open(`experiment=${name}&seed=7&cycles=200`);
      const [theirs] = await Promise.all([brainOf(...flags), finish()]);
      expect(await page.locator('#introduction').innerText()).toContain(`examples/${name}`);
      expect(sha256(await saved())).toEqual(sha256(theirs));
      await page.evaluate(`location.hash = 'experiment=three-units&cycles=30&seed=3'`);
      await heading(/seed 3$/);
      await page.locator('#brain-file').setInputFiles(written('brain.bin', theirs));
      await heading(/seed 7$/);
      expect((await savedRun()).experiment).toBe(name);
    },
  );

  test('it is served on loopback, and goes on when the server has gone', async () => {
    const { child, output, ended } = startReentry(['lab', '--port', '0']);
    await until(() => output.stderr.includes('Ctrl-C'));
    await open(`${ANY}&cycles=300`, { address: /http:\/\/127\.0\.0\.1\S+/.exec(output.stderr)![0] });
    child.kill('SIGINT');
    expect((await ended).code).toBe(0);
    await finish();
  });

  test('every built-in experiment runs, with words on what to look at, and ends with its report', async () => {
    await open(ANY);
    await page.getByLabel('Speed').selectOption({ label: 'max' });
    for (const [seed, { name }] of CATALOG.entries()) {
      await page.evaluate(`location.hash = 'experiment=${name}&cycles=30&seed=${seed + 2}'`);
      await heading(new RegExp(`seed ${seed + 2}$`));
      await state(page, 'idle');
      expect(await page.locator('#introduction').innerText()).toMatch(/\. /);
      expect(await page.locator('#findings dt').count()).toBeGreaterThan(0);
    }
  });

  test("a table typed in the page travels in the link, and builds the command's brain", async () => {
    await open(SHORT);
    await openTab(page, 'Play');
    await page.getByLabel('Brain table').fill(TABLE);
    await press(page, 'Build and run it');
    await page.getByRole('button', { name: 'Back to the usual brain' }).waitFor();
    const link = new URL(await page.locator('#link').inputValue());
    await page.context().close();
    await open(link.hash.slice(1));
    const [theirs] = await Promise.all([brainOf(...SHORT_FLAGS, '--brain', written('brain.yaml', TABLE)), finish()]);
    const [ours, same] = [await saved(), theirs].map((bytes) =>
      unpackBrain(new Uint8Array(bytes), 'brain.bin', sha256),
    );
    expect(ours.anatomy).toEqual(same.anatomy);
    expect(Buffer.concat(Object.values(ours.weights)).equals(Buffer.concat(Object.values(same.weights)))).toBe(true);
  });

  test("the command's brain loads, and goes on as with run --brain", async () => {
    const path = written('brain.bin', await brainOf(...SHORT_FLAGS, '--target', 'green-square'));
    await open(ANY);
    await page.locator('#brain-file').setInputFiles(path);
    await heading(/green square/);
    const [theirs] = await Promise.all([
      brainOf(...SHORT_FLAGS, '--target', 'green-square', '--brain', path),
      finish(),
    ]);
    expect(sha256(await saved())).toEqual(sha256(theirs));
  });

  test('the robot and a shape can be dragged, and a click sounds the tone', async () => {
    await open('experiment=binding&tone=false&room=ideal');
    await press(page, 'Pause');
    await state(page, 'paused');
    const world = async () => (await savedRun()).parts.world as Arena['state'];
    async function drag(from: Point, to: Point) {
      await openTab(page, 'Play');
      await page.locator('#arena').scrollIntoViewIfNeeded();
      const { x, y, width, height } = (await page.locator('#arena').boundingBox())!;
      const pixelsPerM = width / 2 / (ROOM.halfLengthM + ARENA_MARGIN_M);
      const pixel = ({ xM, yM }: Point) => [x + width / 2 + xM * pixelsPerM, y + height / 2 - yM * pixelsPerM] as const;
      await page.mouse.move(...pixel(from));
      await page.mouse.down();
      await page.mouse.move(...pixel(to), { steps: 3 });
      await page.mouse.up();
    }
    const near = (xM: number, yM: number) => ({ xM: expect.closeTo(xM, 1), yM: expect.closeTo(yM, 1) });
    const { pose, shapes } = await world();
    await drag(pose, { xM: 0.5, yM: -0.4 });
    await drag(shapes[0], { ...shapes[0], yM: 0.1 });
    expect(await world()).toMatchObject({
      pose: near(0.5, -0.4),
      shapes: expect.arrayContaining([expect.objectContaining(near(shapes[0].xM, 0.1))]),
    });

    await openTab(page, 'Play');
    await page.getByLabel('The keys move').selectOption('robot');
    for (let keys = 0; keys < 4; keys++) await page.locator('#arena').press('ArrowUp');
    expect((await world()).pose).toMatchObject(near(0.5, -0.2));

    await press(page, 'Resume');
    await drag({ xM: -0.5, yM: 1 }, { xM: -0.5, yM: 1 });
    await page.locator('#left-heard', { hasText: /3[12]\d\d Hz/ }).waitFor();
  });

  test('an area that is cut falls silent, and fires again when it is restored', async () => {
    await open('experiment=teaching&room=ideal&trainCycles=100000');
    await openTab(page, 'Play');
    const countColours = () =>
      page
        .locator('[data-area="IT"] canvas')
        .evaluate(
          (canvas) => new Set(new Uint32Array(canvas.getContext('2d').getImageData(0, 0, 30, 30).data.buffer)).size,
        );
    await until(async () => (await countColours()) > 20);
    await press(page, 'Cut');
    await until(async () => (await countColours()) === 1);
    await press(page, 'Restore all of IT');
    await until(async () => (await countColours()) > 20);
    await page.locator('[data-area="IT"] canvas').click();
    await page.locator('#inputs figcaption', { hasText: 'from V4-red' }).waitFor();
  });

  test('a photograph becomes the room', async () => {
    const picture = sharp({ create: { width: 900, height: 300, channels: 3, background: '#8090c0' } });
    await open();
    await page.locator('#photograph').setInputFiles(written('my hall.png', await picture.png().toBuffer()));
    await page.locator('#link-note', { hasText: 'cannot hold' }).waitFor({ state: 'attached' });
    expect((await savedRun()).options.room).toBe('./my hall.png');
    await page.locator('#photograph').setInputFiles(written('hall.heic', 'no picture'));
    await refusal(/cannot read hall.heic as a picture/);
    await page
      .locator('#photograph')
      .setInputFiles(written('cut.png', (await picture.png().toBuffer()).subarray(0, 30)));
    await refusal(/cut.png is damaged or cut short/);
  });

  test("a bad table gets the command's own words, as text, and the run goes on", async () => {
    const table = `extends: darwin-viii\ncut:\n  - { from: "${MARKUP}", to: V4 }\n`;
    await open(ANY);
    await openTab(page, 'Play');
    await page.getByLabel('Brain table').fill(table);
    await press(page, 'Build and run it');
    const shown = await page.locator('#table-error', { hasText: MARKUP }).textContent();
    expect((await reentry('run', 'binding', '--brain', written('brain.yaml', table))).stderr).toContain(shown);
    for (const [text, cause] of [
      ['#'.repeat(20_001), 'over 20000 characters'],
      ['extends: darwin-viii\nchange:\n  - { area: IT, rows: 900, columns: 900 }\n', 'memory'],
    ]) {
      await page.getByLabel('Brain table').fill(text);
      await press(page, 'Build and run it');
      await page.locator('#table-error', { hasText: cause }).waitFor();
    }
    await state(page, 'running');
    expect(await page.locator('img').count()).toBe(0);
  });

  test('a damaged, foreign or oversized brain is refused, and markup in it stays text', async () => {
    await open(ANY);
    const good = await saved();
    const brain = unpackBrain(good, 'brain.bin', sha256);
    const anatomy = brain.anatomy as { areas: object[] };
    const cases: [Uint8Array | string, string | RegExp][] = [
      [good.subarray(0, 5000), /damaged: it is cut short/],
      [MARKUP, /not a reentry brain file/],
      [new Uint8Array(50_000_001), /over 50 MB/],
      [packBrain({ ...brain, model: MARKUP }, sha256), MARKUP],
      [packBrain({ ...brain, anatomy: { ...anatomy, areas: 7 } }, sha256), /describes no brain/],
      [packBrain({ ...brain, run: { ...brain.run, experiment: './steal.mjs' } }, sha256), /from a script/],
    ];
    for (const [content, cause] of cases) {
      await page.locator('#brain-file').setInputFiles(written(`${MARKUP}.bin`, content));
      await refusal(cause);
    }
    await state(page, 'running');
    expect(await page.locator('img').count()).toBe(0);
  });

  test.each([
    [`experiment=${encodeURIComponent(MARKUP)}`, MARKUP],
    ['experiment=./mine.mjs', './mine.mjs'],
    ['experiment=binding&room=/etc/hall.jpg', 'room'],
    ['experiment=binding&trainCycles=-1', 'trainCycles'],
    ['version=1&experiment=binding&se', 'cut short'],
  ])('the link #%s is refused, and the usual experiment runs', async (fragment, cause) => {
    await open(fragment);
    await refusal(/cannot be followed/);
    await refusal(cause);
    expect(await page.locator('img').count()).toBe(0);
  });

  test('a lesson wants a prediction, and then runs it', async () => {
    await open(ANY);
    await openTab(page, 'Lessons');
    const lesson = page.getByRole('form', { name: 'Value' });
    await lesson.getByRole('button', { name: 'Run both' }).click();
    expect(await lesson.getByRole('status').innerText()).toBe('');
    await lesson.getByLabel('clearly worse').check();
    await lesson.getByRole('button', { name: 'Run both' }).click();
    expect(await lesson.getByText('So it did').innerText({ timeout: 230_000 })).toContain(
      'clearly worse, as you predicted',
    );
    expect(await lesson.getByRole('img').getAttribute('aria-label')).toMatch(
      /usual brain: \d+%.*no tone: \d+%.*chance: 50%/,
    );
    expect(await isInView(page, '#lessons .plot')).toBe(true);
  });
});
