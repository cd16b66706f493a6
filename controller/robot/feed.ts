import { retry, share, tap, timer, type Observable } from 'rxjs';
import { messageOf } from '../../common/errors.js';
import type { Sample } from '../../drivers/devices.js';

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 4000;

/** One device's stream, kept open: it holds the newest sample, knows when that is too old, and reconnects. */
export class Feed<T extends Sample> {
  /** Never fails. The device is open while this has a subscriber. */
  readonly samples$: Observable<T>;
  private newest: T | undefined;
  private failure: string | undefined;

  constructor(
    private readonly name: string,
    source$: Observable<T>,
    private readonly maximumAgeMs: number,
    notify: (notice: string) => void,
  ) {
    this.samples$ = source$.pipe(
      tap({
        next: (sample) => {
          if (this.failure !== undefined) notify(`The ${name} came back.`);
          this.newest = sample;
          this.failure = undefined;
        },
        error: (error: unknown) => {
          if (messageOf(error) !== this.failure) notify(messageOf(error));
          this.newest = undefined;
          this.failure = messageOf(error);
        },
      }),
      retry({
        delay: (_, failures) => timer(Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** (failures - 1))),
        resetOnSuccess: true,
      }),
      share(),
    );
  }

  /** The newest sample, unless it is too old to act on. */
  fresh(nowMs: number): T | undefined {
    return this.newest && nowMs - this.newest.timeMs <= this.maximumAgeMs ? this.newest : undefined;
  }

  /** Why there is no fresh sample, if there is none. */
  trouble(nowMs: number): string | undefined {
    if (this.fresh(nowMs)) return undefined;
    if (this.failure !== undefined) return this.failure;
    if (!this.newest) return `Nothing has come from the ${this.name} yet. It may still be starting.`;
    return `Nothing new has come from the ${this.name} for ${this.maximumAgeMs} ms. Check the cable and the power.`;
  }
}
