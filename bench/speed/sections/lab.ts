import { statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Browser } from 'playwright-core';
import { mean } from '../../../common/numbers.js';
import { LAB as ADDRESS, openLab, state } from '../../../test/lab/support.js';
import { launchChromium } from '../../../test/support/browser.js';
import { MAIN, timeNode } from '../programs.js';
import type { Section } from '../section.js';
import { figure } from '../table.js';
import { SEED } from '../workload.js';

const CYCLES = 10_000;
const TURNS = 3;
/** Notes each task that holds the page's own thread for 50 ms or more. */
const WATCH_TASKS = `globalThis.longestMs = 0;
  new PerformanceObserver((tasks) => tasks.getEntries().forEach(({ duration }) => longestMs = Math.max(longestMs, duration)))
    .observe({ type: 'longtask' })`;

interface Visit {
  readonly runningMs: number;
  readonly tookMs: number;
  readonly longestTaskMs: number;
}

async function visit(browser: Browser): Promise<Visit> {
  const beganMs = performance.now();
  const { page } = await openLab(browser, `experiment=binding&seed=${SEED}&cycles=${CYCLES}`);
  await state(page, 'running');
  const runningMs = performance.now() - beganMs;
  await page.getByLabel('Speed').selectOption({ label: 'max' });
  await page.evaluate(WATCH_TASKS);
  await state(page, 'idle');
  const tookMs = performance.now() - beganMs;
  const longestTaskMs = await page.evaluate<number>('longestMs');
  await page.context().close();
  return { runningMs, tookMs, longestTaskMs };
}

export const LAB: Section = {
  heading: 'The lab',
  needs: ['chromium'],
  async measure({ folder }) {
    const command = [MAIN, 'run', 'binding', '--seed', String(SEED), '--cycles', String(CYCLES)];
    const browser = await launchChromium();
    const [visits, commandsMs]: [Visit[], number[]] = [[], []];
    try {
      for (let turn = 0; turn < TURNS; turn++) {
        commandsMs.push((await timeNode(command, folder)).tookMs);
        visits.push(await visit(browser));
      }
    } finally {
      await browser.close();
    }
    const [commandMs, pageMs] = [mean(commandsMs), mean(visits.map(({ tookMs }) => tookMs))];
    const runningS = mean(visits.map(({ runningMs }) => runningMs)) / 1000;
    const longestMs = Math.max(50, ...visits.map(({ longestTaskMs }) => longestTaskMs));
    const megabytes = statSync(fileURLToPath(ADDRESS)).size / 1e6;
    return {
      header: [`${CYCLES.toLocaleString('en')} cycles of \`binding\``, 'Measured'],
      rows: [
        ['The command', `${figure(commandMs / 1000)} s`],
        ['The page, from its opening', `${figure(pageMs / 1000)} s`],
        ["The page's speed against the command's", `${figure(commandMs / pageMs)}×`],
        ['From opening until it runs', `${figure(runningS)} s`],
        ['The longest that a click must wait', `${figure(longestMs)} ms`],
        ['Size', `${figure(megabytes)} MB`],
      ],
      targets: [
        { measure: "The lab's speed, against the command's", value: commandMs / pageMs, unit: '×', atLeast: 0.5 },
        { measure: 'From opening the lab until it runs', value: runningS, unit: ' s', atMost: 5 },
        { measure: "The lab's size", value: megabytes, unit: ' MB', atMost: 1.5 },
      ],
    };
  },
};
