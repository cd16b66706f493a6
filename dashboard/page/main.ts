/** The dashboard: a screen at the end of a socket. */
import { wordsFor } from '../../experiments/options.js';
import type { Order } from '../wire.js';
import { showBanner } from './controls.js';
import { box } from './dom.js';
import { DrivePanel } from './drive/panel.js';
import { Launcher } from './launcher.js';
import { connect } from './link.js';
import { drawSpeakers } from './panels/speakers.js';
import { Screen } from './screen.js';

const launcher = new Launcher(({ name, options }, given) => {
  const words = wordsFor(options, given);
  send({ order: 'start', experiment: name, words });
});
const screen: Screen = new Screen(send, ({ setup: { offers, place }, status, speakers }) => {
  launcher.offer(offers);
  // It stays while the robot is driven, or the pad would jump from under the finger.
  const free = status.state === 'idle' || status.state === 'driving';
  box('launcher').hidden = !screen.connected || offers.length === 0 || !free;
  drawSpeakers(screen.connected ? speakers : undefined);
  box('calibrate').hidden = place !== 'robot';
});
const drive = new DrivePanel((order) => trySend(order));
const trySend: (order: Order) => boolean = connect({
  take(update) {
    if (!screen.connected) showBanner('refusal', null);
    screen.take(drive.claims(update.refusal) ? { ...update, refusal: undefined } : update);
    if (screen.known) drive.take(screen.known);
  },
  draw: () => screen.draw(),
  lose() {
    drive.lose();
    screen.lose();
  },
  explain: (cause) => screen.explain(cause),
});
box('calibrate').onclick = () => send({ order: 'calibrate' });

function send(order: Order): void {
  showBanner('refusal', trySend(order) ? null : 'That was not sent: the page is not connected.');
}
