import { randomBits, randomStream } from '../../../common/random.js';
import { PHASE_BINS } from '../../brain.js';
import type { Switches } from '../thread-pool.js';
import type { Call, Heap } from '../heap.js';
import type { PhaseArea, PhaseProjection, PhaseUnits } from './anatomy.js';
import { COSINES } from './learning.js';
import type { Sender } from './shuffle.js';
import { unitsOf, type Synapses } from '../wiring.js';

const TUNING_WIDTH = 10; // tw
/** Stands in for thresholds of 0, under which a rate would halve for ever and turn into slow subnormal numbers. */
const FAINTEST = 1e-6;
const HISTOGRAM_BYTES = 4 * PHASE_BINS;

/** One area's activity, and what it is about to become. */
export interface Layer extends Sender {
  /** The units that fired when the step began. */
  readonly active: Uint32Array;
  readonly input: Float32Array;
  readonly nextPhases: Uint8Array;
}

export function buildLayer(heap: Heap, area: PhaseArea): Layer {
  const { name, rows, columns } = area;
  const count = unitsOf(area);
  const [rates, input, active] = [heap.floats(count), heap.floats(count), heap.list(count)];
  const [phases, nextPhases, shuffledPhases] = [heap.bytes(count), heap.bytes(count), heap.bytes(count)];
  return { name, rows, columns, rates, phases, shuffledPhases, active, input, nextPhases };
}

/** A thread integrates one area at a time, so all share its arrays, which then stay in the processor's cache. */
export class Workspace {
  readonly tuning: Float32Array;
  readonly post: Float32Array;
  readonly independent: Float32Array;
  readonly dependent: Float32Array;
  /** Where input to sleeping units is thrown away, in bytes from the start of either set of histograms. */
  readonly drain: number;
  readonly awake: Uint32Array;
  readonly places: Uint32Array;
  /** Where each unit's histogram lies before `wake` has packed those of the awake units together. */
  readonly ownPlaces: Uint32Array;

  static bytesFor(mostUnits: number): number {
    return (2 * HISTOGRAM_BYTES + 20) * (mostUnits + 4) + 8192;
  }

  constructor(
    heap: Heap,
    mostUnits: number,
    readonly cycle: Uint32Array,
  ) {
    const histograms = 4 * Math.ceil(mostUnits / 4);
    const floats = PHASE_BINS * histograms + histograms + PHASE_BINS;
    this.tuning = tuningCurves(heap);
    this.post = heap.floats(2 * PHASE_BINS);
    this.independent = heap.floats(floats);
    this.dependent = heap.floats(floats);
    this.drain = HISTOGRAM_BYTES * histograms;
    this.awake = heap.list(mostUnits);
    this.places = heap.indices(mostUnits);
    this.ownPlaces = heap.indices(mostUnits);
    for (let unit = 0; unit < mostUnits; unit++) this.ownPlaces[unit] = HISTOGRAM_BYTES * unit;
  }
}

export interface Pathway extends Synapses {
  readonly projection: PhaseProjection;
  readonly source: Layer;
}

/** An area that is not an input. */
export interface DrivenArea {
  readonly layer: Layer;
  readonly units: PhaseUnits;
  readonly incoming: readonly Pathway[];
  readonly key: number;
}

interface Delivery {
  readonly active: Uint32Array;
  readonly reentrant: boolean;
  readonly plain: Call;
  readonly shuffled: Call;
}

/** The calls that depend on the gain, which the lesion changes. */
interface GainCalls {
  readonly wake: Call;
  readonly fire: Call;
}

/** Works out one area's next rates and phases. */
export class Integrator {
  private readonly layer: Layer;
  /** Input that can wake a unit, and input that matters only to one that is awake. */
  private readonly waking: Delivery[] = [];
  private readonly shaping: Delivery[] = [];
  private readonly intact: GainCalls;
  private readonly lesioned: GainCalls;
  private readonly integratePhases: Call;

  // prettier-ignore
  constructor(heap: Heap, space: Workspace, { layer, units, incoming, key }: DrivenArea) {
    const { independent, dependent, awake, places } = space;
    const { rates, input, nextPhases } = (this.layer = layer);
    const excited = incoming.some(({ projection }) => excites(projection));

    for (const { projection, source, starts, targets, weights } of incoming) {
      const { synapse, arbor, reentrant = false } = projection;
      const mayRepeat = arbor.shape === 'pick' && arbor.repeats === 'add';
      const wakes = synapse === 'PI' || (synapse === 'VI' && excited);
      const sending = (phases: Uint8Array): Call =>
        synapse === 'PI'
          ? heap.bind('deliver', source.active, source.rates, starts, targets, weights, input)
          : heap.bind(
              'deliverByPhase', source.active, source.rates, phases, starts, targets, weights,
              wakes ? space.ownPlaces : places, synapse === 'VI' ? independent : dependent, Number(mayRepeat),
            );
      const plain = sending(source.phases);
      const shuffled = projection.shuffled ? sending(source.shuffledPhases) : plain;
      (wakes ? this.waking : this.shaping).push({ active: source.active, reentrant, plain, shuffled });
    }

    const fireThreshold = Math.max(units.fireThreshold, FAINTEST);
    const gateThreshold = Math.max(units.gateThreshold, FAINTEST);
    const gainCalls = (gain: number): GainCalls => ({
      wake: heap.bind(
        'wake', input, rates, rates.length, independent, Number(excited), awake, places, space.drain,
        units.persistence, fireThreshold / gain, gateThreshold,
      ),
      fire: heap.bind('fire', input, rates, rates.length, gain, units.persistence, fireThreshold),
    });
    this.intact = gainCalls(units.gain);
    this.lesioned = gainCalls(units.lesionedGain ?? units.gain);
    this.integratePhases = heap.bind(
      'integratePhases', awake, input, independent, dependent, nextPhases, space.post, space.tuning,
      gateThreshold, units.phaseThreshold, key, space.cycle,
    );
  }

  /** Reads the last cycle's activity, and changes none of it. */
  integrate(switches: Switches): void {
    deliver(this.waking, switches);
    if (this.gainCalls(switches).wake() === 0) return;
    deliver(this.shaping, switches);
    this.integratePhases();
  }

  fire(switches: Switches): void {
    this.gainCalls(switches).fire();
    const { phases, nextPhases } = this.layer;
    phases.set(nextPhases);
    nextPhases.fill(0);
  }

  private gainCalls({ lesioned }: Switches): GainCalls {
    return lesioned ? this.lesioned : this.intact;
  }
}

function deliver(deliveries: readonly Delivery[], { lesioned, shuffled }: Switches): void {
  for (const delivery of deliveries) {
    if (delivery.active[0] === 0 || (lesioned && delivery.reentrant)) continue;
    (shuffled ? delivery.shuffled : delivery.plain)();
  }
}

/** The key from which an area's units draw their phases. */
export const areaKey = (seed: number, area: string): number => randomBits(randomStream(seed, `${area} phases`));

/** Whether it can raise a unit's POST through voltage-independent synapses. */
export function excites({ synapse, weights, plasticity }: PhaseProjection): boolean {
  return synapse === 'VI' && (Math.max(...weights) > 0 || plasticity !== undefined);
}

/** Row p is ((cos(k − p) + 1) / 2)^tw over the phases k. Equation 2 of Seth et al. (2004) misplaces the bracket. */
function tuningCurves(heap: Heap): Float32Array {
  const curves = heap.floats(PHASE_BINS * PHASE_BINS);
  for (let i = 0; i < curves.length; i++) {
    const difference = (i - Math.floor(i / PHASE_BINS)) % PHASE_BINS;
    const height = ((COSINES[difference] + 1) / 2) ** TUNING_WIDTH;
    curves[i] = height < FAINTEST * FAINTEST ? 0 : height;
  }
  return curves;
}
