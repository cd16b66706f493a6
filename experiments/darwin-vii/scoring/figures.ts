/** The figures that Darwin VII's reports share. */
import { distanceM, roomOf } from '../../../simulator/world.js';
import { BLOCK_ARENA } from '../../../simulator/arenas/blocks.js';
import { INK, type Figure, type Series, type Tile, type Xy } from '../../report/report.js';
import { areaTile } from '../../report/tiles.js';
import { type BlocksLog, type Encounter } from '../log.js';
import { PATTERNS } from '../schedule.js';
import { templateOf } from './it-patterns.js';
import { isRight, rightShare } from './responses.js';

const ROOM = roomOf(BLOCK_ARENA.sizeM);

const SMOOTHED_OVER = 6;
const PICTURED_EXEMPLARS = 5;
/** A longer step in the path means that the robot was lifted and put down, so no line is drawn. */
const LONGEST_STEP_M = 0.12;

type Height = (met: Encounter, index: number) => number | null;

/** A point for each encounter, except where its height is null. */
function over(
  encounters: readonly Encounter[],
  name: string,
  colour: string,
  mark: Series['mark'],
  height: Height,
): Series {
  const points = encounters.flatMap((met, i): Xy[] => {
    const y = height(met, i);
    return y === null ? [] : [[i + 1, y]];
  });
  return { name, colour, mark, points };
}

function stageChanges(encounters: readonly Encounter[]): Series[] {
  return encounters.flatMap(({ stage }, i): Series[] => {
    if (i === 0 || stage === encounters[i - 1].stage) return [];
    return [{ name: 'next stage', colour: INK.grey, mark: 'dashes', points: [0, 1].map((y) => [i + 0.5, y]) }];
  });
}

export function responseCurve(encounters: readonly Encounter[]): Figure {
  const recent: Height = ({ stage }, i) =>
    rightShare(encounters.slice(Math.max(0, i + 1 - SMOOTHED_OVER), i + 1).filter((met) => met.stage === stage));
  return {
    kind: 'plot',
    title: 'Learning curve',
    caption:
      'Each dot is a block. It is at the top if the robot chose rightly before any taste: to take a good one, or to leave a bad one. It is at the bottom if the robot chose wrongly, or not at all.',
    x: { label: 'blocks met', min: 0, max: encounters.length + 1, of: 'counts' },
    y: { label: 'chose rightly', min: 0, max: 1, of: 'shares' },
    series: [
      over(encounters, 'good block', INK.green, 'dots', (met) => (met.good ? Number(isRight(met)) : null)),
      over(encounters, 'bad block', INK.red, 'dots', (met) => (met.good ? null : Number(isRight(met)))),
      over(encounters, `mean of the last ${SMOOTHED_OVER}`, INK.blue, 'line', recent),
      { name: 'guessing', colour: INK.purple, mark: 'dashes', points: [0, encounters.length + 1].map((x) => [x, 0.5]) },
      ...stageChanges(encounters),
    ],
  };
}

export function valueFigure(encounters: readonly Encounter[]): Figure {
  return {
    kind: 'plot',
    title: 'The value system',
    caption:
      'How strongly S fired for each block, before the taste and during it. A block that is left is never tasted.',
    x: { label: 'blocks met', min: 0, max: encounters.length + 1, of: 'counts' },
    y: { label: 'activity of S', min: 0, max: 1 },
    series: [
      over(encounters, 'before the taste', INK.blue, 'bars', ({ cueValue }) => cueValue),
      over(encounters, 'while tasting', INK.orange, 'dots', (met) => (met.conductive === null ? null : met.tasteValue)),
      ...stageChanges(encounters),
    ],
  };
}

export function pathFigure({ path, encounters }: BlocksLog): Figure[] {
  if (path.length === 0) return [];
  const point = ([xM, yM]: Xy): { xM: number; yM: number } => ({ xM, yM });
  const segments: Xy[][] = [];
  path.forEach((place, i) => {
    if (i === 0 || distanceM(point(path[i - 1]), point(place)) > LONGEST_STEP_M) segments.push([]);
    segments[segments.length - 1].push(place);
  });
  const blocks = (name: string, colour: string, gripped: boolean): Series => ({
    name,
    colour,
    mark: 'dots',
    points: encounters.flatMap(({ place, conductive }) => (place && (conductive !== null) === gripped ? [place] : [])),
  });
  return [
    {
      kind: 'plot',
      title: 'The path driven',
      caption: 'From above, with the walls at the edges. Each dot is a block where the robot met it.',
      x: { label: 'metres', min: -ROOM.halfLengthM, max: ROOM.halfLengthM },
      y: { label: 'metres', min: -ROOM.halfWidthM, max: ROOM.halfWidthM },
      toScale: true,
      series: [
        ...segments.map((points): Series => ({ name: 'path', colour: INK.blue, mark: 'thread', points })),
        blocks('gripped', INK.green, true),
        blocks('avoided', INK.red, false),
      ],
    },
  ];
}

export function itTile(name: string, rates: Float32Array): Tile {
  const side = Math.sqrt(rates.length);
  return areaTile({ name, rows: side, columns: side, rates });
}

export function itFigure(encounters: readonly Encounter[]): Figure[] {
  const tiles = PATTERNS.flatMap((pattern) => {
    const last = encounters.filter((met) => met.pattern === pattern).slice(-PICTURED_EXEMPLARS);
    const rates = templateOf(last, pattern);
    return rates ? itTile(pattern, rates) : [];
  });
  const caption = 'The mean over the last blocks of each class, in the gripper or as the robot turned from them.';
  return tiles.length > 0 ? [{ kind: 'tiles', title: "IT's pattern for each class", caption, tiles, large: true }] : [];
}
