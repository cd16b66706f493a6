import { box, byId } from '../../dashboard/page/dom.js';
import { publishHeight } from '../../dashboard/page/layout.js';

const TABS = ['watch', 'play', 'teach', 'lessons', 'keep'] as const;
type Tab = (typeof TABS)[number];

export function showTab(shown: Tab): void {
  document.body.dataset.tab = shown;
  for (const name of TABS) {
    box(name).hidden = name !== shown;
    Object.assign(box(`${name}-tab`), { ariaSelected: String(name === shown), tabIndex: name === shown ? 0 : -1 });
  }
}

/** As in the ARIA pattern for tabs, the arrow keys go from one to the next. */
export function setUpTabs(): void {
  TABS.forEach((name, i) => {
    const tab = box(`${name}-tab`);
    tab.onclick = () => turnTo(name);
    tab.onkeydown = ({ key }) => {
      const step = Number(key === 'ArrowRight') - Number(key === 'ArrowLeft');
      if (step === 0) return;
      const next = TABS[(i + step + TABS.length) % TABS.length];
      turnTo(next);
      box(`${next}-tab`).focus({ preventScroll: true });
    };
  });
  showTab('watch');
  publishHeight('side');
  for (const type of ['input', 'click']) box('side').addEventListener(type, showEffect);
}

/** Brings into view the part of the flow that a control has just changed. */
function showEffect({ type, target }: Event): void {
  // A click on a list only opens it, and scrolling would shut it again.
  if (!(target instanceof Element) || (type === 'click' && !target.matches('button:not(.term)'))) return;
  const id = target.closest<HTMLElement>('[data-acts-on]')?.dataset.actsOn;
  if (!id) return;
  // The brain is taller than the screen, so it is the chosen area that must be seen.
  const area = box(id).querySelector(`[data-area="${CSS.escape(byId('cut-area', HTMLSelectElement).value)}"]`);
  (area ?? box(id)).scrollIntoView({ block: area ? 'center' : 'nearest' });
}

/** On a narrow screen the sheet lies over the foot of the page, and the flow scrolls behind it. */
const isDrawer = (): boolean => getComputedStyle(box('side')).position === 'fixed';

/** Shows the tab from its start, with the robot in view. */
function turnTo(tab: Tab): void {
  showTab(tab);
  box('side').scrollTop = 0;
  const scrolledPast = box('main').getBoundingClientRect().top < box('top').offsetHeight;
  if (tab !== 'watch' && isDrawer()) box('flow').scrollIntoView();
  else if (scrolledPast) box('main').scrollIntoView();
}
