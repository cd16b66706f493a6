/** The eye, the ears, and the robot from above with its wheels, rangers and gripper. */
import { clamp } from '../../../common/numbers.js';
import type { BodyView, Heard, Hearing, Legend } from '../../wire.js';
import { COLOUR } from '../colours.js';
import { box, byId, make, paintPicture, sheetOf, stroke, write, type Sheet } from '../dom.js';
import { AUDIBLE_RMS, earInWords, hearingInWords, motionInWords, readingsInWords } from './body-words.js';
import { drawRobot } from './world/robot.js';

/** A common ranger's output at its nearest. */
const TOP_VOLTS = 3.1;
/** A range that is this short fills its wedge. */
const NEAREST_M = 0.1;
/** A wave is scaled to fill its picture, but hiss is not. */
const LEAST_PEAK = 0.05;

/** A real robot has no `legend`, and is drawn as its sensors suggest. */
export function drawBody(body: BodyView, legend: Legend | null): void {
  const { camera, eye, ears, heard, ring, ranges, sonar, blocked } = body;
  box('camera-card').hidden = !camera;
  if (camera) paintPicture(byId('camera', HTMLCanvasElement), camera);
  box('eye-view').hidden = !eye;
  if (eye) paintPicture(byId('eye', HTMLCanvasElement), eye.picture);
  write(
    box('eye-caption'),
    eye?.caption ?? 'The brain is given this picture. It is never told where it is, or what it sees.',
  );

  box('body-card').hidden = ring.length === 0 && sonar === null && !ears;
  box('ears').hidden = !ears;
  if (ears) for (const side of ['left', 'right'] as const) drawEar(side, ears[side], heard);
  write(box('heard'), heard && (ears || heard.what !== 'nothing') ? hearingInWords(heard) : '');
  write(box('motion'), motionInWords(body.speeds));
  const rows = readingsInWords(body).map(([name, value]) =>
    make('div', {}, make('dt', {}, name), make('dd', {}, value)),
  );
  box('readings').replaceChildren(...rows);

  // From here on half the robot's length is 1, and it faces up.
  const sheet = sheetOf(byId('body', HTMLCanvasElement));
  const unit = sheet.width / 4.6;
  sheet.context.transform(0, -unit, -unit, 0, sheet.width / 2, sheet.height / 2);
  ring.forEach((ranger, i) => ranger && drawRanger(sheet, i, ranger.volts / TOP_VOLTS, ranger.tripped));
  ranges.forEach((range, i) => range && drawRanger(sheet, i, NEAREST_M / range.metres, range.tripped));
  if (sonar !== null && !ring[0] && !ranges[0])
    drawRanger(sheet, 0, typeof sonar === 'number' ? NEAREST_M / sonar : Number(blocked[0]), blocked[0]);
  const guessed = body.closure !== null ? 'gripper' : sonar === null ? 'full' : 'kit';
  drawRobot(sheet.context, legend?.robot.build ?? guessed, body);
  drawPush(sheet, 0.95, body.speeds.left);
  drawPush(sheet, -0.95, body.speeds.right);
  if (!body.beam?.tripped) return;
  sheet.context.fillStyle = body.conductivity?.tripped ? COLOUR.accent : COLOUR.quiet;
  sheet.context.fillRect(1.1, -0.22, 0.44, 0.44);
}

function drawRanger({ context }: Sheet, ranger: number, nearness: number, tripped: boolean): void {
  const angleRad = (ranger * Math.PI) / 4;
  const wedge = (share: number, colour: string): void => {
    context.beginPath();
    context.arc(0, 0, 1.7, angleRad - 0.3, angleRad + 0.3);
    context.arc(0, 0, 1.7 + 0.55 * share, angleRad + 0.3, angleRad - 0.3, true);
    context.fillStyle = colour;
    context.fill();
  };
  wedge(1, COLOUR.line);
  wedge(clamp(nearness, 0.05, 1), tripped ? COLOUR.grave : COLOUR.quiet);
}

/** An arrow beside a wheel, which is longer the faster the wheel is driven. */
function drawPush(sheet: Sheet, side: number, speed: number): void {
  if (Math.abs(speed) < 0.01) return;
  const [y, way] = [1.4 * side, Math.sign(speed)];
  const tip = way * (0.2 + 0.65 * Math.min(1, Math.abs(speed)));
  const barb = (aside: number): number[] => [tip - 0.24 * way, y + aside];
  stroke(sheet, COLOUR.good, 0.13, [[-tip, y], [tip, y], barb(-0.2), [tip, y], barb(0.2)]);
}

function drawEar(side: 'left' | 'right', hearing: Hearing, heard: Heard | null): void {
  const { rms, wave } = hearing;
  const sheet = sheetOf(byId(`${side}-ear`, HTMLCanvasElement));
  const peak = Math.max(LEAST_PEAK, ...wave.map(Math.abs));
  const points = wave.map((value, i) => [
    (sheet.width * i) / (wave.length - 1),
    (sheet.height / 2) * (1 - (0.9 * value) / peak),
  ]);
  stroke(sheet, rms >= AUDIBLE_RMS || heard?.what === 'tone' ? COLOUR.warning : COLOUR.quiet, 1, points);
  write(box(`${side}-heard`), `${side} ear: ${earInWords(hearing, heard)}`);
}
