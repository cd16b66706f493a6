/** Every way in which the lab makes a subject ready. None of them touches the run on show. */
import type { ResolvedRun } from '../../controller/run/resolve.js';
import type { SavedBrain } from '../../controller/run/saved-run.js';
import type { Listing } from '../../experiments/experiment.js';
import type { Cutout } from '../../simulator/arena/cutout.js';
import type { Photograph, Start } from '../messages.js';
import { planFor, planToResume, recipeFor, recipeOf } from './plan.js';
import { prepareSession, type PageSenses } from './session.js';
import { newborn, Subject, type History, type Snapshot } from './subject.js';

/** Made before the subject's first cycle. If it throws, the subject is given up. */
type Change = (subject: Subject) => void;

export const canResume = ({ saved, complete }: Snapshot): boolean =>
  !complete && saved.run.simulated && saved.anatomy !== null;

export class Subjects {
  constructor(
    private readonly listings: readonly Listing[],
    private readonly senses: PageSenses,
  ) {}

  /** It takes over from the `last` what the start `keeps`, as far as that fits. */
  async newborn(asked: Start, last?: Subject): Promise<Subject> {
    const kept = (what: NonNullable<Start['keeps']>[number]): Subject | undefined =>
      asked.keeps?.includes(what) ? last : undefined;
    const start = { ...asked, photograph: asked.photograph ?? kept('photograph')?.photograph() };
    const planWith = async (table?: string): Promise<[ResolvedRun, History]> => [
      await planFor(this.listings, { ...start, recipe: { ...start.recipe, table } }),
      newborn(table),
    ];
    const { table, gains = {} } = start.recipe;
    const keptTable = kept('table')?.history.table;
    // If the fault is not the kept table's, the second try names it.
    const [resolved, history] = await (keptTable === undefined
      ? planWith(table)
      : planWith(keptTable).catch(() => planWith(table)));
    const { experiment } = resolved;
    const sameModel = experiment.kind === 'embodied' && experiment.model.name === last?.model;
    const keptGains = (sameModel ? kept('gains')?.history.gains : undefined) ?? {};
    return this.prepare(resolved, { ...history, gains: keptGains }, start, (subject) => {
      for (const [part, gain] of Object.entries(gains)) subject.setGain(part, gain);
    });
  }

  loaded(saved: SavedBrain, file: string): Promise<Subject> {
    const recipe = recipeFor(this.listings, saved);
    return this.from({ saved, history: { ...newborn(), file, learnt: true } }, { recipe });
  }

  /** The same brain in a new run. A network alone has nothing to bring. */
  async from(
    { saved, history }: Pick<Snapshot, 'saved' | 'history'>,
    start: Start,
    thing?: Cutout,
    change?: Change,
  ): Promise<Subject> {
    if (saved.anatomy === null) return this.prepare(await planFor(this.listings, start), newborn(), start, change);
    const resolved = await planFor(this.listings, start, saved, thing);
    return this.prepare(resolved, { ...history, inherited: true, alteredByHand: [] }, start, change);
  }

  /** A real thing is cut out of its lesson, and taught again in the new room. */
  inArena(snapshot: Snapshot, room?: string | Photograph, change?: Change): Promise<Subject> {
    const { saved, history } = snapshot;
    const thing = saved.run.simulated ? undefined : history.cutter.cutout();
    return this.from(snapshot, inRoom({ recipe: recipeFor(this.listings, saved) }, room), thing, change);
  }

  /** Its experiment from the start. A teaching that is over goes on in the arena, lest a drawn thing be taught over the user's. */
  again(snapshot: Snapshot, room?: string | Photograph, change?: Change): Promise<Subject> {
    const { saved, history, recipe, complete } = snapshot;
    if (history.taught && (complete || !saved.run.simulated)) return this.inArena(snapshot, room, change);
    return this.from(snapshot, inRoom({ recipe }, room), undefined, change);
  }

  /** From where it stood if that can be, and else again. */
  async revived(snapshot: Snapshot, change?: Change): Promise<Subject> {
    if (!canResume(snapshot)) return this.again(snapshot, undefined, change);
    return this.prepare(await planToResume(this.listings, snapshot.saved), snapshot.history, {}, change);
  }

  private async prepare(
    { plan, experiment }: ResolvedRun,
    history: History,
    { footage, withWebcam }: Partial<Start>,
    change?: Change,
  ): Promise<Subject> {
    const session = await prepareSession(plan, experiment, footage ?? (withWebcam ? this.senses : undefined));
    try {
      const subject = new Subject(session, recipeOf(this.listings, plan), history);
      change?.(subject);
      return subject;
    } catch (error) {
      await session.robot?.disconnect();
      throw error;
    }
  }
}

function inRoom({ recipe }: Start, room?: string | Photograph): Start {
  if (typeof room !== 'string') return { recipe, photograph: room };
  return { recipe: { ...recipe, options: { ...recipe.options, room } } };
}
