/** What learning has in common on the two engines: the rules that go by rates, modulators, traces, decay and bounds. */
import { mean } from '../../common/numbers.js';
import type { Call, Heap } from './heap.js';
import { UNBOUNDED, type Plasticity } from './plasticity.js';
import type { Synapses } from './wiring.js';

export interface Rates {
  readonly rates: Float32Array;
}

/** A plastic projection, and the arrays that its rule works in. */
export interface Learner extends Synapses {
  readonly name: string;
  readonly rule: Plasticity;
  readonly source: Rates;
  readonly target: Rates;
  readonly modulators: readonly Rates[];
  /** The first weights, if it can decay to them. */
  readonly initial: Float32Array | undefined;
  /** If given, only these weights need decay: a bit for each sixteen, set once they may have left their first values. */
  readonly moved?: Uint8Array;
  /** For each synapse, if it has a trace. */
  readonly traces: Float32Array | undefined;
  /** For each target unit. */
  readonly changes: Float32Array;
  /** This cycle's ε, its η, and then a 1. Kernels take them by address, so that a cycle boxes no numbers. */
  readonly pace: Float32Array;
}

const bytesToMark = (weights: Float32Array): number => Math.ceil(weights.length / 128);

export const [DECAY, STEP] = [0, 1];
const ONE = 2;

/** Where pairings are added: to the weights, times η m, or to the traces as they are. */
export interface Destination {
  readonly values: Float32Array;
  readonly scale: Float32Array;
  readonly floor: number;
  readonly ceiling: number;
}

/** The heap that a learner needs beside its synapses, with room for padding and for a list of its sources. */
export function bytesToLearn({ traceCycles }: Plasticity, { starts, weights }: Synapses, targetUnits: number): number {
  return (traceCycles ? 2 : 1) * weights.byteLength + bytesToMark(weights) + starts.byteLength + 4 * targetUnits + 1024;
}

export function arraysToLearn(
  heap: Heap,
  { traceCycles }: Plasticity,
  { weights }: Synapses,
  target: Rates,
  decays: boolean,
): Pick<Learner, 'initial' | 'traces' | 'changes' | 'pace'> {
  const initial = decays ? heap.floats(weights.length) : undefined;
  initial?.set(weights);
  const pace = heap.floats(ONE + 1);
  pace[ONE] = 1;
  const traces = traceCycles ? heap.floats(weights.length) : undefined;
  return { initial, traces, changes: heap.floats(target.rates.length), pace };
}

const isPlain = ({ rule, traces }: Learner): boolean => !rule.rule && !rule.modulator && !traces;

/** A learner's `moved`, if decay is its only pass over every weight. The others would gain little. */
export function marksFor(heap: Heap, learner: Learner): Uint8Array | undefined {
  return learner.initial && isPlain(learner) ? heap.bytes(bytesToMark(learner.weights)) : undefined;
}

/** Marks the weights that something other than learning has moved. */
export function markChanged(heap: Heap, { weights, initial, moved }: Learner): Call | undefined {
  return initial && moved && heap.bind('markChanged', weights, initial, weights.length, moved);
}

/** The traces, as part of a brain's `state.activity`. */
export function tracesOf(learners: readonly Learner[]): Record<string, Float32Array> {
  return Object.fromEntries(learners.flatMap(({ name, traces }) => (traces ? [[`${name} traces`, traces]] : [])));
}

/** For a cycle in which the brain is not plastic. What came before it is then never credited with what comes after. */
export function emptyTraces(learners: readonly Learner[]): void {
  for (let i = 0; i < learners.length; i++) learners[i].traces?.fill(0);
}

export function toWeights({ rule, weights, pace }: Learner): Destination {
  return { values: weights, scale: pace.subarray(STEP), floor: rule.floor ?? 0, ceiling: rule.ceiling ?? UNBOUNDED };
}

/** Adds pre × `changes[post]` to each synapse of the source units that are listed in `active`. */
export function addChanges(heap: Heap, learner: Learner, active: Uint32Array, into: Destination): () => void {
  const { source, starts, targets, changes, moved } = learner;
  const { values, floor, ceiling } = into;
  const add = heap.bind('learnByRate', active, source.rates, starts, targets, values, changes, floor, ceiling);
  if (!moved) return add;
  const mark = heap.bind('markRows', active, starts, moved);
  return () => {
    add();
    mark();
  };
}

/** One projection's learning. In each cycle its engine sets `pace`, and calls `decay` and then `learn`. */
export class Learning {
  private readonly decaying: Call[] = [];
  private readonly addPairings: () => void;
  private readonly applyTraces: Call | undefined;

  /** `active` lists the source units that fire, and `bcm` makes the engine's own pairing. */
  constructor(
    heap: Heap,
    private readonly learner: Learner,
    active: Uint32Array,
    bcm: (into: Destination) => () => void,
  ) {
    const { rule, weights, initial, moved, traces, pace } = learner;
    if (initial && moved) this.decaying.push(heap.bind('decayMoved', weights, initial, weights.length, pace, moved));
    else if (initial) this.decaying.push(heap.bind('decay', weights, initial, weights.length, pace));
    // The plain BCM rule does without this pass, for the bits of stored brains and the speed of Darwin VII.
    if (initial && !isPlain(learner)) this.decaying.push(heap.bind('fade', weights, weights.length, 1));
    if (traces) this.decaying.push(heap.bind('fade', traces, traces.length, 1 - 1 / (rule.traceCycles ?? 1)));

    const direct = toWeights(learner);
    const into = traces ? { values: traces, scale: pace.subarray(ONE), floor: -UNBOUNDED, ceiling: UNBOUNDED } : direct;
    this.addPairings = rule.rule ? byRates(heap, learner, active, into) : bcm(into);
    this.applyTraces =
      traces && heap.bind('applyTraces', weights, traces, weights.length, direct.scale, direct.floor, direct.ceiling);
  }

  /** The weights toward their start, and the traces toward 0. */
  decay(): void {
    for (let i = 0; i < this.decaying.length; i++) this.decaying[i]();
  }

  learn(): void {
    const { modulators, pace } = this.learner;
    if (modulators.length > 0) {
      let signal = 0;
      for (let i = 0; i < modulators.length; i++) signal += (i === 0 ? 1 : -1) * mean(modulators[i].rates);
      pace[STEP] *= signal;
    }
    if (this.applyTraces || pace[STEP] !== 0) this.addPairings();
    if (pace[STEP] !== 0) this.applyTraces?.();
  }
}

function byRates(heap: Heap, learner: Learner, active: Uint32Array, into: Destination): () => void {
  const { rule, source, target, starts, targets, weights, changes } = learner;
  const { values, scale, floor, ceiling } = into;
  if (rule.rule === 'oja') {
    // prettier-ignore
    return heap.bind(
      'learnByOja', source.rates.length, source.rates, target.rates, starts, targets, weights,
      values, scale, floor, ceiling,
    );
  }
  const tabulate = heap.bind(
    'tabulateLinear',
    target.rates,
    changes.length,
    changes,
    scale,
    Number(rule.rule === 'hebb'),
  );
  const add = addChanges(heap, learner, active, into);
  return () => {
    tabulate();
    add();
  };
}
