import { wallClock } from '../../common/clock.js';
import { ExplainedError, InputError } from '../../common/errors.js';
import type { Viewer } from '../../dashboard/viewer.js';
import type { Order } from '../../dashboard/wire.js';
import type { Listing } from '../../experiments/experiment.js';
import { packBrain, unpackBrain } from '../../recording/brain-format.js';
import type { Calls, Ending, Inputs, Start, Started, Unit } from '../messages.js';
import { gainsInWords } from '../parts.js';
import { cyclesInWords, listed } from '../phrases.js';
import type { Hand } from './hand.js';
import { inputsOf } from './inputs.js';
import { startableInLab } from './plan.js';
import { PageSenses } from './session.js';
import { leftBehind, MOST_SET_ASIDE, Shelf } from './shelf.js';
import { Stage } from './stage.js';
import type { Subject } from './subject.js';
import { canResume, Subjects } from './subjects.js';

const TEACHING_ORDERS: readonly Order['order'][] = ['reward', 'yes', 'not-that'];
/** Whoever has watched this share of a run that the page chose may miss its brain. */
const WATCHED_SHARE = 0.25;

type Argument<Name extends keyof Calls> = Parameters<Calls[Name]>[0];
type Answering = {
  [Name in keyof Calls]: (argument: Argument<Name>) => ReturnType<Calls[Name]> | Promise<ReturnType<Calls[Name]>>;
};

/** Runs one subject at a time behind a dashboard, whose only viewer is the page. */
export class Lab implements Answering {
  private readonly stage: Stage;
  private readonly viewer: Viewer;
  private readonly senses = new PageSenses();
  private readonly shelf = new Shelf();
  private readonly subjects: Subjects;
  private subject: Subject | undefined;
  private readonly chosenByPage = new WeakSet<Subject>();
  private began: Pick<Started, 'run' | 'news' | 'undo'> = { run: 0, news: [] };
  private ended: Promise<Ending | null> = Promise.resolve(null);
  private turns: Promise<unknown> = Promise.resolve();

  constructor(
    listings: readonly Listing[],
    post: (update: Uint8Array) => void,
    private readonly sha256: (bytes: Uint8Array) => Uint8Array,
  ) {
    this.subjects = new Subjects(listings, this.senses);
    this.stage = new Stage(listings.map(startableInLab));
    this.viewer = this.stage.welcome({ send: post, busy: () => false, close: () => undefined });
  }

  async order(order: Order): Promise<void> {
    const { subject } = this;
    const teaches = TEACHING_ORDERS.includes(order.order) && subject?.ended === false;
    await this.viewer.hear(() => order);
    if (teaches) subject.noteTeaching();
  }

  start(start: Start): Promise<Started> {
    return this.inTurn(async () => {
      if (start.sameBrain) return this.show(await this.subjects.from(await this.current().snapshot(), start), true);
      const next = await this.subjects.newborn(start, this.subject);
      if (start.byPage) this.chosenByPage.add(next);
      const { table, gains } = next.recipe;
      const kept = [
        ...(start.keeps?.includes('table') && table !== undefined ? ['the brain table'] : []),
        ...(start.keeps?.includes('gains') ? gainsInWords(gains) : []),
      ];
      return this.show(next, false, kept.length > 0 ? `Kept for this new brain: ${listed(kept)}.` : undefined);
    });
  }

  load({ name, bytes }: Argument<'load'>): Promise<Started> {
    return this.inTurn(async () => {
      const saved = unpackBrain(bytes, name, this.sha256);
      const next = await this.subjects.loaded(saved, name).catch((error: unknown) => {
        if (error instanceof ExplainedError) throw error;
        throw new InputError(`${name} is damaged: its header describes no brain. Use a backup of it.`);
      });
      const { experiment, cycles } = saved.run;
      const news = next.history.inherited
        ? `Loaded ${name}: a brain that was saved after ${cyclesInWords(cycles)} of ${experiment}. It now runs in ${next.recipe.experiment}.`
        : `Loaded ${name}. The network of ${experiment} learns nothing, so it runs again from its seed.`;
      return this.show(next, false, news);
    });
  }

  toArena(): Promise<Started> {
    return this.inTurn(async () => this.show(await this.subjects.inArena(await this.current().snapshot()), true));
  }

  changeRoom(room: Argument<'changeRoom'>): Promise<Started> {
    return this.inTurn(async () => this.show(await this.subjects.again(await this.current().snapshot(), room), true));
  }

  bringBack(id: number): Promise<Started> {
    return this.inTurn(async () => {
      const snapshot = this.shelf.snapshotOf(id);
      const next = await this.subjects.revived(snapshot);
      // A new run will change the brain, so the copy stays.
      if (canResume(snapshot)) this.shelf.remove(id);
      else this.shelf.noteSafe(id);
      const how = canResume(snapshot) ? 'goes on from where it stood' : 'runs again, with all that it had learnt';
      return this.show(next, false, `The earlier brain is back, and ${how}.`);
    });
  }

  describe(): Started {
    const { shelf } = this;
    const shown = this.current().describe();
    return { ...shown, ...this.began, setAside: shelf.list(), unsaved: shown.unsaved || shelf.unsaved };
  }

  async save(id?: number): Promise<Uint8Array<ArrayBuffer>> {
    const subject = this.current();
    const bytes = packBrain(
      id === undefined ? await subject.session.run.save() : this.shelf.snapshotOf(id).saved,
      this.sha256,
    );
    if (id === undefined) subject.noteSaved();
    else this.shelf.noteSafe(id);
    return bytes;
  }

  result(): Promise<Ending | null> {
    return this.ended;
  }

  setGain({ part, gain }: Argument<'setGain'>): Promise<Started> {
    return this.alter((subject) => subject.setGain(part, gain));
  }

  inputsOf(unit: Unit): Inputs[] {
    const brain = this.subject?.session.brain;
    return brain ? inputsOf(brain, unit) : [];
  }

  move({ thing, to }: Argument<'move'>): Promise<Started> {
    return this.byHand(moved(thing), (hand) => hand.move(thing, to));
  }

  nudge({ thing, by }: Argument<'nudge'>): Promise<Started> {
    return this.byHand(moved(thing), (hand) => hand.nudge(thing, by));
  }

  sound({ frequencyHz, ...place }: Argument<'sound'>): Promise<Started> {
    return this.byHand('the tone sounded', (hand) => {
      const { beacon, senses } = this.current().session.run.plan.options;
      hand.sound(place, frequencyHz, beacon === 'pulsed' && senses === 'adaptive');
    });
  }

  sense({ picture, sound }: Argument<'sense'>): void {
    const timeMs = wallClock.nowMs();
    this.senses.frames$.next({ ...picture, timeMs });
    if (sound)
      this.senses.sound$.next({ timeMs, sampleRateHz: sound.sampleRateHz, left: sound.samples, right: sound.samples });
  }

  private current(): Subject {
    if (this.subject) return this.subject;
    throw new InputError('There is no brain yet. Start an experiment first.');
  }

  private byHand(phrase: string, act: (hand: Hand) => void): Promise<Started> {
    return this.alter((subject) => {
      const { hand } = subject.session;
      if (!hand) return;
      act(hand);
      subject.noteByHand(phrase);
    });
  }

  /** A change to a run that has ended could show nothing, so its brain runs again. */
  private alter(change: (subject: Subject) => void): Promise<Started> {
    return this.inTurn(async () => {
      const subject = this.current();
      if (!subject.ended) {
        change(subject);
        this.stage.showChanges();
        return;
      }
      const snapshot = await subject.snapshot();
      const next = await this.subjects.revived(snapshot, change);
      const news = canResume(snapshot)
        ? 'The run had been stopped. It now goes on, with your change.'
        : 'The run had ended. The same brain now runs again, with your change.';
      await this.show(next, true, news);
    });
  }

  /** Changes take turns, so that two quick clicks leave one run, and each meets the brain that the last one left. */
  private inTurn(change: () => Promise<void>): Promise<Started> {
    const started = this.turns.then(change).then(() => this.describe());
    this.turns = started.catch(() => undefined);
    return started;
  }

  /** A run that the page chose, and that nobody has touched, is set aside without a notice. */
  private mayBeMissed(last: Subject, next: Subject): boolean {
    const { taught, alteredByHand, gains } = last.history;
    if (!this.chosenByPage.has(last) || taught || alteredByHand.length + Object.keys(gains).length > 0) return true;
    return !this.chosenByPage.has(next) && last.session.run.progress() >= WATCHED_SHARE;
  }

  /** The run on show has gone on while the next was made ready, so a refusal costs nothing. */
  private async show(next: Subject, sameBrain: boolean, headline?: string): Promise<void> {
    const { subject: last, shelf } = this;
    const news = headline === undefined ? [] : [headline];
    let undo: number | undefined;
    if (last) {
      await this.order({ order: 'stop' });
      await this.ended;
      const snapshot = await last.snapshot();
      const { history, complete, saved } = snapshot;
      const left = leftBehind(snapshot, last.photographName, next, sameBrain);
      // What a whole run or a camera has taught is kept too when the brain goes on, since it will learn on.
      const finished = history.learnt && (complete || !saved.run.simulated);
      const told = left.length > 0 && this.mayBeMissed(last, next);
      if (left.length > 0 || finished) {
        const id = shelf.add(snapshot, last.photographName, history.unsaved && !sameBrain);
        if (told) undo = id;
      }
      if (told) news.push(`Set aside: ${listed(left)}.`);
      const dropped = shelf.trim();
      if (dropped !== undefined)
        news.push(`The lab keeps ${MOST_SET_ASIDE} earlier brains, so this one is gone: ${dropped}.`);
    }
    this.subject = next;
    this.began = { run: this.began.run + 1, news, undo };
    this.ended = this.stage.perform(next);
  }
}

const moved = (thing: 'robot' | number): string => (thing === 'robot' ? 'the robot moved' : 'an object moved');
