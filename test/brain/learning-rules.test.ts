import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { areaNamed, type Area } from '../../brain/brain.js';
import { compile, described } from '../../brain/description/compile.js';
import { forecast } from '../../brain/engine/size.js';
import { packagePath } from '../../common/files.js';
import { mean } from '../../common/numbers.js';
import { randomStream, uniform } from '../../common/random.js';
import { localBrain, type LocalBrain } from '../../controller/run/brain-runner.js';
import { buildBrain, type BrainDescription } from '../../library/index.js';
import { listSynapses, real } from './arbitraries.js';
import { bcm, weightChange } from './plain/phase-network.js';

const ENGINES = ['rate', 'phase'] as const;
const RULES = ['bcm', 'hebb', 'oja', 'delta'] as const;
const BCM = { theta1: 0.1, theta2: 0.6, k1: 0.5, k2: 0.8 };
const SENSING = ['In', 'Plus', 'Minus', 'S'];

/** In drives Pre and Out, and the synapses from Pre to Out learn. Pre is no input, so on the phase engine it has phases. */
function circuit(engine, plasticity, projection = {}, [sources, targets] = [3, 5]): BrainDescription {
  const fixed = { weights: engine === 'phase' ? [0, 30] : [0, 1], ...(engine === 'phase' && { synapse: 'PI' }) };
  return {
    engine,
    areas: {
      ...Object.fromEntries(SENSING.map((name) => [name, { columns: 2, feels: name }])),
      Pre: { columns: sources },
      Out: { columns: targets, drive: 'mean' },
    },
    projections: [
      { from: 'In', to: ['Pre', 'Out'], chance: 0.8, ...fixed },
      { from: 'Pre', to: 'Out', weights: 0.2, plasticity, ...projection },
    ],
  } as BrainDescription;
}

function built(description: BrainDescription, seed = 1, arrays = {}) {
  const { model, anatomy } = compile(described(description));
  return localBrain(model, { anatomy: JSON.parse(JSON.stringify(anatomy)), seed, ...arrays });
}

function step(brain: LocalBrain, levels: Record<string, number>, plastic = true) {
  const touch = Object.fromEntries(SENSING.map((name) => [name, levels[name] ?? 0]));
  return brain.step({ touch }, { plastic, lesioned: false });
}

function anyLevels(seed: number, cycle: number) {
  const random = randomStream(seed, `${cycle}`);
  return Object.fromEntries(SENSING.map((name) => [name, uniform(random) < 0.25 ? 0 : uniform(random)]));
}

const learnt = (brain: LocalBrain) => brain.tracts.find(({ learns }) => learns)!;
const tracesOf = (brain: LocalBrain) => brain.state.activity[`${learnt(brain).name} traces`] as Float32Array;
const unitOf = ({ rates, phases }: Area, unit: number) => ({ rate: rates[unit], phase: phases?.[unit] ?? 0 });

describe.each(ENGINES)('on the %s engine', (engine) => {
  test.each([0.1, 3])('a gain of %d scales what a projection delivers, and not what it learns', (gain) => {
    // The delta rule asks nothing of the target, so the gain has no way to change its course.
    const rule = { rule: 'delta', rate: 0.01, modulator: 'Plus', decay: 0.05, ceiling: 0.3 };
    const [usual, scaled] = [1, gain].map((each) => {
      const brain = built(circuit(engine, rule, engine === 'phase' ? { synapse: 'PI' } : {}));
      learnt(brain).gain = each;
      for (let cycle = 0; cycle < 20; cycle++) step(brain, { In: 0.3, Plus: 1 });
      return { weights: [...learnt(brain).weights], out: mean(areaNamed(brain.areas, 'Out').rates) };
    });
    expect(Math.max(...usual.weights)).toBeGreaterThan(0.21);
    expect(scaled.weights).toEqual(usual.weights);
    expect(Math.sign(scaled.out - usual.out)).toBe(Math.sign(gain - 1));
  });

  test('a projection that is cut learns nothing, and keeps its weights', () => {
    const brain = built(circuit(engine, { rule: 'delta', rate: 0.01, modulator: 'Plus', decay: 0.05 }));
    for (let cycle = 0; cycle < 5; cycle++) step(brain, { In: 0.3, Plus: 1 });
    const before = [...learnt(brain).weights];
    learnt(brain).gain = 0;
    for (let cycle = 0; cycle < 5; cycle++) step(brain, { In: 0.3, Plus: 1 });
    expect(Math.max(...before)).toBeGreaterThan(0.201);
    expect([...learnt(brain).weights]).toEqual(before);
  });

  test.each(RULES)('every weight follows the equation of %s, cycle after cycle', (rule) => {
    const settings = fc.record(
      {
        rate: real(0.01, 0.5),
        modulator: fc.constantFrom('Plus', ['Plus', 'Minus'], ['Minus', 'Out']),
        traceCycles: real(1, 8),
        decay: real(0, 0.2),
        floor: fc.constantFrom(-0.3, 'none'),
        ceiling: fc.constantFrom(0.45, 'none'),
        value: fc.constant('S'),
      },
      { requiredKeys: ['rate'] },
    );
    const sizes = fc.tuple(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 19 }));
    let changed = 0;
    fc.assert(
      fc.property(settings, sizes, fc.nat(999), (given, units, seed) => {
        const { rate, modulator, traceCycles = 1, decay = 0, floor = 0, ceiling = 'none', value } = given;
        const plasticity = { ...given, rule, ...(rule === 'bcm' && BCM) };
        const brain = built(circuit(engine, plasticity, { weights: [0, 0.4], chance: 0.8 }, units), seed);
        const area = (name: string) => areaNamed(brain.areas, name);
        const { weights } = learnt(brain);
        const synapses = listSynapses(learnt(brain)).map((synapse) => ({ ...synapse, trace: 0 }));
        const [least, most] = [floor === 'none' ? -Infinity : +floor, ceiling === 'none' ? Infinity : +ceiling];
        const valueByPhase = value && engine === 'phase' && rule === 'bcm' && traceCycles === 1;

        for (let cycle = 0; cycle < 10; cycle++) {
          const [before, plastic] = [[...weights], cycle !== 6];
          step(brain, anyLevels(seed, cycle), plastic);
          const [plus = 1, minus = 0] = [modulator ?? []].flat().map((name) => mean(area(name).rates));
          const m = (plus - minus) * (value && !valueByPhase ? mean(area('S').rates) : 1);
          const valueUnits = valueByPhase ? [0, 1].map((unit) => unitOf(area('S'), unit)) : undefined;
          const errors = synapses.map((synapse, i) => {
            const [pre, post] = [unitOf(area('Pre'), synapse.source), unitOf(area('Out'), synapse.target)];
            const w = before[i] + decay * (synapse.weight - before[i]);
            const pairing = {
              bcm:
                engine === 'rate'
                  ? pre.rate * bcm(post.rate, BCM)
                  : weightChange(pre, post, { ...BCM, rate: 1 }, valueUnits),
              hebb: pre.rate * post.rate,
              oja: post.rate * (pre.rate - post.rate * w),
              delta: pre.rate,
            }[rule];
            synapse.trace = plastic ? pairing + (1 - 1 / traceCycles) * synapse.trace : 0;
            const expected = plastic ? Math.min(most, Math.max(least, w + rate * m * synapse.trace)) : before[i];
            if (Math.abs(weights[i] - w) > 1e-3 && plastic) changed++;
            return Math.abs(weights[i] - expected) / Math.max(1, Math.abs(expected));
          });
          expect(Math.max(0, ...errors)).toBeLessThan(2e-5);
        }
      }),
      { numRuns: 30 },
    );
    expect(changed).toBeGreaterThan(300);
  });

  test.each(RULES)('%s learns nothing while its value area or its modulator is silent', (rule) => {
    for (const gate of [{ value: 'S' }, { modulator: 'S' }]) {
      const brain = built(circuit(engine, { rule, ...gate }));
      const weightsAfter = (cycles: number, S: number) => {
        for (let cycle = 0; cycle < cycles; cycle++) step(brain, { In: 1, S });
        return [...learnt(brain).weights];
      };
      const first = weightsAfter(0, 0);
      expect(weightsAfter(50, 0)).toEqual(first);
      expect(weightsAfter(10, 0.5)).not.toEqual(first);
      // S takes a cycle or two to fall silent.
      expect(weightsAfter(2, 0)).toEqual(weightsAfter(20, 0));
    }
  });

  test('a brain that is saved between a pairing and its reward goes on to the same bits', () => {
    const description = circuit(engine, { rule: 'hebb', modulator: ['Plus', 'Minus'], traceCycles: 20 });
    const brain = built(description);
    for (let cycle = 0; cycle < 20; cycle++) step(brain, { In: Number(cycle < 5) });
    const saved = brain.copy();
    const resumed = built(description, 1, saved);
    for (const each of [brain, resumed]) step(each, { Plus: 1 });
    expect(brain.copy().weights).not.toEqual(saved.weights);
    expect(resumed.copy()).toEqual(brain.copy());
  });

  test('traces and decaying weights come to 0 without passing through the slow subnormal numbers', () => {
    const brain = built(circuit(engine, { rule: 'delta', traceCycles: 3, decay: 0.3 }, { weights: 0 }));
    const seen: number[] = [];
    for (let cycle = 0; cycle < 300; cycle++) {
      step(brain, { In: Number(cycle < 5) });
      seen.push(...[...tracesOf(brain), ...learnt(brain).weights].filter(Boolean));
    }
    expect(Math.min(...seen)).toBeGreaterThan(2 ** -126);
    expect(seen.length).toBeGreaterThan(100);
    expect([...tracesOf(brain), ...learnt(brain).weights].some(Boolean)).toBe(false);
  });

  test.each([1, 50])(
    'a rule that diverges keeps its weights and the drives finite, with a trace of %d',
    (traceCycles) => {
      const plasticity = { rule: 'oja', rate: 1e6, modulator: ['Minus', 'Plus'], traceCycles, floor: 'none' };
      const brain = built(circuit(engine, plasticity, { weights: 5 }));
      const drives = Array.from({ length: 100 }, () => step(brain, { In: 1, Plus: 1 }).Out);
      expect(Math.max(...learnt(brain).weights.map(Math.abs))).toBeGreaterThan(1e19);
      expect([...drives, ...learnt(brain).weights].every(Number.isFinite)).toBe(true);
    },
  );

  test('weights keep their sign, unless they start below 0 or have a lower floor', () => {
    const leastAfter = (weights, floor?) => {
      const brain = built(circuit(engine, { rule: 'delta', modulator: ['Plus', 'Minus'], floor }, { weights }));
      for (let cycle = 0; cycle < 50; cycle++) step(brain, { In: 1, Minus: 1 });
      return Math.min(...learnt(brain).weights);
    };
    expect([leastAfter(0.2), leastAfter(0.2, -0.5)]).toEqual([0, -0.5]);
    expect(leastAfter([-0.1, 0.1])).toBeLessThan(-1);
  });
});

test('on the rate engine the change is in proportion to value, unless valueAtRest asks for the value term', () => {
  const gainOf = (S: number, rest = {}) => {
    const brain = buildBrain({
      engine: 'rate',
      areas: { A: { feels: 'a' }, S: { feels: 'S', persistence: 0 }, B: {} },
      projections: [{ from: 'A', to: 'B', weights: 0.5, plasticity: { value: 'S' } }],
      ...rest,
    });
    brain.step({ inputs: { a: 1, S } });
    return brain.weights('A', 'B')[0] - 0.5;
  };
  expect(gainOf(0)).toBe(0);
  expect(gainOf(0.2) / gainOf(0.8)).toBeCloseTo(Math.tanh(0.2) / Math.tanh(0.8), 3);
  expect(gainOf(0, { valueAtRest: 1 })).toBeCloseTo(gainOf(0.8) / Math.tanh(0.8), 5);
  expect(gainOf(0, { valueAtRest: 0 })).toBe(0);
});

test("a projection that a table adds to the seeker learns nothing while the seeker's S is silent", () => {
  const brain = buildBrain({
    extends: 'seeker',
    areas: { Joy: {} },
    projections: [{ from: 'Goal', to: 'Joy', weights: 0.5, plasticity: { value: 'S' } }],
  });
  brain.step();
  expect([...brain.weights('Goal', 'Joy')]).toEqual([0.5, 0.5]);
  brain.step({ inputs: { reward: 1 } });
  expect(brain.weights('Goal', 'Joy')[0]).toBeGreaterThan(0.5);
});

test("a brain's traces count in its size", () => {
  const sizeWith = (traceCycles: number) => forecast(compile(described(circuit('rate', { traceCycles }))).anatomy);
  expect(sizeWith(5).kernelBytes - sizeWith(1).kernelBytes).toBe(4 * 3 * 5);
  expect(sizeWith(5).bytes - sizeWith(1).bytes).toBe(16 * 3 * 5);
});

test("the manual's brain learns to expect what the manual says", () => {
  const [, script] = /```js.*\nimport .*\n([^`]*)/.exec(readFileSync(packagePath('docs/extend/brains.md'), 'utf8'))!;
  const log = jest.fn();
  runInNewContext(script, { buildBrain, console: { log } });
  expect(log.mock.calls).toEqual([[expect.closeTo(Number(/\/\/ ([\d.]+)/.exec(script)![1]), 2)]]);
});
