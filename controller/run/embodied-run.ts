import { Subject } from 'rxjs';
import { READING_EVERY_MS } from '../../common/body.js';
import { hasOpponentEye } from '../../brain/anatomy.js';
import { sizeOf, type Area, type BrainSize, type Model } from '../../brain/brain.js';
import { forRealParts, IDEAL_UNCALIBRATED, UNCALIBRATED_KIT } from '../../calibration/calibration.js';
import { Corrector } from '../../calibration/corrector.js';
import { Fault, InputError } from '../../common/errors.js';
import type { EmbodiedExperiment, Outcome, Protocol } from '../../experiments/experiment.js';
import type { Behaviour } from '../../reflexes/behaviour.js';
import type { Cutouts } from '../../simulator/arena/cutout.js';
import { drawFlaws } from '../../simulator/flaws.js';
import { NOMINAL, SimulatedBody } from '../../simulator/simulated-body.js';
import type { World } from '../../simulator/world.js';
import { Robot } from '../robot/robot.js';
import { withAcuity, type Acuity } from './acuity.js';
import { localBrain, type Blueprint, type BrainRunner } from './brain-runner.js';
import { cycles, type Cycle } from './loop.js';
import { lackOf, partsNeeded } from './needs.js';
import { Pilot } from './pilot.js';
import { Run, type Plan } from './run.js';
import type { SavedBrain } from './saved-run.js';
import { keep, picturesOf, sceneryOf, type RoomFiles } from './scenery.js';

const CONNECTING_MS = 20_000;
const START_IN_THE_MIDDLE =
  'Stand the robot in the middle of the arena, facing along it, since its odometry stands in for the tape.';

/** The body that a run drives. */
export interface Platform {
  readonly robot: Robot;
  /** Where the truth is known: in our simulator, or in another that takes our shapes. */
  readonly world?: World;
  /** Only in our simulator. */
  readonly simulated?: SimulatedBody;
  /** Those that were read for its arena. */
  readonly pictures?: Cutouts;
  /** Its time passes only while the loop sleeps. */
  readonly lockStep?: true;
  /** Nobody stands by to follow an instruction or to mend a fault, so the run waits for neither. */
  readonly unattended?: true;
  /** The body is only a camera and a microphone. */
  readonly wheelless?: true;
  /** On a real robot the brain needs a thread of its own. */
  startBrain(model: Model, blueprint: Blueprint): BrainRunner | Promise<BrainRunner>;
}

/** A connected robot in the experiment's own arena. */
export async function simulate(plan: Plan, experiment: EmbodiedExperiment, files?: RoomFiles): Promise<Platform> {
  const scenery = experiment.hasRooms && (await sceneryOf(plan, files));
  const pictures = await picturesOf(plan, experiment, files);
  const world = experiment.world(plan.options, plan.seed, scenery, pictures);
  const { flaws, calibration = world.kit ? UNCALIBRATED_KIT : IDEAL_UNCALIBRATED } = plan.body ?? {};
  if (!world.kit !== !calibration.wheels.bursts) {
    const [body, flag] = world.kit ? ['the full robot', ' --kit'] : ['a kit', ''];
    throw new InputError(
      `That calibration is of ${body}, and this arena has the other. Make one with \`reentry calibrate${flag}\`.`,
    );
  }
  const body = new SimulatedBody(
    world,
    plan.seed,
    flaws === undefined ? NOMINAL : { ...NOMINAL, flaws: drawFlaws(flaws) },
  );
  const robot = new Robot(body, { calibration: world.scenery ? forRealParts(calibration) : calibration });
  robot.connect();
  await body.clock.sleepUntil(1); // for the first samples
  return { robot, world, simulated: body, pictures, lockStep: true, startBrain: localBrain };
}

/** Connects a robot that has no operator, and waits for the first sample of each part that its run needs. */
export async function connectUnattended({ robot, lockStep }: Pick<Platform, 'robot' | 'lockStep'>): Promise<void> {
  const { clock } = robot.body;
  const untilMs = clock.nowMs() + (lockStep ? 0 : CONNECTING_MS);
  robot.connect();
  do await clock.sleepUntil(clock.nowMs() + READING_EVERY_MS);
  while (robot.troubles().length > 0 && clock.nowMs() < untilMs);
}

export class EmbodiedRun extends Run {
  /** Once the motors have their command, and before the cycle is counted. */
  readonly cycles$ = new Subject<Cycle>();
  /** What the protocol asks of an operator. */
  readonly instructions$ = new Subject<string>();
  readonly size: BrainSize;
  override readonly areas: readonly Area[];
  override readonly realTime: boolean;
  readonly protocol: Protocol;
  readonly behaviour: Behaviour;
  readonly pilot: Pilot;
  /** Set it before the start, if nobody has given the briefing yet. The run then gives it, and may wait for `resume`. */
  briefs: 'and waits' | 'and goes on' | undefined;
  /** Set it before the start, to give the brain no more than that. */
  acuity: Acuity = {};
  private readonly parts: Record<string, object>;

  static async prepare(plan: Plan, experiment: EmbodiedExperiment, platform: Platform): Promise<EmbodiedRun> {
    const { robot, world } = platform;
    const { anatomy, saved } = plan;
    const needs = partsNeeded(experiment, plan, !robot.has('microphones'));
    const lack = lackOf(needs, robot);
    if (lack !== undefined) throw new InputError(`${plan.experiment} ${lack}`);
    robot.needs = needs;

    const sensors = world ? {} : (experiment.sensors?.() ?? {});
    const activity = plan.resumeFrom === undefined ? undefined : saved?.activity;
    const blueprint: Blueprint = { anatomy, seed: saved?.seed ?? plan.seed, weights: saved?.weights, activity };
    const brain = await platform.startBrain(experiment.model, blueprint);
    robot.plug(sensors);
    return new EmbodiedRun(plan, experiment, platform, blueprint, brain);
  }

  private constructor(
    plan: Plan,
    readonly experiment: EmbodiedExperiment,
    readonly platform: Platform,
    readonly blueprint: Blueprint,
    readonly brain: BrainRunner,
  ) {
    super(plan);
    const { robot, world, simulated } = platform;
    const { options, seed } = plan;
    const sensed = (name: string): readonly number[] | undefined => robot.sensed(name);
    const { behaviour, protocol } = experiment.begin({
      options,
      seed,
      areas: brain.areas,
      weights: brain.state?.weights,
      weightAccess: brain.weightAccess,
      world,
      sensed,
      deaf: !robot.has('microphones'),
      taught: plan.saved && (experiment.isTaught?.(plan.saved.run.parts.protocol) ?? true),
      earlier: plan.saved?.run.parts.protocol,
    });
    this.size = sizeOf(brain);
    this.realTime = !platform.lockStep;
    this.areas = brain.areas;
    this.protocol = protocol;
    this.behaviour = behaviour;
    const resumed = plan.resumeFrom === undefined ? undefined : plan.saved?.run;
    this.pilot = new Pilot(robot, behaviour, simulated && resumed?.parts.pilot);
    this.parts = {
      protocol: protocol.state,
      behaviour: behaviour.state,
      // A real robot has stood still in between, and may have been moved.
      ...(simulated && { pilot: this.pilot.state }),
      ...(world && { world: world.state }),
      ...simulated?.states,
    };
    if (resumed) {
      this.cycles = resumed.cycles;
      for (const [name, state] of Object.entries(this.parts))
        Object.assign(state, structuredClone(resumed.parts[name]));
    }
  }

  stage(): string {
    return this.protocol.stage();
  }

  /** What the operator must set up before the start. */
  briefing(): string {
    const taped = this.platform.robot.body.centre && !this.behaviour.inOpenRoom;
    return `${this.protocol.briefing()}${taped ? ` ${START_IN_THE_MIDDLE}` : ''}`;
  }

  protected protocolOutcome(): Outcome {
    return this.protocol.outcome();
  }

  protected async performCycles(afterCycle: () => unknown): Promise<void> {
    const { brain, pilot, protocol } = this;
    const { cycleMs } = this.experiment.model;
    const { robot, world, unattended } = this.platform;
    let fault: Fault | undefined;
    const watching = robot.status$.subscribe(({ troubled, reason }) => {
      if (!unattended || !troubled) return;
      fault ??= new Fault(reason ?? 'The robot stopped.');
      queueMicrotask(() => this.stop()); // not from within a change of status
    });
    try {
      if (this.stopped || this.progress() >= 1) return;
      if (!robot.order('start')) throw new Fault(robot.troubles().at(0)?.text ?? 'The robot is busy. Stop it first.');
      if (this.briefs) this.instruct(this.briefing(), this.briefs === 'and waits');
      // While it waits, the robot is put in its place.
      if (this.briefs === 'and waits' && (await robot.untilMoving())) robot.body.centre?.();
      const corrector = withAcuity(this.corrector(), this.acuity);
      const parts = { robot, brain, pilot, protocol, world, corrector, cycleMs };
      for await (const cycle of cycles(parts)) {
        this.cycles$.next(cycle);
        this.countCycle(cycle.workMs, cycle.late);
        await afterCycle();
        if (this.progress() >= 1) break;
        // A run of a set number of cycles waits for nobody.
        if (cycle.instruction !== undefined)
          this.instruct(cycle.instruction, this.plan.cycleLimit === null && !unattended);
      }
      if (fault) throw fault;
    } finally {
      watching.unsubscribe();
      this.stop();
      this.cycles$.complete();
    }
  }

  override stop(): void {
    super.stop();
    this.platform.robot.order('stop');
  }

  async save(): Promise<SavedBrain> {
    const { anatomy, seed } = this.blueprint;
    const { world, simulated, pictures } = this.platform;
    const run = this.position(simulated !== undefined, this.parts, keep(world?.scenery, pictures));
    return { model: this.experiment.model.name, anatomy, seed, run, ...(await this.brain.copy()) };
  }

  protected protocolProgress(): number {
    return this.protocol.progress();
  }

  /** The colour gain makes up for a real camera's gamma. The opponent eye allows for that itself, and would see wood as red. */
  private corrector(): Corrector {
    const { camera, microphones } = this.platform.robot.calibration;
    const allowedFor = !this.platform.simulated && hasOpponentEye(this.blueprint.anatomy);
    return new Corrector({ camera: allowedFor ? { ...camera, colourGain: 1 } : camera, microphones });
  }

  private instruct(instruction: string, waits: boolean): void {
    const { robot } = this.platform;
    this.instructions$.next(instruction);
    if (!waits || !robot.order('pause', instruction)) robot.notices$.next(instruction);
  }
}
