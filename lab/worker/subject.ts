/** A brain in a run, with all that the user has done to it. Whatever the page says of it comes from here. */
import { TONE_HZ as DARWIN_VIII_HZ } from '../../brain/darwin-viii/hearing.js';
import { fromBase64 } from '../../common/base64.js';
import { InputError } from '../../common/errors.js';
import { EmbodiedRun } from '../../controller/run/embodied-run.js';
import type { SavedBrain } from '../../controller/run/saved-run.js';
import { lacksItsThing } from '../../controller/run/scenery.js';
import { TONE_HZ as DARWIN_VII_HZ } from '../../experiments/darwin-vii/schedule.js';
import { isRoomName } from '../../experiments/options.js';
import type { Report } from '../../experiments/report/report.js';
import type { PartGains, Photograph, Recipe, Started, TractLabel } from '../messages.js';
import { allParts, gainIn, gainOf, gainsInWords, LARGEST_GAIN, type Part } from '../parts.js';
import { listed } from '../phrases.js';
import { Cutter } from './cutter.js';
import type { Session } from './session.js';

/** What brain.bin does not say of a brain. It goes with the brain from run to run. */
export interface History {
  /** The text that its anatomy was built from. A loaded brain's is not known. */
  readonly table?: string;
  readonly gains: PartGains;
  /** The file that it was loaded from. */
  readonly file?: string;
  readonly learnt: boolean;
  /** By a person, so that no run can make it again. */
  readonly taught: boolean;
  readonly unsaved: boolean;
  readonly cutter: Cutter;
  /** These two are of its latest run. */
  readonly inherited: boolean;
  readonly alteredByHand: readonly string[];
}

/** All that it takes to go on with a subject. */
export interface Snapshot {
  readonly saved: SavedBrain;
  readonly recipe: Recipe;
  readonly history: History;
  /** Its run reached its end. */
  readonly complete: boolean;
  /** With its caveats. */
  readonly answer: string;
}

export function newborn(table?: string): History {
  const nothing = { learnt: false, taught: false, unsaved: false, inherited: false };
  return { ...nothing, table, gains: {}, cutter: new Cutter(), alteredByHand: [] };
}

export class Subject {
  readonly model: string | undefined;
  readonly tracts: readonly TractLabel[];
  /** No more cycles will come. */
  ended = false;
  private readonly parts: ReadonlyMap<string, Part>;
  private readonly firstWeights: readonly Uint8Array[];
  private known: History;

  /** Those of the history's gains that this brain has no part for are left out. */
  constructor(
    readonly session: Session,
    private readonly asked: Pick<Recipe, 'experiment' | 'options'>,
    history: History,
  ) {
    const { run, brain, hand } = session;
    this.model = run instanceof EmbodiedRun ? run.experiment.model.name : undefined;
    this.tracts = brain?.tracts.map(({ from, to, name, learns }) => ({ from, to, name, learns })) ?? [];
    this.parts = allParts(this.tracts);
    this.firstWeights = this.weights().map((bytes) => bytes.slice());
    this.known = this.seesPictures ? { ...history, taught: true, unsaved: true } : history;
    this.applyGains(Object.entries(history.gains).filter(([part]) => this.parts.has(part)));
    if (run instanceof EmbodiedRun && this.model === 'seeker' && !hand) history.cutter.watch(run);
  }

  get history(): History {
    return this.known;
  }

  get recipe(): Recipe {
    const { table, gains } = this.known;
    return { ...this.asked, table, gains: Object.keys(gains).length > 0 ? gains : undefined };
  }

  get photographName(): string | undefined {
    const { room } = this.session.run.plan.options;
    return typeof room !== 'string' || isRoomName(room) ? undefined : room.split(/[/\\]/).at(-1);
  }

  photograph(): Photograph | undefined {
    const [name, kept] = [this.photographName, this.session.run.plan.kept?.photograph];
    return name !== undefined && kept ? { name, picture: { ...kept, rgb: fromBase64(kept.rgb) } } : undefined;
  }

  setGain(part: string, gain: number): void {
    const { gains } = this.known;
    if (!this.parts.has(part)) throw new InputError(`This brain has no part "${part}". Play lists those that it has.`);
    if (!(gain >= 0 && gain <= LARGEST_GAIN))
      throw new InputError(`The gain of ${part} must be a number from 0 to ${LARGEST_GAIN}.`);
    const before = gainIn(gains, part);
    if (gain === before) return;
    this.applyGains(Object.entries({ ...gains, [part]: gain }));
    if (this.session.run.cycles === 0) return;
    this.noteByHand(gain === 0 ? `${part} cut` : gain === 1 ? `${part} restored` : `the gain of ${part} changed`);
  }

  noteByHand(act: string): void {
    this.known = { ...this.known, alteredByHand: [...new Set([...this.known.alteredByHand, act])] };
  }

  /** A reward, or a verdict. Where the experiment has its own teacher, that alters it. */
  noteTeaching(): void {
    this.known = { ...this.known, taught: true, unsaved: true };
    if (this.teacher === undefined) this.noteByHand('a reward or a correction given');
  }

  /** While a camera is still teaching, the file is soon out of date. */
  noteSaved(): void {
    this.known = { ...this.known, unsaved: this.seesPictures && !this.ended };
  }

  async snapshot(): Promise<Snapshot> {
    const { run } = this.session;
    const weights = this.weights();
    const learnt =
      this.known.learnt || this.firstWeights.some((first, i) => first.some((byte, at) => byte !== weights[i][at]));
    const state = { recipe: this.recipe, history: { ...this.known, learnt }, complete: run.progress() >= 1 };
    return { ...state, answer: this.qualified(run.outcome().report).answer, saved: await run.save() };
  }

  describe(): Omit<Started, 'run' | 'news' | 'undo' | 'setAside'> {
    const { ended, recipe, model, tracts, photographName: photograph } = this;
    const { inherited, alteredByHand, unsaved } = this.known;
    return {
      ...{ ended, recipe, model, tracts, photograph, inherited, alteredByHand, unsaved },
      tonesHz: model === 'darwin-vii' ? Object.values(DARWIN_VII_HZ) : [DARWIN_VIII_HZ],
      differences: this.differences(),
      linkLacks: this.linkLacks(),
      lacksItsThing: lacksItsThing(this.session.run.plan),
    };
  }

  /** The report, with all that keeps it from being the usual brain's in the usual experiment. */
  qualified(report: Report): Report {
    const [differences, { alteredByHand }] = [this.differences(), this.known];
    const caveats = [
      report.answer,
      differences.length > 0 && `This brain has ${listed(differences)}.`,
      alteredByHand.length > 0 && `Altered by hand while it ran: ${listed(alteredByHand)}.`,
    ];
    return { ...report, answer: caveats.filter(Boolean).join(' ') };
  }

  /** From a camera or from files, in place of a simulated room. */
  private get seesPictures(): boolean {
    return this.model !== undefined && !this.session.hand;
  }

  /** What a person gives this run to learn from, if anything. */
  private get teacher(): string | undefined {
    if (this.seesPictures) return 'your pictures';
    const { experiment, options } = this.session.run.plan;
    const rewards = experiment === 'teaching' ? options.reward === false : experiment === 'lesson' && options.byHand;
    return rewards ? 'your rewards' : undefined;
  }

  private differences(): string[] {
    const { file, inherited, learnt, gains } = this.known;
    return [
      ...(file !== undefined ? [`what it learnt in ${file}`] : inherited && learnt ? ['what it learnt earlier'] : []),
      ...(this.session.run.plan.table === undefined ? [] : ['a brain table']),
      ...gainsInWords(gains),
    ];
  }

  private linkLacks(): string[] {
    const { file, inherited, alteredByHand } = this.known;
    return [
      inherited && (file === undefined ? 'what this brain learnt in earlier runs' : `the brain from ${file}`),
      this.photographName !== undefined && `the photograph ${this.photographName}`,
      this.teacher,
      alteredByHand.length > 0 && `what you did while it ran (${alteredByHand.join(', ')})`,
    ].filter((phrase) => typeof phrase === 'string');
  }

  private applyGains(entries: readonly (readonly [string, number])[]): void {
    const gains = Object.fromEntries(entries.filter(([, gain]) => gain !== 1));
    this.known = { ...this.known, gains };
    for (const tract of this.session.brain?.tracts ?? []) tract.gain = gainOf(tract, gains, this.parts);
  }

  private weights(): Uint8Array[] {
    const views = Object.values(this.session.brain?.state.weights ?? {});
    return views.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength));
  }
}
