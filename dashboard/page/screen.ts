import { HISTORY_CYCLES, type Order, type Tick, type Update, type View } from '../wire.js';
import { Controls, showBanner } from './controls.js';
import { box, write } from './dom.js';
import { placeTeaching, setUpLayout, showFaultCount } from './layout.js';
import type { Listener } from './link.js';
import { drawArena } from './panels/arena.js';
import { drawBody } from './panels/body.js';
import { BrainPanel } from './panels/brain.js';
import { drawScores } from './panels/scores.js';
import { TeachingPanel } from './panels/teaching.js';
import { drawLog, drawTiming } from './panels/timing.js';
import { TracesPanel } from './panels/traces.js';
import { Sight } from './sight.js';

/** Keeps the newest of each part of the view, and draws those that have changed. The dashboard and the lab each have one. */
export class Screen implements Listener {
  /** A viewer's first update holds every part. */
  known: (View & Update) | undefined;
  connected = false;
  private lossCause: string | undefined;
  readonly brain: BrainPanel;
  private readonly controls: Controls;
  private readonly traces = new TracesPanel();
  private readonly teaching: TeachingPanel;
  private readonly sight = new Sight(['brain-card', 'traces-card'], () => this.redraw());
  private drawn: Partial<View> = {};
  private ticks: Tick[] = [];

  /** `afterDrawing` adds whatever only one of the two pages has. */
  constructor(
    send: (order: Order) => void,
    private readonly afterDrawing: (view: View & Update, arenaDrawn: boolean) => void,
  ) {
    this.controls = new Controls(send);
    this.teaching = new TeachingPanel(send);
    this.brain = new BrainPanel(this.traces, () => this.redraw());
    setUpLayout(() => this.redraw());
  }

  take(update: Update): void {
    if (update.refusal !== undefined) showBanner('refusal', update.refusal);
    this.ticks = [...('subject' in update ? [] : this.ticks), ...update.ticks].slice(-HISTORY_CYCLES);
    this.known = { ...this.known, speakers: undefined, ...update } as View & Update;
    this.connected = true;
    this.lossCause = undefined;
  }

  lose(): void {
    this.connected = false;
    this.draw();
  }

  explain(cause: string | undefined): void {
    if (this.connected) return;
    this.lossCause = cause;
    this.draw();
  }

  redraw(): void {
    this.drawn = { subject: this.drawn.subject, scores: this.drawn.scores };
    if (this.known) requestAnimationFrame(() => this.draw());
  }

  draw(): void {
    if (this.known) this.drawView(this.known);
    if (!this.connected) this.controls.showLoss(this.lossCause);
  }

  private drawView(view: View & Update): void {
    const { drawn, ticks, traces, brain, sight } = this;
    const { setup, subject, activity, projections, body, arena, legend, pose, scores, happenings } = view;
    this.controls.show(setup, view, activity);
    const title = scores?.title ?? subject?.experiment ?? 'reentry';
    write(box('title'), subject ? `${title}, seed ${subject.seed}` : title);

    if (subject !== drawn.subject) {
      traces.setUp(subject);
      brain.setUp(subject, projections);
      sight.forget();
    }
    if (scores !== drawn.scores) drawScores(scores);
    if (happenings !== drawn.happenings) {
      drawLog(happenings);
      showFaultCount(happenings);
    }
    if (body !== drawn.body) drawBody(body, legend);
    const altered = projections !== drawn.projections;
    if (altered || (activity !== drawn.activity && sight.isDue('brain-card'))) brain.draw(activity, projections);
    if (activity !== drawn.activity) {
      if (sight.isDue('traces-card')) traces.draw(ticks);
      drawTiming(subject, ticks);
    }
    const arenaDrawn = activity !== drawn.activity || arena !== drawn.arena || pose !== drawn.pose;
    if (arenaDrawn) drawArena(view, ticks);
    placeTeaching(view);
    this.teaching.draw(view);
    this.drawn = view;
    this.afterDrawing(view, arenaDrawn);
  }
}
