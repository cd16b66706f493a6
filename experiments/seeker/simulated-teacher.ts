/** Gives the seeker its lesson in the simulator as a person would: with the thing in a hand, and a reward button. */
import type { Thing } from '../../simulator/arena/description.js';
import { extentOf } from '../../simulator/arena/extents.js';
import { inside, placedFrom } from '../../simulator/world.js';
import type { Lesson, Stage } from './lesson.js';
import type { LessonOptions } from './options.js';
import type { Scene } from './scene.js';

/** The robot comes to rest, and the camera catches up, before the teacher presses anything. */
const SETTLING_CYCLES = 6;
/** The thing's share of the picture's height, as it is moved farther and nearer. */
const SHOWN = { least: 0.2, most: 0.5 };
/** In cycles. None divides another, so that each side of the thing is seen at several sizes. */
const PERIODS = { turning: 90, nearing: 64, swaying: 23, bobbing: 17, wandering: 140 };
/** As shares of the way to the picture's side: how far a hand strays, and how far it carries the thing afterwards. */
const ASIDE = { held: 0.08, wandering: 0.7 };
const HAND = { colour: '#d9a183', palmM: 0.07, wristM: 0.05, armM: 0.6 };

/**
 * Call it before each cycle, and again if it has ended a stage. `cycles` counts those of the present stage. Once the lesson
 * is over, it carries the thing about in view.
 */
export function teachInScene(
  scene: Scene,
  lesson: Lesson,
  cycles: number,
  { reward, thingCycles }: Pick<LessonOptions, 'reward' | 'thingCycles'>,
): void {
  const stage = lesson.stage();
  const waited = cycles - SETTLING_CYCLES;
  const shown = stage === 'thing' || stage === 'finding' ? heldUp(scene, cycles, stage === 'finding') : [];
  scene.arrange({ things: [...shown, ...scene.distracters()] });
  if (waited < 0) return;
  if (stage === 'clearing' || (stage === 'thing' && !reward && waited >= thingCycles)) lesson.skip();
  else if (stage === 'thing' && reward) lesson.reward(1);
}

/** What `teachInScene` is doing, for whoever watches. */
export function toldInScene(stage: Stage, thing: string, reward: boolean): string {
  if (stage === 'room') return `It looks round the room, which does not have the ${thing} in it.`;
  if (stage === 'thing') return `A hand holds up the ${thing} and turns it.${reward ? ' The brain is rewarded.' : ''}`;
  if (stage === 'finding') return `The hand carries the ${thing} about.`;
  return `The ${thing} has gone, and it looks at the room again.`;
}

/** The thing before the camera, with the hand and the arm that it hangs from. */
export function heldUp(scene: Scene, cycles: number, wandering: boolean): Thing[] {
  const wave = (period: number): number => Math.fround(Math.sin((2 * Math.PI * cycles) / period));
  const { widthM, highM } = extentOf({ ...scene.thing, xM: 0, yM: 0 }, scene.pictures);
  const { width, height } = scene.view;
  const shown = SHOWN.least + ((SHOWN.most - SHOWN.least) * (1 + wave(PERIODS.nearing))) / 2;
  const halfViewM = (Math.max(widthM, highM) * width) / (2 * shown * height);
  const aheadM = halfViewM / Math.fround(Math.tan(scene.lens.halfViewRad));
  const leftM =
    halfViewM * (wandering ? ASIDE.wandering * wave(PERIODS.wandering) : ASIDE.held * wave(PERIODS.swaying));
  const zM = Math.max(0, scene.mount.heightM - highM / 2 + ASIDE.held * halfViewM * wave(PERIODS.bobbing));
  const at = (behindM: number): Pick<Thing, 'xM' | 'yM'> =>
    inside(scene.room, placedFrom(scene.camera(), { xM: aheadM + behindM, yM: leftM }), widthM);
  const { colour, palmM, wristM, armM } = HAND;
  return [
    { ...scene.thing, ...at(0), zM, yawRad: (2 * Math.PI * cycles) / PERIODS.turning },
    { form: 'ball', colour, sizeM: palmM, ...at(palmM / 2), zM: zM + highM - palmM / 4 },
    { form: 'cylinder', colour, sizeM: wristM, heightM: armM, ...at(palmM / 2), zM: zM + highM + palmM / 2 },
  ];
}
