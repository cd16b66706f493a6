/** The default brain, as changes to the paper's tables. docs/models/darwin-vii.md gives the reason for each. */
import { areaNamed } from '../brain.js';
import { flanks, ring, type Arbor } from '../engine/arbor.js';
import type { RateArea, RatePlasticity, RateProjection } from '../engine/rate/anatomy.js';
import { changeRows, scaled, type RowChange, type RowChanges } from '../families.js';
import { COCHLEAE, FEATURE_MAPS, RETINA_SIDE, type DarwinViiAnatomy } from './anatomy.js';

const { blobs: B, horizontal: H, vertical: V } = FEATURE_MAPS;

/** These update last, in this order. So S, Si and So each get the others' rates a cycle late, as in the paper's equation. */
const LAST = ['A1i', 'A1', 'Tapp', 'Tave', 'Mapp', 'Mave', 'S', 'Si', 'So'];

const AREAS: Readonly<Partial<Record<string, Partial<RateArea>>>> = {
  // The three maps compete, so that a stray line beside the blobs does not join two classes in IT.
  [B]: { pooled: { [H]: -0.001, [V]: -0.001 }, persistence: 0.1 },
  [H]: { pooled: { [B]: -0.007, [V]: -0.006 } },
  [V]: { pooled: { [B]: -0.007, [H]: -0.006 } },
  IT: { pooled: { IT: -0.0033 }, gain: 1.2, persistence: 0.5 },
  // Inhibition that comes from A1 itself is a cycle late, and makes all of A1 flash on and off.
  A1i: { pooled: { [COCHLEAE.left]: 0.06, [COCHLEAE.right]: 0.06 } },
};

type Change = RowChange<RateProjection>;

/** For the rows from `first`, up to but not including `end`. */
const band = (first: number, end: number, arbor: Arbor, weight: number): Partial<RateProjection> => ({
  band: [first / RETINA_SIDE, end / RETINA_SIDE],
  arbor,
  weights: [weight, weight],
});

/** Each needs about 85% of its disc to be white. */
const BLOB_DETECTORS = [
  band(0, 22, ring(0, 1.5), 0.085),
  band(22, 32, ring(0, 2.3), 0.037),
  band(32, 35, ring(0, 3), 0.029),
  band(35, 64, ring(0, 3.7), 0.0172),
];

const halved: Change = (row) => scaled(row, 0.5);

function learning(
  { plasticity }: RateProjection,
  change: (rule: RatePlasticity) => Partial<RatePlasticity>,
): Partial<RateProjection> {
  return { plasticity: plasticity && { ...plasticity, ...change(plasticity) } };
}

const sight: Change = (row) => ({
  // Blobs rouse about a third as many units as stripes do.
  ...(row.from === B && { chance: 0.022, weights: [0.08, 0.16] }),
  ...learning(row, ({ rate, decay }) => ({ rate: 1.3 * rate, decay: 0.6 * decay, theta2: 0.22 })),
});

/** Each taste undoes what the other has taught. A good taste where a bad one was feared undoes every aversion. */
const motor: Change = (row) =>
  learning(row, ({ rate, ceiling }) => ({
    rate: 3.2 * rate,
    ceiling: row.from === 'A1' ? 0.015 : ceiling,
    opposed: { by: row.to === 'Mapp' ? 'Tave' : 'Tapp', rate: 0.0015, reset: row.to === 'Mapp' ? 0 : 3 },
  }));

const CHANGES: RowChanges<RateProjection> = {
  // The top of the picture shows what is far, and so has the smallest detectors. Near the jaws, a small disc would fire
  // on a stripe that adjoins a pale side.
  'R VAp': ({ to, arbor, weights }) => {
    if (to === B) return BLOB_DETECTORS;
    if (to === H && arbor.shape === 'flanks')
      return [band(0, 27, flanks(1, 4, 'rows'), -0.1), band(27, 64, arbor, weights[0])];
    return {};
  },
  'VAp IT': sight,
  'IT IT': halved,
  'LCoch A1': (row) => learning(row, () => ({ ceiling: 0.15 })),
  'RCoch A1': (row) => learning(row, () => ({ ceiling: 0.15 })),
  // The row stays, for brain tables that select it.
  'A1 A1i': () => ({ chance: 0 }),
  'A1i A1': halved,
  'IT Mapp': motor,
  'IT Mave': motor,
  'A1 Mapp': motor,
  'A1 Mave': motor,
};

/** The motor areas and the value system learn nothing while S is silent: Appendix D defines no value term at rest. */
export function gated(paper: DarwinViiAnatomy): DarwinViiAnatomy {
  const areas = [
    ...paper.areas.filter(({ name }) => !LAST.includes(name)),
    ...LAST.map((name) => areaNamed(paper.areas, name)),
  ];
  return {
    ...paper,
    areas: areas.map((area) => ({ ...area, ...AREAS[area.name] })),
    projections: changeRows(paper.projections, CHANGES),
    valueAtRest: 0,
  };
}

export function withAdaptiveSenses(anatomy: DarwinViiAnatomy): DarwinViiAnatomy {
  return { ...anatomy, senses: { eye: 'marks', ear: 'beep' } };
}
