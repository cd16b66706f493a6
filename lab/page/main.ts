/** The lab: the dashboard's screen, with a worker in place of a server, and panels that alter the run. */
import { messageOf } from '../../common/errors.js';
import { showBanner } from '../../dashboard/page/controls.js';
import { box } from '../../dashboard/page/dom.js';
import { Launcher } from '../../dashboard/page/launcher.js';
import { Screen } from '../../dashboard/page/screen.js';
import { writeExplained } from '../../dashboard/page/words/explain.js';
import type { Order } from '../../dashboard/wire.js';
import type { Started } from '../messages.js';
import { ArenaHand } from './play/arena-hand.js';
import { attempt, LabClient } from './client.js';
import { Circuit } from './play/circuit.js';
import { isVideo } from './teach/footage.js';
import { INTRODUCTIONS, NO_SUCH_THING } from './introductions.js';
import { loadBrain, setUpKeeping } from './keep.js';
import { setUpLessons } from './lessons/lessons.js';
import { recipeIn } from './link.js';
import { setUpOpening } from './opening.js';
import { setUpRooms, usePhotograph } from './play/rooms.js';
import { TableEditor } from './play/table.js';
import { setUpTabs } from './tabs.js';
import { offerFootage, setUpTeaching } from './teach/teach.js';
import { UnitPanel } from './play/unit.js';
import { startWorker } from './worker-link.js';

const FIRST = { recipe: { experiment: 'binding', options: {} }, byPage: true };
/** Fast enough to see it learn within a minute, and slow enough to follow the robot. */
const WATCHING_SPEED = 16;

/** The run whose options the form was last filled with. */
let filledFrom: Started | undefined;

const screen: Screen = new Screen(send, (view, arenaDrawn) => {
  launcher.offer(view.setup.offers);
  if (client.started && client.started !== filledFrom)
    launcher.fill(client.started.recipe.experiment, client.started.recipe.options);
  filledFrom = client.started;
  unit.follow(view);
  if (arenaDrawn) hand.follow(view);
});
const client = new LabClient(
  startWorker(screen, (reason) => showBanner('refusal', `The brain's worker has failed: ${reason}. Reload the page.`)),
);
const launcher: Launcher = new Launcher(({ name }, options) =>
  attempt(() =>
    client.start({ recipe: { experiment: name, options }, keeps: ['table', 'gains'] }).catch((error: unknown) => {
      throw new Error(launcher.reword(messageOf(error)));
    }),
  ),
);
const hand = new ArenaHand(client, () => screen.redraw());
const unit = new UnitPanel(client, screen.brain);
new TableEditor(client);
new Circuit(client);
setUpTabs();
for (const setUp of [setUpRooms, setUpTeaching, setUpLessons, setUpKeeping]) setUp(client);

document.title = 'reentry lab';
setUpOpening(watchItLearn);
client.onStart(({ recipe, lacksItsThing }) =>
  writeExplained(box('introduction'), lacksItsThing ? NO_SUCH_THING : (INTRODUCTIONS[recipe.experiment] ?? '')),
);
addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
addEventListener('drop', (event) => {
  const { target, dataTransfer } = event;
  const file = dataTransfer?.files[0];
  // A file chooser takes what is dropped on it.
  if (!file || (target instanceof HTMLInputElement && target.type === 'file')) return;
  event.preventDefault();
  const picture = file.type.startsWith('image/');
  if (isVideo(file) || (picture && document.body.dataset.tab === 'teach')) offerFootage(dataTransfer.files);
  else if (dataTransfer.files.length > 1)
    showBanner('refusal', 'Drop one brain, or one photograph of a room, at a time.');
  else attempt(() => (picture ? usePhotograph : loadBrain)(client, file));
});
addEventListener('hashchange', () => attempt(followLink));
attempt(followLink);

function send(order: Order): void {
  // A reward changes what a link can promise.
  attempt(() => client.ask('order', order).then(() => client.started && client.change('describe')));
}

/** A run that is under way goes on, since starting again would lose what it has learnt, unless it cannot learn. */
async function watchItLearn(): Promise<void> {
  const { status, speed, projections } = screen.known ?? {};
  if (speed && speed < WATCHING_SPEED) await client.ask('order', { order: 'speed', speed: WATCHING_SPEED });
  const fixed = client.started && !client.started.model && !projections?.some(({ learns }) => learns);
  if (status?.state === 'idle' || fixed) await client.start(FIRST);
  else if (status?.state === 'paused') await client.ask('order', { order: 'resume' });
}

async function followLink(): Promise<void> {
  try {
    if (location.hash.length > 1) await client.start({ recipe: recipeIn(location.hash.slice(1)) });
  } catch (error) {
    showBanner('refusal', `This link cannot be followed. ${messageOf(error)}`);
  }
  if (!client.started) await client.start(FIRST);
}
