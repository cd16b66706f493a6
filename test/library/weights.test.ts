import { join } from 'node:path';
import { modelNamed } from '../../brain/models.js';
import { compile, described } from '../../brain/description/compile.js';
import { buildBrain, loadBrain, runExperiment } from '../../library/index.js';
import { threadedBrain } from '../../service/robot/threaded-brain.js';
import { scratch } from '../support/cli.js';

const sparse = (engine) =>
  ({
    engine,
    areas: { In: { columns: 5, feels: 'x' }, Out: { rows: 2, columns: 3, threshold: 0, persistence: 0 } },
    projections: [{ from: 'In', to: 'Out', chance: 0.6, weights: [0.3, 0.6], plasticity: { rate: 0 } }],
  }) as const;

describe.each(['rate', 'phase'])('on the %s engine', (engine) => {
  test('each synapse joins the units that its indices name, and carries what was set', () => {
    const { pre, post, length } = buildBrain(sparse(engine)).weights('In', 'Out');
    expect(length).toBeGreaterThan(10);
    expect(length).toBeLessThan(30);
    for (let synapse = 0; synapse < length; synapse++) {
      const network = buildBrain(sparse(engine));
      network.setWeights('In', 'Out', (from, to) => Number(from === pre[synapse] && to === post[synapse]));
      network.step({ inputs: { x: [0, 1, 2, 3, 4].map((unit) => Number(unit === pre[synapse])) } });
      expect([...network.area('Out').rates].flatMap((rate, unit) => (rate > 0 ? unit : []))).toEqual([post[synapse]]);
    }
  });
});

test('the weights are a copy, and still a plain Float32Array', () => {
  const network = buildBrain(sparse('rate'));
  const weights = network.weights('In', 'Out');
  const [plain, pre] = [Float32Array.from(weights), weights.pre.slice()];
  expect([weights, JSON.stringify(weights)]).toStrictEqual([plain, JSON.stringify(plain)]);
  weights.fill(0.25);
  weights.pre.fill(9);
  expect([network.weights('In', 'Out'), network.weights('In', 'Out').pre]).toEqual([plain, pre]);
  network.setWeights('In', 'Out', weights);
  expect(network.weights('In', 'Out')).toEqual(weights);
});

const family = () =>
  buildBrain({
    engine: 'rate',
    areas: { 'Eye-red': { columns: 2 }, 'Eye-green': { columns: 3 }, Out: {}, Motor: {} },
    projections: [
      { from: 'Eye', to: 'Out', weights: 0.5, plasticity: {} },
      { from: 'Eye-red', to: 'Out', arbor: { box: [1, 1] }, weights: 0.125 },
      { from: 'Out', to: 'Motor', weights: 1 },
    ],
  });

test("a family's units count on through its areas, and a fixed projection is read only where no plastic one is", () => {
  const network = family();
  network.setWeights('Eye', 'Out', (pre) => pre);
  expect([...network.weights('eye', 'out')]).toEqual([0, 1, 2, 3, 4]);
  const green = network.weights('Eye-green', 'Out');
  expect([[...green], [...green.pre], [...green.post]]).toEqual([
    [2, 3, 4],
    [0, 1, 2],
    [0, 0, 0],
  ]);
  expect([...network.weights('Out', 'Motor')]).toEqual([1]);
});

test.each([
  [['Out', 'Motor', 0], 'Out → Motor is not plastic'],
  [['Out', 'Eye', 0], 'The brain has Eye-red → Out, Eye-green → Out with plasticity, and Eye-red → Out, Out → Motor'],
  [['Eye', 'Out', [1, 2]], 'has 5 synapses, and you gave 2 weights'],
  [['Eye', 'Out', [1, 1, 1, NaN, 1]], 'from unit 3 to unit 0 is NaN'],
  [['Eye', 'Out', 1e39], 'Give a number from -1000000 to 1000000'],
  [['Eye', 'Out', '1'], 'is of type string'],
  [['Eye', 'Out', () => undefined], 'is undefined'],
  [['Eye:Out'], 'Name the two areas'],
])('a mistake is explained, and sets nothing: %j', (given, complaint) => {
  const network = family();
  expect(() => Reflect.apply(network.setWeights, network, given)).toThrow(complaint);
  expect([...network.weights('Eye', 'Out')]).toEqual(Array(5).fill(0.5));
});

test("every one of the seeker's projections has an index for each weight", () => {
  const seeker = buildBrain({ extends: 'seeker' });
  expect([...seeker.weights('LIP', 'C').post]).toEqual([0]);
  const { pre, post } = seeker.weights('Goal', 'Hues');
  expect([pre.at(-1), post.at(-1)]).toEqual([1, seeker.area('Hues').rates.length - 1]);
});

test('afterCycle reads and sets them, and the saved brain holds what it set', async () => {
  const [out, seen] = [scratch(), [] as number[]];
  const experiment = {
    name: 'still',
    cycles: 3,
    sensors: { x: { simulate: () => 1 } },
    brain: sparse('rate'),
    act: () => ({ forwardMps: 0, turnRadPerS: 0 }),
    conditions: ({ cycle, setWeights }) => void (cycle === 0 && setWeights('In', 'Out', 0.5)),
  };
  function afterCycle({ weights, setWeights }) {
    seen.push(weights('In', 'Out')[0]);
    setWeights('In', 'Out', (_pre, _post, weight) => weight / 2);
  }
  await runExperiment(experiment as never, { out, afterCycle });
  expect(seen).toEqual([0.5, 0.25, 0.125]);
  expect((await loadBrain(join(out, 'brain.bin'))).weights('In', 'Out')[0]).toBe(0.0625);
});

test("a brain on a robot's own thread gives and takes the same weights", async () => {
  const { anatomy } = compile(described(sparse('rate')));
  const brain = await threadedBrain(modelNamed('rate'), { anatomy, seed: 3 });
  const { weights, setWeights } = brain.weightAccess;
  try {
    const [remote, local] = [weights('In', 'Out'), buildBrain(sparse('rate'), { seed: 3 }).weights('In', 'Out')];
    expect([[...remote], remote.pre, remote.post]).toEqual([[...local], local.pre, local.post]);
    setWeights('In', 'Out', (_pre, post) => Number(post === 4));
    await brain.step({ touch: { x: 1 } }, { plastic: true, lesioned: false });
    expect([...brain.areas[1].rates].map(Math.sign)).toEqual([0, 0, 0, 0, 1, 0]);
    // The dashboard's samples follow within 20 steps, and one more to be sure that they are written.
    for (let step = 0; step < 20; step++) await brain.step({ touch: {} }, { plastic: false, lesioned: false });
    expect([...(Object.values(brain.weightSamples!)[0] as Float32Array)]).toEqual([...weights('In', 'Out')]);
  } finally {
    await brain.close();
  }
  expect(() => weights('In', 'Out')).toThrow('while the run lasts');
});
