/** Which of a brain's projections are cut or scaled, and what each has learnt. It only reads the brain. */
import type { Anatomy } from '../brain/anatomy.js';
import { projectionName as phaseName } from '../brain/engine/phase/network.js';
import { projectionName as rateName } from '../brain/engine/rate/network.js';
import { MODELS } from '../brain/models.js';
import { sampleWeights } from '../brain/weights.js';
import type { ProjectionView } from './wire.js';

type Row = Anatomy['projections'][number];
type Range = readonly [number, number];

/** A weight has changed once it lies this share of its size outside the range that it was drawn from. */
const MARGIN = 0.1;
/** For a projection that starts at 0. */
const LEAST_CHANGE = 1e-6;
/** The range that the `features` network draws its six weights from, which no row of its table gives. */
const FEATURE_WEIGHTS: Range = [0.4, 0.6];
const UNLEARNT = { stronger: 0, weaker: 0 };

interface Projection extends Pick<ProjectionView, 'from' | 'to' | 'name' | 'learns' | 'modulators'> {
  readonly atBirth: Range;
  readonly cut?: 'always' | 'by the lesion';
}

export class Projections {
  lesioned = false;
  /** By name. */
  gains: ReadonlyMap<string, number> = new Map();
  private readonly all: readonly Projection[];
  private learnt = new Map<string, typeof UNLEARNT>();
  private shown: readonly ProjectionView[] = [];

  /** `weights` are live views of those that learn, by name. */
  constructor(
    model: string,
    anatomy: Anatomy,
    private readonly weights: Readonly<Partial<Record<string, ArrayBufferView>>> = {},
  ) {
    const value = 'valueArea' in anatomy ? anatomy.valueArea : undefined;
    const lesionCuts = (row: Row): boolean =>
      'synapse' in row ? row.reentrant === true : row.from === value || row.to === value;
    this.all = [
      ...wiredRows(anatomy).map((row) => projectionOf(row, lesionCuts(row) ? 'by the lesion' : undefined)),
      ...cutRows(model, anatomy).map((row) => projectionOf(row, 'always')),
      ...untabled(anatomy),
    ];
  }

  /** It reads at most a few thousand weights of each projection, however large the brain. */
  measure(): void {
    this.learnt = new Map(
      this.all.flatMap(({ name, learns, atBirth }) => {
        const weights = learns && this.weights[name];
        return weights instanceof Float32Array ? [[name, changeOf(sampleWeights(weights), atBirth)] as const] : [];
      }),
    );
  }

  /** The same object for as long as nothing has changed. */
  view(): readonly ProjectionView[] {
    const now = this.all.map(({ atBirth, cut, ...label }): ProjectionView => {
      const { name } = label;
      const gain = cut === 'always' || (cut && this.lesioned) ? 0 : (this.gains.get(name) ?? 1);
      const inhibits = atBirth[0] + atBirth[1] < 0;
      return { ...label, inhibits, gain, ...(this.learnt.get(name) ?? UNLEARNT) };
    });
    const same = ({ gain, stronger, weaker }: ProjectionView, i: number): boolean =>
      gain === now[i].gain && stronger === now[i].stronger && weaker === now[i].weaker;
    if (this.shown.length !== now.length || !this.shown.every(same)) this.shown = now;
    return this.shown;
  }
}

const nameOf = (row: Row): string => ('synapse' in row ? phaseName(row) : rateName(row));

function projectionOf(row: Row, cut: Projection['cut']): Projection {
  const learns = row.plasticity !== undefined && cut !== 'always';
  return {
    from: row.from,
    to: row.to,
    name: nameOf(row),
    learns,
    modulators: row.plasticity?.modulator,
    atBirth: row.weights,
    cut,
  };
}

/** Without those that can carry nothing. */
function wiredRows({ projections }: Anatomy): Row[] {
  return projections.filter(({ chance, weights, plasticity }) => chance > 0 && (plasticity ?? weights.some(Boolean)));
}

/** Those that a brain table has taken out of the built-in brain that this one is most like. */
function cutRows(model: string, anatomy: Anatomy): Row[] {
  const entry = Object.values(MODELS).find((each) => each.model.name === model);
  if (!entry) return [];
  const own = wiredRows(anatomy);
  const unlike = (rows: Row[]): number => without(rows, own, nameOf).length + without(own, rows, nameOf).length;
  const [usual] = [entry.anatomy, entry.forIdealRoom ?? entry.anatomy]
    .map(wiredRows)
    .sort((a, b) => unlike(a) - unlike(b));
  const areas = new Set(anatomy.areas.map(({ name }) => name));
  const inTables = ({ from, to }: Row): boolean => areas.has(from) && areas.has(to) && !('featureWeights' in anatomy);
  // A row that has only been given another arbor has a new name, and is not cut.
  const ends = (row: Row): string => `${row.from} ${row.to} ${'synapse' in row ? row.synapse : ''}`;
  return without(without(usual, own, nameOf), without(own, usual, nameOf), ends).filter(inTables);
}

/** Each of `others` cancels one of `rows` with its key. */
function without(rows: readonly Row[], others: readonly Row[], keyOf: (row: Row) => string): Row[] {
  const left = new Map<string, number>();
  for (const key of others.map(keyOf)) left.set(key, (left.get(key) ?? 0) + 1);
  return rows.filter((row) => {
    const count = left.get(keyOf(row)) ?? 0;
    left.set(keyOf(row), count - 1);
    return count <= 0;
  });
}

/** Connections that are no row of the table: an area's pooled input, and those of the `features` network. */
function untabled(anatomy: Anatomy): Projection[] {
  const fixed = (from: string, to: string, weight: number): Projection => {
    return { from, to, name: `${from} → ${to} pooled`, learns: false, atBirth: [weight, weight] };
  };
  const pooled = anatomy.areas.flatMap((area) =>
    Object.entries(('pooled' in area && area.pooled) || {}).map(([from, weight]) => fixed(from, area.name, weight)),
  );
  if (!('featureWeights' in anatomy)) return pooled;
  const sight = { from: 'V1', to: 'C', name: 'V1 → C', learns: true, atBirth: FEATURE_WEIGHTS };
  return [...pooled, sight, fixed('Mic-left', 'C', 1), fixed('Mic-right', 'C', 1)];
}

/** The table gives the range at birth, so this holds for a brain that was loaded too. */
function changeOf(weights: Float32Array, [first, second]: Range): typeof UNLEARNT {
  const sizes = [Math.abs(first), Math.abs(second)];
  const least = first * second > 0 ? (1 - MARGIN) * Math.min(...sizes) : 0;
  const most = (1 + MARGIN) * Math.max(...sizes) + LEAST_CHANGE;
  let [stronger, weaker] = [0, 0];
  for (const weight of weights) {
    if (Math.abs(weight) > most) stronger++;
    else if (Math.abs(weight) < least) weaker++;
  }
  const share = (count: number): number => Number((count / (weights.length || 1)).toPrecision(2));
  return { stronger: share(stronger), weaker: share(weaker) };
}
