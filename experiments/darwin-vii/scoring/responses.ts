import { share, sum } from '../../../common/numbers.js';
import type { Encounter } from '../log.js';

/** Each encounter counts once, by its first response: the four of the paper's Figure 7, or none. */
export type Tally = Record<
  'conditionedAppetitive' | 'conditionedAversive' | 'unconditionedAppetitive' | 'unconditionedAversive' | 'none',
  number
>;

/** The value system's peak rate before the taste and during it. */
export interface ValuePeaks {
  readonly cue: number | null;
  readonly taste: number | null;
}

type Response = Pick<Encounter, 'good' | 'conditioned'>;

export const isRight = ({ good, conditioned }: Response): boolean => conditioned === (good ? 'appetitive' : 'aversive');

export const rightShare = (encounters: readonly Response[]): number | null =>
  share(encounters.filter(isRight).length, encounters.length);

export function rightByExemplar(encounters: readonly Encounter[], exemplars: number): (number | null)[] {
  return Array.from({ length: exemplars }, (_, i) =>
    rightShare(encounters.filter(({ exemplar }) => exemplar === i + 1)),
  );
}

export function tally(encounters: readonly Encounter[]): Tally {
  const count = (before: Encounter['conditioned'], after?: Encounter['afterTaste']): number =>
    encounters.filter(({ conditioned, afterTaste }) => conditioned === before && (before || afterTaste === after))
      .length;
  return {
    conditionedAppetitive: count('appetitive'),
    conditionedAversive: count('aversive'),
    unconditionedAppetitive: count(null, 'appetitive'),
    unconditionedAversive: count(null, 'aversive'),
    none: count(null, null),
  };
}

export function valuePeaks(encounters: readonly Encounter[]): ValuePeaks {
  const tasted = encounters.filter(({ conductive }) => conductive !== null);
  return {
    cue: share(sum(encounters.map(({ cueValue }) => cueValue)), encounters.length),
    taste: share(sum(tasted.map(({ tasteValue }) => tasteValue)), tasted.length),
  };
}
