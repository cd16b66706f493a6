/** What Seth et al. (2004) measured inside the brain: Figures 8 to 12 and Table 3. It needs no truth from the simulator. */
import type { Area } from '../../../brain/brain.js';
import { subAreas } from '../../../brain/darwin-viii/anatomy.js';
import { COLOURS, ORIENTATIONS } from '../../../brain/senses/eye.js';
import { median, share } from '../../../common/numbers.js';
import type { ShapeKind } from '../../../simulator/arena/shapes.js';
import { IDEAL_LENS } from '../../../simulator/room/lens.js';
import { spearman } from '../../statistics.js';
import type { SeenShape } from '../camera-judge.js';
import { agreement, binsApart, circuit, CIRCUIT_BINS, meanPhase } from './phases.js';

export const GROUPS = ['S', 'IT', 'C', 'V4'] as const;
export const CORRELATED_AREAS = [...subAreas('V4'), 'S', 'IT', 'C'];
export const POSITIONS_DEG = [-30, -20, -10, 0, 10, 20, 30];
export const SIZES_DEG = [10, 15, 20, 25, 30];
/** Two areas are compared over an approach only if both fire in this many of its samples. */
const FEWEST_SAMPLES = 10;

export interface PhysiologyLog {
  /** The sum and the count behind each mean, by name. */
  readonly means: Partial<Record<string, [total: number, count: number]>>;
  /** Each sample's mean phases in this approach, in the order of CORRELATED_AREAS. */
  approachPhases: (number | null)[][];
}

export class Physiology {
  private readonly groups: Record<(typeof GROUPS)[number] | 'colours' | 'edges', Area[]>;
  private readonly correlated: Area[][];

  constructor(areas: readonly Area[]) {
    const named = (...names: string[]): Area[] => areas.filter(({ name }) => names.includes(name));
    const v2 = (channels: readonly string[]): Area[] => named(...channels.map((channel) => `V2-${channel}`));
    const [S, IT, C, V4] = [named('S'), named('IT'), named('C'), named(...subAreas('V4'))];
    this.groups = { S, IT, C, V4, colours: v2(COLOURS), edges: v2(ORIENTATIONS) };
    this.correlated = CORRELATED_AREAS.map((name) => named(name));
  }

  /** The mean rate of S. */
  value(): number {
    return circuit(this.groups.S).activity;
  }

  /** Measures one cycle of the test. */
  sample(log: PhysiologyLog, shapes: readonly SeenShape[], target: ShapeKind): void {
    const { groups } = this;
    for (const group of GROUPS) add(log, `${group} firing`, circuit(groups[group]).share);
    log.approachPhases.push(this.correlated.map((areas) => meanPhase(areas) ?? null));

    const seen = shapes.flatMap((shape) => {
      const [colour, edges] = [groups.colours, groups.edges].map((areas) => meanPhase(areas, shape.first, shape.end));
      const role = shape.kind === target ? 'target' : 'distracter';
      return colour === undefined || edges === undefined ? [] : { ...shape, role, colour, edges };
    });
    for (const { role, colour, first, end } of seen) {
      const response = circuit(groups.S, colour).activity;
      if (seen.length === 1) add(log, `S ${role} alone`, response);
      const { columns } = groups.colours[0];
      if (role !== 'target' || first === 0 || end === columns) continue;
      const [leftDeg, rightDeg] = [first, end].map((column) => degreesAt(column / columns));
      add(log, `S at ${nearest(POSITIONS_DEG, (leftDeg + rightDeg) / 2)}`, response);
      add(log, `S of ${nearest(SIZES_DEG, leftDeg - rightDeg)}`, response);
    }

    if (seen.length !== 2 || seen[0].role === seen[1].role) return;
    // Units can be told to belong to one shape only while the two circuits do not overlap.
    const distinct = binsApart(seen[0].colour, seen[1].colour) > 2 * CIRCUIT_BINS;
    seen.forEach(({ role, colour, edges }, i) => {
      add(log, 'within', agreement(colour, edges));
      add(log, 'between', agreement(colour, seen[1 - i].edges));
      for (const group of distinct ? GROUPS : []) {
        const { share: members, activity } = circuit(groups[group], colour);
        add(log, `${group} ${role} share`, members);
        if (members > 0) add(log, `${group} ${role} rate`, activity / members);
      }
    });
  }
}

export function closeApproach(log: PhysiologyLog): void {
  CORRELATED_AREAS.forEach((_, a) => {
    for (let b = 0; b < a; b++) {
      const both = log.approachPhases.filter((phases) => phases[a] !== null && phases[b] !== null);
      if (both.length < FEWEST_SAMPLES) continue;
      const [first, second] = [a, b].map((area) => both.map((phases) => phases[area] ?? 0));
      const rho = spearman(first, second);
      // Short and slowly drifting series correlate by chance, which a mean of |ρ| does not average away.
      const half = second.length >> 1;
      const byChance = spearman(first, [...second.slice(half), ...second.slice(0, half)]);
      if (!Number.isFinite(rho)) continue;
      add(log, `rho ${a} ${b}`, rho);
      add(log, `|rho| ${a} ${b}`, Math.abs(rho));
      add(log, `chance ${a} ${b}`, Math.abs(byChance));
    }
  });
  log.approachPhases = [];
}

type Score = number | null;
type Roles = Record<'target' | 'distracter', Score>;

/** Over the pairs of areas: their median, and their table in the order of `areas`. */
interface Correlations {
  readonly median: Score;
  readonly pairs: Score[][];
}

export interface PhysiologyResult {
  /** The share of each group's units that fire. */
  readonly firing: Record<string, Score>;
  /** How far a shape's colour units in V2 agree in phase with its own edges, and with the other shape's. */
  readonly binding: { readonly within: Score; readonly between: Score };
  readonly circuits: Record<string, { readonly share: Roles; readonly rate: Roles }>;
  /** Spearman's ρ of the areas' mean phases in each approach, averaged with its sign, and `unsigned`. */
  readonly phaseCorrelation: Correlations & {
    readonly areas: string[];
    /** `byChance` is the median with one series of each pair shifted by half its length. */
    readonly unsigned: Correlations & { readonly byChance: Score };
  };
  /** The activity of S in phase with a shape. */
  readonly value: {
    readonly alone: Roles;
    readonly byPositionDeg: [number, Score][];
    readonly bySizeDeg: [number, Score][];
  };
}

export function physiologyResult({ means }: PhysiologyLog): PhysiologyResult {
  const meanOf = (name: string): Score => share(...(means[name] ?? [0, 0]));
  const roles = (group: string, measure: string): Roles => ({
    target: meanOf(`${group} target ${measure}`),
    distracter: meanOf(`${group} distracter ${measure}`),
  });
  const correlations = (kind: string): Correlations => {
    const pairs = CORRELATED_AREAS.map((_, a) =>
      CORRELATED_AREAS.map((_, b) => meanOf(`${kind} ${Math.max(a, b)} ${Math.min(a, b)}`)),
    );
    const found = pairs.flat().filter((rho) => rho !== null);
    return { median: found.length > 0 ? median(found) : null, pairs };
  };
  const signed = correlations('rho');
  return {
    firing: Object.fromEntries(GROUPS.map((group) => [group, meanOf(`${group} firing`)])),
    binding: { within: meanOf('within'), between: meanOf('between') },
    circuits: Object.fromEntries(
      GROUPS.map((group) => [group, { share: roles(group, 'share'), rate: roles(group, 'rate') }]),
    ),
    phaseCorrelation: {
      median: signed.median,
      areas: CORRELATED_AREAS,
      pairs: signed.pairs,
      unsigned: { ...correlations('|rho|'), byChance: correlations('chance').median },
    },
    value: {
      alone: roles('S', 'alone'),
      byPositionDeg: POSITIONS_DEG.map((degrees) => [degrees, meanOf(`S at ${degrees}`)]),
      bySizeDeg: SIZES_DEG.map((degrees) => [degrees, meanOf(`S of ${degrees}`)]),
    },
  };
}

function add({ means }: PhysiologyLog, name: string, value: number): void {
  const [total, count] = means[name] ?? [0, 0];
  means[name] = [total + value, count + 1];
}

/** Leftward from the camera's axis, for a place from 0 at the picture's left edge to 1 at its right. */
function degreesAt(place: number): number {
  return Math.fround((180 / Math.PI) * Math.atan((1 - 2 * place) * Math.tan(IDEAL_LENS.halfViewRad)));
}

function nearest(marks: readonly number[], value: number): number {
  return marks.reduce((best, mark) => (Math.abs(mark - value) < Math.abs(best - value) ? mark : best));
}
