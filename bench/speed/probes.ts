/** Looks inside a brain's cycle by wrapping its parts' methods for a while, so that the product carries no timers. */
import type { Brain } from '../../brain/brain.js';
import { PhaseLearning } from '../../brain/engine/phase/learning.js';
import { PhaseNetwork } from '../../brain/engine/phase/network.js';
import { RateLearning } from '../../brain/engine/rate/learning.js';
import { RateNetwork } from '../../brain/engine/rate/network.js';
import { Ears } from '../../brain/senses/ear.js';
import { Eye } from '../../brain/senses/eye.js';
import { Retina } from '../../brain/senses/retina.js';
import { play, type Moment } from './workload.js';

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

export const STAGES = ['eye', 'ears', 'neurons', 'learning', 'the rest', 'whole cycle'] as const;
export type Stage = (typeof STAGES)[number];

/** Each cycle's time in each stage, in milliseconds. One stage's time leaves out that of those which it calls. */
export function playByStage(brain: Brain, moments: readonly Moment[]): Record<Stage, number>[] {
  const spentMs = new Float64Array(STAGES.length);
  let current = STAGES.indexOf('the rest');
  function timed<T>(stage: Stage): (inner: Method<T>) => Method<T> {
    const index = STAGES.indexOf(stage);
    return (inner) =>
      function (a, b) {
        const outer = current;
        const beganMs = performance.now();
        current = index;
        inner.call(this, a, b);
        current = outer;
        const tookMs = performance.now() - beganMs;
        spentMs[index] += tookMs;
        spentMs[outer] -= tookMs;
      };
  }
  const undos = [
    wrap(Eye.prototype, 'see', timed('eye')),
    wrap(Retina.prototype, 'expose', timed('eye')),
    wrap(Ears.prototype, 'hear', timed('ears')),
    wrap(PhaseNetwork.prototype, 'step', timed('neurons')),
    wrap(RateNetwork.prototype, 'step', timed('neurons')),
    wrap(PhaseLearning.prototype, 'run', timed('learning')),
    wrap(RateLearning.prototype, 'run', timed('learning')),
  ];
  try {
    return moments.map((moment) => {
      spentMs.fill(0);
      const [wholeMs] = play(brain, [moment]);
      const stages = Object.fromEntries(STAGES.map((stage, i) => [stage, spentMs[i]])) as Record<Stage, number>;
      return { ...stages, 'the rest': wholeMs + stages['the rest'], 'whole cycle': wholeMs };
    });
  } finally {
    for (const undo of undos) undo();
  }
}
