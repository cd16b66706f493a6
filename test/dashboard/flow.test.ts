import fc from 'fast-check';
import { THREE_UNITS } from '../../brain/darwin-viii/three-units.js';
import { MODELS } from '../../brain/models.js';
import { bundlesOf, summaryOf } from '../../dashboard/page/panels/flow/bundles.js';
import { CHANNEL, routesOf, type Box } from '../../dashboard/page/panels/flow/routes.js';
import { indexer, rowsOf } from '../../dashboard/page/panels/flow/rows.js';
import { placeLabels } from '../../dashboard/page/panels/world/labels.js';
import type { ProjectionView, RunView } from '../../dashboard/wire.js';

const subjectOf = (model: string, names: string[]) =>
  ({ model: { name: model }, areas: names.map((name) => ({ name, rows: 1, columns: 1 })) }) as unknown as RunView;
const link = (from: string, to: string, rest: Partial<ProjectionView> = {}): ProjectionView => {
  return { from, to, name: '', learns: false, inhibits: false, gain: 1, stronger: 0, weaker: 0, ...rest };
};

test.each(['darwin-viii', 'darwin-vii', 'seeker'] as const)('no arrow of %s skips a row', (model) => {
  const { areas, projections } = MODELS[model].anatomy;
  const rows = rowsOf(
    subjectOf(
      model,
      areas.map(({ name }) => name),
    ),
    projections,
  );
  const [indexOf, rowOf] = [indexer(rows.flat()), rows.flatMap((row, i) => row.map(() => i))];
  for (const { from, to } of projections) expect(Math.abs(rowOf[indexOf(from)] - rowOf[indexOf(to)])).toBeLessThan(2);
});

test('the three units lie as their circuit does', () => {
  const subject = { model: null, areas: THREE_UNITS.areas } as unknown as RunView;
  const rows = rowsOf(subject, THREE_UNITS.projections).map((row) => row.map(({ title }) => title));
  expect(rows).toEqual([['Drive'], ['n1', 'n2'], ['n3']]);
});

test('any brain has each area in one box, and arrows that join their boxes and cross none', () => {
  const names = ['IT', 'C', 'a', 'b-1', 'b-2', 'c', 'd', 'e', 'f'];
  const links = fc.array(fc.tuple(fc.constantFrom(...names), fc.constantFrom(...names)), { maxLength: 25 });
  fc.assert(
    fc.property(fc.constantFrom('rate', 'darwin-viii'), links, (model, pairs) => {
      const projections = pairs.map(([from, to]) => link(from, to));
      const rows = rowsOf(subjectOf(model, names), projections);
      expect(
        rows
          .flat()
          .flatMap(({ areas }) => areas.map(({ name }) => name))
          .sort(),
      ).toEqual(names.toSorted());
      const boxes = rows.flatMap((groups, row) =>
        groups.map((_, i): Box => {
          const [pitch, top] = [330 / groups.length, row * (80 + CHANNEL)];
          return { row, left: i * pitch, right: (i + 1) * pitch - 28, top, bottom: top + 80 };
        }),
      );
      const arrows = bundlesOf(rows.flat(), projections).filter(({ from, to }) => from !== to);
      routesOf(boxes, arrows).forEach((route, i) => {
        const touches = ([x, y]: readonly number[], box: Box) =>
          x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;
        expect([touches(route[0], boxes[arrows[i].from]), touches(route.at(-1)!, boxes[arrows[i].to])]).toEqual([
          true,
          true,
        ]);
        const crossed = route.slice(1).flatMap(([x, y], n) => {
          const [x0, y0] = route[n];
          return boxes.filter(
            (box) =>
              Math.max(x, x0) > box.left &&
              Math.min(x, x0) < box.right &&
              Math.max(y, y0) > box.top &&
              Math.min(y, y0) < box.bottom,
          );
        });
        expect(crossed).toEqual([]);
      });
    }),
  );
});

test("a user's brain flows from its senses down, and its arrows say what is cut and learnt", () => {
  const projections = [
    link('red', 'middle', { learns: true, stronger: 0.4, weaker: 0.01, modulators: ['reward'] }),
    link('blue', 'middle', { learns: true, stronger: 0.2, weaker: 0.01 }),
    link('middle', 'motor', { gain: 0 }),
    link('motor', 'motor', { gain: 0.5, inhibits: true, learns: true, weaker: 0.5 }),
  ];
  const rows = rowsOf(subjectOf('rate', ['motor', 'middle', 'red', 'blue', 'reward']), projections);
  expect(rows.map((row) => row.map(({ title, role }) => `${title} ${role}`.trim()))).toEqual([
    ['red, blue', 'reward governs learning'],
    ['middle'],
    ['motor'],
  ]);
  const bundles = bundlesOf(rows.flat(), projections);
  expect(summaryOf(bundles)).toBe(
    'Cut: middle → motor. Gain changed: within motor. Grown stronger: red, blue → middle. Grown weaker: within motor.',
  );
  expect(bundles[2].words).toBe(
    'within motor: gain ×0.5; inhibits; has 0% of its synapses stronger than at birth, and 50% weaker.',
  );
});

test('a change within an area is not told as the lesson, while the arrows between areas have learnt nothing', () => {
  const own = link('IT', 'IT', { learns: true, weaker: 0.1 });
  const summary = (...projections: ProjectionView[]) =>
    summaryOf(bundlesOf(rowsOf(subjectOf('rate', ['IT', 'C']), projections).flat(), projections));
  expect(summary(own, link('IT', 'C', { learns: true }))).toBe(
    'No arrow between areas has learnt yet. Synapses have changed only within IT.',
  );
  expect(summary(own, link('IT', 'C'))).toBe('Grown weaker: within IT.');
});

test('a label keeps inside the picture and off the robot, and a crowd of one kind gets one', () => {
  const thing = (name: string, x: number, y: number) => ({ name, x, y, width: 10, height: 10 });
  const things = [thing('card', 5, 100), ...[100, 150, 200].map((x) => thing('block', x, 50))];
  const [card, block, ...others] = placeLabels(
    things,
    { x: 100, y: 60, width: 40, height: 40 },
    { width: 300, height: 200 },
    () => 40,
  );
  expect([card.x >= 20, block.x >= 140, others]).toEqual([true, true, []]);
});
