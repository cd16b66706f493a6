/** Hands a brain's wiring and a workload to the programs in bench/peers, as arrays that each follow their length in bytes. */
import { writeFileSync } from 'node:fs';
import { COCHLEAE, FEATURE_MAPS } from '../../../brain/darwin-vii/anatomy.js';
import { SIDES, subAreas } from '../../../brain/darwin-viii/anatomy.js';
import { DARWIN_VIII } from '../../../brain/darwin-viii/darwin-viii.js';
import type { PhaseAnatomy } from '../../../brain/engine/phase/anatomy.js';
import { areaKey, excites } from '../../../brain/engine/phase/layer.js';
import { COSINES, SINES } from '../../../brain/engine/phase/learning.js';
import { wirePhaseProjection } from '../../../brain/engine/phase/network.js';
import type { RateAnatomy } from '../../../brain/engine/rate/anatomy.js';
import { maturity } from '../../../brain/engine/rate/learning.js';
import { wireProjection } from '../../../brain/engine/rate/network.js';
import { CHANNELS, COLOURS, EDGES, gabor, OPPONENCY, ORIENTATIONS } from '../../../brain/senses/eye.js';
import { mean } from '../../../common/numbers.js';
import type { Reference } from './reference.js';
import type { Moment } from '../workload.js';

type Part = NodeJS.ArrayBufferView;

const NOTHING = new Uint8Array(0);
const bytesIn = (part: Part): Buffer => Buffer.from(part.buffer, part.byteOffset, part.byteLength);
const numbers = (...values: (number | boolean | undefined)[]): Part =>
  Float64Array.from(values, (value) => Number(value ?? 0));

/** How the C peer reads each drive out of which areas. */
const READINGS = ['turn', 'rise', 'mean', 'sum', 'sum of means', 'mean turn'] as const;
type Drives = Record<string, [reading: (typeof READINGS)[number], ...areas: string[]]>;
const V1_COLOURS = COLOURS.map((colour) => `V1-${colour}`);
const PHASE_DRIVES: Drives = {
  turn: ['turn', 'C'],
  seeing: ['mean', ...subAreas('V4')],
  colour: ['sum of means', ...V1_COLOURS],
  colourLeft: ['mean turn', ...V1_COLOURS],
};
const RATE_DRIVES: Drives = {
  turn: ['turn', 'C'],
  rise: ['rise', 'C'],
  seeing: ['mean', 'C'],
  detail: ['sum', ...Object.values(FEATURE_MAPS)],
  hearingLeft: ['mean', COCHLEAE.left],
  hearingRight: ['mean', COCHLEAE.right],
  appetitive: ['mean', 'Mapp'],
  aversive: ['mean', 'Mave'],
};

export function writeJob(path: string, reference: Reference): void {
  const { workload, drawSeed, fed, given, phases, intents } = reference;
  const { model, anatomy, seed, moments } = workload;
  const phased = model.name === DARWIN_VIII.name;
  const [phase, rate] = [anatomy as PhaseAnatomy, anatomy as RateAnatomy];
  const { areas, projections } = phased ? phase : rate;
  const indexOf = (name?: string): number => areas.findIndex((area) => area.name === name);
  const wired = phased
    ? phase.projections.map((projection) => wirePhaseProjection(projection, phase.areas, seed))
    : rate.projections.map((projection) => wireProjection(projection, rate.areas, seed));
  const pictures = moments.flatMap(({ senses }) => senses.picture ?? []);
  const sounds = moments.flatMap(({ senses }) => senses.sound ?? []);
  const ears = phased ? SIDES.map((side) => `Mic-${side}`) : [COCHLEAE.left, COCHLEAE.right];
  const drives = Object.keys(intents[0]).map((name) => (phased ? PHASE_DRIVES : RATE_DRIVES)[name]);

  const parts = [
    numbers(
      ...[phased, moments.length, areas.length, projections.length, pictures[0].width, pictures[0].height],
      ...[sounds[0].left.length, sounds[0].sampleRateHz, ...ears.map(indexOf), drives.length],
    ),
    fed ? NOTHING : Buffer.concat(pictures.map(({ rgb }) => rgb)),
    fed ? NOTHING : Buffer.concat(sounds.flatMap(({ left, right }) => [left, right].map(bytesIn))),
    ...areas.flatMap(({ name, rows, columns }) => [
      numbers(rows, columns),
      given.get(name) ?? NOTHING,
      phases.get(name) ?? NOTHING,
    ]),
    ...projections.flatMap(({ from, to, plasticity: rule }, i) => {
      const { starts, targets, weights } = wired[i];
      const shape = [rule?.theta1, rule?.theta2, rule?.k1, rule?.k2];
      return [numbers(indexOf(from), indexOf(to), weights.length, !!rule, ...shape), starts, targets, weights];
    }),
    ...(phased ? phaseParts(phase, drawSeed, indexOf) : rateParts(rate, indexOf, moments)),
    ...drives.map(([reading, ...names]) => numbers(READINGS.indexOf(reading), names.length, ...names.map(indexOf))),
  ];
  const framed = parts.flatMap((part): Part[] => [Uint32Array.of(part.byteLength), part]);
  writeFileSync(path, Buffer.concat(framed.map(bytesIn)));
}

function phaseParts({ areas, projections }: PhaseAnatomy, seed: number, indexOf: (name?: string) => number): Part[] {
  const areaRows = areas.flatMap(({ name, units }) => [
    ...[!!units, projections.some((projection) => projection.to === name && excites(projection))],
    ...[units?.fireThreshold, units?.phaseThreshold, units?.gateThreshold, units?.persistence, units?.gain],
    areaKey(seed, name),
  ]);
  const projectionRows = projections.flatMap(({ synapse, plasticity }) => {
    return [['PI', 'VI', 'VD'].indexOf(synapse), plasticity?.rate, indexOf(plasticity?.value)];
  });
  const rewards = projections.flatMap(({ plasticity, weights }) => {
    if (!plasticity) return [];
    const { reward } = plasticity;
    return reward
      ? numbers(reward.forgetting, mean(weights), reward.areas.length, ...reward.areas.map(indexOf))
      : NOTHING;
  });
  const { leastContrast, leastShareOfStrongest, threshold, gain, tie } = EDGES;
  return [
    numbers(...CHANNELS.map((channel) => indexOf(`V1-${channel}`))),
    numbers(...areaRows),
    numbers(...projectionRows),
    ...rewards,
    COSINES,
    SINES,
    numbers(
      OPPONENCY.dark,
      OPPONENCY.threshold,
      OPPONENCY.gain,
      leastContrast,
      leastShareOfStrongest,
      threshold,
      gain,
      tie,
    ),
    Float32Array.from(ORIENTATIONS.map(gabor).flatMap((taps) => taps.slice(0, taps.length >> 1))),
  ];
}

function rateParts(anatomy: RateAnatomy, indexOf: (name?: string) => number, moments: readonly Moment[]): Part[] {
  const rules = anatomy.projections.flatMap(({ plasticity }) => plasticity ?? []);
  const pools = anatomy.areas.flatMap(({ pooled = {} }, target) =>
    Object.entries(pooled).map(([source, weight]) => [indexOf(source), target, weight]),
  );
  return [
    numbers(indexOf('R'), indexOf(anatomy.valueArea), anatomy.valueAtRest ?? NaN, pools.length),
    numbers(...anatomy.areas.flatMap(({ gain, threshold, persistence }) => [gain, threshold, persistence])),
    numbers(...pools.flat()),
    ...rules.flatMap((rule) => {
      const { ceiling = Infinity, valueDependent, opposed } = rule;
      const pace = moments.flatMap(({ conditions }) => {
        const share = conditions.plastic ? maturity(rule, conditions) : 0;
        return [share * rule.decay, share * rule.rate, conditions.plastic];
      });
      return [numbers(ceiling, valueDependent, indexOf(opposed?.by), opposed?.rate, opposed?.reset), numbers(...pace)];
    }),
  ];
}
