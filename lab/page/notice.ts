/** The banner that confirms what was done, and offers to undo it. */
import { box, make } from '../../dashboard/page/dom.js';
import { attempt } from './client.js';

export interface Offer {
  readonly label: string;
  act(): Promise<unknown>;
}

export function offerButton(offer: Offer, ariaLabel: string | null = null): HTMLButtonElement {
  const button = make('button', { className: 'button', type: 'button', ariaLabel }, offer.label);
  button.onclick = () => attempt(() => offer.act());
  return button;
}

/** After whatever the banner says already. */
export function addToNotice(sentence: string): void {
  const said = box('notice').querySelector('span');
  if (said) said.append(` ${sentence}`);
  else showNotice([sentence]);
}

/** With no sentences it takes the banner away. */
export function showNotice(sentences: readonly string[], offer?: Offer): void {
  const notice = box('notice');
  const hadFocus = notice.contains(document.activeElement);
  const close = make('button', { className: 'button close', type: 'button', ariaLabel: 'Close this notice' }, '×');
  close.onclick = () => showNotice([]);
  notice.hidden = sentences.length === 0;
  notice.replaceChildren(
    ...(notice.hidden ? [] : [make('span', {}, sentences.join(' ')), ...(offer ? [offerButton(offer)] : []), close]),
  );
  // The keyboard's place went with the button.
  if (hadFocus)
    (notice.hidden ? document.querySelector<HTMLElement>('[role=tab][aria-selected=true]') : close)?.focus({
      preventScroll: true,
    });
}
