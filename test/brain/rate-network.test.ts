import fc from 'fast-check';
import { areaNamed } from '../../brain/brain.js';
import { box, flanks } from '../../brain/engine/arbor.js';
import type { RateAnatomy, RateProjection } from '../../brain/engine/rate/anatomy.js';
import { ValueTerm } from '../../brain/engine/rate/learning.js';
import { projectionName, RateNetwork, wireProjection } from '../../brain/engine/rate/network.js';
import { meanRate } from '../../brain/engine/population.js';
import { mean } from '../../common/numbers.js';
import { randomStream, uniform } from '../../common/random.js';
import { arbors, listSynapses, real } from './arbitraries.js';
import { activation, learntWeight, valueEpisode } from './plain/rate-network.js';

const NAMES = ['a', 'b', 'value'];
const area = (name: string) =>
  fc.record({
    name: fc.constant(name),
    rows: fc.integer({ min: 1, max: 5 }),
    columns: fc.integer({ min: 1, max: 7 }),
    gain: real(0.5, 3),
    threshold: real(0.02, 0.6),
    persistence: real(0, 0.6),
    wraps: fc.boolean(),
  });
const plasticity = fc.record({
  rate: real(0.01, 1),
  decay: real(0, 0.2),
  theta1: real(0, 0.2),
  theta2: real(0.25, 0.9),
  k1: real(0, 1),
  k2: real(0, 1),
  ceiling: fc.constantFrom(undefined, 0.31),
  valueDependent: fc.boolean(),
  maturing: fc.constantFrom(undefined, { by: 'stage', shares: [1, 0.4] }),
});
const shared = {
  from: fc.constantFrom(...NAMES),
  to: fc.constantFrom(...NAMES),
  arbor: arbors(NAMES),
  chance: fc.oneof(fc.constant(1), real(0.3, 1)),
};
const projection = fc.oneof(
  fc.record({ ...shared, weights: fc.tuple(real(-0.3, 0.3), real(-0.1, 0.5)) }),
  fc.record({ ...shared, weights: real(-0.2, 0.3).map((weight) => [weight, weight] as const) }),
  fc.record({ ...shared, weights: fc.tuple(real(0, 0.1), real(0, 0.3)), plasticity }),
);
const anatomies: fc.Arbitrary<RateAnatomy> = fc.record({
  areas: fc.tuple(...NAMES.map(area)),
  projections: fc.uniqueArray(projection, { minLength: 3, maxLength: 10, selector: projectionName }),
  valueArea: fc.constant('value'),
  valueAtRest: fc.constant(1),
});

/** Gives every area random rates and input, and returns the input. */
function scramble(network: RateNetwork, seed: number) {
  const random = randomStream(seed, 'test');
  const some = (values: Float32Array) => values.set(values.map(() => (uniform(random) < 0.4 ? 0 : uniform(random))));
  for (const { name, rates } of network.areas) [rates, network.inputOf(name)].forEach(some);
  return Object.fromEntries(NAMES.map((name) => [name, [...network.inputOf(name)]]));
}

const ratesOf = ({ areas }: RateNetwork) => Object.fromEntries(areas.map(({ name, rates }) => [name, [...rates]]));

const synapsesOf = (anatomy: RateAnatomy, row: RateProjection, seed: number) =>
  listSynapses(wireProjection(row, anatomy.areas, seed));

test('every unit fires as the plain equations say, from the newest rates of its sources', () => {
  let [firing, repeats] = [0, 0];
  fc.assert(
    fc.property(anatomies, fc.nat(), fc.boolean(), (anatomy, seed, lesioned) => {
      const network = new RateNetwork(anatomy, seed);
      const inputs = scramble(network, seed);
      const newest = ratesOf(network);
      network.step({ lesioned, plastic: false });
      const after = ratesOf(network);

      for (const units of anatomy.areas) {
        const { name, threshold } = units;
        for (const row of anatomy.projections.filter(({ to }) => to === name)) {
          for (const { source, target, weight, repeated } of synapsesOf(anatomy, row, seed)) {
            if (repeated) repeats++;
            inputs[name][target] += weight * newest[row.from][source];
          }
        }
        after[name].forEach((rate, unit) => {
          const expected = lesioned && name === 'value' ? 0 : activation(inputs[name][unit], newest[name][unit], units);
          if (Math.abs(expected - threshold) < 1e-4) return;
          if (rate > 0) firing++;
          expect(rate).toBeCloseTo(expected < threshold ? 0 : expected, 4);
        });
        newest[name] = after[name];
      }
    }),
    { numRuns: 100 },
  );
  expect(firing).toBeGreaterThan(500);
  expect(repeats).toBeGreaterThan(500);
});

test('every weight changes as the plain equations say, cycle after cycle', () => {
  let changed = 0;
  fc.assert(
    fc.property(anatomies, fc.nat(), fc.constantFrom(0, 1), (anatomy, seed, stage) => {
      const network = new RateNetwork(anatomy, seed);
      const plastic = anatomy.projections.flatMap((row) => {
        const weights = network.state.weights[projectionName(row)] as Float32Array;
        return row.plasticity ? { row, rule: row.plasticity, weights, synapses: synapsesOf(anatomy, row, seed) } : [];
      });
      for (let cycle = 0; cycle < 3; cycle++) {
        const before = plastic.map(({ weights }) => [...weights]);
        scramble(network, seed + cycle);
        network.step({ lesioned: false, plastic: true, stage });
        const now = ratesOf(network);
        const value = (network.state.activity.value as Float64Array)[1];
        plastic.forEach(({ row, rule, weights, synapses }, p) => {
          const errors = synapses.map(({ source, target, weight }, i) => {
            const synapse = {
              weight: before[p][i],
              initial: weight,
              pre: now[row.from][source],
              post: now[row.to][target],
            };
            if (Math.abs(weights[i] - before[p][i]) > 1e-3) changed++;
            return Math.abs(weights[i] - learntWeight(synapse, rule, rule.maturing?.shares[stage] ?? 1, value));
          });
          expect(Math.max(0, ...errors)).toBeLessThan(1e-5);
        });
      }
    }),
    { numRuns: 100 },
  );
  expect(changed).toBeGreaterThan(500);
});

test('the value term runs nine cycles from the onset of S, and then rests at 1', () => {
  fc.assert(
    fc.property(real(0.05, 1), fc.array(real(0, 1), { minLength: 8, maxLength: 8 }), (onset, rest) => {
      const term = new ValueTerm(1);
      const sizes = [0, onset, ...rest, 0].map((meanRate) => (term.step(meanRate), term.size));
      expect(sizes).toEqual([1, ...valueEpisode([onset, ...rest]), 1].map((size) => expect.closeTo(size, 10)));
    }),
  );
});

test("the value term follows the value area's mean rate", () => {
  const value = { name: 'value', rows: 2, columns: 2, gain: 1, threshold: 0.1, persistence: 0 };
  const network = new RateNetwork({ areas: [value], projections: [], valueArea: 'value', valueAtRest: 1 }, 1);
  network.inputOf('value').set([1, 0.5, 0, 0]);
  network.step({ lesioned: false, plastic: true });
  const expected = 1 + 0.1 * mean(areaNamed(network.areas, 'value').rates);
  expect([...(network.state.activity.value as Float64Array)]).toEqual([1, expect.closeTo(expected, 10)]);
});

test('on a torus every unit has as many neighbours, and flanks leave out the middle', () => {
  const grid = { name: 'a', rows: 7, columns: 7, gain: 1, threshold: 0.1, persistence: 0 };
  const row = { from: 'a', to: 'a', chance: 1, weights: [1, 1] } as const;
  const { starts } = wireProjection({ ...row, arbor: box(1, 1) }, [{ ...grid, wraps: true }], 1);
  expect([...starts]).toEqual(Array.from({ length: 50 }, (_, unit) => 8 * unit));

  const flanked = wireProjection({ ...row, arbor: flanks(2, 1, 'rows') }, [grid], 1);
  expect([...flanked.targets.slice(flanked.starts[24], flanked.starts[25])]).toEqual([9, 10, 11, 37, 38, 39]);
});

test.each([1, 4, 15, 18])('pooled input reaches each of %i units, and no more', (columns) => {
  const source = { name: 'a', rows: 1, columns: 1, gain: 1, threshold: 0.1, persistence: 0 };
  const areas = [source, { ...source, name: 'b', columns, pooled: { a: 0.5 } }];
  const network = new RateNetwork({ areas, projections: [], valueAtRest: 1 }, 1);
  network.inputOf('a').fill(1);
  network.step({ lesioned: false, plastic: false });
  expect(meanRate(network.areas[1])).toBeCloseTo(Math.tanh(0.5 * Math.tanh(1)), 4);
});
