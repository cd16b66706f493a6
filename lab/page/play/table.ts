/** The editor of a brain table. */
import { messageOf } from '../../../common/errors.js';
import { box, byId, write } from '../../../dashboard/page/dom.js';
import type { LabClient } from '../client.js';

/** For the experiments that have a body. Each is a table that runs. */
const EXAMPLES: Record<string, string> = {
  'darwin-viii': 'extends: darwin-viii\ncut:\n  - { from: IT, to: V4 }\nchange:\n  - { area: IT, gain: 1.2 }\n',
  'darwin-vii': 'extends: darwin-vii\ncut:\n  - { from: IT, to: Mave }\n',
  seeker: 'extends: seeker\ncut:\n  - { from: Teacher, to: S }\n',
};

export class TableEditor {
  private readonly text = byId('table', HTMLTextAreaElement);

  constructor(private readonly client: LabClient) {
    box('build').onclick = () => void this.build(this.text.value);
    box('unbuild').onclick = () => void this.build(undefined);
    client.onStart(({ recipe: { table } }) => {
      box('unbuild').hidden = table === undefined;
      if (table !== undefined) this.text.value = table;
    });
  }

  /** What the user has typed is never replaced by an example. */
  suggestFor(model: string | undefined): void {
    const untouched =
      ['', ...Object.values(EXAMPLES)].includes(this.text.value) && document.activeElement !== this.text;
    const example = EXAMPLES[model !== undefined && Object.hasOwn(EXAMPLES, model) ? model : 'darwin-viii'];
    if (untouched && this.text.value !== example) this.text.value = example;
  }

  private async build(table: string | undefined): Promise<void> {
    const { client } = this;
    write(box('table-error'), '');
    try {
      if (client.started) await client.start({ recipe: { ...client.started.recipe, table } });
    } catch (error) {
      write(box('table-error'), messageOf(error));
    }
  }
}
