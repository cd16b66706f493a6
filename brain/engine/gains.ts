import type { Tract } from '../brain.js';

/**
 * Applies each tract's `gain` through one step, by scaling its weights and putting them back. Learning must meet the
 * true weights: a change to scaled ones, or a decay toward the starting weight, would be 1 / gain times too large.
 */
export class Gains {
  private readonly trueWeights = new Map<Tract, Float32Array>();
  private readonly scaled: Tract[] = [];

  constructor(private readonly tracts: readonly Tract[]) {}

  beforeDelivery(): void {
    for (const tract of this.tracts) {
      const { gain, weights } = tract;
      if (gain === 1) continue;
      if (!this.trueWeights.has(tract)) this.trueWeights.set(tract, new Float32Array(weights.length));
      this.trueWeights.get(tract)?.set(weights);
      for (let synapse = 0; synapse < weights.length; synapse++) weights[synapse] *= gain;
      this.scaled.push(tract);
    }
  }

  beforeLearning(): void {
    for (const tract of this.scaled) if (tract.gain !== 0) this.restore(tract);
  }

  /** A cut tract is put back only now, so it learns nothing. */
  afterStep(): void {
    for (let tract = this.scaled.pop(); tract; tract = this.scaled.pop()) if (tract.gain === 0) this.restore(tract);
  }

  private restore(tract: Tract): void {
    tract.weights.set(this.trueWeights.get(tract) ?? []);
  }
}
