import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Browser, Page } from 'playwright-core';
import { speakerAccess } from '../../dashboard/server/access.js';
import { record, rewrite } from '../recording/support.js';
import { launchChromium } from '../support/browser.js';
import { startReentry } from '../support/cli.js';
import { describeWith } from '../support/needs.js';
import { socketAddress, startDashboard } from './support.js';

const PHONE = { width: 360, height: 640 };

describeWith('chromium')('in Chromium', () => {
  let browser: Browser;
  let page: Page;
  let complaints: string[];
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());
  beforeEach(async () => {
    page = await browser.newPage();
    page.setDefaultTimeout(90_000);
    complaints = [];
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
  });
  afterEach(() => page.close());

  const state = (word: string) => page.locator('#state', { hasText: word }).waitFor();
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();

  /** Waits until a canvas has shown two new pictures. */
  async function changes(selector: string) {
    const pictures = new Set<string>();
    while (pictures.size < 3) pictures.add(await page.locator(selector).evaluate((canvas) => canvas.toDataURL()));
  }

  test('the page starts an experiment, shows its areas changing, and pauses and stops it', async () => {
    const { link, output } = await startDashboard(['serve']);
    const fetched: string[] = [];
    page.on('request', (request) => fetched.push(request.url()));
    await page.goto(link.href);
    await page.getByLabel('Target shape').selectOption('green-square');
    await page.getByText('More options').click();
    await page.getByLabel('Seed', { exact: true }).fill('5');
    await press('Start');
    await page.getByRole('heading', { name: 'Darwin VIII and the green square, seed 5' }).waitFor();
    for (const selector of ['[data-area="V2-green"] canvas', '[data-area="IT"] canvas', '#camera', '#arena']) {
      await changes(selector);
    }
    await press('V2-green');
    await changes('#traces figure:has-text("V2-green") canvas');

    await press('Pause');
    await state('paused');
    await press('Resume');
    await state('running');
    await press('Stop');
    await page.getByText('binding was stopped, and is saved').waitFor();
    expect(output.stderr).toMatch(/finished .*"completed":false/);
    expect([complaints, fetched]).toEqual([[], [link.href]]);
  });

  test('on a phone nothing is too wide, Stop stays on screen, and a lost link shows', async () => {
    const { link, child } = await startDashboard(['run', 'binding', '--dashboard']);
    await page.setViewportSize(PHONE);
    await page.goto(link.href);
    await changes('#camera');
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(PHONE.width);
    for (const top of [0, 900, 9000]) {
      await page.evaluate(`scrollTo(0, ${top})`);
      const { x, y, width, height } = (await page.locator('#stop').boundingBox())!;
      expect(await page.evaluate(`document.elementFromPoint(${x + width / 2}, ${y + height - 1})?.id`)).toBe('stop');
    }
    child.kill('SIGSTOP');
    await state('not connected');
    child.kill('SIGCONT');
    await state('running');
  });

  test("a recording's text stays text", async () => {
    const text = '<b id="bold">loud</b>';
    const path = await rewrite(await record('binding', '--cycles', '3'), (entry) =>
      entry.topic === 'status' ? { ...entry, topic: 'events', data: { level: 'error', text } } : entry,
    );
    await page.goto((await startDashboard(['replay', path, '--dashboard'])).link.href);
    await page.getByText('It matches the recording bit for bit.').waitFor();
    expect(await page.locator('#happenings').textContent()).toContain(text);
    expect(complaints).toEqual([]);
  });

  test('both pages tell a reentry that has ended from one that has a new token', async () => {
    const { link, child, ended } = await startDashboard(['serve', '--token', 'correct-horse-battery']);
    const speaker = await browser.newPage();
    const { token } = speakerAccess({ names: [], token: 'correct-horse-battery' });
    await speaker.goto(new URL(`/speaker?token=${token}`, link).href);
    await speaker.locator('#wall-1').click();
    await speaker.locator('[data-link=connected]').waitFor();
    await page.goto(link.href);
    await state('idle');
    const bothSay = (words: string) =>
      Promise.all([page, speaker].map((one) => one.getByText(words).waitFor({ timeout: 90_000 })));
    child.kill('SIGKILL');
    await ended;
    await bothSay('has ended or is out of reach');
    const again = startReentry(['serve', '--token', 'another-horse-battery', '--port', link.port]);
    await bothSay('with a new token');
    again.child.kill('SIGKILL');
    await speaker.close();
  });

  test('a wrong token is refused, and so is another page that has the right one', async () => {
    const { link } = await startDashboard(['serve', '--token', 'correct-horse-battery']);
    const opens = (address: string) =>
      page.evaluate(`new Promise((resolve) => Object.assign(new WebSocket('${address}'), {
        onopen: () => resolve(true), onerror: () => resolve(false) }))`);
    const wrong = new URL('?token=wrong-horse-battery', link);
    expect((await page.goto(wrong.href))!.status()).toBe(401);
    await page.getByText('The token is wrong or missing.').waitFor();
    await page.goto(link.href);
    await state('idle');
    expect([await opens(socketAddress(link)), await opens(socketAddress(wrong))]).toEqual([true, false]);

    const neighbour = createServer((_, response) => response.end('another page')).listen(0, '127.0.0.1');
    await once(neighbour, 'listening');
    await page.goto(`http://127.0.0.1:${(neighbour.address() as AddressInfo).port}/`);
    neighbour.close().closeAllConnections();
    expect(await opens(socketAddress(link))).toBe(false);
    expect(complaints.at(-1)).toContain('403');
  });
});
