import { areaNamed } from '../../brain/brain.js';
import type { LocalBrain } from '../../controller/run/brain-runner.js';
import type { Inputs, Unit } from '../messages.js';

export function inputsOf({ areas, tracts }: LocalBrain, { area, row, column }: Unit): Inputs[] {
  const unit = row * areaNamed(areas, area).columns + column;
  return tracts.flatMap(({ from, to, name, learns, starts, targets, weights }) => {
    const inputs = { from, to, name, learns, sources: [] as number[], weights: [] as number[] };
    for (let source = 0; to === area && source < starts.length - 1; source++) {
      for (let synapse = starts[source]; synapse < starts[source + 1]; synapse++) {
        if (targets[synapse] !== unit) continue;
        inputs.sources.push(source);
        inputs.weights.push(weights[synapse]);
      }
    }
    return inputs.sources.length > 0 ? inputs : [];
  });
}
