/** Earlier subjects, kept so that no start loses the user's work. */
import { InputError } from '../../common/errors.js';
import type { SetAside } from '../messages.js';
import { gainsInWords } from '../parts.js';
import { cyclesInWords, listed } from '../phrases.js';
import type { Snapshot, Subject } from './subject.js';

export const MOST_SET_ASIDE = 12;

interface Entry extends Omit<SetAside, 'answer'> {
  readonly snapshot: Snapshot;
  unsaved: boolean;
}

export class Shelf {
  /** The oldest is first. */
  private entries: Entry[] = [];
  private count = 0;

  get unsaved(): boolean {
    return this.entries.some(({ unsaved }) => unsaved);
  }

  list(): SetAside[] {
    return this.entries
      .map(({ id, label, snapshot }) => ({ id, label, answer: snapshot.complete ? snapshot.answer : undefined }))
      .reverse();
  }

  /** `unsaved` is for a taught brain that exists nowhere else. */
  add(snapshot: Snapshot, photograph: string | undefined, unsaved: boolean): SetAside['id'] {
    this.entries.push({ id: ++this.count, label: labelOf(snapshot, photograph), snapshot, unsaved });
    return this.count;
  }

  /** Gives up the entry that is easiest to make again, if there are too many, and gives its label. */
  trim(): string | undefined {
    if (this.entries.length <= MOST_SET_ASIDE) return undefined;
    const worth = ({ unsaved, snapshot: { history } }: Entry): number =>
      unsaved ? 3 : history.taught ? 2 : Number(history.inherited || history.alteredByHand.length > 0);
    const least = this.entries.slice(0, -1).reduce((a, b) => (worth(b) < worth(a) ? b : a));
    this.remove(least.id);
    return least.label;
  }

  snapshotOf(id: SetAside['id']): Snapshot {
    const { snapshot, unsaved } = this.entry(id);
    return { ...snapshot, history: { ...snapshot.history, unsaved } };
  }

  /** Its brain is now in a file, or on show. */
  noteSafe(id: SetAside['id']): void {
    this.entry(id).unsaved = false;
  }

  remove(id: SetAside['id']): void {
    this.entries = this.entries.filter((entry) => entry.id !== id);
  }

  private entry(id: SetAside['id']): Entry {
    const entry = this.entries.find((each) => each.id === id);
    if (entry) return entry;
    throw new InputError('That brain is no longer set aside. Save lists those that are.');
  }
}

/** The user's work in one subject that the next does not have, in phrases. */
export function leftBehind(
  { history }: Snapshot,
  photograph: string | undefined,
  next: Subject,
  sameBrain: boolean,
): string[] {
  const { table, gains } = next.history;
  const brain = history.taught
    ? 'the brain that you taught'
    : history.file === undefined
      ? history.learnt && 'the brain that had learnt'
      : `the brain from ${history.file}`;
  const lost = Object.entries(history.gains).filter(([part, gain]) => !sameBrain && gains[part] !== gain);
  return [
    !sameBrain && brain,
    history.table !== undefined && history.table !== table && 'the earlier brain table',
    lost.length > 0 && `your changes (${gainsInWords(Object.fromEntries(lost)).join(', ')})`,
    photograph !== undefined && photograph !== next.photographName && `the photograph ${photograph}`,
  ].filter((phrase) => typeof phrase === 'string');
}

function labelOf({ saved: { run }, history, complete }: Snapshot, photograph: string | undefined): string {
  const traits = [
    history.file !== undefined && `the brain from ${history.file}`,
    history.taught && 'your teaching',
    history.inherited && history.file === undefined && 'what earlier runs taught it',
    run.table !== undefined && 'a brain table',
    ...gainsInWords(history.gains),
    photograph !== undefined && `the photograph ${photograph}`,
  ].filter((phrase) => typeof phrase === 'string');
  const when = `${complete ? 'at its end, after' : 'after'} ${cyclesInWords(run.cycles)}`;
  return `${run.experiment}, seed ${run.seed}, ${when}${traits.length > 0 ? `, with ${listed(traits)}` : ''}`;
}
