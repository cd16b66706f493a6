/** Words that open their meaning on a tap or a key. A `title` would show only under a mouse, so the pages use none. */
import { make } from '../dom.js';
import { GLOSSARY, lookUp, piecesOf, type Entry } from './glossary.js';

/** A button inside one of these would be a control within a control, or would spoil what is to be copied. */
const LEFT_ALONE = 'a, button, code, kbd, label, pre, select, summary, svg, textarea';
const MARGIN_PX = 8;

let open: { readonly opener: HTMLElement; readonly note: HTMLElement } | undefined;

/** A button that reads `shown`, and opens any `meaning` under the `heading`. */
export function about(shown: string, meaning: string, heading = shown): HTMLButtonElement {
  const button = make('button', { type: 'button', className: 'term', ariaExpanded: 'false' }, shown);
  button.onclick = () => (open?.opener === button ? close() : show(button, heading, meaning));
  return button;
}

/** A word of the glossary, which may be `shown` in other words. Any other word stays plain text. */
export function term(word: string, shown = word): HTMLButtonElement | string {
  const entry = lookUp(word);
  return entry ? about(shown, entry.meaning, entry.word) : shown;
}

/** Children for `make`: the text, with the first mention of each word of the glossary as a button. */
export function explained(text: string, met?: Set<Entry>): (HTMLElement | string)[] {
  return piecesOf(text, met).map((piece) => (piece.entry ? term(piece.text) : piece.text));
}

/** Does that to the text that is already in an element. Its `textContent` stays the same, and a second call adds nothing. */
export function explain<T extends Element>(element: T): T {
  const met = new Set([...element.querySelectorAll('.term')].flatMap((button) => lookUp(button.textContent) ?? []));
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  const texts: Text[] = [];
  while (walker.nextNode()) texts.push(walker.currentNode as Text);
  for (const text of texts) {
    if (!text.parentElement?.closest(LEFT_ALONE)) text.replaceWith(...explained(text.data, met));
  }
  return element;
}

/** As `write`. Use it for text that seldom changes, since a change takes the focus from its buttons. */
export function writeExplained(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.replaceChildren(...explained(text));
}

/** The whole glossary, folded, to be put at the foot of a page. */
export function wordList(): HTMLElement {
  const sorted = [...GLOSSARY].sort((a, b) => a.word.localeCompare(b.word, 'en'));
  const rows = sorted.map(({ word, meaning }) => make('div', {}, make('dt', {}, word), make('dd', {}, meaning)));
  return make('details', { id: 'glossary' }, make('summary', {}, 'What the words mean'), make('dl', {}, ...rows));
}

/** It is not modal, since Stop must stay in reach. */
function show(opener: HTMLElement, heading: string, meaning: string): void {
  close();
  const note = make(
    'div',
    { id: 'meaning', role: 'dialog', ariaLabel: heading, tabIndex: -1 },
    make('strong', {}, heading),
    make('p', { id: 'meaning-text' }, meaning),
    make('button', { type: 'button', ariaLabel: 'Close', onclick: close }, '×'),
  );
  note.setAttribute('aria-describedby', 'meaning-text');
  (opener.closest('dialog') ?? document.body).append(note);
  open = { opener, note };
  opener.ariaExpanded = 'true';
  place();
  note.focus({ preventScroll: true });
  addEventListener('keydown', onKey, true);
  addEventListener('pointerdown', onPointer, true);
  addEventListener('scroll', place, true);
  addEventListener('resize', place);
}

/** Under its word, or over it if there is no room below, and never off the screen. */
function place(): void {
  if (!open?.opener.isConnected) return;
  const { opener, note } = open;
  const word = opener.getBoundingClientRect();
  const { clientWidth, clientHeight } = document.documentElement;
  // A phone has its controls along the bottom.
  const stopPx = document.getElementById('stop')?.getBoundingClientRect().top ?? 0;
  const fitsBelow = word.bottom + note.offsetHeight + 3 * MARGIN_PX <= (stopPx > word.top ? stopPx : clientHeight);
  note.style.left = `${Math.max(MARGIN_PX, Math.min(word.left, clientWidth - note.offsetWidth - MARGIN_PX))}px`;
  note.style.top = `${fitsBelow ? word.bottom + MARGIN_PX : word.top - note.offsetHeight - MARGIN_PX}px`;
}

function close(): void {
  if (!open) return;
  const { opener, note } = open;
  open = undefined;
  if (note.contains(document.activeElement)) opener.focus({ preventScroll: true });
  opener.ariaExpanded = 'false';
  note.remove();
  removeEventListener('keydown', onKey, true);
  removeEventListener('pointerdown', onPointer, true);
  removeEventListener('scroll', place, true);
  removeEventListener('resize', place);
}

/** The focus is back on the word before Tab takes effect, so Tab goes on from there. */
function onKey({ key }: KeyboardEvent): void {
  if (key === 'Escape' || key === 'Tab') close();
}

function onPointer({ target }: PointerEvent): void {
  if (target instanceof Node && !open?.note.contains(target) && !open?.opener.contains(target)) close();
}
