import type { Browser, Page } from 'playwright-core';
import { launchChromium } from '../support/browser.js';
import { describeWith } from '../support/needs.js';
import { openLab, openTab, press, state } from './support.js';

describeWith('chromium')('in Chromium, on a phone', () => {
  let browser: Browser;
  let page: Page;
  let complaints: string[];
  beforeAll(async () => {
    browser = await launchChromium();
    ({ page, complaints } = await openLab(browser, 'experiment=binding&cycles=2', {
      viewport: { width: 390, height: 740 },
    }));
    await page.locator('#option-cycles').waitFor({ state: 'attached' });
    await state(page, 'idle');
  });
  afterAll(() => browser.close());
  afterEach(() => expect(complaints).toEqual([]));

  const choose = (name: string) => page.locator('#experiment').selectOption(name);
  const fold = (open: boolean) => page.locator('#all-options').evaluate((details, to) => (details.open = to), open);

  test('a word opens on a key or a tap, within the screen, and gives the focus back', async () => {
    const word = page.locator('#launcher').getByRole('button', { name: 'lesion' });
    const meaning = page.getByRole('dialog', { name: 'lesion' });
    await word.press('Enter');
    expect(await meaning.innerText()).toContain('cut or silenced on purpose');
    const { x, y, width, height } = (await meaning.boundingBox())!;
    expect([x >= 0, y >= 0, x + width <= 390, y + height <= 740]).toEqual([true, true, true, true]);
    await page.keyboard.press('Escape');
    expect([await meaning.count(), await word.evaluate((button) => button.matches(':focus'))]).toEqual([0, true]);
    await word.click();
    expect(await meaning.count()).toBe(1);
    await page.locator('#launcher h2').click();
    expect(await meaning.count()).toBe(0);
    expect(await page.locator('body [title], svg title').count()).toBe(0);
  });

  test("every tick box's hint follows its tick, in the scripts too", async () => {
    const hints = await page.evaluate<Record<string, string[]>>(`(() => {
      const [select, hints] = [document.querySelector('#experiment'), {}];
      for (const { value } of select.options) {
        select.value = value;
        select.dispatchEvent(new Event('change'));
        for (const box of document.querySelectorAll('#launcher [type=checkbox]')) {
          const hint = document.getElementById(box.getAttribute('aria-describedby'));
          const both = (hints[value + ' ' + box.id.slice('option-'.length)] = []);
          for (let clicks = 0; clicks < 2; clicks++, box.click()) both[Number(box.checked)] = hint.textContent;
        }
      }
      return hints;
    })()`);
    expect(hints['binding tone']).toEqual([
      expect.stringMatching(/in silence/),
      expect.stringMatching(/^A tone comes/),
    ]);
    expect(hints['blocking reward']).toEqual(['There is never any food.', 'Food follows the cues.']);
    expect(Object.keys(hints).length).toBeGreaterThan(25);
    for (const both of Object.values(hints)) expect(new Set(both).size).toBe(2);
  });

  test('an empty field shows the default that the run will have, and the fold owns up to what it hides', async () => {
    await choose('binding');
    expect(await page.locator('#launcher .option:visible').count()).toBe(4);
    await fold(true);
    await page.getByLabel('Size of the arena').selectOption('small');
    expect(await page.getByLabel('Length of training').getAttribute('placeholder')).toBe('3000');
    expect(await page.locator('#all-options summary').innerText()).toContain('changed: size of the arena');
  });

  test('a wrong value in the fold is shown, and a typed default is not lost', async () => {
    await page.getByLabel('Cut the run short').fill('-1');
    await page.getByLabel('Length of training').fill('10000');
    await fold(false);
    await press(page, 'Start');
    expect(await page.locator('#option-cycles:focus').count()).toBe(1);
    await page.getByLabel('Cut the run short').fill('2');
    const before = await page.locator('#option-trainCycles').elementHandle();
    await press(page, 'Start');
    await before!.waitForElementState('hidden'); // the form is filled again from the run that started
    expect(await page.getByLabel('Length of training').inputValue()).toBe('10000');
  });

  test("a meaning opens over a phone's sheet, and clear of its controls", async () => {
    await openTab(page, 'Lessons');
    await page.locator('#lessons').getByRole('button', { name: 'value system' }).first().click();
    const covered = await page.locator('#meaning').evaluate((note) => {
      const { x, top, bottom } = note.getBoundingClientRect();
      return [top + 9, bottom - 9].filter((y) => !note.contains(note.ownerDocument.elementFromPoint(x + 20, y)));
    });
    expect(covered).toEqual([]);
    await page.keyboard.press('Escape');
  });

  test('a lesson that is stopped says so, and draws no chart', async () => {
    await openTab(page, 'Lessons');
    const lesson = page.getByRole('form', { name: 'A lesion of your own' });
    await lesson.getByLabel('clearly worse').check();
    await lesson.getByRole('button', { name: 'Run both' }).click();
    await state(page, 'running');
    await press(page, 'Stop');
    await lesson.getByText('nothing to compare').waitFor();
    expect(await lesson.getByRole('img').count()).toBe(0);
  });
});
