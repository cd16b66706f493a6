import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { record } from '../recording/support.js';
import { flashed, startRig } from '../rig/rig.js';
import { launchChromium } from '../support/browser.js';
import { scratch } from '../support/cli.js';
import { describeWith } from '../support/needs.js';
import { expectSound, isInView, tabRound } from '../support/screens.js';
import { startDashboard } from './support.js';

describeWith('socat', 'chromium')("the dashboard's screens", () => {
  let browser: Browser;
  let page: Page;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());
  beforeEach(async () => {
    page = await browser.newPage();
    page.setDefaultTimeout(60_000);
  });
  afterEach(() => page.close());

  const state = (word: string) => page.locator('#state', { hasText: word }).waitFor();

  test("on a robot the pad is on a phone's first screen, and that page and the speaker's are sound", async () => {
    const rig = await startRig(flashed());
    try {
      const file = join(scratch(), 'robot.yaml');
      writeFileSync(file, JSON.stringify({ board: { port: rig.port }, camera: 'none', microphones: 'none' }));
      const { link } = await startDashboard(['serve', '--robot', file]);
      await page.goto(link.href);
      await page.locator('#pad').waitFor();
      await expectSound(page, 'driving');
      expect([await isInView(page, '#pad'), await isInView(page, '#stop')]).toEqual([true, true]);
      expect(await tabRound(page)).toEqual({ covered: [], missed: [] });
      await page.goto(new URL('/speaker', link).href);
      await page.locator('#wall-1').click();
      await expectSound(page, 'the speaker');
    } finally {
      await rig.stop();
    }
  });

  test('the simulator is sound before, in and after a run, and when the link is lost', async () => {
    const { link, child } = await startDashboard(['serve']);
    await page.goto(link.href);
    await page.locator('#start').waitFor();
    await expectSound(page, 'idle');
    await page.locator('#start').click();
    await page.locator('#arena').waitFor();
    await page.locator('#go').click();
    await state('paused');
    await expectSound(page, 'paused');
    await page.evaluate('scrollTo(0, 0)');
    expect(await isInView(page, '#arena')).toBe(true);
    await page.locator('#stop').click();
    await state('idle');
    await expectSound(page, 'ended');
    child.kill('SIGKILL');
    await state('not connected');
    await expectSound(page, 'lost');
  });

  test('a replay is sound', async () => {
    const { link } = await startDashboard(['replay', await record('binding', '--cycles', '3'), '--dashboard']);
    await page.goto(link.href);
    await page.getByText('It matches the recording bit for bit.').waitFor();
    await expectSound(page, 'replay');
  });
});
