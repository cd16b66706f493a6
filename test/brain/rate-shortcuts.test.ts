/** The rate engine leaves out work whose result is known. Each shortcut must give the bits of the long way. */
import fc from 'fast-check';
import { box, EVERYWHERE, flanks, ring } from '../../brain/engine/arbor.js';
import type { RateAnatomy, RatePlasticity, RateProjection } from '../../brain/engine/rate/anatomy.js';
import { projectionName, RateNetwork, stencilIn } from '../../brain/engine/rate/network.js';
import { storeOf } from '../../brain/weights.js';
import { randomStream, uniform } from '../../common/random.js';
import { real } from './arbitraries.js';

const UNITS = { gain: 1.2, threshold: 0.05, persistence: 0.2 };
const RULE: RatePlasticity = { rate: 0.3, decay: 0.1, theta1: 0.1, theta2: 0.3, k1: 0.4, k2: 0.4 };

const bytesOf = ({ state }: RateNetwork) =>
  Buffer.concat(Object.values(state.activity).map((v) => new Uint8Array(v.buffer, v.byteOffset, v.byteLength)));

/** Gives the same input to about `share` of the units of each network. */
function feed(networks: RateNetwork[], seed: number, share: number) {
  const random = randomStream(seed, 'test');
  for (const { name, rates } of networks[0].areas) {
    const input = rates.map(() => (uniform(random) < share ? uniform(random) : 0));
    for (const network of networks) network.inputOf(name).set(input);
  }
}

test('a stencil delivers the bits that its stored synapses would', () => {
  const reach = fc.oneof(fc.nat(3), real(0, 9));
  const row = fc.record({
    from: fc.constantFrom('a', 'b'),
    to: fc.constantFrom('a', 'b'),
    arbor: fc.oneof(
      fc.tuple(reach, reach).map((sides) => box(...sides)),
      fc.tuple(reach, reach, fc.constantFrom('rows', 'columns')).map((sides) => flanks(...sides)),
      fc.tuple(real(0, 2), reach).map(([inner, width]) => ring(inner, inner + width)),
    ),
    chance: fc.constant(1),
    weights: real(-0.1, 0.1).map((weight) => [weight, weight] as const),
    band: fc.option(fc.tuple(real(0, 0.5), real(0.4, 1)), { nil: undefined }),
  });
  const rows = fc.uniqueArray(row, { minLength: 1, maxLength: 3, selector: projectionName });
  const grids = fc.constantFrom([1, 4], [1, 256], [3, 8], [7, 12], [10, 20], [5, 44], [4, 7], [1, 260]);
  let stencils = 0;
  fc.assert(
    fc.property(grids, rows, fc.nat(), fc.constantFrom(1, 0, 0.3), ([rows, columns], projections, seed, gain) => {
      const areas = ['a', 'b'].map((name) => ({ name, rows, columns, ...UNITS }));
      // Synapses that could learn are never a stencil.
      const stored = projections.map((each) => ({ ...each, plasticity: RULE }));
      stencils += projections.filter((each) => stencilIn(areas, each)).length;
      expect(stored.some((each) => stencilIn(areas, each))).toBe(false);
      const networks = [projections, stored].map(
        (projections) => new RateNetwork({ areas, projections, valueArea: 'a', valueAtRest: 1 }, seed),
      );
      for (const network of networks) network.tracts[0].gain = gain;
      [0.02, 0.9, 0, 0.1, 0.02].forEach((share, cycle) => {
        feed(networks, seed + cycle, share);
        for (const network of networks) {
          if (cycle === 3) network.areas[1].rates.fill(0.5, 1, 3); // as when activity is restored
          network.step({ plastic: false, lesioned: cycle === 2 });
        }
        expect(bytesOf(networks[0]).equals(bytesOf(networks[1]))).toBe(true);
      });
    }),
    { numRuns: 100 },
  );
  expect(stencils).toBeGreaterThan(80);
});

describe('decay passes over no weight that has left its first value', () => {
  const areas = ['a', 'b', 'c'].map((name) => ({ name, rows: 9, columns: 11, ...UNITS, persistence: 0 }));
  const build = (changes: Partial<RatePlasticity> = {}, weights: RateProjection['weights'] = [0.01, 0.05]) => {
    const row = { from: 'a', to: 'b', arbor: EVERYWHERE, chance: 0.25, weights, plasticity: { ...RULE, ...changes } };
    const anatomy: RateAnatomy = { areas, projections: [row], valueAtRest: 1 };
    const network = new RateNetwork(anatomy, 1);
    return { network, tract: network.tracts[0], initial: network.tracts[0].weights.slice() };
  };
  const step = (network: RateNetwork) => network.step({ plastic: true, lesioned: false });

  /** In a cycle with no input, nothing fires and the weights only decay. */
  function expectDecay({ network, tract: { weights }, initial }: ReturnType<typeof build>) {
    const { fround } = Math;
    const expected = weights.map((weight, i) => weight + fround(fround(RULE.decay) * fround(initial[i] - weight)));
    expect(expected).not.toEqual(weights);
    step(network);
    expect(weights).toEqual(expected);
  }

  test.each([
    ['by learning', {}],
    ['by an opponent', { rate: 0, opposed: { by: 'c', rate: 0.1, reset: 0 } }],
  ])('%s', (_, changes) => {
    for (let unit = 0; unit < 99; unit += 7) {
      const brain = build(changes);
      step(brain.network);
      brain.network.inputOf('a')[unit] = 1;
      for (const area of ['b', 'c']) brain.network.inputOf(area).fill(0.8);
      step(brain.network);
      expectDecay(brain);
    }
  });

  test('in a saved brain, even one whose projection is cut at first', () => {
    const brain = build({}, [0, 0]);
    brain.tract.weights[brain.initial.length - 1] = 0.5;
    brain.tract.gain = 0;
    step(brain.network);
    brain.tract.gain = 1;
    expectDecay(brain);
  });

  test('by being set between two cycles', () => {
    const brain = build();
    step(brain.network);
    storeOf(brain.network.tracts).write(0, brain.initial.with(1030, 0.5));
    expectDecay(brain);
  });
});
