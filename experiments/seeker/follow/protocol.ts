import type { Conditions, Intent, Senses } from '../../../brain/brain.js';
import type { Following } from '../../../reflexes/following.js';
import type { Outcome, Protocol, Setting } from '../../experiment.js';
import type { Guidance } from '../../guidance.js';
import { freshLesson, Lesson, markerOf, unattended } from '../lesson.js';
import type { Scene } from '../scene.js';
import { teachInScene, toldInScene } from '../simulated-teacher.js';
import { Glimpses, thingsStimulus } from '../stimulus.js';
import type { FollowOptions } from './options.js';
import { followOutcome, type FollowLog } from './outcome.js';
import { advanceTrial, beginTrial, isHeld, kindsOf, type TrialKind } from './trials.js';

/** The marker counts as straight ahead while the drive `turn` is within this, which is about 15°. */
const AHEAD = 0.4;
/** In the progress bar, the lesson counts for about one simulated trial, or for half a minute of following. */
const LESSON_CYCLES = 400;
/** A brain that has been sure for less than this share of half a minute or more has not found its thing. */
const NEVER = { cycles: 300, sure: 0.02 };
const NEVER_SURE = {
  simulated:
    'The brain did not find the thing. If it was taught another, name a cut-out of that with --thing, or add --lesson.',
  real: 'The brain did not find the thing. Put it on the floor within 2 m, or teach it in this room and light with --lesson.',
};
const IDLE_CONTROL = 'The brain had been taught, so the control changed nothing. Start with an untaught one.';
const CLEAR_FLOOR = 'It cannot sense stairs, pets or anything low, so stay near it.';
const SILENT_SONAR = 'The sonar hears no echo, so the robot waits. Hold a book half a metre before it for a moment.';
const IN_TRIAL: Record<TrialKind, string> = {
  standing: 'stands somewhere in the room. The robot should find it, and drive up to it.',
  moving: 'moves round the room, and the robot should follow.',
  absent: 'is out of the room. The robot should look round, and drive up to nothing.',
};
const BY_BUTTON: Partial<Record<FollowLog['stage'], string>> = {
  thing:
    'Hold the thing right before the camera. From the start, turn it and move it nearer and farther, until the next pause.',
  clearing: 'Take the thing out of sight.',
  finding: 'The lesson is over. Put the thing on the floor.',
};

/** The lesson, unless the brain has had one. Then the simulator's trials, or on a real floor, following for a time. */
export class FollowProtocol implements Protocol {
  readonly state: FollowLog;
  private readonly options: FollowOptions;
  private readonly scene: Scene | undefined;
  private readonly lesson: Lesson;
  private readonly kinds: readonly TrialKind[];
  private readonly thing: string;
  private readonly glimpses: Glimpses;

  constructor(
    private readonly setting: Setting<FollowOptions, Scene>,
    private readonly behaviour: Pick<Following, 'state'>,
  ) {
    const { options, world, earlier, taught = false } = setting;
    const stage = taught && !options.lesson ? 'finding' : 'room';
    const name = world?.words ?? (earlier && 'name' in earlier ? String(earlier.name) : 'thing');
    const seen = { cycles: 0, sure: 0, ahead: 0 };
    this.state = {
      ...freshLesson(stage),
      name,
      taught,
      hasLesson: stage === 'room',
      since: { stage, cycles: 0 },
      seen,
      trials: [],
    };
    this.options = options;
    this.scene = world;
    this.kinds = kindsOf(options);
    this.thing = name;
    this.glimpses = new Glimpses(name);
    this.lesson = new Lesson({ ...options, thing: this.thing, turns: true }, this.state);
    if (options.strangers) world?.arrange({ things: [] });
    this.prepare();
  }

  get usualCycles(): number {
    return (this.state.hasLesson ? LESSON_CYCLES : 0) + this.options.followCycles;
  }

  progress(): number {
    const { stage, seen, trials, hasLesson } = this.state;
    const lessonCycles = hasLesson ? LESSON_CYCLES : 0;
    const [done, whole] = this.scene
      ? [trials.filter(({ ended }) => ended).length, this.kinds.length].map((count) => count * LESSON_CYCLES)
      : [seen.cycles, this.options.followCycles];
    if (stage === 'finding' && done >= whole) return 1;
    return (lessonCycles * this.lesson.progress() + done) / (lessonCycles + whole + 1);
  }

  stage(): string {
    const { stage, trials } = this.state;
    if (stage !== 'finding') return stage;
    return this.scene ? `trial ${trials.length}` : 'following';
  }

  conditions(): Conditions {
    const conditions = { ...this.lesson.conditions(), lesioned: this.options.lesion === 'value' };
    const orderedRadPerS = this.order(conditions);
    return orderedRadPerS === null ? conditions : { ...conditions, orderedRadPerS };
  }

  briefing(): string {
    const { stage } = this.state;
    if (stage === 'finding') return `Stand the robot on a clear floor. ${CLEAR_FLOOR}`;
    if (stage !== 'room') return `The lesson goes on. ${stage === 'thing' ? BY_BUTTON.thing : BY_BUTTON.clearing}`;
    return `Stand the robot on a clear floor, with the thing at hand but out of its sight. It will turn on the spot during its lesson, and then follow. ${CLEAR_FLOOR}`;
  }

  reward(): void {
    this.lesson.reward();
  }

  correct(right: boolean): void {
    this.lesson.correct(right);
  }

  proceed(): void {
    this.lesson.skip();
  }

  observe({ picture }: Senses, intent: Intent): string | undefined {
    const { state, scene } = this;
    const { sure } = markerOf(intent);
    if (!scene) this.glimpses.note(picture, state, sure);
    if (state.stage === 'finding') {
      state.seen.cycles++;
      state.seen.sure += Number(sure);
      state.seen.ahead += Number(sure && Math.abs(intent.turn) <= AHEAD);
      const trial = state.trials.at(-1);
      if (scene && trial?.ended === null) advanceTrial(scene, trial);
    }
    const settles = state.turnCyclesLeft === 1;
    this.lesson.observe(intent);
    state.since.cycles++;
    const before = state.since.stage;
    this.prepare();
    return !scene && this.options.byButton && (settles || state.stage !== before) ? BY_BUTTON[state.stage] : undefined;
  }

  guidance(): Guidance {
    const guidance = this.told(this.lesson.guidance());
    if (!guidance.thing || this.behaviour.state.unheardMs === 0) return guidance;
    return { ...guidance, thing: { ...guidance.thing, warnings: [...guidance.thing.warnings, SILENT_SONAR] } };
  }

  outcome(): Outcome {
    const { scene, thing } = this;
    const truth = scene && { room: scene.room, touches: scene.state.touches };
    const stimulus = scene ? thingsStimulus(scene) : this.glimpses.stimulus();
    return followOutcome(this.state, { thing, warnings: this.troubles(), stimulus, control: this.control() }, truth);
  }

  /** Why the lesson could teach nothing, if so. */
  private control(): string | undefined {
    if (!this.state.hasLesson) return undefined;
    if (this.options.lesion === 'value') return 'with the value system silenced';
    return this.options.reward ? undefined : 'with no reward to learn from';
  }

  private troubles(): string[] {
    const { hasLesson, seen, trials } = this.state;
    // A control run is meant to learn nothing, so its failure needs no advice.
    if (this.options.lesion !== 'none' || !this.options.reward) return hasLesson ? [] : [IDLE_CONTROL];
    const missed = seen.cycles >= NEVER.cycles && seen.sure < NEVER.sure * seen.cycles;
    if (hasLesson || !missed || trials.at(0)?.kind === 'absent') return this.lesson.warnings();
    return [NEVER_SURE[this.scene ? 'simulated' : 'real']];
  }

  /** In the simulator nobody needs an instruction, and the viewer's only part is to correct. */
  private told(guidance: Guidance): Guidance {
    const { scene, thing, state, options } = this;
    if (!scene) return guidance;
    if (state.stage !== 'finding') return unattended(guidance, toldInScene(state.stage, thing, options.reward));
    const kind = state.trials.at(-1)?.kind ?? 'standing';
    return { ...guidance, instruction: `The ${thing} ${IN_TRIAL[kind]} Correct the marker with "Yes" and "Not that".` };
  }

  /** After the lesson the robot is left to itself, except while it is corrected or put down. */
  private order({ plastic }: Conditions): number | null {
    const { stage, trials } = this.state;
    if (stage !== 'finding') return this.lesson.turnRadPerS();
    const trial = trials.at(-1);
    return plastic || (trial && isHeld(trial)) ? 0 : null;
  }

  /** Sets the scene for the next cycle. A teacher that ends a stage begins the next at once. */
  private prepare(): void {
    const { state, scene, lesson, options, kinds } = this;
    do {
      if (state.since.stage !== state.stage) state.since = { stage: state.stage, cycles: 0 };
      if (state.stage === 'finding') break;
      if (scene) teachInScene(scene, lesson, state.since.cycles, options);
      else if (options.byButton && state.stage === 'thing') lesson.reward(1);
      else if (options.byButton && state.stage === 'clearing' && state.since.cycles > 0) lesson.skip();
    } while (state.since.stage !== state.stage);
    state.taught ||= hasBeenShown(state);
    const { trials } = state;
    if (!scene || state.stage !== 'finding' || trials.at(-1)?.ended === null || trials.length === kinds.length) return;
    const kind = kinds[trials.length];
    trials.push(beginTrial(scene, kind, this.setting.seed, trials.length - kinds.indexOf(kind)));
  }
}

/** Whether a saved seeker has been shown its thing, by its protocol's state. It has, unless its first lesson was cut short. */
export function hasBeenShown({ taught, stage }: Partial<Pick<FollowLog, 'taught' | 'stage'>>): boolean {
  return taught === true || (stage !== 'room' && stage !== 'thing');
}
