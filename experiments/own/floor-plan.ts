/** The path that the robot has driven, and the report's plan of the arena with that path on it. */
import type { Arena } from '../../simulator/arena/arena.js';
import { bytesOf } from '../../simulator/arena/description.js';
import { INKS, shapeOf } from '../../simulator/arena/shapes.js';
import { distanceM, placedFrom, type Landmark, type Point } from '../../simulator/world.js';
import { INK, type Figure, type Series, type Xy } from '../report/report.js';

const FINEST_STEP_M = 0.04;
const MOST_POINTS = 4000;
/** A line is not drawn through this. */
const GAP: Xy = [NaN, NaN];
const CIRCLE_SIDES = 32;

export interface PathLog {
  /** The robot's x and y in metres, at even steps. A third number marks where it was put down. Empty on a real floor. */
  path: number[][];
  pathStepM?: number;
}

/** After each cycle. */
export function notePath(log: PathLog, pose: Point, cycleMs = 100): void {
  const { path, pathStepM = FINEST_STEP_M } = log;
  const [xM, yM] = path.at(-1) ?? [Infinity, Infinity];
  const movedM = distanceM({ xM, yM }, pose);
  if (movedM < pathStepM) return;
  // No robot of ours drives a metre in a second.
  const putDown = path.length > 0 && movedM > pathStepM + cycleMs / 1000;
  path.push([...[pose.xM, pose.yM].map((metres) => Number(metres.toFixed(3))), ...(putDown ? [1] : [])]);
  if (path.length <= MOST_POINTS) return;
  const thinned = path.filter((point, i) => i % 2 === 0 || point.length > 2);
  // Only a robot that is put down over and over loses its oldest points.
  log.path = thinned.slice(-0.75 * MOST_POINTS);
  if (thinned.length === log.path.length) log.pathStepM = 2 * pathStepM;
}

export function floorPlanFigure({ path }: PathLog, arena: Arena): Figure {
  const { room, state } = arena;
  const dots = (name: string, colour: string, places: readonly Point[]): Series => ({
    ...{ name, colour, mark: 'dots' },
    points: places.map(({ xM, yM }) => [xM, yM]),
  });
  const floor = { xM: 0, yM: 0, yawRad: 0, lengthM: 2 * room.halfLengthM, widthM: 2 * room.halfWidthM };
  const starts = path.filter((point, i) => i === 0 || point.length > 2).map(([xM, yM]) => ({ xM, yM }));
  const points = path.flatMap(([xM, yM, ...putDown]): Xy[] => [...putDown.map(() => GAP), [xM, yM]]);
  const series: Series[] = [
    { name: 'room', colour: INK.grey, mark: 'thread', points: outlineOf(floor) },
    { name: 'path', colour: INK.blue, mark: starts.length > 4 ? 'thread' : 'line', points },
    ...fixturesOf(arena),
    { ...dots('start', INK.grey, starts), ...(starts.length > 4 && { mark: 'specks' }) },
    dots('tone', INK.orange, arena.tones()),
    ...state.shapes.map((shape) => dots(shape.kind, INKS[shapeOf(shape.kind).colour].css, [shape])),
  ];
  const [x, y] = [room.halfLengthM, room.halfWidthM].map((halfM) => Math.ceil(2 * halfM + 1e-6) / 2);
  // A plot is as wide as the page, so a square one would be too tall for a screen.
  const wideX = Math.max(x, Math.ceil(2.6 * y) / 2);
  return {
    kind: 'plot',
    title: 'The path driven',
    caption:
      'Seen from above, with east to the right. Everything stands where it was at the end. What is white or black is drawn grey.',
    x: { label: 'x (metres)', min: -wideX, max: wideX },
    y: { label: 'y (metres)', min: -y, max: y },
    toScale: true,
    series: series.filter((each) => each.points.length > 0),
  };
}

function fixturesOf(arena: Arena): Series[] {
  const { state, layout } = arena;
  // In the order of the landmarks. Shapes are shown as dots.
  const names = [
    ...(layout.boundary ? ['tape'] : []),
    ...state.shapes.map(() => undefined),
    ...state.things.map(() => 'thing'),
    ...state.walls.map(() => 'wall'),
    ...Object.keys(state.zones).map((name, _, all) => (all.length > 3 ? 'zone' : name)),
  ];
  return arena.landmarks().flatMap((landmark, i): Series | [] => {
    const [name, { colour, fill }] = [names[i], landmark];
    const mark = fill === 'outline' ? 'dashes' : 'band';
    // White is the default, and a light page's colour too.
    const ink = bytesOf(colour)?.every((byte) => byte > 230) ? INK.grey : visibleInk(colour, INK.grey);
    return name === undefined ? [] : { name, colour: ink, mark, points: outlineOf(landmark) };
  });
}

/** Black would not show on a dark ground. */
export function visibleInk(colour: string, forBlack: string): string {
  return bytesOf(colour)?.every((byte) => byte < 50) ? forBlack : colour;
}

function outlineOf(landmark: Omit<Landmark, 'colour' | 'fill'>): Xy[] {
  const [x, y] = [landmark.lengthM / 2, landmark.widthM / 2];
  const corners = landmark.round
    ? Array.from({ length: CIRCLE_SIDES }, (_, i) => (2 * Math.PI * i) / CIRCLE_SIDES).map((angleRad) => ({
        xM: x * Math.cos(angleRad),
        yM: y * Math.sin(angleRad),
      }))
    : [1, -1].flatMap((side) => [side, -side].map((end) => ({ xM: end * x, yM: side * y })));
  return [...corners, corners[0]].map((corner) => placedFrom(landmark, corner)).map(({ xM, yM }) => [xM, yM]);
}
