/** Looks inside a brain's cycle by wrapping its parts' methods for a while, so that the product carries no timers. */
import type { Brain, StereoSound } from '../../brain/brain.js';
import { PhaseLearning } from '../../brain/engine/phase/learning.js';
import { PhaseNetwork } from '../../brain/engine/phase/network.js';
import { RateLearning } from '../../brain/engine/rate/learning.js';
import { RateNetwork } from '../../brain/engine/rate/network.js';
import type { Moment } from './workload.js';

type Method<T> = (this: T, a: unknown, b: unknown) => void;

/** Returns the function that undoes it. */
export function wrap<T extends object>(
  prototype: T,
  name: keyof T,
  around: (inner: Method<T>) => Method<T>,
): () => void {
  const inner = prototype[name];
  Object.assign(prototype, { [name]: around(inner as Method<T>) });
  return () => (prototype[name] = inner);
}

export const STAGES = ['eye', 'ears', 'neurons', 'learning', 'the rest'] as const;
export type Stage = (typeof STAGES)[number];

/**
 * Each cycle's time in each stage, in milliseconds. Both Darwins see, hear, step their network and read out their drives,
 * in that order. So the ears' time runs from the first look at the sound until the network's step, whichever ears they are.
 */
export function playByStage(brain: Brain, moments: readonly Moment[]): Record<Stage, number>[] {
  const marksMs = { heard: NaN, stepping: NaN, stepped: NaN, learning: NaN };
  const network = <T>(step: Method<T>): Method<T> =>
    function (a, b) {
      marksMs.stepping = performance.now();
      step.call(this, a, b);
      marksMs.stepped = performance.now();
    };
  const learning = <T>(run: Method<T>): Method<T> =>
    function (a, b) {
      const beganMs = performance.now();
      run.call(this, a, b);
      marksMs.learning += performance.now() - beganMs;
    };
  const undos = [
    wrap(PhaseNetwork.prototype, 'step', network),
    wrap(RateNetwork.prototype, 'step', network),
    wrap(PhaseLearning.prototype, 'run', learning),
    wrap(RateLearning.prototype, 'run', learning),
  ];
  const sound = new WatchedSound(() => (marksMs.heard ||= performance.now()));
  try {
    return moments.map(({ senses, conditions }) => {
      const watched = { ...senses, sound: senses.sound && sound.holding(senses.sound) };
      marksMs.heard = marksMs.learning = 0;
      const beganMs = performance.now();
      brain.step(watched, conditions);
      const endedMs = performance.now();
      const heardMs = marksMs.heard || marksMs.stepping;
      return {
        eye: heardMs - beganMs,
        ears: marksMs.stepping - heardMs,
        neurons: marksMs.stepped - marksMs.stepping - marksMs.learning,
        learning: marksMs.learning,
        'the rest': endedMs - marksMs.stepped,
      };
    });
  } finally {
    for (const undo of undos) undo();
  }
}

/** Tells whenever it is read. */
class WatchedSound implements StereoSound {
  private sound: StereoSound = { left: new Float32Array(), right: new Float32Array(), sampleRateHz: 0 };

  constructor(private readonly onRead: () => unknown) {}

  get left(): StereoSound['left'] {
    return this.read().left;
  }

  get right(): StereoSound['right'] {
    return this.read().right;
  }

  get sampleRateHz(): number {
    return this.read().sampleRateHz;
  }

  holding(sound: StereoSound): this {
    this.sound = sound;
    return this;
  }

  private read(): StereoSound {
    this.onRead();
    return this.sound;
  }
}
