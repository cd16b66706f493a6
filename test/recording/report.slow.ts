/** A saved report, and the same report on the lab's page, as a phone shows them. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import axe from 'axe-core';
import type { Browser, Page } from 'playwright-core';
import { reportPage } from '../../recording/report/page.js';
import { openLab } from '../lab/support.js';
import { launchChromium } from '../support/browser.js';
import { reentryJson, scratch } from '../support/cli.js';
import { describeWith } from '../support/needs.js';

const viewport = { width: 390, height: 844 };
const overflowPx = (page: Page) => page.evaluate('document.documentElement.scrollWidth - innerWidth');
const chartsIn = (page: Page, selector: string) =>
  page.locator(selector).evaluateAll((charts) => charts.map((chart) => chart.getAttribute('aria-label')));

describeWith('chromium')('on a phone', () => {
  let browser: Browser;
  let report: Page;
  let saved: { answer: string };
  beforeAll(async () => {
    const out = scratch();
    [browser, saved] = await Promise.all([launchChromium(), reentryJson('run', 'contours', '--out', out)]);
    report = await browser.newPage({ viewport });
    await report.setContent(readFileSync(join(out, 'report.html'), 'utf8'));
  });
  afterAll(() => browser.close());

  test.each(['light', 'dark'] as const)('a %s report fits, and its charts can be read', async (colorScheme) => {
    await report.emulateMedia({ colorScheme });
    expect(await overflowPx(report)).toBe(0);
    const words = await report.locator('.plot svg:visible text').evaluateAll((texts: SVGTextElement[]) =>
      texts.map((text) => {
        const { fontSize, fill } = getComputedStyle(text);
        const { a, b } = text.getScreenCTM()!;
        return { px: parseFloat(fontSize) * Math.hypot(a, b), pale: Number(/\d+/.exec(fill)![0]) > 128 };
      }),
    );
    expect(words.length).toBeGreaterThan(20);
    expect(words.filter(({ px, pale }) => px < 12 || pale !== (colorScheme === 'dark'))).toEqual([]);
    await report.evaluate(axe.source);
    const { violations } = await report.evaluate<axe.AxeResults>('axe.run()');
    expect(violations.map(({ id }) => id)).toEqual([]);
  });

  test.each([
    [['the usual brain', 'one weight for each feature']],
    [['red diamond', 'red square', 'green diamond', 'green square']],
    [['intact', 'lesion in test', 'lesion in both', 'no tone', 'shuffled phases', 'features', 'paper network']],
  ])('the words along an axis keep apart: %j', async (ticks) => {
    const series = [{ name: 'mean', colour: '#0072b2', mark: 'bars', points: ticks.map((_, i) => [i, 0.5]) }];
    const plot = { kind: 'plot', title: '', caption: '', x: { label: '', ticks }, y: { label: '' }, series };
    const page = await browser.newPage({ viewport });
    await page.setContent(reportPage({ title: '', findings: [], figures: [plot] }, ''));
    const boxes = await page
      .locator('.plot svg:visible text', { hasText: /[a-z]/ })
      .evaluateAll((texts) => texts.map((text) => text.getBoundingClientRect().toJSON()));
    const clash = (a, b) => a !== b && Math.abs(a.top - b.top) < 4 && a.left < b.right && b.left < a.right;
    expect(boxes.length).toBeGreaterThanOrEqual(ticks.length);
    expect(boxes.filter((a) => boxes.some((b) => clash(a, b)))).toEqual([]);
  });

  test("the lab ends with the report's question, stimulus, answer, figures and charts", async () => {
    const { page, complaints } = await openLab(browser, 'experiment=contours', { viewport });
    await page.getByLabel('Speed').selectOption({ label: 'max' });
    await page.locator('#answer[data-standing=finished]').waitFor();
    const texts = (within: Page, selector: string) => within.locator(selector).allTextContents();
    expect(await texts(page, '#question, #answer')).toEqual([...(await texts(report, '.question')), saved.answer]);
    expect(await page.locator('#stimulus path').count()).toBe(await report.locator('.sketches path').count());
    expect((await texts(page, '#findings')).join()).toBe((await texts(report, '.findings')).join());
    const charts = await chartsIn(page, '#figures .plot');
    expect(charts).toEqual(await chartsIn(report, '.plot [role=img]'));
    expect(charts[1]).toMatch(/^A chart of synchrony against time.*chance: 0\.204\.$/);
    await page.getByText('More charts and pictures').click();
    await page.locator('#other-figures .plot canvas').first().waitFor();
    expect([await overflowPx(page), complaints]).toEqual([0, []]);
  });
});
