import type { Conditions, Intent, Picture, Senses } from '../../../brain/brain.js';
import type { Outcome, Protocol } from '../../experiment.js';
import type { Guidance, Marker } from '../../guidance.js';
import { percent, type Tile } from '../../report/report.js';
import { pictureTile } from '../../report/tiles.js';
import { freshLesson, Lesson, markerOf, unattended, type Stage } from '../lesson.js';
import type { TeachingOptions } from '../options.js';
import { Glimpses } from '../stimulus.js';
import { marked } from './marked.js';
import { teachingOutcome, TRACE, type TeachingLog } from './outcome.js';

const MOST_VIEWS = 16;
/** When a person teaches, a picture is at first kept for the report this often. */
const VIEW_EVERY_CYCLES = 10;

/** Stands in for a person: a hand in the simulator, or footage. */
export interface Teacher {
  /** How long it goes on showing once the lesson is over. Undefined leaves the end to the user. */
  readonly testCycles: number | undefined;
  /** Only if the test brings no new views: what the report calls them. */
  readonly testedOn?: string;
  /** What it is doing, in place of the instruction to a person. */
  tell(stage: Stage, thing: string): string;
  /** Before each cycle. `cycles` counts those of the present stage, rewarded or not. */
  teach(lesson: Lesson, cycles: number): void;
  /** After the lesson: whether the thing is under the marker. Undefined while the brain is still taking in a view. */
  judge(marker: Marker, cycles: number): 'on it' | 'beside it' | 'absent' | undefined;
}

/** The lesson, and then the marker for as long as the teacher likes. */
export class TeachingProtocol implements Protocol {
  readonly state: TeachingLog;
  readonly attended: boolean;
  private readonly lesson: Lesson;
  /** For the report alone. They are no part of the state, so brain.bin holds no picture. */
  private views: Tile[] = [];
  private readonly glimpses: Glimpses;
  private viewsOffered = 0;
  private viewStride = 1;

  constructor(
    private readonly options: TeachingOptions,
    private readonly teacher?: Teacher,
  ) {
    this.attended = teacher?.testCycles === undefined;
    const test = { shown: 0, found: 0, absent: 0, mistaken: 0 };
    this.state = {
      ...freshLesson(),
      name: options.thing,
      cycle: 0,
      stageSince: null,
      finished: false,
      trace: [],
      test,
    };
    this.glimpses = new Glimpses(options.thing);
    this.lesson = new Lesson({ ...options, turns: options.turn }, this.state);
    this.prepare();
  }

  progress(): number {
    const { finished, stage, cycles } = this.state;
    const testCycles = this.teacher?.testCycles;
    if (finished || (stage === 'finding' && cycles >= (testCycles ?? Infinity))) return 1;
    const tested = stage === 'finding' && testCycles ? cycles / testCycles : 0;
    return testCycles ? (this.lesson.progress() + tested) / 2 : 0.99 * this.lesson.progress();
  }

  stage(): string {
    return this.lesson.stage();
  }

  conditions(): Conditions {
    return { ...this.lesson.conditions(), orderedRadPerS: this.lesson.turnRadPerS() };
  }

  briefing(): string {
    const { thing, turn } = this.options;
    const wheels = turn ? ' The robot will turn on the spot, so stand it on the floor.' : '';
    return `Have the ${thing} at hand, but out of the camera's sight.${wheels}`;
  }

  reward(): void {
    this.lesson.reward();
  }

  correct(right: boolean): void {
    this.lesson.correct(right);
  }

  proceed(): void {
    if (this.state.stage === 'finding') this.state.finished = true;
    else this.lesson.skip();
  }

  observe({ picture }: Senses, intent: Intent): undefined {
    const { state } = this;
    const marker = markerOf(intent);
    if (state.cycle % TRACE.everyCycles === 0 && state.trace.length < TRACE.points)
      state.trace.push([Math.round(100 * marker.found), Number(state.rewardCyclesLeft > 0)]);
    if (state.stage === 'finding' && picture) this.test(picture, marker);
    this.glimpses.note(picture, state, marker.sure);
    this.lesson.observe(intent);
    state.cycle++;
    this.prepare();
  }

  guidance(): Guidance {
    const guidance = this.lesson.guidance();
    const { teacher, state, options } = this;
    const thing = guidance.thing && { ...guidance.thing, onward: guidance.thing.onward ?? 'Finish' };
    if (!teacher) return { ...guidance, thing };
    const instruction = teacher.tell(state.stage, options.thing);
    return this.attended ? { ...guidance, instruction, thing } : unattended(guidance, instruction);
  }

  outcome(): Outcome {
    return teachingOutcome(this.state, this.options.thing, this.lesson.troubles(), {
      views: this.views,
      stimulus: this.glimpses.stimulus(),
      test: this.teacher?.testedOn,
    });
  }

  private test(picture: Picture, marker: Marker): void {
    const { test, cycles } = this.state;
    const verdict = this.teacher?.judge(marker, cycles);
    if (verdict === 'absent') {
      test.absent++;
      test.mistaken += Number(marker.sure);
    } else if (verdict) {
      test.shown++;
      test.found += Number(marker.sure && verdict === 'on it');
    }
    const due = this.teacher ? verdict !== undefined : cycles % VIEW_EVERY_CYCLES === 0;
    if (!due || this.viewsOffered++ % this.viewStride !== 0) return;
    const label = `${percent(marker.found)} sure${verdict === 'absent' ? ', without it' : ''}`;
    this.views.push(pictureTile(label, marked(picture, marker)));
    if (this.views.length <= MOST_VIEWS) return;
    this.views = this.views.filter((_, i) => i % 2 === 0);
    this.viewStride *= 2;
  }

  /** A teacher that ends a stage begins the next in the same cycle. */
  private prepare(): void {
    const { state } = this;
    do {
      if (state.stageSince?.stage !== state.stage) state.stageSince = { stage: state.stage, cycle: state.cycle };
      this.teacher?.teach(this.lesson, state.cycle - state.stageSince.cycle);
    } while (state.stageSince.stage !== state.stage);
  }
}
