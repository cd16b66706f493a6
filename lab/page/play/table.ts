/** The editor of a brain table, which says whether its text is the brain on show. */
import { messageOf } from '../../../common/errors.js';
import { box, byId, write } from '../../../dashboard/page/dom.js';
import type { LabClient } from '../client.js';
import { addToNotice } from '../notice.js';

/** For the experiments that have a body. Each is a table that runs. */
const EXAMPLES: Record<string, string> = {
  'darwin-viii': 'extends: darwin-viii\ncut:\n  - { from: IT, to: V4 }\nchange:\n  - { area: IT, gain: 1.2 }\n',
  'darwin-vii': 'extends: darwin-vii\ncut:\n  - { from: IT, to: Mave }\n',
  seeker: 'extends: seeker\ncut:\n  - { from: Teacher, to: S }\n',
};

export class TableEditor {
  private readonly text = byId('table', HTMLTextAreaElement);
  /** What the user has typed, and no brain was built from. The worker keeps those that were built. */
  private draft: string | undefined;
  private warnedOf: string | undefined;
  private inUse: string | undefined;

  constructor(private readonly client: LabClient) {
    const { text } = this;
    box('build').onclick = () => void this.build(text.value);
    box('unbuild').onclick = () => void this.build(undefined);
    text.oninput = () => {
      this.draft = text.value.trim() === '' || text.value === this.inUse ? undefined : text.value;
      this.show();
    };
    box('redraft').onclick = () => {
      text.value = this.draft ?? text.value;
      text.focus();
      this.show();
    };
    client.onStart(({ recipe: { table }, model }) => {
      const example = EXAMPLES[model !== undefined && Object.hasOwn(EXAMPLES, model) ? model : 'darwin-viii'];
      if (this.draft === table) this.draft = undefined;
      if (table !== undefined && table !== this.inUse) text.value = table;
      else if (table === undefined && this.draft === undefined && ['', ...Object.values(EXAMPLES)].includes(text.value))
        text.value = example;
      this.inUse = table;
      write(box('table-error'), '');
      this.show();
      queueMicrotask(() => this.warnOfDraft()); // once the start's own notice is up
    });
    addEventListener('beforeunload', (event) => this.draft !== undefined && event.preventDefault());
  }

  private warnOfDraft(): void {
    if (this.draft === undefined || this.draft === this.warnedOf) return;
    this.warnedOf = this.draft;
    addToNotice('The table that you typed in Play has not been built, so this run does not use it.');
  }

  private show(): void {
    const { inUse, draft, text } = this;
    const fromFile = inUse === undefined && this.client.shown?.differences.includes('a brain table');
    const other = fromFile
      ? 'the table that its file was built from'
      : inUse === undefined
        ? 'no table'
        : 'an earlier table';
    write(
      box('table-status'),
      text.value === inUse
        ? 'In use: the brain on show was built from this table.'
        : `Not in use: the brain on show has ${other}. Building makes a newborn brain, and sets this one aside.`,
    );
    box('unbuild').hidden = inUse === undefined && !fromFile;
    box('redraft').hidden = draft === undefined || draft === text.value;
  }

  private async build(table: string | undefined): Promise<void> {
    const { client } = this;
    write(box('table-error'), '');
    if (!client.shown) return;
    const { experiment, options } = client.shown.recipe;
    // The usual brain has no cuts either.
    const keeps = table === undefined ? (['photograph'] as const) : (['gains', 'photograph'] as const);
    try {
      await client.start({ recipe: { experiment, options, table }, keeps });
    } catch (error) {
      write(box('table-error'), messageOf(error));
    }
  }
}
