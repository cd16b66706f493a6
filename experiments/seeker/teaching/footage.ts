/** A lesson with no operator, from pictures that were taken earlier. */
import type { Picture } from '../../../brain/brain.js';
import type { Marker } from '../../guidance.js';
import { isInMiddle, type Lesson, type Stage } from '../lesson.js';
import { LESSON_OPTIONS, type TeachingOptions } from '../options.js';
import { evenly } from './clips.js';
import type { Teacher } from './protocol.js';

/** The most pictures with the thing, and the most without. More are thinned out evenly, so that a long video needs no more time or memory. */
export const MOST_PICTURES = 300;
/** The longest that a picture stays in the lesson, and how long each stays in the test, for the brain to settle. */
const STAY_CYCLES = { lesson: 4, test: 8 };
const TESTED = { thing: 10, room: 6 };

export interface Footage {
  /** Each has the thing in the middle. There is at least one. */
  readonly thing: readonly Picture[];
  /** None has the thing. */
  readonly room: readonly Picture[];
}

/** The defaults that show every picture at least once. */
export function optionsFor({ thing, room }: Footage): Pick<TeachingOptions, 'roomCycles' | 'thingCycles' | 'turn'> {
  const { roomCycles, thingCycles } = LESSON_OPTIONS;
  return {
    roomCycles: room.length === 0 ? 0 : Math.max(roomCycles.fallback, room.length),
    thingCycles: Math.max(thingCycles.fallback, thing.length),
    turn: false,
  };
}

/** Shows the room, rewards the thing, and then tests the brain on some of the same pictures. */
export class FootageTeacher implements Teacher {
  /** What the camera is to give next. */
  picture: Picture;
  readonly testCycles: number;
  readonly testedOn = "on the lesson's own pictures";
  private readonly tested: readonly Picture[];

  constructor(
    private readonly footage: Footage,
    private readonly options: TeachingOptions,
  ) {
    this.picture = footage.thing[0];
    this.tested = [...evenly(footage.thing, TESTED.thing), ...evenly(footage.room, TESTED.room)];
    this.testCycles = STAY_CYCLES.test * this.tested.length;
  }

  teach(lesson: Lesson, cycles: number): void {
    const { thing, room } = this.footage;
    const { reward, thingCycles, roomCycles } = this.options;
    const stage = lesson.stage();
    if (stage === 'finding') this.picture = this.testedAt(cycles);
    else if (stage === 'thing' && cycles < thingCycles) {
      this.picture = pictureAt(thing, cycles, thingCycles);
      if (reward) lesson.reward(1);
    } else if (stage === 'room' && room.length > 0) this.picture = pictureAt(room, cycles, roomCycles);
    else if (stage === 'room again' && room.length > 0) this.picture = pictureAt(room, cycles, roomCycles / 2);
    else lesson.skip();
  }

  tell(stage: Stage, thing: string): string {
    if (stage === 'finding') return `It has stopped learning, and looks for the ${thing} in some of the pictures.`;
    return stage === 'thing'
      ? `It is shown the ${thing}, and is rewarded.`
      : `It is shown the room without the ${thing}.`;
  }

  judge(marker: Marker, cycles: number): ReturnType<Teacher['judge']> {
    if ((cycles + 1) % STAY_CYCLES.test !== 0) return undefined;
    if (this.footage.room.includes(this.picture)) return 'absent';
    return isInMiddle(marker) ? 'on it' : 'beside it';
  }

  private testedAt(cycles: number): Picture {
    return this.tested[Math.floor(cycles / STAY_CYCLES.test) % this.tested.length];
  }
}

/** The pictures are shown in order, and the whole set is repeated as often as the stage has room for. */
function pictureAt(pictures: readonly Picture[], cycle: number, stageCycles: number): Picture {
  const rounds = Math.ceil(stageCycles / (STAY_CYCLES.lesson * pictures.length));
  return pictures[Math.floor((cycle * rounds * pictures.length) / stageCycles) % pictures.length];
}
