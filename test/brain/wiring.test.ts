import fc from 'fast-check';
import { box, EVERYWHERE, flanks, ring } from '../../brain/engine/arbor.js';
import { wire, type Connectivity, type Layout, type Offset } from '../../brain/engine/wiring.js';
import { between, drawHits, randomStream, uniform } from '../../common/random.js';

const chances = fc.oneof(fc.constantFrom(0, 1), fc.double({ min: 0, max: 1, noNaN: true }));
const seeds = fc.nat(999);

test('many draws at once give the hits, and leave the stream, as one at a time would', () => {
  fc.assert(
    fc.property(seeds, fc.nat(200), chances, (seed, count, chance) => {
      const [fast, plain, hits] = [randomStream(seed, ''), randomStream(seed, ''), new Uint32Array(count)];
      const found = drawHits(fast, count, chance, hits);
      expect([...hits.subarray(0, found)]).toEqual([...hits.keys()].filter(() => uniform(plain) < chance));
      expect(fast).toEqual(plain);
    }),
  );
});

/** Tries every pair of units. */
function plainly(
  { arbor, chance, band = [0, 1], weights }: Connectivity,
  { source, target, offset }: Layout,
  seed: number,
) {
  const random = randomStream(seed, 'name');
  const reaches = (down: number, across: number, column: number) => {
    if (arbor.shape === 'ring') {
      const square = down * down + across * across;
      return square >= arbor.inner * arbor.inner && square <= arbor.outer * arbor.outer;
    }
    if (!('halfRows' in arbor)) return arbor.shape !== (column < target.columns / 2 ? 'right' : 'left');
    if (down > arbor.halfRows || across > arbor.halfColumns) return false;
    return (
      arbor.shape === 'box' || (arbor.sides === 'rows' ? down > arbor.halfRows - 1 : across > arbor.halfColumns - 1)
    );
  };
  const [starts, targets] = [[0], [] as number[]];
  for (let from = 0; from < source.rows * source.columns; from++) {
    for (let to = 0; to < target.rows * target.columns; to++) {
      const [row, column] = [Math.floor(to / target.columns), to % target.columns];
      const down = Math.abs(offset(Math.floor(from / source.columns), source.rows, row, target.rows));
      const across = Math.abs(offset(from % source.columns, source.columns, column, target.columns));
      if (row < band[0] * target.rows || row >= band[1] * target.rows || (source === target && from === to)) continue;
      if (reaches(down, across, column) && uniform(random) < chance) targets.push(to);
    }
    starts.push(targets.length);
  }
  return [starts, targets, targets.map(() => Math.fround(between(random, ...weights)))];
}

const flat: Offset = (source, sources, target, targets) => target + 0.5 - ((source + 0.5) * targets) / sources;
const offsets = fc.constantFrom<Offset>(
  flat,
  (source, sources, target, targets) => target - Math.floor((source * targets) / sources),
  (...places) => flat(...places) - places[3] * Math.round(flat(...places) / places[3]),
);
const [side, reach] = [fc.integer({ min: 1, max: 11 }), fc.nat(12).map((halves) => halves / 2)];
const grid = (name: string) => fc.record({ name: fc.constant(name), rows: side, columns: side });
const arbors = fc
  .tuple(reach, reach)
  .chain(([a, b]) =>
    fc.constantFrom(
      ...[box(a, b), flanks(a, b, 'rows'), flanks(a, b, 'columns'), ring(a / 2, a / 2 + b), EVERYWHERE],
      ...([{ shape: 'left' }, { shape: 'right' }] as const),
    ),
  );
const bands = fc.option(fc.constant([0.25, 0.75] as const), { nil: undefined, freq: 2 });

test('each arbor has the synapses and weights that trying every pair of units gives', () => {
  const others = fc.option(grid('B'), { freq: 2 });
  fc.assert(
    fc.property(
      arbors,
      chances,
      bands,
      grid('A'),
      others,
      offsets,
      seeds,
      (arbor, chance, band, source, other, offset, seed) => {
        const layout = { source, target: other ?? source, offset };
        const projection: Connectivity = { from: 'A', to: layout.target.name, arbor, chance, band, weights: [-1, 2] };
        const { starts, targets, weights } = wire(projection, layout, seed, 'name');
        expect([[...starts], [...targets], [...weights]]).toEqual(plainly(projection, layout, seed));
      },
    ),
    { numRuns: 300 },
  );
});
