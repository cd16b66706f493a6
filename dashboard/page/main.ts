/** Keeps the newest of each part of the view, and draws those that have changed. */
import { HISTORY_CYCLES, type Order, type Tick, type Update, type View } from '../wire.js';
import { Controls, showBanner } from './controls.js';
import { box, write } from './dom.js';
import { setUpLauncher } from './launcher.js';
import { connect } from './link.js';
import { drawArena } from './panels/arena.js';
import { drawBody } from './panels/body.js';
import { BrainPanel } from './panels/brain.js';
import { drawScores } from './panels/scores.js';
import { drawHappenings, drawTiming } from './panels/timing.js';
import { TracesPanel } from './panels/traces.js';

/** A viewer's first update holds every part. */
let known: (View & Update) | undefined;
let drawn: Partial<View> = {};
let ticks: Tick[] = [];
let connected = false;

const trySend = connect({ take, draw, lose });
const controls = new Controls(send);
const traces = new TracesPanel();
const brain = new BrainPanel(traces, redraw);
new ResizeObserver(redraw).observe(box('senses'));

function send(order: Order): void {
  showBanner('refusal', trySend(order) ? null : 'That was not sent: the page is not connected.');
}

function take(update: Update): void {
  if (!connected) showBanner('refusal', null);
  if (update.refusal !== undefined) showBanner('refusal', update.refusal);
  ticks = [...('subject' in update ? [] : ticks), ...update.ticks].slice(-HISTORY_CYCLES);
  known = { ...known, ...update } as View & Update;
  connected = true;
}

function lose(): void {
  connected = false;
  draw();
}

function redraw(): void {
  drawn = { setup: drawn.setup, subject: drawn.subject, scores: drawn.scores };
  if (known) requestAnimationFrame(draw);
}

function draw(): void {
  if (known) drawView(known);
  if (!connected) controls.showLoss();
}

function drawView(view: View & Update): void {
  const { setup, subject, activity, body, arena, scores, happenings, status } = view;
  if (setup !== drawn.setup) setUpLauncher(setup, send);
  box('launcher').hidden = !connected || setup.offers.length === 0 || status.state !== 'idle';
  controls.show(setup, view, activity);
  const title = scores?.title ?? subject?.experiment ?? 'reentry';
  write(box('title'), subject ? `${title}, seed ${subject.seed}` : title);

  if (subject !== drawn.subject) {
    traces.setUp(subject);
    brain.setUp(subject);
  }
  if (scores !== drawn.scores) drawScores(scores);
  if (happenings !== drawn.happenings) drawHappenings(happenings);
  if (body !== drawn.body) drawBody(body);
  if (activity !== drawn.activity) {
    brain.draw(activity);
    traces.draw(ticks);
    drawArena(arena, ticks);
    drawTiming(subject, ticks);
  }
  drawn = view;
}
