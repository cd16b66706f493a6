/** The two ways in, and the way on to the other experiments. */
import { box } from '../../dashboard/page/dom.js';
import { explain } from '../../dashboard/page/words/explain.js';
import { attempt } from './client.js';
import { showTab } from './tabs.js';

export function setUpOpening(watchItLearn: () => Promise<void>): void {
  const launcher = box('launcher');
  const toQuestion = (): void => {
    box('main').scrollIntoView();
    box('question').focus({ preventScroll: true });
  };
  for (const text of document.querySelectorAll('.sheet .prose')) explain(text);
  box('watch-it').onclick = () => {
    showTab('watch');
    toQuestion();
    attempt(watchItLearn);
  };
  box('teach-it').onclick = () => {
    showTab('teach');
    box('main').scrollIntoView();
    box('teach-tab').focus({ preventScroll: true });
  };

  // On a robot the form comes first. Here something runs already, and the next question follows its answer.
  box('outcome').after(launcher);
  launcher.hidden = false;
  launcher.addEventListener('submit', toQuestion);
  box('another').onclick = () => {
    launcher.scrollIntoView();
    launcher.querySelector<HTMLElement>('select, input, button')?.focus({ preventScroll: true });
  };
}
