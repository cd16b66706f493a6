import { Subscription } from 'rxjs';
import type { EmbodiedRun } from '../controller/run/embodied-run.js';

const MOST_DUE = 3;

/** What a run has asked of its operator, for as long as that may be undone. A fault in between does not displace it. */
export class Instruction {
  private due: string[] = [];
  private awaited = false;

  /** A run that waits for nobody may ask for several things before anyone looks. */
  get text(): string | undefined {
    return this.due.length > 0 ? this.due.join(' Then: ') : undefined;
  }

  /** To resume a run that waited for an instruction is to say that it has been followed. */
  follow({ instructions$, platform: { robot } }: EmbodiedRun): Subscription {
    const following = new Subscription(() => this.forget());
    following.add(instructions$.subscribe((text) => (this.due = [...this.due.slice(1 - MOST_DUE), text])));
    following.add(
      robot.status$.subscribe(({ mode, reason }) => {
        if (mode === 'paused' && reason === this.due.at(-1)) [this.due, this.awaited] = [[reason], true];
        else if (mode === 'idle' || (mode === 'running' && this.awaited)) this.forget();
      }),
    );
    return following;
  }

  /** The operator has followed one that the run did not wait for. */
  dismiss(): void {
    if (!this.awaited) this.forget();
  }

  private forget(): void {
    [this.due, this.awaited] = [[], false];
  }
}
