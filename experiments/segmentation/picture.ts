import { CIRCUITS, LEVELS } from '../../brain/segmentation/anatomy.js';
import { PATCH_ROWS, patchesIn } from '../../brain/segmentation/colour-input.js';
import { wireModule } from '../../brain/segmentation/wiring.js';
import type { Eye } from '../../brain/senses/eye.js';
import { randomStream } from '../../common/random.js';
import { standardised } from '../grouping/agreement.js';
import { SHAPE_INKS } from '../grouping/figures.js';
import { NO_SHAPE } from '../grouping/shapes.js';
import type { View } from '../grouping/view.js';
import { INK } from '../report/report.js';
import { during, pairsWhere } from './correlation.js';
import { correlogram, lagPlot, levelPlot, READING_LAGS, spikeRaster } from './figures.js';
import type { SegmentationOptions } from './options.js';
import { Presentation, SETTLING_STEPS, STEPS } from './presentation.js';

export function segmentationView(maps: Eye['maps'], seed: number, options: Partial<SegmentationOptions> = {}): View {
  const { acetylcholine, circuit = 'graded', release = 'level', loop = 'none', input = 1 } = options;
  const sites = patchesIn(maps).flatMap(({ column, firstRow, pixels }) =>
    Array.from({ length: PATCH_ROWS }, (_, i) => ({ module: 0, column, row: firstRow + i, input, pixels })),
  );
  const setup = { sites, levels: [acetylcholine ?? LEVELS.column], loop, release, linked: false, steps: STEPS };
  const shown = new Presentation(wireModule(CIRCUITS[circuit]), setup, randomStream(seed, 'scene'));
  return {
    size: shown.size,
    snapshot: () => shown.snapshot(),
    cycles: STEPS,
    step: () => shown.step(),
    witnesses: () =>
      (shown.finished ? shown.trains : []).map(({ pixels, fired }) => ({
        pixels,
        course: standardised(fired.subarray(SETTLING_STEPS)),
      })),
    details(shapes) {
      const trains = shown.trains
        .map((train) => ({ ...train, shape: shapes.under(train.pixels) }))
        .sort((a, b) => a.shape - b.shape)
        .map((train) => ({ ...train, ink: SHAPE_INKS[train.shape] ?? INK.grey }));
      const scored = during(shown.finished ? trains.filter(({ shape }) => shape !== NO_SHAPE) : [], SETTLING_STEPS);
      const within = pairsWhere(scored, (a, b) => a.shape === b.shape && a.pixels !== b.pixels);
      const between = pairsWhere(scored, (a, b) => a.shape !== b.shape);
      const figures = [
        spikeRaster(trains, shown.steps, 'Every stimulated unit, by shape. A grey one answers to none, or to several.'),
        lagPlot('Firing together', `For pairs of units. ${READING_LAGS}`, [
          correlogram('within a shape', INK.blue, within),
          correlogram('between shapes', INK.orange, between),
        ]),
      ];
      return { result: shown.activity(), figures: loop === 'none' ? figures : [...figures, levelPlot(shown)] };
    },
  };
}
