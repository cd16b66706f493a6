import type { Browser, Page } from 'playwright-core';
import { launchChromium } from '../support/browser.js';
import { describeWith } from '../support/needs.js';
import { expectSound, isInView, LAPTOP, PHONE, SMALL_PHONE, tabRound } from '../support/screens.js';
import { openLab, openTab, press, state } from './support.js';

const TABS = ['Watch', 'Play', 'Teach', 'Lessons', 'Save'];
const FLOW = ['#question', '#arena-card', '#camera-card', '#brain-card', '#body-card', '#answer'];

describeWith('chromium')("the lab's screens", () => {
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

  async function open(fragment: string) {
    ({ page, complaints } = await openLab(browser, fragment, { viewport: PHONE }));
    page.setDefaultTimeout(30_000);
  }
  async function openPaused() {
    await open('experiment=binding&room=ideal');
    await press(page, 'Pause');
    await state(page, 'paused');
  }
  async function expectInView(...selectors: string[]) {
    for (const selector of selectors) expect([selector, await isInView(page, selector)]).toEqual([selector, true]);
  }
  const unfold = () => page.evaluate(`document.querySelectorAll('details').forEach((fold) => (fold.open = true))`);

  test('it opens on its name, two ways in, the question and the robot, and its controls keep the robot in view', async () => {
    await openPaused();
    await expectInView('#lab-name', '#watch-it', '#teach-it', '#question', '#arena', '#stop');
    const tops = await Promise.all(FLOW.map(async (part) => (await page.locator(part).boundingBox())!.y));
    expect(tops).toEqual(tops.toSorted((a, b) => a - b));
    for (const folded of ['#work', '#traces', '#happenings', '#options'])
      expect([folded, await page.locator(folded).isVisible()]).toEqual([folded, false]);

    for (const size of [PHONE, LAPTOP]) {
      await page.setViewportSize(size);
      for (const tab of ['Play', 'Lessons', 'Save']) {
        await page.evaluate('scrollTo(0, 9000)');
        await openTab(page, tab);
        await expectInView('#arena', '#stop');
      }
      await openTab(page, 'Play');
      await press(page, 'Cut');
      await expectInView('[data-area="IT"]', '#stop');
      await press(page, 'Restore all of IT');
    }
    await press(page, 'Teach it your own thing');
    await expectInView('#thing-by-camera');
    await press(page, 'Watch it learn');
    await state(page, 'running');
    await expectInView('#question', '#arena');
  });

  test('the keys alone reach every control of every tab, with nothing over it, and run an experiment', async () => {
    await openPaused();
    await unfold();
    for (const name of TABS) {
      expect(await page.getByRole('tab', { selected: true }).innerText()).toBe(name);
      expect([name, await tabRound(page)]).toEqual([name, { covered: [], missed: [] }]);
      // The flow has now been gone through with and without a sheet over it, which is enough.
      if (name === 'Play') await page.evaluate('stage.inert = true');
      await page.getByRole('tab', { name }).press('ArrowRight');
    }
    await page.evaluate('stage.inert = false');
    await page.locator('#another').press('Enter');
    await page.keyboard.press('End');
    await page.locator('#start').press('Enter');
    await page.locator('#title', { hasNotText: 'Darwin VIII' }).waitFor();
    await page.locator('#question').waitFor();
    await expectInView('#question');
    await page.locator('#stop').press('Space');
    await state(page, 'idle');
  });

  test('every tab is sound, and so are the cards and a teaching', async () => {
    await openPaused();
    for (const name of TABS) {
      await openTab(page, name);
      await expectSound(page, name, ...(name === 'Watch' ? [] : ['#stage']));
    }
    await openTab(page, 'Teach');
    await press(page, 'Show or print the cards');
    await expectSound(page, 'the cards');
    await press(page, 'Close');
    await press(page, 'Use a simulated one');
    await page.locator('#reward').waitFor();
    await press(page, 'Pause');
    await expectSound(page, 'teaching');
    await page.setViewportSize(SMALL_PHONE);
    await page.evaluate('scrollTo(0, 0)');
    await expectInView('#instruction', '#finder', '#reward');
    await press(page, 'Stop');
    await page.locator('#teach-end').waitFor();
    await expectSound(page, 'taught');
  });

  test("an experiment with no body has its stimulus in the world's place, and ends on a sound screen", async () => {
    await open('experiment=contours&cycles=30');
    await page.locator('#to-answer').waitFor();
    await expectInView('#world #stimulus h2');
    expect(await page.locator('#arena').isVisible()).toBe(false);
    await press(page, 'See the answer');
    await expectInView('#answer');
    await unfold();
    await expectSound(page, 'ended and unfolded');

    await page.evaluate(`location.hash = 'experiment=three-units'`);
    await page.locator('#title', { hasText: 'Three units' }).waitFor();
    await page.locator('#speed').selectOption('0.25');
    await press(page, 'Watch it learn'); // this network cannot
    await page.locator('#title', { hasText: 'Darwin VIII' }).waitFor();
  });
});
