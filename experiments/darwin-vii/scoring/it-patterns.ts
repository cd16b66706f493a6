/** Reading the class of a block from IT (Krichmar and Edelman 2002, Appendix G). The robot itself never does this. */
import { mean, share } from '../../../common/numbers.js';
import { shuffled, type Random } from '../../../common/random.js';
import { ratesIn, type Encounter } from '../log.js';
import { PATTERNS, type Pattern } from '../schedule.js';

/** The mean rate from which a unit counts as responding to a class. */
const RESPONDING = 0.25;
const DRAWS = 10;

export function meanPattern(patterns: readonly Float32Array[]): Float32Array | null {
  return patterns.at(0)?.map((_, unit) => mean(patterns.map((rates) => rates[unit]))) ?? null;
}

export function templateOf(encounters: readonly Encounter[], pattern: Pattern): Float32Array | null {
  return meanPattern(encounters.filter((met) => met.pattern === pattern).map(({ nearestIt }) => ratesIn(nearestIt)));
}

export function groupOf(template: Float32Array): number[] {
  return [...template.keys()].filter((unit) => template[unit] > RESPONDING);
}

/** The units that two groups have in common, as a share of their mean size. */
export function overlap(a: readonly number[] | null, b: readonly number[] | null): number | null {
  return a && b && share(2 * a.filter((unit) => b.includes(unit)).length, a.length + b.length);
}

/** Chance is a quarter. It picks the nearest of four templates, by city-block distance: one for each class, and the blobs' shuffled. */
export class Classifier {
  private readonly units: number[];

  /** Null while a class has no template. */
  static from(byClass: Record<Pattern, Float32Array | null>, random: Random): Classifier | null {
    const templates = PATTERNS.flatMap((pattern) => byClass[pattern] ?? []);
    if (templates.length < PATTERNS.length) return null;
    return new Classifier([...templates, Float32Array.from(shuffled(random, [...templates[0]]))], random);
  }

  private constructor(
    private readonly templates: readonly Float32Array[],
    private readonly random: Random,
  ) {
    this.units = [...templates[0].keys()];
  }

  /** 1 if it is right and 0 if not; from a `sample` of the units, the mean of ten draws. */
  score(truth: string, rates: Float32Array, sample = 1): number {
    const own = PATTERNS.findIndex((pattern) => pattern === truth);
    if (sample === 1) return Number(this.isNearest(own, rates, this.units));
    const draw = (): number[] => shuffled(this.random, this.units).slice(0, Math.round(sample * rates.length));
    return mean(Array.from({ length: DRAWS }, () => Number(this.isNearest(own, rates, draw()))));
  }

  /** A tie is a miss. */
  private isNearest(own: number, rates: Float32Array, units: readonly number[]): boolean {
    const distances = this.templates.map((template) =>
      units.reduce((total, unit) => total + Math.abs(template[unit] - rates[unit]), 0),
    );
    return distances.filter((distance) => distance <= distances[own]).length === 1;
  }
}
