/** Saving and loading brain.bin, the brains that were set aside, and the link. */
import { InputError } from '../../common/errors.js';
import { box, byId, make, write } from '../../dashboard/page/dom.js';
import { LARGEST_BRAIN_MEGABYTES, type SetAside, type Started } from '../messages.js';
import { gainsInWords } from '../parts.js';
import { listed } from '../phrases.js';
import { attempt, type LabClient } from './client.js';
import { fragmentOf, promiseOf } from './link.js';
import { offerButton, showNotice } from './notice.js';

const LOCAL = ' This page is on your own computer, so for others put it on a web host first, and copy the link there.';
/** By then the browser has taken the bytes. */
const RELEASE_AFTER_MS = 60_000;

export function setUpKeeping(client: LabClient): void {
  const link = byId('link', HTMLInputElement);
  for (const button of document.querySelectorAll<HTMLElement>('.saves-brain'))
    button.onclick = () => attempt(() => saveBrain(client));
  onFileChosen('choose-brain', 'brain-file', (file) => loadBrain(client, file));
  link.onfocus = () => link.select();
  box('copy-link').onclick = () =>
    attempt(async () => {
      link.select();
      try {
        await navigator.clipboard.writeText(link.value);
      } catch {
        throw new InputError('The browser does not let this page copy. The link is selected: copy it yourself.');
      }
      write(box('copy-link'), 'Copied');
    });
  client.onStart(({ news, undo, setAside }) => {
    showNotice(
      news,
      undo === undefined ? undefined : { label: 'Bring it back', act: () => client.change('bringBack', undo) },
    );
    box('set-aside-card').hidden = setAside.length === 0;
    box('set-aside').replaceChildren(...setAside.map((entry) => rowFor(entry, client)));
  });
  client.onChange((shown) => showLink(link, shown));
  addEventListener('beforeunload', (event) => client.shown?.unsaved && event.preventDefault());
}

function showLink(link: HTMLInputElement, shown: Started): void {
  const { recipe } = shown;
  const { href } = new URL(`#${fragmentOf(recipe)}`, location.href);
  const local = ['', 'localhost', '127.0.0.1'].includes(location.hostname);
  write(box('link-note'), promiseOf(shown) + (local ? LOCAL : ''));
  if (link.value === href) return;
  link.value = href;
  write(box('copy-link'), 'Copy');
  // A reload then keeps the table and the cuts, and the address names no earlier run. That of a refused link stays, to be mended.
  if (recipe.table === undefined && !recipe.gains && (shown.run === 1 || location.hash === '')) return;
  try {
    history.replaceState(null, '', href);
  } catch {
    // Safari allows only so many in a minute, which a dragged slider can pass. The next change makes up for it.
  }
}

function rowFor({ id, label, answer }: SetAside, client: LabClient): HTMLElement {
  const bringBack = (): Promise<void> => client.change('bringBack', id).then(() => box('choose-brain').focus());
  return make(
    'li',
    {},
    make('span', {}, label),
    make('span', { className: 'caption', hidden: answer === undefined }, answer ?? ''),
    offerButton({ label: 'Bring back', act: bringBack }, `Bring back ${label}`),
    offerButton({ label: 'Save', act: () => saveBrain(client, id) }, `Save ${label}`),
  );
}

/** A button that opens the browser's own chooser. */
export function onFileChosen(buttonId: string, inputId: string, use: (file: File) => Promise<unknown>): void {
  const input = byId(inputId, HTMLInputElement);
  box(buttonId).onclick = () => input.click();
  input.onchange = () => {
    const file = input.files?.[0];
    if (file) attempt(() => use(file).finally(() => (input.value = '')));
  };
}

async function saveBrain(client: LabClient, id?: SetAside['id']): Promise<void> {
  const href = URL.createObjectURL(new Blob([await client.ask('save', id)], { type: 'application/octet-stream' }));
  make('a', { href, download: 'brain.bin' }).click();
  setTimeout(() => URL.revokeObjectURL(href), RELEASE_AFTER_MS);
  const gains = gainsInWords((await client.change('describe')).recipe.gains);
  if (id === undefined && gains.length > 0)
    showNotice([`brain.bin holds the whole brain, without your changes (${listed(gains)}). The link holds those.`]);
}

export async function loadBrain(client: LabClient, file: File): Promise<void> {
  if (file.size > 1e6 * LARGEST_BRAIN_MEGABYTES) {
    throw new InputError(
      `${file.name} has over ${LARGEST_BRAIN_MEGABYTES} MB, which is too much for a page. Use reentry run --brain.`,
    );
  }
  await client.change('load', { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
}
