/** The page's side of what worker.slow.ts holds the worker to. */
import { launchChromium } from '../support/browser.js';
import { describeWith } from '../support/needs.js';
import { download, openLab, openTab, press, state } from './support.js';

const TABLE = 'extends: seeker\ncut:\n  - { from: LIP, to: C }\n';

describeWith('chromium')('the lab in Chromium', () => {
  test('the editor, the cuts, the link and the notice all follow the brain on show', async () => {
    const browser = await launchChromium();
    try {
      const { page, complaints } = await openLab(browser, 'experiment=follow&seed=3&cycles=10');
      page.setDefaultTimeout(30_000);
      const says = (id: string, hasText: string | RegExp) =>
        page.locator(id, { hasText }).waitFor({ state: 'attached' });
      const editor = page.locator('#table');
      await says('#link-note', 'the same run');
      await says('#answer', /\w/);
      await state(page, 'idle');
      await openTab(page, 'Play');
      await editor.fill(TABLE);
      await press(page, 'Cut');
      await says('#notice', /The run had ended.*has not been built/);
      await says('#table-status', 'Not in use');

      await press(page, 'Build and run it');
      await says('#notice', 'Set aside: the brain that had learnt');
      await says('#table-status', /^In use/);
      await page.locator('#room').selectOption('black');
      await says('#link-note', 'cannot hold');
      await says('#changes', 'all of IT: cut');
      expect(await page.locator('#link').inputValue()).toMatch(/version=2.*gain%3Aall\+of\+IT=0&table=/);
      expect(page.url()).toBe(await page.locator('#link').inputValue());

      await openTab(page, 'Watch');
      await page.locator('#launcher').evaluate((form) => form.requestSubmit());
      await says('#notice', 'Kept for this new brain: the brain table and all of IT cut');
      await openTab(page, 'Save');
      const buffer = await download(page, 'Save brain.bin');
      await says('#notice', 'without your changes');
      await page
        .locator('#brain-file')
        .setInputFiles({ name: 'mine.bin', mimeType: 'application/octet-stream', buffer });
      await says('#notice', 'Loaded mine.bin');
      await says('#table-status', 'the table that its file was built from');
      expect(await page.locator('#changes li').count()).toBe(0);
      await press(page, 'Bring it back');
      await says('#changes', 'all of IT: cut');
      await says('#answer', 'a brain table and all of IT cut');

      await openTab(page, 'Play');
      await editor.fill('# mine');
      await page.evaluate(`location.hash = 'experiment=follow&cycles=1&table=extends:+seeker'`);
      await press(page, 'Bring back what you typed');
      expect(await editor.inputValue()).toBe('# mine');
      const [dialog] = await Promise.all([page.waitForEvent('dialog'), page.close({ runBeforeUnload: true })]);
      expect([dialog.type(), complaints]).toEqual(['beforeunload', []]);
    } finally {
      await browser.close();
    }
  });
});
