/** The bounds of each score. Its values cannot tell them: a correlation or a count may happen to lie in 0..1 too. */
import { NOT_NEGATIVE, SHARE, WITHIN_ONE, type Bounds } from '../experiments/statistics.js';

/** By experiment. A key stands for all the numbers under it. */
type Keys = Readonly<Partial<Record<string, readonly string[]>>>;

/** Rates and χ are listed, since they have the same bounds. */
// prettier-ignore
const SHARES: Keys = {
  binding: [
    'tracking', 'onTarget', 'cameraTracking', 'byDistracter', 'byApproach', 'choices', 'firing', 'circuits', 'value',
    'valueBeforeTone', 'phaseCorrelation.unsigned',
  ],
  teaching: ['preference', 'byDistracter'],
  conditioning: [
    'conditioned', 'firstSix', 'afterSixth', 'appetitive', 'aversive', 'beforeGrip', 'bySenses', 'byExemplar', 'value', 'swap',
  ],
  'second-order': ['appetitive', 'aversive', 'firstOrder'],
  categorization: ['accuracy', 'firstAccuracy', 'overlap', 'byExemplar', 'inGripper'],
  invariance: ['invariance', 'position', 'scale', 'rotation', 'potentiated'],
  lesson: ['finds', 'mistakes'],
  follow: ['reached', 'following', 'falseApproaches', 'inSight', 'keptAhead'],
  contours: ['synchrony', 'barSynchrony', 'synchronyByPeriod', 'gapFilled', 'backgroundFiring', 'gapPeak', 'backgroundPeak'],
  segmentation: [
    'acetylcholine', 'rate', 'strayFiring', 'placements.split', 'placements.merged', 'raw',
    'moving.firstSpikeRaw', 'moving.allSpikesRaw', 'still.firstSpikeRaw', 'still.allSpikesRaw',
  ],
};

/** Correlations, and shares less their chance level. */
// prettier-ignore
const SIGNED: Keys = {
  binding: ['binding', 'phaseCorrelation.median'],
  'three-units': ['synchrony'],
  contours: ['within', 'between'],
  segmentation: [
    'within', 'between', 'identical', 'similar', 'dissimilar', 'samePlace', 'nextPlace', 'followerWithin', 'followerBetween',
    'onset', 'placements.within', 'placements.between',
    'moving.firstSpike', 'moving.allSpikes', 'still.firstSpike', 'still.allSpikes',
  ],
};

/** Of a built-in experiment's score, if it is listed. `key` is one of `flatScores`, such as `byDistracter.sameShape`. */
export function knownRange(experiment: string, key: string): Bounds | undefined {
  const isIn = (keys: Keys): boolean =>
    keys[experiment]?.some((listed) => key === listed || key.startsWith(`${listed}.`)) ?? false;
  if (isIn(SHARES)) return SHARE;
  return isIn(SIGNED) ? WITHIN_ONE : undefined;
}

/** For any other score, from all of a study's values. True or false is a share, and what is never negative a count or a time. */
export function likelyRange(values: readonly unknown[]): Bounds {
  const numbers = values.filter((value) => typeof value === 'number');
  if (numbers.length === 0) return SHARE;
  return numbers.some((value) => value < 0) ? {} : NOT_NEGATIVE;
}
