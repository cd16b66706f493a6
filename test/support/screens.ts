/** What must hold on every screen of every page. */
import axe from 'axe-core';
import type { Page } from 'playwright-core';

export const PHONE = { width: 390, height: 844 };
export const SMALL_PHONE = { width: 360, height: 640 };
export const LAPTOP = { width: 1280, height: 800 };

const DRAWN = 'new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)))';
/** Whether a finger that is put on this point of the element, given as a share of its height, would meet it. */
const MEETS = `(element, share) => {
  const { x, y, width, height } = element.getClientRects()[0];
  return element.contains(document.elementFromPoint(x + width / 2, y + share * height));
}`;

const CUT_SHORT = `[...document.querySelectorAll('#title')]
  .filter((title) => title.scrollWidth > title.clientWidth || title.scrollHeight > title.clientHeight + 1)
  .map((title) => title.textContent)`;

async function seriousViolations(page: Page, exclude: string[]) {
  if (await page.evaluate('!globalThis.axe')) await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>(
    `axe.run(${JSON.stringify({ exclude })}, { resultTypes: ['violations'] })`,
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target.join()}`));
}

/** Whether the element is on the screen from its top to its foot, with nothing over it. */
export async function isInView(page: Page, selector: string) {
  await page.evaluate(DRAWN);
  return page.evaluate<boolean>(
    `[0.05, 0.5, 0.95].every((share) => (${MEETS})(document.querySelector(${JSON.stringify(selector)}), share))`,
  );
}

/**
 * On a small phone, a laptop and then a phone, where it leaves the page: nothing is too wide, and the title is whole.
 * On the last two, axe-core finds nothing serious.
 * `checked` spares axe-core the parts that it has just seen on another screen.
 */
export async function expectSound(page: Page, screen: string, ...checked: string[]) {
  for (const size of [SMALL_PHONE, LAPTOP, PHONE]) {
    await page.setViewportSize(size);
    await page.evaluate(DRAWN);
    const width = await page.evaluate('document.documentElement.scrollWidth');
    const cutShort = await page.evaluate(CUT_SHORT);
    const violations = size === SMALL_PHONE ? [] : await seriousViolations(page, checked);
    expect({ screen, width, cutShort, violations }).toEqual({
      screen,
      width: size.width,
      cutShort: [],
      violations: [],
    });
  }
}

/**
 * Presses Tab until the focus has gone round the page, and gives the controls that it never came to, and those that
 * were covered or off the screen when it did.
 */
export async function tabRound(page: Page) {
  await page.evaluate(`{
    const round = (globalThis.round = { met: new Set(), covered: [], done: false });
    round.name = (element) => element.id || element.outerHTML.slice(0, 80);
    // The key that brings the focus back into the page goes up outside it.
    addEventListener('focusin', ({ target }) => {
      if (round.met.size > 1 && target === [...round.met][0]) round.done = true;
      round.met.add(target);
    });
    onkeyup = () => {
      const element = document.activeElement;
      if (element !== document.body && !(${MEETS})(element, 0.5)) round.covered.push(round.name(element));
    };
  }`);
  for (let keys = 0; !(await page.evaluate('round.done')); keys += 10) {
    expect(keys).toBeLessThan(500);
    for (let key = 0; key < 10; key++) await page.keyboard.press('Tab');
  }
  // Of a group of tabs or of radio buttons, Tab comes to one, and the arrow keys to the others.
  return page.evaluate(`({
    covered: [...new Set(round.covered)],
    missed: [...document.querySelectorAll('a[href], button, input, select, summary, textarea, [tabindex="0"]')]
      .filter((control) => control.checkVisibility() && !control.matches(':disabled, [inert] *, [role=tab], [type=radio]'))
      .filter((control) => !round.met.has(control))
      .map(round.name),
  })`);
}
