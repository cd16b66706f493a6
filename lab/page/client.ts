import { messageOf } from '../../common/errors.js';
import { showBanner } from '../../dashboard/page/controls.js';
import type { Calls, Start, Started } from '../messages.js';
import type { Ask } from './worker-link.js';

type Listener = (started: Started) => void;
/** The calls that answer with all that is on show. */
type Change = { [Name in keyof Calls]: ReturnType<Calls[Name]> extends Started ? Name : never }[keyof Calls];

/** What the lab's panels share: the connection to the worker, and its description of what is on show. */
export class LabClient {
  /** As the run began. It stays the same object until the next one does. */
  started: Started | undefined;
  /** As it is now. */
  shown: Started | undefined;
  private readonly startListeners: Listener[] = [];
  private readonly changeListeners: Listener[] = [];

  constructor(readonly ask: Ask) {}

  onStart(listener: Listener): void {
    this.startListeners.push(listener);
  }

  /** After each start too. */
  onChange(listener: Listener): void {
    this.changeListeners.push(listener);
  }

  start(start: Start): Promise<Started> {
    return this.change('start', start);
  }

  async change<Name extends Change>(name: Name, ...argument: Parameters<Calls[Name]>): Promise<Started> {
    const shown = await this.ask(name, ...argument);
    if (JSON.stringify(shown) === JSON.stringify(this.shown)) return shown;
    this.shown = shown;
    if (shown.run !== this.started?.run) {
      this.started = shown;
      for (const listener of this.startListeners) listener(shown);
      void this.ask('result').then(() => this.change('describe'));
    }
    for (const listener of this.changeListeners) listener(shown);
    return shown;
  }
}

/** Does what the user asked for, and shows why if it cannot be done. */
export function attempt(work: () => Promise<unknown>): void {
  showBanner('refusal', null);
  work().catch((error: unknown) => showBanner('refusal', messageOf(error)));
}
