/** The simulated room from above, drawn in metres: its things by name, any tone, and the robot with its view and its trail. */
import { ahead, type FloorPlan, type Landmark, type Point, type Pose } from '../../../simulator/world.js';
import type { Legend, Tick, View } from '../../wire.js';
import { COLOUR } from '../colours.js';
import { box, byId, sheetOf, stroke, write, type Sheet } from '../dom.js';
import { LABEL_HEIGHT, placeLabels, type Named } from './world/labels.js';
import { drawRobot } from './world/robot.js';
import { arenaInWords } from './world/words.js';

const MARGIN_M = 0.17;
/** For a world that does not tell its robot's build. Its camera's view is then not drawn. */
const ANY_ROBOT = { build: 'full', halfLengthM: 0.1 } as const;
/** In CSS pixels. Anything smaller is drawn larger than life. */
const SMALLEST = { robot: 34, robotsShare: 0.085, thing: 12 };
/** A longer step is the experimenter's doing, and leaves no trail. */
const LONGEST_STEP_M = 0.15;
const LONGEST_NAME = 28;
const FLOOR = '#19202b';
const FULL_TURN = 2 * Math.PI;

/** The length on the floor of one of the canvas's CSS pixels. The room's middle is at the canvas's. */
export function metresPerPixel({ room }: FloorPlan, canvas: HTMLCanvasElement): number {
  return (2 * (room.halfLengthM + MARGIN_M)) / canvas.clientWidth;
}

/** It leaves the canvas set up to be drawn on in metres. */
export function drawArena({ arena: plan, legend, pose, body, activity }: View, ticks: readonly Tick[]): void {
  box('arena-card').hidden = !plan;
  if (!plan) return;
  const canvas = byId('arena', HTMLCanvasElement);
  const { halfLengthM, halfWidthM } = plan.room;
  canvas.style.setProperty('--aspect', String((halfLengthM + MARGIN_M) / (halfWidthM + MARGIN_M)));
  canvas.ariaLabel = arenaInWords(plan, legend, pose);
  const sheet = sheetOf(canvas);
  const { context, width, height } = sheet;
  if (width === 0) return;
  const pixelM = metresPerPixel(plan, canvas);
  const inPixels = context.getTransform();
  context.transform(1 / pixelM, 0, 0, -1 / pixelM, width / 2, height / 2);
  const inMetres = context.getTransform();

  const floor = new Path2D();
  floor.rect(-halfLengthM, -halfWidthM, 2 * halfLengthM, 2 * halfWidthM);
  Object.assign(context, { fillStyle: FLOOR, strokeStyle: '#4a5566', lineWidth: 3 * pixelM });
  context.fill(floor);
  context.stroke(floor);
  if (pose && legend) drawView(sheet, pose, legend.robot, body.panRad, floor, 2 * Math.hypot(halfLengthM, halfWidthM));
  drawTrail(sheet, ticks, pixelM);

  const robot = legend?.robot ?? ANY_ROBOT;
  // A gripper's jaws must stay where the blocks are.
  const smallestM = pixelM * Math.max(SMALLEST.robot, robot.build === 'gripper' ? 0 : SMALLEST.robotsShare * width);
  const robotM = Math.max(2 * robot.halfLengthM, smallestM);
  const drawLandmarks = (flat: boolean): void => {
    for (const landmark of plan.landmarks.filter(({ fill }) => (fill === 'outline') === flat))
      from(sheet, landmark, () => drawLandmark(sheet, enlarged(landmark, pixelM), pixelM));
  };
  drawLandmarks(true);
  if (pose) {
    from(sheet, pose, () => {
      context.scale(robotM / 2, robotM / 2);
      drawRobot(context, robot.build, body);
    });
  }
  // Under the things, since a ring would make a diamond look round.
  for (const tone of plan.tones)
    from(sheet, { ...tone, yawRad: 0 }, () => drawTone(sheet, pixelM, activity?.cycle ?? 0));
  drawLandmarks(false);

  context.setTransform(inPixels);
  drawLabels(sheet, plan, legend, pixelM, pose && { ...pose, sideM: robotM });
  context.setTransform(inMetres);
  const notes = [
    legend && 'The pale wedge is what its camera sees.',
    'The blue line is where it has been.',
    robotM > 2.4 * robot.halfLengthM && 'The robot is drawn larger than life.',
    legend?.names.some((name) => name.endsWith(' taste')) && 'Only this plan gives the blocks a colour.',
  ];
  write(box('arena-caption'), notes.filter(Boolean).join(' '));
}

function from({ context }: Sheet, { xM, yM, yawRad }: Pose, draw: () => void): void {
  context.save();
  context.translate(xM, yM);
  context.rotate(yawRad);
  draw();
  context.restore();
}

function enlarged(landmark: Landmark, pixelM: number): Landmark {
  const { lengthM, widthM } = landmark;
  const scale = Math.max(1, (SMALLEST.thing * pixelM) / Math.max(lengthM, widthM));
  return { ...landmark, lengthM: Math.max(scale * lengthM, 4 * pixelM), widthM: Math.max(scale * widthM, 4 * pixelM) };
}

function drawView(
  { context }: Sheet,
  pose: Pose,
  robot: Legend['robot'],
  panRad: number,
  floor: Path2D,
  acrossM: number,
): void {
  const { xM, yM } = ahead(pose, robot.cameraAheadM);
  const [reachM, headingRad] = [robot.sightM ?? acrossM, pose.yawRad + panRad];
  const light = context.createRadialGradient(xM, yM, 0, xM, yM, reachM);
  light.addColorStop(0, '#ffffff48');
  light.addColorStop(1, '#ffffff10');
  context.save();
  context.clip(floor);
  context.fillStyle = light;
  context.beginPath();
  context.moveTo(xM, yM);
  context.arc(xM, yM, reachM, headingRad - robot.halfViewRad, headingRad + robot.halfViewRad);
  context.fill();
  context.restore();
}

function drawTrail(sheet: Sheet, ticks: readonly Tick[], pixelM: number): void {
  const poses = ticks.flatMap((tick) => tick.pose ?? []);
  poses.slice(1).forEach(({ xM, yM }, i) => {
    const before = poses[i];
    if (Math.hypot(xM - before.xM, yM - before.yM) > LONGEST_STEP_M) return;
    sheet.context.globalAlpha = 0.1 + (0.7 * i) / poses.length;
    stroke(sheet, COLOUR.accent, 2.5 * pixelM, [
      [before.xM, before.yM],
      [xM, yM],
    ]);
  });
  sheet.context.globalAlpha = 1;
}

function drawLandmark({ context }: Sheet, { lengthM, widthM, colour, fill, round }: Landmark, pixelM: number): void {
  context.beginPath();
  context.roundRect(-lengthM / 2, -widthM / 2, lengthM, widthM, round ? widthM / 2 : 0);
  context.fillStyle = context.strokeStyle = colour;
  context.lineWidth = (fill === 'outline' ? 2 : 1) * pixelM;
  if (fill === 'outline') {
    context.setLineDash([4 * pixelM, 5 * pixelM]);
    context.stroke();
    return;
  }
  // The outline shows a black thing on the dark floor.
  context.strokeStyle = COLOUR.quiet;
  context.stroke();
  context.fill();
  context.fillStyle = '#000b';
  for (const side of [-1, 1]) {
    if (fill === 'stripes') context.fillRect(-lengthM / 2, (side / 5 - 0.1) * widthM, lengthM, widthM / 5);
    if (fill !== 'blobs') continue;
    context.beginPath();
    context.arc((side * lengthM) / 5, (side * widthM) / 5, widthM / 5, 0, FULL_TURN);
    context.fill();
  }
}

/** Rings that spread as the cycles pass. */
function drawTone({ context }: Sheet, pixelM: number, cycle: number): void {
  const spread = matchMedia('(prefers-reduced-motion)').matches ? 0.5 : (cycle % 20) / 20;
  context.strokeStyle = COLOUR.warning;
  context.lineWidth = 2.5 * pixelM;
  for (const ring of [0, 1, 2]) {
    context.globalAlpha = 1 - (ring + spread) / 3.2;
    context.beginPath();
    context.arc(0, 0, (12 + 11 * (ring + spread)) * pixelM, 0, FULL_TURN);
    context.stroke();
  }
}

/** In CSS pixels. */
function drawLabels(
  sheet: Sheet,
  { landmarks, tones }: FloorPlan,
  legend: Legend | null,
  pixelM: number,
  robot: (Point & { sideM: number }) | null,
): void {
  const { context } = sheet;
  const spot = (name: string, { xM, yM }: Point, alongM: number, acrossM = alongM): Named => ({
    name: name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name,
    x: sheet.width / 2 + xM / pixelM,
    y: sheet.height / 2 - yM / pixelM,
    width: alongM / pixelM,
    height: acrossM / pixelM,
  });
  const things = landmarks.flatMap((landmark, i) => {
    const { lengthM, widthM, yawRad, fill, round } = enlarged(landmark, pixelM);
    const [cos, sin] = [Math.abs(Math.cos(yawRad)), Math.abs(Math.sin(yawRad))];
    const name = legend?.names[i] ?? 'wall';
    if (name === 'wall') return [];
    if (fill === 'outline' && !round) return spot(name, { xM: 0, yM: -widthM / 2 }, 0);
    return spot(name, landmark, lengthM * cos + widthM * sin, lengthM * sin + widthM * cos);
  });
  const named = [...things, ...tones.map((tone) => spot('♪ tone', tone, 56 * pixelM))];
  const avoided = robot ? spot('', robot, robot.sideM) : undefined;
  Object.assign(context, { font: '12px Inter, system-ui, sans-serif', textAlign: 'center', textBaseline: 'middle' });
  for (const { name, x, y, width } of placeLabels(
    named,
    avoided,
    sheet,
    (text) => context.measureText(text).width + 8,
  )) {
    context.fillStyle = '#0c0f14b0';
    context.beginPath();
    context.roundRect(x - width / 2, y - LABEL_HEIGHT / 2, width, LABEL_HEIGHT, 4);
    context.fill();
    context.fillStyle = name.startsWith('♪') ? COLOUR.warning : COLOUR.text;
    context.fillText(name, x, y + 0.5);
  }
}
