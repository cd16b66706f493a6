import { areaNamed, type Area } from '../../../brain/brain.js';
import { COCHLEAE, FEATURE_MAPS } from '../../../brain/darwin-vii/anatomy.js';
import { preferredHz } from '../../../brain/darwin-vii/cochlea.js';
import { sum } from '../../../common/numbers.js';
import type { Notes } from '../log.js';
import { PATTERNS, TONE_HZ, type Evidence } from '../schedule.js';

/** Each cycle's activity counts this much in the next, so that the last second or so decides. */
const FADING = 0.8;
/** Less activity than this is noise. */
const LEAST_ACTIVITY = 5;
const DIVIDE_HZ = (TONE_HZ.high + TONE_HZ.low) / 2;

/** Names a block from VAp and the cochleae, which never learn. It is all that a real floor has for an untasted block. */
export class SenseJudge {
  private readonly maps: Float32Array[];
  private readonly cochleae: Float32Array[];

  constructor(areas: readonly Area[]) {
    this.maps = PATTERNS.map((pattern) => areaNamed(areas, FEATURE_MAPS[pattern]).rates);
    this.cochleae = Object.values(COCHLEAE).map((name) => areaNamed(areas, name).rates);
  }

  watch(sensed: Notes['sensed']): void {
    PATTERNS.forEach((pattern, i) => (sensed[pattern] = FADING * sensed[pattern] + sum(this.maps[i])));
    sensed.high *= FADING;
    sensed.low *= FADING;
    for (const rates of this.cochleae) {
      rates.forEach((rate, unit) => (sensed[preferredHz(unit, rates.length) > DIVIDE_HZ ? 'high' : 'low'] += rate));
    }
  }
}

export function verdict(sensed: Notes['sensed']): Evidence {
  const strongest = <T extends keyof Notes['sensed']>(names: readonly T[]): T | undefined =>
    names
      .filter((name) => sensed[name] >= LEAST_ACTIVITY)
      .sort((a, b) => sensed[b] - sensed[a])
      .at(0);
  return { pattern: strongest(PATTERNS) ?? 'grey', pitch: strongest(['high', 'low']) ?? null };
}
