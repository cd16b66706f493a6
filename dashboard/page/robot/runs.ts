import { RUNS_PATH, type EarlierRun, type ServiceView } from '../../wire.js';
import { box, make } from '../dom.js';

const SHOWN_AT_FIRST = 5;

/** The list of earlier runs, each with its answer, its report and its replay. */
export class Runs {
  private readonly card = box('runs');
  private drawn = '';
  private seen: ServiceView | undefined;

  constructor(private readonly replay: (run: EarlierRun) => void) {}

  draw(service: ServiceView | undefined): void {
    this.card.hidden = !service;
    if (!service || service === this.seen) return;
    this.seen = service;
    // The list comes again whenever any page connects, and to rebuild it would drop the focus.
    const { runs, unlisted, folder } = service;
    const content = JSON.stringify([runs, unlisted]);
    if (content === this.drawn) return;
    this.drawn = content;

    const rows = runs.map((run) => this.rowOf(run));
    const older = rows.splice(SHOWN_AT_FIRST);
    const where =
      runs.length === 0 ? `There are none yet. Each will be saved in ${folder}` : `They are saved in ${folder}`;
    this.card.replaceChildren(
      make('h2', {}, 'Earlier runs'),
      make('ul', { hidden: rows.length === 0 }, ...rows),
      make(
        'details',
        { hidden: older.length === 0 },
        make('summary', {}, `${older.length} older`),
        make('ul', {}, ...older),
      ),
      make('p', { className: 'caption' }, unlisted > 0 ? `${where}, with ${unlisted} that are older still.` : where),
    );
  }

  private rowOf(run: EarlierRun): HTMLElement {
    const { name, title, answer, savedMs, hasReport, hasRecording } = run;
    const when = new Date(savedMs).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
    const href = `${RUNS_PATH}/${encodeURIComponent(name)}/report.html${location.search}`;
    const which = `${title}, ${when}`;
    const report = make(
      'a',
      { href, target: '_blank', className: 'button', ariaLabel: `Report of ${which}` },
      'Report',
    );
    const replay = make('button', { type: 'button', className: 'button', ariaLabel: `Replay ${which}` }, 'Replay');
    replay.onclick = () => this.replay(run);
    return make(
      'li',
      {},
      make('div', {}, make('h3', {}, `${title} `, make('small', {}, when)), make('p', {}, answer)),
      hasReport ? report : make('small', {}, 'no report'),
      hasRecording ? replay : make('small', {}, 'not recorded'),
    );
  }
}
