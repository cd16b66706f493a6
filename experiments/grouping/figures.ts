import { EYE_COLUMNS, EYE_ROWS } from '../../brain/senses/eye.js';
import { mean, sum } from '../../common/numbers.js';
import { stepScale, type Answer } from '../report/answer.js';
import { decimal, INK, type Figure, type Finding, type Stimulus, type Tile } from '../report/report.js';
import { paintedTile, pictureTile, rgbOf, type Rgb } from '../report/tiles.js';
import { verdict, type Grouping, type Scored } from './agreement.js';
import { NO_SHAPE, type Shapes } from './shapes.js';

export const SHAPE_INKS = [INK.orange, INK.blue, INK.green, INK.purple, INK.red];
const SHAPE_RGB = SHAPE_INKS.map(rgbOf);
const BLACK = [0, 0, 0];
/** The least brightness, so that an active unit that agrees with no shape still shows. */
const FAINT = 45;
/** Agreement is drawn relative to the model's own `within`, but chance is not blown up to look like some. */
const LEAST_FULL_SCALE = 0.2;

const eyeTile = (label: string, paint: (pixel: number) => Rgb): Tile =>
  paintedTile(label, EYE_COLUMNS, EYE_ROWS, (column, row) => paint(row * EYE_COLUMNS + column));

export function pictureStimulus(shapes: Shapes): Stimulus {
  const paint = (pixel: number): Rgb => {
    const shape = shapes.under([pixel]);
    return shape === NO_SHAPE ? BLACK : SHAPE_RGB[shape];
  };
  const tiles = [pictureTile('What the eye gets', shapes.seen), eyeTile('The shapes, for scoring only', paint)];
  return {
    kind: 'tiles',
    large: true,
    title: 'The picture',
    caption: 'Nothing tells a model where the shapes are.',
    tiles,
  };
}

export function groupingTile(label: string, { grouping, leanings }: Scored): Tile {
  const fullScale = Math.max(LEAST_FULL_SCALE, grouping.within ?? 0);
  const coats = Array.from({ length: EYE_ROWS * EYE_COLUMNS }, (): Rgb[] => []);
  for (const { pixels, towards } of leanings) {
    const shares = towards.map((agreement) => Math.max(0, agreement) / fullScale);
    const colour = BLACK.map((_, c) => Math.max(FAINT, sum(shares.map((part, shape) => part * SHAPE_RGB[shape][c]))));
    for (const pixel of pixels) coats[pixel].push(colour);
  }
  return eyeTile(label, (pixel) =>
    coats[pixel].length === 0 ? BLACK : BLACK.map((_, c) => mean(coats[pixel].map((colour) => colour[c]))),
  );
}

export function groupingFigure(tiles: readonly Tile[]): Figure {
  const caption =
    'Each active unit is painted over the pixels that drive it, in the colour of every shape whose units it agrees ' +
    'with. Shapes that are kept apart keep their colours, shapes that merge turn pale, and unbound units stay dark.';
  return { kind: 'tiles', large: true, title: 'Grouping', caption, tiles };
}

export const agreementText = (value: number | null): string => (value === null ? 'no pairs' : decimal(value));

export function groupingFindings(grouping: Grouping): Finding[] {
  return [
    { label: 'Within a shape', value: agreementText(grouping.within), note: 'how well units keep step; chance is 0' },
    { label: 'Between shapes', value: agreementText(grouping.between) },
    { label: 'Shapes', value: String(grouping.byShape.length), note: verdict(grouping) },
  ];
}

export const TWO_SHAPES = 'a picture with at least two red or green shapes';

export function groupingAnswer({ within, between, separates }: Grouping): Answer {
  if (separates === null) return { needs: TWO_SHAPES };
  if (within === null || between === null) return { verdict: 'No', evidence: 'too few units fired to be compared' };
  const evidence = `units kept step at ${decimal(within)} within a shape and at ${decimal(between)} between shapes, ${stepScale(between)}`;
  return { verdict: separates ? 'Yes' : 'No, not for every shape', evidence };
}
