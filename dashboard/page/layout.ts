/** What the style sheet cannot work out for itself. */
import type { LogEntry, View } from '../wire.js';
import { box, write } from './dom.js';
import { wordList } from './words/explain.js';

/** `redraw` is called when a canvas may have a new size, as one in a fold has when the fold opens. */
export function setUpLayout(redraw: () => void): void {
  box('stage').append(wordList());
  const resizes = new ResizeObserver(redraw);
  for (const id of ['world', 'robot', 'workings']) resizes.observe(box(id));
  for (const id of ['top', 'scene']) publishHeight(id);
  new ResizeObserver(uncoverFocus).observe(box('top'));
}

/** A new message makes the header taller, and the browser holds the page still beneath it. */
function uncoverFocus(): void {
  const focused = document.activeElement;
  if (!focused || !box('main').contains(focused)) return;
  const { top } = focused.getBoundingClientRect();
  if (top >= 0 && top < box('top').getBoundingClientRect().bottom) focused.scrollIntoView();
}

/** Keeps the CSS variable `--ID-height` up to date, for the rules that must leave room for this element. */
export function publishHeight(id: string): void {
  const element = box(id);
  const publish = (): void => document.documentElement.style.setProperty(`--${id}-height`, `${element.offsetHeight}px`);
  new ResizeObserver(publish).observe(element);
}

/**
 * The teacher's panel leads the page when teaching is the job in hand. To someone who only watches a simulated robot it
 * is part of the flow: the marked picture is the eye, and a lone reward button belongs under the arena.
 */
export function placeTeaching({ guidance, setup }: View): void {
  const [panel, { tab }] = [box('teaching'), document.body.dataset];
  const simulated = setup.place === 'simulator' || setup.place === 'replay';
  const isEye = simulated && guidance?.thing !== undefined && (tab ? tab !== 'teach' : guidance.thing.unattended);
  const next = box(isEye ? 'camera-card' : simulated && guidance?.buttonOnly ? 'stimulus' : 'side');
  if (panel.nextElementSibling !== next) next.before(panel);
  panel.classList.toggle('step', isEye === true);
}

/** The log is folded away, so its fold says when there is something in it to read. */
export function showFaultCount(happenings: readonly LogEntry[]): void {
  const count = happenings.filter(({ level }) => level !== 'info').length;
  write(box('fault-count'), count === 0 ? '' : `${count} to read`);
}
