import type { Brain } from '../../../brain/brain.js';
import type { DarwinViiiAnatomy } from '../../../brain/darwin-viii/anatomy.js';
import { DARWIN_VIII } from '../../../brain/darwin-viii/darwin-viii.js';
import { RateNetwork } from '../../../brain/engine/rate/network.js';
import { sum } from '../../../common/numbers.js';
import { wrap } from '../probes.js';
import { bookmark, type Workload } from '../workload.js';

/** What a run of a workload comes to. */
export interface Outcome {
  /** Each unit's rate, summed over the cycles. */
  readonly activity: Float32Array;
  /** Of the plastic synapses, at the end. */
  readonly weights: Float32Array;
}

/** Our own run of a workload, which the peers are fed from and held against. */
export interface Reference extends Outcome {
  readonly workload: Workload;
  readonly brain: Brain;
  /** Puts `brain` back as it was built. */
  readonly rewind: () => void;
  /** From which Darwin VIII draws its phases. */
  readonly drawSeed: number;
  readonly initialWeights: Float32Array;
  /** Whether the peer is given what the eye and the ears gave, or else the pictures and the sound. */
  readonly fed: boolean;
  /** By area, for each cycle: what our senses gave, where the peer has none. A traced Darwin VIII gives all its rates. */
  readonly given: ReadonlyMap<string, Float32Array>;
  /** The phases that go with those rates. */
  readonly phases: ReadonlyMap<string, Uint8Array>;
  /** Each cycle's intent. */
  readonly intents: readonly Readonly<Record<string, number>>[];
}

const TONGUE = ['Tapp', 'Tave'];

/** The peers in Python have no senses, and need a trace, which takes 200 kB a cycle. C has the fixed senses alone. */
export function referenceRun(workload: Workload, { traced = false } = {}): Reference {
  const anatomy = workload.anatomy as DarwinViiiAnatomy;
  const fed = traced || anatomy.senses.eye !== 'fixed';
  const inputAreas = anatomy.areas.filter(({ units }) => !units).map(({ name }) => name);
  const brain = workload.model.build(workload.anatomy, workload.seed);
  const rewind = bookmark(brain);
  const initialWeights = weightsOf(brain);
  const activity = new Float32Array(sum(brain.areas.map(({ rates }) => rates.length)));
  const given = new Map<string, Float32Array>();
  const phases = new Map<string, Uint8Array>();
  const intents: Record<string, number>[] = [];

  function note<T extends Float32Array | Uint8Array>(
    notes: Map<string, T>,
    Kind: new (length: number) => T,
    area: string,
    values: T,
  ): void {
    if (!values.some((value) => value !== 0)) return;
    if (!notes.has(area)) notes.set(area, new Kind(workload.moments.length * values.length));
    notes.get(area)?.set(values, intents.length * values.length);
  }
  const undo = wrap(
    RateNetwork.prototype,
    'step',
    (step) =>
      function (a, b) {
        for (const name of fed ? this.areas.map(({ name }) => name) : TONGUE)
          note(given, Float32Array, name, this.inputOf(name));
        step.call(this, a, b);
      },
  );
  for (const { senses, conditions } of workload.moments) {
    const intent = brain.step(senses, conditions);
    let unit = 0;
    for (const { name, rates, phases: bins } of brain.areas) {
      if (bins && (traced || (fed && inputAreas.includes(name)))) note(given, Float32Array, name, rates);
      if (bins && traced) note(phases, Uint8Array, name, bins);
      for (let i = 0; i < rates.length; i++) activity[unit++] += rates[i];
    }
    intents.push({ ...intent });
  }
  undo();
  const outcome = { activity, weights: weightsOf(brain) };
  return { workload, brain, rewind, drawSeed: workload.seed, initialWeights, fed, given, phases, intents, ...outcome };
}

/** For a control: the same job with one small thing wrong. */
export function withFault(reference: Reference): Reference & { readonly fault: string } {
  if (reference.workload.model.name === DARWIN_VIII.name)
    return { ...reference, fault: 'other draws', drawSeed: reference.drawSeed + 1 };
  return {
    ...reference,
    fault: 'no taste',
    given: new Map([...reference.given].filter(([area]) => !TONGUE.includes(area))),
  };
}

function weightsOf({ state }: Brain): Float32Array {
  return Float32Array.from(Object.values(state.weights).flatMap((weights) => [...(weights as Float32Array)]));
}

/** The summed differences from ours, as shares of all our activity and of all our change in weight. */
export function disagreement(ours: Reference, theirs: Outcome): { activity: number; learning: number } {
  const distance = (a: Float32Array, b: Float32Array): number => sum(a.map((value, i) => Math.abs(value - b[i])));
  return {
    activity: distance(ours.activity, theirs.activity) / sum(ours.activity),
    learning: distance(ours.weights, theirs.weights) / distance(ours.weights, ours.initialWeights),
  };
}
