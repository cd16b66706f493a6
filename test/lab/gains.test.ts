import { SEEKER_ANATOMY } from '../../brain/seeker/anatomy.js';
import { SEEKER, SURE } from '../../brain/seeker/seeker.js';
import { localBrain } from '../../controller/run/brain-runner.js';
import { groupsOf, readingsOf } from '../../dashboard/page/guide.js';
import type { Subject } from '../../dashboard/wire.js';
import { drawnView } from '../support/drawn-thing.js';

async function seeker() {
  const [room, ball] = await Promise.all(
    [drawnView(1), drawnView(1, {})].map(async (view) => {
      return { width: 160, height: 120, rgb: await view.resize(160).removeAlpha().raw().toBuffer() };
    }),
  );
  const brain = localBrain(SEEKER, { anatomy: SEEKER_ANATOMY, seed: 1 });
  const show = (picture: typeof ball, cycles: number, plastic = false, reward = 0) =>
    Array.from(
      { length: cycles },
      () => brain.step({ picture, touch: {} }, { plastic, lesioned: false, reward }).found,
    ).at(-1);
  return {
    teach: () => [show(room, 10, true), show(ball, 30, true, 1)],
    found: () => show(ball, 8),
    cut: (area?: string) => brain.tracts.forEach((tract) => (tract.gain = Number(tract.to !== area))),
    brain,
  };
}

test.each(['V2-colours', 'IT', 'C'])(
  'with the input to %s cut, the seeker loses its thing until that is restored',
  async (area) => {
    const { teach, found, cut } = await seeker();
    teach();
    cut(area);
    expect(found()).toBeLessThan(SURE);
    cut();
    expect(found()).toBeGreaterThan(SURE);
  },
);

test('with the input to S cut, a lesson teaches it nothing', async () => {
  const { teach, found, cut } = await seeker();
  cut('S');
  teach();
  cut();
  expect(found()).toBeLessThan(SURE);
});

test('a gain on IT → C changes how sure the seeker is, and none of its weights', async () => {
  const { teach, found, brain } = await seeker();
  teach();
  const output = brain.tracts.find(({ from, to }) => from === 'IT' && to === 'C')!;
  const before = [...output.weights];
  output.gain = 0.1;
  expect(found()).toBeLessThan(SURE);
  expect([...output.weights]).toEqual(before);
});

test('teaching a seeker whose IT → C is cut overwrites none of the views that it had learnt', async () => {
  const { teach, cut, brain } = await seeker();
  teach();
  const views = () =>
    brain.tracts.filter(({ to }) => to === 'IT').map(({ weights }) => Buffer.from(weights.slice().buffer));
  const before = views();
  cut('C');
  teach();
  expect(views().every((bytes, i) => bytes.equals(before[i]))).toBe(true);
});

test("the page explains each of the seeker's areas, and no others", () => {
  const subject = { model: SEEKER, areas: SEEKER_ANATOMY.areas } as unknown as Subject;
  const families = new Set(SEEKER_ANATOMY.areas.map(({ name }) => name.split('-')[0]));
  expect(new Set(readingsOf(subject).map(([family]) => family))).toEqual(families);
  expect(groupsOf(subject).filter(({ role }) => role === '')).toEqual([]);
});
