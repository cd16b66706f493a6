import { host } from '../../../common/host.js';
import { mean, sum } from '../../../common/numbers.js';
import { areaNamed, type Area, type BrainState, type Conditions, type NervousSystem, type Tract } from '../../brain.js';
import { ThreadPool, type Job, type Stages } from '../thread-pool.js';
import { Gains } from '../gains.js';
import { Heap } from '../heap.js';
import { arraysToLearn, bytesToLearn, emptyTraces, tracesOf } from '../learning.js';
import type { PhaseAnatomy, PhaseArea, PhaseProjection } from './anatomy.js';
import { areaKey, buildLayer, Integrator, Workspace, type Layer, type DrivenArea, type Pathway } from './layer.js';
import { PhaseLearning, tablesFor, type PlasticProjection } from './learning.js';
import { shufflePhases } from './shuffle.js';
import { bytesOf, copyTo, learntWeights, tractOf, unitsOf, wire, type Offset, type Synapses } from '../wiring.js';

const BYTES_PER_UNIT = 16;
const SPARE_BYTES_PER_AREA = 512;

/** An arbor is centred on the target unit that the source unit falls in. */
const offset: Offset = (source, sources, target, targets) => target - Math.floor((source * targets) / sources);

export function projectionName({ from, to, synapse, arbor }: PhaseProjection): string {
  return `${from} → ${to} ${synapse} ${arbor.shape}`;
}

export function wirePhaseProjection(projection: PhaseProjection, areas: readonly PhaseArea[], seed: number): Synapses {
  const layout = { source: areaNamed(areas, projection.from), target: areaNamed(areas, projection.to), offset };
  return wire(projection, layout, seed, projectionName(projection));
}

/** All of a network's arrays, with no code, so that it can be sent to another thread. */
export interface PhasePlan {
  readonly layers: readonly Layer[];
  readonly drivenAreas: readonly DrivenArea[];
  readonly plastic: readonly PlasticProjection[];
  /** One for each thread. */
  readonly spaces: readonly Workspace[];
}

const [LIST, INTEGRATE, FIRE, LEARN] = [0, 1, 2, 3];

export function phaseStages(heap: Heap, { layers, drivenAreas, plastic, spaces }: PhasePlan, thread: number): Stages {
  const integrators = drivenAreas.map((driven) => new Integrator(heap, spaces[thread], driven));
  return [
    layers.map(({ rates, active }) => {
      const list = heap.bind('listActive', rates, rates.length, active);
      return { run: () => void list() };
    }),
    integrators.map((integrator): Job => ({ run: (switches) => integrator.integrate(switches) })),
    integrators.map((integrator): Job => ({ run: (switches) => integrator.fire(switches) })),
    plastic.map((projection) => new PhaseLearning(heap, projection)),
  ];
}

/** Builds a `PhaseAnatomy` and steps it. All areas update at once, from the last cycle's activity. */
export class PhaseNetwork implements NervousSystem {
  readonly areas: readonly Required<Area>[];
  readonly synapses: number;
  readonly state: BrainState;
  readonly tracts: readonly Tract[];
  private readonly gains: Gains;
  private readonly shuffledLayers: Layer[];
  private readonly plastic: readonly PlasticProjection[];
  private readonly cycle: Uint32Array;
  private readonly pool: ThreadPool<PhasePlan>;

  constructor(
    { areas, projections }: PhaseAnatomy,
    private readonly seed: number,
  ) {
    const wired = projections.map((projection) => wirePhaseProjection(projection, areas, seed));
    this.synapses = sum(wired.map(({ weights }) => weights.length));
    const threads = host.threadsFor(this.synapses);
    const mostUnits = Math.max(0, ...areas.filter((area) => area.units).map(unitsOf));
    const areaBytes = areas.map((area) => BYTES_PER_UNIT * unitsOf(area) + SPARE_BYTES_PER_AREA);
    const projectionBytes = projections.map(
      ({ plasticity, to }, i) =>
        bytesOf(wired[i]) + (plasticity ? bytesToLearn(plasticity, wired[i], unitsOf(areaNamed(areas, to))) : 0),
    );
    const heap = new Heap(sum(projectionBytes) + sum(areaBytes) + threads * Workspace.bytesFor(mostUnits), threads > 1);

    this.cycle = heap.indices(1);
    const spaces = Array.from({ length: threads }, () => new Workspace(heap, mostUnits, this.cycle));
    const layers = areas.map((area) => buildLayer(heap, area));
    const layerNamed = (name: string): Layer => areaNamed(layers, name);
    // A step changes the rates of all but the input areas, so only their lists of firing units hold after it.
    this.areas = layers.map((layer, i) => ({ ...layer, active: areas[i].units ? undefined : layer.active }));
    this.shuffledLayers = layers.filter(({ name }) => projections.some((row) => row.shuffled && row.from === name));

    const pathways = projections.map((projection, i): Pathway => {
      return { ...copyTo(heap, wired[i]), projection, source: layerNamed(projection.from) };
    });
    this.tracts = pathways.map((pathway) => tractOf(pathway.projection, projectionName(pathway.projection), pathway));
    this.gains = new Gains(this.tracts);
    const drivenAreas = areas.flatMap(({ name, units }, i): DrivenArea | [] => {
      const incoming = pathways.filter(({ projection }) => projection.to === name);
      return units ? { layer: layers[i], units, incoming, key: areaKey(seed, name) } : [];
    });
    const plastic = pathways.flatMap(({ projection, ...pathway }): PlasticProjection | [] => {
      const { plasticity: rule } = projection;
      if (!rule) return [];
      const target = layerNamed(projection.to);
      return {
        ...{ ...pathway, name: projectionName(projection), rule, target },
        ...arraysToLearn(heap, rule, pathway, target, Boolean(rule.decay)),
        ...tablesFor(heap, rule),
        firing: heap.list(pathway.source.rates.length),
        value: rule.value === undefined ? undefined : layerNamed(rule.value),
        modulators: rule.modulator?.map(layerNamed) ?? [],
        rewarding: rule.reward?.areas.map(layerNamed) ?? [],
        startingWeight: mean(projection.weights),
      };
    });
    this.plastic = plastic;
    const plan = { layers, drivenAreas, plastic, spaces };
    this.pool = new ThreadPool(phaseStages(heap, plan, 0), heap, threads, { engine: 'phase', plan });

    const activity: Record<string, ArrayBufferView> = { cycle: this.cycle };
    for (const { name, rates, phases } of layers) {
      activity[`${name} rates`] = rates;
      activity[`${name} phases`] = phases;
    }
    this.state = { weights: learntWeights(this.tracts), activity: { ...activity, ...tracesOf(plastic) } };
  }

  /** An input area's rates, which stay as they are set. */
  inputOf(area: string): Float32Array {
    return areaNamed(this.areas, area).rates;
  }

  /** Set the input areas' rates first. */
  step(conditions: Conditions): void {
    const { pool, gains } = this;
    this.cycle[0]++;
    if (conditions.shuffled) shufflePhases(this.shuffledLayers, this.seed, this.cycle[0]);
    gains.beforeDelivery();
    pool.run(LIST, conditions);
    pool.run(INTEGRATE, conditions);
    pool.run(FIRE, conditions);
    gains.beforeLearning();
    if (conditions.plastic) pool.run(LEARN, conditions);
    else emptyTraces(this.plastic);
    gains.afterStep();
  }
}
