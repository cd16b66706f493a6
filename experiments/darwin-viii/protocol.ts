import type { Area, Conditions, Senses } from '../../brain/brain.js';
import { randomStream } from '../../common/random.js';
import type { Outcome, Protocol } from '../experiment.js';
import { areaTile, pictureTile } from '../report/tiles.js';
import { CameraJudge, type SeenShape } from './camera-judge.js';
import type { Experimenter } from './experimenter.js';
import { count, SAMPLE_EVERY_CYCLES, type Approach, type BindingLog } from './log.js';
import type { BindingOptions } from './options.js';
import { bindingOutcome } from './outcome.js';
import { phaseShares, TRACE_CYCLES } from './phase-trace.js';
import { closeApproach, Physiology } from './physiology.js';
import { distracterFor, likenessOn, spoken, stageAt } from './schedule.js';

/** By then the turn is over, and both shapes are still in view. */
const SNAPSHOT_AFTER_CYCLES = 30;

/** Training with the tone, then the silent test. Plasticity stays on throughout, as in the paper. */
export class BindingProtocol implements Protocol {
  readonly state: BindingLog;
  private readonly judge: CameraJudge;
  private readonly physiology: Physiology;

  constructor(
    private readonly options: BindingOptions,
    seed: number,
    private readonly areas: readonly Area[],
    private readonly experimenter: Experimenter,
  ) {
    this.judge = new CameraJudge(areas);
    this.physiology = new Physiology(areas, options.target);
    this.state = {
      cycle: 0,
      random: randomStream(seed, 'sides'),
      approaches: [],
      byCamera: { seen: 0, tracked: 0 },
      physiology: { means: {}, approachPhases: [] },
      valueTraces: [],
      phaseTrace: [],
      snapshot: null,
    };
    experimenter.prepare(this.state);
  }

  progress(): number {
    const cycles = this.options.trainCycles + this.options.testCycles;
    return cycles > 0 ? this.state.cycle / cycles : 1;
  }

  stage(): 'training' | 'test' {
    return this.state.cycle < this.options.trainCycles ? 'training' : 'test';
  }

  conditions(): Conditions {
    const { lesion, shufflePhases } = this.options;
    const stage = this.stage();
    return {
      plastic: true,
      lesioned: lesion === 'both' || lesion === stage,
      shuffled: shufflePhases && stage === 'test',
    };
  }

  briefing(): string {
    const { target, tone } = this.options;
    const stage = stageAt(this.state.cycle, this.options);
    const pair = (wall: 1 | -1): string =>
      `a ${spoken(target)} and a ${spoken(distracterFor(target, likenessOn(wall, stage)))}`;
    const speakers =
      tone && stage === 'training' ? `Put a speaker under each ${spoken(target)}.` : 'Switch the speakers off.';
    return `Hang ${pair(1)} on the wall ahead of the robot, and ${pair(-1)} behind it. ${speakers}`;
  }

  observe({ picture }: Senses): string | undefined {
    const { state: log } = this;
    const approach = log.approaches[log.approaches.length - 1];
    const shapes = this.judge.shapes();
    const byCamera = shapes.length > 0 ? shapes[0].kind === this.options.target : undefined;
    count(approach[this.stage()], this.experimenter.tracked(byCamera));
    if (this.stage() === 'test') count(log.byCamera, byCamera);
    if (log.cycle === approach.firstCycle) closeApproach(log.physiology);
    if (log.cycle % SAMPLE_EVERY_CYCLES === 0) this.measure(approach, shapes);
    const tracing = approach.firstCycle >= this.options.trainCycles && approach.likeness === 'sameColour';
    if (tracing && log.phaseTrace.length < TRACE_CYCLES) log.phaseTrace.push(phaseShares(this.areas));
    if (picture && (log.cycle === approach.firstCycle + SNAPSHOT_AFTER_CYCLES || log.cycle < SNAPSHOT_AFTER_CYCLES)) {
      const inner = this.areas.filter(({ name }) => !/^(V1|Mic)-/.test(name));
      log.snapshot = { cycle: log.cycle, tiles: [pictureTile('camera', picture), ...inner.map(areaTile)] };
    }
    log.cycle++;
    return this.experimenter.prepare(log);
  }

  outcome(): Outcome {
    return bindingOutcome(this.state, this.options);
  }

  private measure({ beamCycle }: Approach, shapes: readonly SeenShape[]): void {
    const { physiology, valueTraces, approaches } = this.state;
    if (this.stage() === 'test') {
      this.physiology.sample(physiology, shapes);
      return;
    }
    while (valueTraces.length < approaches.length) valueTraces.push({ rates: [], beamAt: null });
    const trace = valueTraces[approaches.length - 1];
    if (beamCycle !== null) trace.beamAt ??= trace.rates.length;
    trace.rates.push(Math.round(100 * this.physiology.value()) / 100);
  }
}
