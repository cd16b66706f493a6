import type { Area, Conditions, Intent, Senses } from '../../../brain/brain.js';
import { sum } from '../../../common/numbers.js';
import type { Outcome, Protocol } from '../../experiment.js';
import { pointerFor, REWARD_CYCLES, type Guidance } from '../../guidance.js';
import { CameraJudge, type SeenShape } from '../camera-judge.js';
import type { TeachingOptions } from '../options.js';
import { spoken } from '../shapes.js';
import { hearsTone } from '../teachers/tone.js';
import { teachingOutcome, type TeachingLog } from './outcome.js';
import { cardsIn, fulfils, rewardedSide, stepsFor, type Step } from './steps.js';

/** The colliculus takes about a second to let go of the last view. */
const SETTLING_CYCLES = 10;
/** A step that the camera cannot see is given up after a minute. */
const PATIENCE_CYCLES = 600;

/** Holds up the cards of a step, in the simulator. Returns whether it rewards. */
export type SimulatedTeacher = (step: Step, cycle: number) => boolean;

/**
 * A card is rewarded in three places, and is then tested in silence beside each other card, on each side. A step counts
 * only the cycles in which V2 shows its cards, so the teacher sets the pace, and may take a stage's steps in any order.
 */
export class TeachingProtocol implements Protocol {
  readonly state: TeachingLog;
  private readonly steps: Step[];
  private readonly judge: CameraJudge;
  private cards: SeenShape[] = [];
  private pointer: number | null = null;

  constructor(
    private readonly options: TeachingOptions,
    private readonly areas: readonly Area[],
    private readonly teacher?: SimulatedTeacher,
  ) {
    this.steps = stepsFor(options);
    this.judge = new CameraJudge(areas);
    const tallies = this.steps.map(() => ({ seen: 0, chosen: 0, waited: 0 }));
    this.state = { cycle: 0, rewardUntilCycle: 0, rewardedCycles: 0, rewardLeftward: 0, newest: null, tallies };
    this.prepare();
  }

  get usualCycles(): number {
    return sum(this.steps.map(({ cycles }) => cycles));
  }

  progress(): number {
    const done = this.steps.map(({ cycles }, i) => (this.isOpen(i) ? this.state.tallies[i].seen : cycles));
    return this.step() ? sum(done) / sum(this.steps.map(({ cycles }) => cycles)) : 1;
  }

  stage(): 'training' | 'test' {
    const step = this.step();
    return step && !step.rival ? 'training' : 'test';
  }

  conditions(): Conditions {
    const { cycle, rewardUntilCycle, rewardLeftward } = this.state;
    return {
      plastic: true,
      lesioned: false,
      rewarded: this.stage() === 'training' && cycle < rewardUntilCycle,
      rewardLeftward,
    };
  }

  briefing(): string {
    return `Have the four cards at hand, and the ${spoken(this.options.target)} first. The wheels will not turn.`;
  }

  reward(): void {
    this.state.rewardUntilCycle = this.state.cycle + REWARD_CYCLES;
  }

  observe(_: Senses, { turn }: Intent): undefined {
    const { state } = this;
    this.cards = cardsIn(this.judge.shapes());
    // The ideal room has nothing but the cards in it, and its runs keep their bits.
    const inIdealRoom = this.teacher !== undefined && this.options.room === 'ideal';
    state.rewardLeftward = rewardedSide(this.cards, inIdealRoom ? undefined : this.step()?.zone);
    this.pointer = pointerFor(turn);
    if (hearsTone(this.areas)) state.rewardedCycles++;

    const shown = this.stepInView();
    const asked = state.tallies.find((_tally, i) => this.isOpen(i));
    if (shown >= 0) this.count(shown);
    else if (asked) asked.waited++;
    state.cycle++;
    this.prepare();
  }

  guidance(): Guidance {
    const { cards, pointer, options } = this;
    const step = this.step();
    const target = spoken(options.target);
    const alone = cards.length === 1 && cards[0].kind === options.target;
    const seen = cards.toSorted((a, b) => a.place - b.place).map(({ kind }) => `a ${spoken(kind)}`);
    const training = this.stage() === 'training';
    return {
      instruction: this.instruction(step, target),
      sight: `It sees ${seen.join(' and ') || 'no card'}.${this.advice(step)}`,
      zone: step?.zone ?? null,
      cards: step ? [options.target, ...(step.rival ? [step.rival.kind] : [])] : [],
      pointer,
      reward: training ? (alone ? 'due' : 'not due') : 'closed',
      rewarded: hearsTone(this.areas),
    };
  }

  outcome(): Outcome {
    return teachingOutcome(this.state, this.steps, this.options);
  }

  private count(step: number): void {
    const { state, cards, pointer, options } = this;
    if (state.newest?.step !== step) state.newest = { step, sinceCycle: state.cycle };
    if (this.steps[step].rival && state.cycle < state.newest.sinceCycle + SETTLING_CYCLES) return;
    state.tallies[step].seen++;
    if (pointer === null) return;
    const [nearest] = cards.toSorted((a, b) => Math.abs(a.place - pointer) - Math.abs(b.place - pointer));
    if (nearest.kind === options.target) state.tallies[step].chosen++;
  }

  private instruction(step: Step | undefined, target: string): string {
    if (!step) return 'That is all.';
    const count = `Step ${this.steps.indexOf(step) + 1} of ${this.steps.length}.`;
    return step.rival
      ? `${count} The test: hold the ${target} in the marked half, and the ${spoken(step.rival.kind)} in the other. Give no reward.`
      : `${count} Hold the ${target} in the marked place, and reward the brain for as long as it sees that card.`;
  }

  private advice(step: Step | undefined): string {
    const wanted = step?.rival ? 2 : 1;
    if (!step || this.stepInView() >= 0) return '';
    if (this.cards.length > wanted) return ' Hide whatever else is red or green.';
    if (this.cards.length < wanted)
      return wanted > 1 ? ' Keep the two apart, and in the light.' : ' Hold it nearer, in the light.';
    const asked = [this.options.target, step.rival?.kind];
    return this.cards.every(({ kind }) => asked.includes(kind))
      ? ' Move it to the mark.'
      : ' If you are holding the cards asked for, keep them level.';
  }

  /** The open step of this stage whose cards are in view, or -1. */
  private stepInView(): number {
    const training = this.stage() === 'training';
    return this.steps.findIndex(
      (step, i) => this.isOpen(i) && training === !step.rival && fulfils(this.cards, step, this.options.target),
    );
  }

  private isOpen(index: number): boolean {
    const { seen, waited } = this.state.tallies[index];
    return seen < this.steps[index].cycles && waited < PATIENCE_CYCLES;
  }

  private step(): Step | undefined {
    return this.steps.find((_, i) => this.isOpen(i));
  }

  private prepare(): void {
    const step = this.step();
    if (step && this.teacher?.(step, this.state.cycle)) this.reward();
  }
}
