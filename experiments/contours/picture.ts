import type { Picture } from '../../brain/brain.js';
import { UNCOUPLED } from '../../brain/contours/oscillators.js';
import {
  edgesIn,
  PLACE_PIXELS,
  SHEET_BIPOLE,
  SHEET_ROWS,
  SHEET_COLUMNS,
  sheetBipoles,
} from '../../brain/contours/sheet.js';
import type { Eye } from '../../brain/senses/eye.js';
import { pixelsUnder } from '../../brain/senses/pixels.js';
import { standardised } from '../grouping/agreement.js';
import { SHAPE_INKS } from '../grouping/figures.js';
import type { View } from '../grouping/view.js';
import { thinned } from '../report/raster.js';
import { INK, type Figure } from '../report/report.js';
import { paintedTile, pictureTile, rgbOf } from '../report/tiles.js';
import { tracesByPosition } from './figures.js';
import type { ContoursOptions } from './options.js';
import { CYCLES, Recording } from './recording.js';

const SAMPLE_STRIDE = 10;
const MOST_ROWS = 130;

export function contoursView(maps: Eye['maps'], seed: number, options: Partial<ContoursOptions> = {}): View {
  const { strength, width, threshold = 0, start = 'phase', inputSpread = 0, noise = 0 } = options;
  const edges = edgesIn(maps);
  const coupling =
    options.coupling === 'none'
      ? UNCOUPLED
      : sheetBipoles(edges, strength ?? SHEET_BIPOLE.strength, width ?? SHEET_BIPOLE.width);
  const settings = { start, inputSpread, noise, threshold };
  const recording = new Recording(edges.map(Boolean), coupling, settings, seed, SAMPLE_STRIDE);
  const pixelsOf = (unit: number): number[] => pixelsUnder(unit, PLACE_PIXELS);
  return {
    size: recording.size,
    snapshot: () => recording.snapshot(SHEET_ROWS),
    cycles: CYCLES,
    step: () => recording.step(),
    witnesses: () =>
      (recording.finished ? recording.driven : []).map((unit) => ({
        pixels: pixelsOf(unit),
        course: standardised(recording.trace(unit)),
      })),
    details(shapes) {
      const { driven, undriven, finished } = recording;
      const rows = driven
        .map((unit) => ({ unit, shape: shapes.under(pixelsOf(unit)) }))
        .sort((a, b) => a.shape - b.shape)
        .map(({ unit, shape }) => ({ unit, colour: SHAPE_INKS[shape] ?? INK.grey }));
      const caption = 'A sample of the units on edges, by shape and then from the top down. Bright is firing.';
      return {
        result: {
          synchrony: finished ? recording.synchrony(driven) : null,
          gapFilled: null,
          backgroundFiring: finished ? recording.firing(undriven) : null,
        },
        figures: [
          tracesByPosition(recording, thinned(rows, MOST_ROWS), caption, 'unit'),
          completion(recording, shapes.seen),
        ],
      };
    },
  };
}

function completion(recording: Recording, seen: Picture): Figure {
  const driven = new Set(recording.driven);
  const tile = paintedTile('The sheet', SHEET_COLUMNS, SHEET_ROWS, (column, row) => {
    const unit = row * SHEET_COLUMNS + column;
    if (driven.has(unit)) return [255, 255, 255];
    return recording.fires(unit) ? rgbOf(INK.purple) : [0, 0, 0];
  });
  const caption = 'White units lie on an edge. Pink ones do not, and fire because their neighbours complete a line.';
  return {
    kind: 'tiles',
    large: true,
    title: 'Completion',
    caption,
    tiles: [pictureTile('What the eye gets', seen), tile],
  };
}
