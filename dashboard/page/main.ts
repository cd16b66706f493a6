/** The dashboard: a screen at the end of a socket. A replay may borrow the screen, but never that socket. */
import { wordsFor } from '../../experiments/options.js';
import type { Order, Status, Update, View } from '../wire.js';
import { showBanner } from './controls.js';
import { box } from './dom.js';
import { Launcher } from './launcher.js';
import { connect } from './link.js';
import { drawSpeakers } from './panels/speakers.js';
import { Briefing } from './robot/briefing.js';
import { DrivePanel } from './robot/drive-panel.js';
import { Jobs } from './robot/jobs.js';
import { Replay } from './robot/replay.js';
import { Runs } from './robot/runs.js';
import { Screen } from './screen.js';

const MOVING: readonly Status['state'][] = ['running', 'calibrating', 'driving'];

/** The newest of each part of the robot's own view, whatever the screen shows. */
let live: (View & Update) | undefined;
let connected = false;

const launcher = new Launcher(({ name, options }, given) => start(name, wordsFor(options, given)));
const screen = new Screen(send, drawAround);
const briefing = new Briefing(send);
const jobs = new Jobs(start, drawAround);
const drive = new DrivePanel((order) => toRobot(order));
const runs = new Runs((run) => {
  showBanner('refusal', null);
  replay.open(run);
  drawAround();
});
const replay: Replay = new Replay({
  take: (update) => screen.take(update),
  draw: () => screen.draw(),
  leave(why) {
    if (live) screen.take(forScreen({ ...live, ticks: [], refusal: why ?? undefined }));
    screen.draw();
  },
});
const toRobot: (order: Order) => boolean = connect({
  take(update) {
    const { state } = update.status;
    // Once the robot moves, whatever kept it from moving is old news.
    if (!connected || (state !== live?.status.state && MOVING.includes(state))) showBanner('refusal', null);
    // The form that started it has gone, and what a run asks for is at the top.
    if (live?.status.state === 'idle' && ['running', 'waiting', 'calibrating', 'paused'].includes(state))
      scrollTo(0, 0);
    connected = true;
    live = { ...live, speakers: undefined, driver: undefined, refusal: undefined, ...update } as View & Update;
    const refusal = drive.claims(update.refusal) ? undefined : update.refusal && launcher.reword(update.refusal);
    if (!replay.showing) screen.take(forScreen({ ...update, refusal }));
    else if (refusal !== undefined) showBanner('refusal', refusal);
    drive.take(live);
  },
  draw: () => (replay.showing ? drawAround() : screen.draw()),
  lose() {
    connected = false;
    drive.offer(false);
    replay.close();
    // After a last update nothing has been lost, and the screen goes on saying how it ended.
    if (live?.status.last) screen.draw();
    else screen.lose();
  },
  explain(cause) {
    if (cause !== undefined && !connected) screen.lose();
    screen.explain(cause);
  },
});
box('calibrate').onclick = () => send({ order: 'calibrate' });

/** All that is about the robot itself, and not about the run on the screen. */
function drawAround(): void {
  if (!live) return;
  const { setup, status, speakers } = live;
  const serving = connected && !status.last;
  // The jobs stay while the robot is driven, or the pad would jump from under the finger.
  const free = serving && (status.state === 'idle' || status.state === 'driving');
  const job = jobs.draw(setup, free && !replay.isOpen);
  launcher.offer(setup.offers);
  box('launcher').hidden = job !== 'run';
  box('calibrate').hidden = setup.place !== 'robot';
  drive.offer(job === 'drive');
  drive.draw(live);
  briefing.draw(status, serving);
  replay.draw(live);
  runs.draw(free || (serving && status.state === 'fault') ? setup.service : undefined);
  // A simulated robot hears no phone, and a speaker is of no use to the other jobs.
  const heard = setup.place !== 'simulator' && (job === 'run' || !free);
  drawSpeakers(serving && (heard || speakers?.due) ? speakers : undefined);
}

/** The briefing has the instruction, and the pad has what holds the wheels, so neither is said twice. */
function forScreen(update: Update): Update {
  const { state, reason, instruction } = update.status;
  return state === 'driving' || reason === instruction
    ? { ...update, status: { ...update.status, reason: null } }
    : update;
}

function start(experiment: string, words: readonly string[]): void {
  const needed = live?.setup.offers.find(({ name }) => name === experiment)?.words ?? [];
  send({ order: 'start', experiment, words: [...needed, ...words], briefFirst: true });
}

/** Stop always goes to the robot, and ends any replay too. */
function send(order: Order): void {
  const sent = replay.showing && order.order !== 'stop' ? replay.send(order) : toRobot(order);
  if (order.order === 'stop') replay.close();
  showBanner('refusal', sent ? null : 'That was not sent: the page is not connected.');
}
