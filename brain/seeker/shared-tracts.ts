import { areaNamed, type Tract } from '../brain.js';
import type { RateAnatomy, RatePlasticity } from '../engine/rate/anatomy.js';
import { projectionName } from '../engine/rate/network.js';
import { tractOf, unitsOf } from '../engine/wiring.js';

export interface SharedTract {
  /** A live view. The weights stay 0 if a brain table has cut the projection. */
  readonly weights: Float32Array;
  /** Undefined too while its gain is 0, so that a cut unit's value does not mark it as free to be overwritten. */
  readonly rule: RatePlasticity | undefined;
}

/** The projections whose weights serve every place that is attended to. The seeker's own kernels apply them. */
export class SharedTracts {
  readonly all: Tract[] = [];

  constructor(private readonly anatomy: RateAnatomy) {}

  /** `weights` are one for the whole projection, one for each source unit, or a row over all targets for each. */
  take(from: string, to: string, weights: Float32Array = new Float32Array(1)): SharedTract {
    const { areas, projections } = this.anatomy;
    const row = projections.find((each) => each.arbor.shape === 'shared' && each.from === from && each.to === to);
    if (!row) return { weights, rule: undefined };
    const sources = unitsOf(areaNamed(areas, from));
    const each = Math.floor(weights.length / sources);
    const starts = Uint32Array.from({ length: sources + 1 }, (_, source) => source * each);
    const targets = new Uint16Array(sources * each).map((_, synapse) => synapse % each);
    const tract = tractOf(row, projectionName(row), { starts, targets, weights: weights.fill(row.weights[0]) });
    this.all.push(tract);
    return {
      weights,
      get rule() {
        return tract.gain === 0 ? undefined : row.plasticity;
      },
    };
  }
}
