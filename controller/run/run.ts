import { Subject } from 'rxjs';
import type { Area, BrainSize } from '../../brain/brain.js';
import { sum } from '../../common/numbers.js';
import type { Outcome, Result } from '../../experiments/experiment.js';
import type { Options } from '../../experiments/options.js';
import { concluded } from '../../experiments/report/answer.js';
import type { Report, Standing } from '../../experiments/report/report.js';
import type { BodyPlan, KeptScenery, SavedBrain, SavedRun } from './saved-run.js';

/** All that decides a run, as `resolveRun` gives it. */
export interface Plan {
  readonly experiment: string;
  /** The name of the brain table's file, if the brain came from one. */
  readonly table?: string;
  /** Every option of the experiment, such as its room and its arena. */
  readonly options: Options;
  /** Null for a network that runs without a body. */
  readonly anatomy: unknown;
  readonly seed: number;
  /** Counted from the run's first cycle, also when it is resumed. */
  readonly cycleLimit: number | null;
  readonly body?: BodyPlan;
  /** Copies of the files that `options` name, from an earlier run. */
  readonly kept?: KeptScenery;
  /** Start with this brain. */
  readonly saved?: SavedBrain;
  /** The folder that `saved` came from, if its run is to go on from where it stood. */
  readonly resumeFrom?: string;
}

/** result.json */
export interface Summary {
  readonly experiment: string;
  readonly table?: string;
  readonly seed: number;
  readonly options: Options;
  readonly cycles: number;
  /** False if it was stopped before the protocol's end and before `--cycles`. */
  readonly completed: boolean;
  readonly brain: BrainSize;
  readonly cycleMs: { readonly median: number | null; readonly p99: number | null };
  readonly lateCycles: number;
  readonly result: Result;
  /** The report's sentence. An older file has none. */
  readonly answer?: string;
}

/** One subject in one experiment. */
export abstract class Run {
  cycles = 0;
  /** At the end of each cycle, once it has been counted. */
  readonly counted$ = new Subject<{ readonly workMs: number; readonly late: boolean }>();
  /** Once, after the last cycle, however the run has ended. The wheels have been stopped by then. */
  readonly ended$ = new Subject<void>();
  abstract readonly size: BrainSize;
  /** They show the last completed cycle. A network alone shows none. */
  readonly areas: readonly Area[] = [];
  /** Whether it drives a real robot, whose cycles cannot wait. */
  readonly realTime: boolean = false;
  /** Awaited between cycles. Whoever watches a simulation may slow it down here. */
  pace: () => unknown = () => undefined;
  private lateCycles = 0;
  protected stopped = false;
  private ended = false;
  /** How many cycles took each time. Three significant digits keep it small, however long the run. */
  private readonly workMs = new Map<number, number>();

  constructor(readonly plan: Plan) {}

  abstract stage(): string;
  /** The run as it stands at the call, which must come between cycles. */
  abstract save(): Promise<SavedBrain>;
  protected abstract protocolProgress(): number;
  protected abstract protocolOutcome(): Outcome;
  protected abstract performCycles(afterCycle: () => unknown): Promise<void>;

  /** Runs until the end, or until `stop`. Calls `afterCycle` between cycles, and waits for it. */
  async perform(afterCycle: () => unknown): Promise<void> {
    try {
      await this.performCycles(afterCycle);
    } finally {
      this.ended = true;
      this.ended$.next();
    }
  }

  outcome(): { readonly result: Result; readonly report: Report } {
    const { result, report } = this.protocolOutcome();
    return { result, report: concluded(report, this.standing()) };
  }

  /** Also before it has begun. */
  stop(): void {
    this.stopped = true;
  }

  /** From 0 to 1. */
  progress(): number {
    return this.limitReached()
      ? 1
      : Math.max(this.protocolProgress(), this.cycles / (this.plan.cycleLimit ?? Infinity));
  }

  summary(result: Result, answer?: string): Summary {
    const { experiment, table, seed, options } = this.plan;
    const { cycles, lateCycles } = this;
    const counts = [...this.workMs].sort(([a], [b]) => a - b);
    const quantile = (share: number): number | null => {
      let left = share * sum([...this.workMs.values()]);
      return counts.find(([, count]) => (left -= count) <= 0)?.[0] ?? null;
    };
    const cycleMs = { median: quantile(0.5), p99: quantile(0.99) };
    const completed = this.progress() >= 1;
    return {
      experiment,
      table,
      seed,
      options,
      cycles,
      completed,
      brain: this.size,
      cycleMs,
      lateCycles,
      result,
      answer,
    };
  }

  protected countCycle(workMs: number, late = false): void {
    this.cycles++;
    if (late) this.lateCycles++;
    const bin = Number(workMs.toPrecision(3));
    this.workMs.set(bin, 1 + (this.workMs.get(bin) ?? 0));
    this.counted$.next({ workMs, late });
  }

  protected position(simulated: boolean, parts: SavedRun['parts'], scenery?: KeptScenery): SavedRun {
    const { experiment, table, options, seed, body } = this.plan;
    const cycleLimit = this.limitReached() ? null : this.plan.cycleLimit;
    return {
      experiment,
      table,
      options,
      seed,
      cycles: this.cycles,
      cycleLimit,
      simulated,
      body,
      scenery,
      parts: structuredClone(parts),
    };
  }

  private standing(): Standing {
    if (this.protocolProgress() >= 1) return 'finished';
    return this.ended || this.limitReached() ? 'cut short' : 'under way';
  }

  private limitReached(): boolean {
    return this.cycles >= (this.plan.cycleLimit ?? Infinity);
  }
}
