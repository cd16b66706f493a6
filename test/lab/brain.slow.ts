import type { Browser, Page } from 'playwright-core';
import { launchChromium } from '../support/browser.js';
import { describeWith } from '../support/needs.js';
import { openLab, openTab, press, state } from './support.js';

describeWith('chromium')("the lab's brain", () => {
  let browser: Browser;
  let page: Page;
  let complaints: string[];
  beforeAll(async () => {
    browser = await launchChromium();
    ({ page, complaints } = await openLab(browser, 'experiment=binding&room=ideal&lesion=both'));
    await page.locator('#learnt', { hasText: 'Cut: V4 → V2' }).waitFor();
    page.setDefaultTimeout(8_000);
    await press(page, 'Pause');
    await state(page, 'paused');
  });
  afterAll(() => browser.close());
  afterEach(() => expect(complaints).toEqual([]));

  const input = (words: RegExp) => page.locator('#inputs figcaption', { hasText: words }).first();
  const isInView = (selector: string) =>
    page.locator(selector).evaluate((element) => {
      const { left, top, height } = element.getBoundingClientRect();
      return [top + 3, top + height - 3].every((y) =>
        element.contains(element.ownerDocument.elementFromPoint(left + 12, y)),
      );
    });

  test.each([
    [390, 700],
    [1280, 800],
  ])(
    "at %d pixels a clicked unit and its inputs are both in view, and show the lesion's cuts",
    async (width, height) => {
      await page.setViewportSize({ width, height });
      await page.locator('[data-area="V2-red"] canvas').click();
      await input(/from V2-vertical: cut/).waitFor();
      expect([await isInView('#unit-panel'), await isInView('[data-area="V2-red"]')]).toEqual([true, true]);
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(width);
      await page.locator('#unit-panel').getByRole('button', { name: 'Close' }).click();
      await page.locator('#unit-panel').waitFor({ state: 'hidden' });
    },
  );

  test('a unit is chosen by keyboard, and its inputs and the arrows follow a gain and a cut', async () => {
    await page.locator('[data-area="IT"]').focus();
    for (const key of ['ArrowDown', 'Shift+ArrowUp', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
    await page.getByText('row 10, column 16 of IT').waitFor();
    const weight = async (words: RegExp) =>
      Number(/mean weight ([\d.]+)/.exec((await input(words).textContent())!)![1]);
    const whole = await weight(/from V4/);

    await openTab(page, 'Play');
    await page.locator('#gain').fill('0.5');
    expect((await weight(/from V4.*gain ×0.5/)) / whole).toBeCloseTo(0.5, 1);
    await page.locator('[data-arrow="V4 → IT"]', { hasText: '×0.5' }).waitFor();
    await press(page, 'Cut');
    await input(/from V4-\w+: cut/).waitFor();
    await page.locator('[data-arrow="V4 → IT"][data-cut=all]').waitFor();
    expect(await page.locator('#arrow-words').textContent()).toContain('V4 → IT: cut.');
  });
});
