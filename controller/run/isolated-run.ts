import type { BrainSize, Picture, Snapshot } from '../../brain/brain.js';
import { host } from '../../common/host.js';
import type { IsolatedExperiment, Outcome, Trial } from '../../experiments/experiment.js';
import { Run, type Plan } from './run.js';
import type { SavedBrain } from './saved-run.js';

/** A network alone learns nothing and takes seconds, so its seed is all that is saved, and resuming runs it again. */
export class IsolatedRun extends Run {
  readonly size: BrainSize;
  private readonly trial: Trial;
  private readonly brainSeed: number;
  private readonly throughCamera: boolean;

  constructor(
    plan: Plan,
    experiment: IsolatedExperiment,
    readonly picture?: Picture,
  ) {
    super(plan);
    this.throughCamera = picture !== undefined && plan.options.image === null;
    this.brainSeed = plan.saved?.seed ?? plan.seed;
    this.trial = experiment.begin(plan.options, this.brainSeed, picture);
    this.size = this.trial.size;
  }

  stage(): string {
    return 'running';
  }

  snapshot(): Snapshot | undefined {
    return this.trial.snapshot?.();
  }

  protected protocolOutcome(): Outcome {
    return this.trial.outcome();
  }

  protected async performCycles(afterCycle: () => unknown): Promise<void> {
    while (this.progress() < 1 && !this.stopped) {
      const beganMs = performance.now();
      this.trial.step();
      this.countCycle(performance.now() - beganMs);
      await afterCycle();
      await host.nextTurn();
    }
  }

  save(): Promise<SavedBrain> {
    const run = this.position(!this.throughCamera, {});
    return Promise.resolve({
      model: run.experiment,
      anatomy: null,
      seed: this.brainSeed,
      weights: {},
      activity: {},
      run,
    });
  }

  protected protocolProgress(): number {
    return this.cycles / this.trial.cycles;
  }
}
