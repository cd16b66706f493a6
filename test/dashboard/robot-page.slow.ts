import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { launchChromium } from '../support/browser.js';
import { scratch } from '../support/cli.js';
import { describeWith } from '../support/needs.js';
import { until } from '../support/programs.js';
import { servedRobot } from './served-robot.js';
import { startDashboard } from './support.js';

const PHONE = { width: 390, height: 664 };

describeWith('chromium')("the robot's page, on a phone", () => {
  let browser: Browser;
  let page: Page;
  let complaints: string[];
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser.close());
  beforeEach(async () => {
    page = await browser.newPage({ viewport: PHONE });
    page.setDefaultTimeout(60_000);
    complaints = [];
    page.on('pageerror', (error) => complaints.push(error.message));
  });
  afterEach(async () => {
    await page.close();
    expect(complaints).toEqual([]);
  });

  const state = (word: string) => page.locator('#state', { hasText: word }).waitFor();
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  /** Whether its foot is on the screen, with nothing over it. */
  const inView = (selector: string) =>
    page.locator(selector).evaluate((element) => {
      const { x, width, bottom } = element.getBoundingClientRect();
      return element.contains(element.ownerDocument.elementFromPoint(x + width / 2, bottom - 2));
    });

  test('the pad is on the first screen, says what holds the wheels, and drops old errors once they turn', async () => {
    const { link, pass, wheels, service } = await servedRobot();
    await page.goto(link.href);
    await page.getByLabel('Take the controls').check();
    expect([await inView('#pad'), await inView('#drive-view'), await page.evaluate('scrollY')]).toEqual([
      true,
      true,
      0,
    ]);
    await press('Follow');
    await page.getByText('Follow is not on offer. No brain has been taught').waitFor();
    await press('Run');
    jest.spyOn(service, 'start').mockRejectedValueOnce(new Error('An old error.'));
    await page.locator('#start').click();
    await page.getByText('An old error.').waitFor();

    await press('Drive');
    await page.getByLabel('Take the controls').check();
    await page.keyboard.down('ArrowUp');
    await state('driving');
    pass(100, { sonar: 'no echo' });
    await state('held');
    await page.locator('#drive-refusal', { hasText: 'hears no echo' }).waitFor();
    expect(await inView('#drive-refusal')).toBe(true);
    // The page renews its hold with each update, and the sonar's samples take a while to agree.
    await until(async () => {
      await page.waitForTimeout(200);
      pass(100, { sonar: 1 });
      return wheels.turning;
    });
    await state('driving');
    expect([
      wheels.turning,
      await page.locator('#drive-refusal').textContent(),
      await page.locator('#refusal').isVisible(),
    ]).toEqual([true, '', false]);
  });

  test('a briefing stays in view, the picture is not mirrored, and the run can then be read and replayed', async () => {
    const folder = scratch();
    const text = '<b id="bold">loud</b>';
    mkdirSync(join(folder, 'edited'));
    writeFileSync(
      join(folder, 'edited', 'result.json'),
      JSON.stringify({ experiment: text, answer: text, seed: 1, cycles: 1, completed: true }),
    );
    const { link, wheels, pass, service, shutDown } = await servedRobot({ folder });
    await page.goto(link.href);
    await press('Teach');
    await press('Run');
    await page.locator('#start').click();
    await page.locator('#briefing', { hasText: 'on the left' }).waitFor();
    await page.evaluate('scrollTo(0, 9000)');
    expect([await inView('#briefing p'), await inView('#briefing button'), wheels.everTurned]).toEqual([
      true,
      true,
      false,
    ]);
    await press('Ready, go');
    await page.locator('#briefing').waitFor({ state: 'hidden' });
    await until(() => service.status().cycle! > 3);
    expect(await page.locator('#finder').evaluate((finder) => finder.className)).toBe('');
    await press('Stop');

    const report = page.getByRole('link', { name: /^Report of binding/ });
    const [opened] = await Promise.all([page.waitForEvent('popup'), report.click()]);
    await opened.getByText('binding, seed 1').waitFor();
    await opened.close();
    expect([await page.locator('#runs').textContent(), await page.locator('#bold').count()]).toEqual([
      expect.stringContaining(text),
      0,
    ]);

    await page.getByRole('button', { name: /^Replay binding/ }).click();
    await page.getByText('It matches the recording bit for bit.').waitFor();
    await page.locator('#replaying', { hasText: 'The robot itself is idle.' }).waitFor();
    pass(3000, { batteryVolts: 5 });
    await page.locator('#replaying', { hasText: /is at fault.*batter/ }).waitFor();
    const stop = jest.spyOn(service, 'stop');
    await press('Stop');
    await state('fault');
    await until(() => stop.mock.calls.length === 1);
    await shutDown();
    await state('ended');
  });

  test('a run that ends well goes on saying so', async () => {
    const { link, ended } = await startDashboard([
      'run',
      'three-units',
      '--out',
      scratch(),
      '--dashboard',
      '--speed',
      '0.1',
    ]);
    await page.goto(link.href);
    await page.locator('#speed').selectOption('max');
    await ended;
    await page.waitForEvent('websocket'); // it has noticed, and tries again
    expect([await page.locator('#state').textContent(), await page.locator('#reason').textContent()]).toEqual([
      'finished',
      expect.stringContaining('report.html'),
    ]);
  });
});
