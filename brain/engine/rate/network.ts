import { host } from '../../../common/host.js';
import { mean, sum } from '../../../common/numbers.js';
import { areaNamed, type Area, type BrainState, type Conditions, type NervousSystem, type Tract } from '../../brain.js';
import { ThreadPool, type Job, type Stages } from '../thread-pool.js';
import { Gains } from '../gains.js';
import { Heap } from '../heap.js';
import { arraysToLearn, bytesToLearn, emptyTraces, markChanged, marksFor, tracesOf } from '../learning.js';
import type { RateAnatomy, RateArea, RateProjection } from './anatomy.js';
import { RateLearning, setPace, ValueTerm, type Firing, type PlasticProjection } from './learning.js';
import { bytesOfStencil, copyStencilTo, deliverByStencil, fillFrame, frameFor, stencilOf } from './stencil.js';
import type { Frame, Stencil } from './stencil.js';
import { bytesOf, copyTo, learntWeights, tractOf, unitsOf, wire, type Offset, type Synapses } from '../wiring.js';

const BYTES_PER_UNIT = 12;
const SPARE_BYTES_PER_AREA = 320;
/** Firing units are listed in whole vectors. */
const SPARE_IN_LIST = 16;

/** An arbor is centred on the middle of the source unit, laid over the target's grid and not rounded. */
const flat: Offset = (source, sources, target, targets) => target + 0.5 - ((source + 0.5) * targets) / sources;
const wrapped: Offset = (source, sources, target, targets) => {
  const distance = flat(source, sources, target, targets);
  return distance - targets * Math.round(distance / targets);
};

interface Layer extends Area, Firing {
  readonly input: Float32Array;
  /** If a stencil reads it. */
  readonly frame: Frame | undefined;
}

/** An area, and the projections that reach it. */
interface DrivenArea {
  readonly area: RateArea;
  readonly layer: Layer;
  readonly pooled: readonly { readonly source: Layer; readonly weight: number }[];
  readonly incoming: readonly (Synapses & { readonly source: Layer; readonly stencil: Stencil | undefined })[];
  /** A lesion silences it. */
  readonly givesValue: boolean;
}

/** All of a network's arrays, with no code, so that it can be sent to another thread. */
export interface RatePlan {
  /** The areas whose rates are read before they have updated. */
  readonly readEarly: readonly Layer[];
  /** In order. No two areas of one wave are joined, so they can update side by side. */
  readonly waves: readonly (readonly DrivenArea[])[];
  readonly plastic: readonly PlasticProjection[];
}

export function projectionName({ from, to, arbor }: RateProjection): string {
  return `${from} → ${to} ${arbor.shape}`;
}

export function wireProjection(projection: RateProjection, areas: readonly RateArea[], seed: number): Synapses {
  const source = areaNamed(areas, projection.from);
  const target = areaNamed(areas, projection.to);
  const offset = source.wraps && target.wraps ? wrapped : flat;
  return wire(projection, { source, target, offset }, seed, projectionName(projection));
}

export function stencilIn(areas: readonly RateArea[], projection: RateProjection): Stencil | undefined {
  const [source, target] = [areaNamed(areas, projection.from), areaNamed(areas, projection.to)];
  return stencilOf(projection, source, target, (row, grids) => wireProjection(row, grids, 0));
}

/** The stages of a cycle: list the firing units of `readEarly`, update each wave, and learn. */
export function rateStages(heap: Heap, { readEarly, waves, plastic }: RatePlan): Stages {
  return [
    readEarly.map((layer) => {
      const { rates, active, frame } = layer;
      const list = heap.bind('listActive', rates, rates.length, active); // they may have been restored since the last step
      const fill = frame && fillFrame(heap, layer, frame);
      return {
        run() {
          list();
          fill?.();
        },
      };
    }),
    ...waves.map((wave) => wave.map((driven) => update(heap, driven))),
    plastic.map((projection) => new RateLearning(heap, projection)),
  ];
}

function update(heap: Heap, { area, layer, pooled, incoming, givesValue }: DrivenArea): Job {
  const { rates, input, active, frame } = layer;
  const senders = [...pooled, ...incoming].map(({ source }) => source.active);
  const deliveries = [
    ...pooled.map(({ source, weight }) =>
      heap.bind('deliverPooled', source.active, source.rates, weight, input, input.length),
    ),
    ...incoming.map(({ source, starts, targets, weights, stencil }) =>
      stencil && source.frame
        ? deliverByStencil(heap, stencil, source.frame, weights, layer)
        : heap.bind('deliver', source.active, source.rates, starts, targets, weights, input),
    ),
  ];
  const fire = heap.bind(
    'fireAndList',
    input,
    rates,
    rates.length,
    area.gain,
    area.persistence,
    area.threshold,
    active,
  );
  const fill = frame && fillFrame(heap, layer, frame);
  return {
    run({ lesioned }) {
      for (let i = 0; i < deliveries.length; i++) if (senders[i][0] > 0) deliveries[i]();
      fire();
      if (lesioned && givesValue) {
        rates.fill(0);
        active[0] = 0;
      }
      fill?.();
    },
  };
}

/** An area must wait for each earlier one that it reads, or that reads it. */
function ordered(drivenAreas: readonly DrivenArea[]): Omit<RatePlan, 'plastic'> {
  const sources = drivenAreas.map(
    ({ pooled, incoming }) => new Set([...pooled, ...incoming].map(({ source }) => source)),
  );
  const waves: DrivenArea[][] = [];
  const waveOf: number[] = [];
  const readEarly = new Set<Layer>();
  drivenAreas.forEach((driven, i) => {
    waveOf[i] = 0;
    for (let earlier = 0; earlier <= i; earlier++) {
      const readsThis = sources[earlier].has(driven.layer);
      if (readsThis) readEarly.add(driven.layer);
      if (earlier < i && (readsThis || sources[i].has(drivenAreas[earlier].layer)))
        waveOf[i] = Math.max(waveOf[i], waveOf[earlier] + 1);
    }
    (waves[waveOf[i]] ??= []).push(driven);
  });
  return { readEarly: [...readEarly], waves };
}

/** Builds a `RateAnatomy` and steps it. Areas update in order, each from this cycle's activity of those before it. */
export class RateNetwork implements NervousSystem {
  readonly areas: readonly Layer[];
  readonly synapses: number;
  readonly state: BrainState;
  readonly tracts: readonly Tract[];
  private readonly gains: Gains;
  private readonly plan: RatePlan;
  private readonly pool: ThreadPool<RatePlan>;
  private readonly valueLayer: Layer | undefined;
  private readonly value: ValueTerm;
  private started = false;

  constructor({ areas, projections, valueArea, valueAtRest }: RateAnatomy, seed: number) {
    const wired = projections.map((projection) => wireProjection(projection, areas, seed));
    this.synapses = sum(wired.map(({ weights }) => weights.length));
    const threads = host.threadsFor(this.synapses);
    const stencils = projections.map((row, i) => (wired[i].weights.length > 0 ? stencilIn(areas, row) : undefined));
    const stencilBytes = stencils.map((each, i) =>
      each ? bytesOfStencil(each, areaNamed(areas, projections[i].from)) : 0,
    );
    const projectionBytes = projections.map(
      ({ plasticity, to }, i) =>
        bytesOf(wired[i]) + (plasticity ? bytesToLearn(plasticity, wired[i], unitsOf(areaNamed(areas, to))) : 0),
    );
    const areaBytes = areas.map((area) => BYTES_PER_UNIT * unitsOf(area) + SPARE_BYTES_PER_AREA);
    const heap = new Heap(sum([...projectionBytes, ...stencilBytes, ...areaBytes]), threads > 1);

    const framed = new Set(projections.flatMap(({ from }, i) => (stencils[i] ? from : [])));
    const layers = (this.areas = areas.map((area) => buildLayer(heap, area, framed.has(area.name))));
    const layerNamed = (name: string): Layer => areaNamed(layers, name);
    this.valueLayer = valueArea === undefined ? undefined : layerNamed(valueArea);
    this.value = new ValueTerm(valueAtRest);

    const pathways = projections.map(({ from }, i) => ({
      ...copyTo(heap, wired[i]),
      source: layerNamed(from),
      stencil: stencils[i] && copyStencilTo(heap, stencils[i]),
    }));
    this.tracts = projections.map((projection, i) => tractOf(projection, projectionName(projection), pathways[i]));
    this.gains = new Gains(this.tracts);
    const drivenAreas = areas.map((area, i): DrivenArea => ({
      area,
      layer: layers[i],
      pooled: Object.entries(area.pooled ?? {}).map(([name, weight]) => ({ source: layerNamed(name), weight })),
      incoming: pathways.filter((_, row) => projections[row].to === area.name),
      givesValue: area.name === valueArea,
    }));
    const plastic = projections.flatMap(({ plasticity: rule, to }, i): PlasticProjection | [] => {
      if (!rule) return [];
      const [target, opponent] = [layerNamed(to), rule.opposed && layerNamed(rule.opposed.by)];
      const arrays = arraysToLearn(heap, rule, pathways[i], target, rule.decay > 0 || opponent !== undefined);
      const modulators = rule.modulator?.map(layerNamed) ?? [];
      const learner = { ...pathways[i], ...arrays, name: this.tracts[i].name, rule, target, modulators, opponent };
      const marked = { ...learner, moved: marksFor(heap, learner) };
      this.tracts[i].afterWrite = markChanged(heap, marked);
      return marked;
    });
    const plan = (this.plan = { ...ordered(drivenAreas), plastic });
    this.pool = new ThreadPool(rateStages(heap, plan), heap, threads, { engine: 'rate', plan });

    const activity: Record<string, ArrayBufferView> = { value: this.value.state };
    for (const { name, rates } of layers) activity[`${name} rates`] = rates;
    this.state = { weights: learntWeights(this.tracts), activity: { ...activity, ...tracesOf(plastic) } };
  }

  /** Where a sense writes an area's input before a step, which empties it again. */
  inputOf(area: string): Float32Array {
    return areaNamed(this.areas, area).input;
  }

  step(conditions: Conditions): void {
    const { pool, value, gains } = this;
    const { waves, plastic } = this.plan;
    if (!this.started) for (const tract of this.tracts) tract.afterWrite?.(); // they may be a saved brain's
    this.started = true;
    gains.beforeDelivery();
    for (let stage = 0; stage <= waves.length; stage++) pool.run(stage, conditions);
    if (this.valueLayer) value.step(mean(this.valueLayer.rates));
    gains.beforeLearning();
    if (conditions.plastic) {
      for (let i = 0; i < plastic.length; i++) setPace(plastic[i], conditions, value);
      pool.run(waves.length + 1, conditions);
    } else emptyTraces(plastic);
    gains.afterStep();
  }
}

function buildLayer(heap: Heap, area: RateArea, framed: boolean): Layer {
  const { name, rows, columns } = area;
  const count = unitsOf(area);
  const arrays = { rates: heap.floats(count), input: heap.floats(count), active: heap.list(count + SPARE_IN_LIST) };
  return { name, rows, columns, ...arrays, frame: framed ? frameFor(heap, area) : undefined };
}
