/** What a person does with the thing in a simulated room. The robot learns of it only through its camera and its sonar. */
import { polar, type Scene } from '../../../experiments/seeker/scene.js';
import { heldUp } from '../../../experiments/seeker/simulated-teacher.js';
import type { Thing } from '../../../simulator/arena/description.js';
import { bearingRad, distanceM } from '../../../simulator/world.js';

export const PERSON_STEP_MS = 100;
/** On the floor, the thing keeps to a circle round the middle of the room, inside the other things. */
const CIRCLE_M = 0.9;
/** It is put down a little to the robot's left, or at the next of these places that leaves the robot some way to go. */
const PLACES = { apartRad: 0.35, leastGapM: 0.6 };
/** A little slower than the robot follows. */
const MOVING_MPS = 0.06;
/** A moving thing turns back before it would run into the robot. */
const CLEARANCE_M = 0.1;

export type Act = 'hide' | 'show' | 'put down' | 'move';

export class Person {
  private act: Act = 'hide';
  private steps = 0;
  private angleRad = 0;
  private way = 1;

  constructor(private readonly scene: Scene) {}

  begin(act: Act): void {
    const isOnFloor = this.act === 'put down' || this.act === 'move';
    if (act === 'put down' || (act === 'move' && !isOnFloor)) this.choosePlace();
    this.act = act;
    this.step();
  }

  /** Call it every `PERSON_STEP_MS`. */
  step(): void {
    const { scene, act } = this;
    if (act === 'move') this.moveOn();
    const things = act === 'hide' ? [] : act === 'show' ? heldUp(scene, this.steps++, false) : [this.at(this.angleRad)];
    scene.arrange({ things: [...things, ...scene.distracters()] });
  }

  /** Where the thing truly is. */
  report(): string {
    const { scene, act } = this;
    const thing = scene.target();
    if (!thing) return 'The thing is out of sight.';
    if (act === 'show') return 'You hold the thing before the camera.';
    const leftDegrees = Math.round((180 / Math.PI) * bearingRad(scene.camera(), thing));
    const side = `${Math.abs(leftDegrees)}° to its ${leftDegrees < 0 ? 'right' : 'left'}`;
    return `The thing ${act === 'move' ? 'moves' : 'stands'} ${scene.gapToM(thing).toFixed(2)} m from the kit, ${side}.`;
  }

  private choosePlace(): void {
    const { scene } = this;
    if (this.act !== 'put down') this.angleRad = scene.state.pose.yawRad;
    do this.angleRad += PLACES.apartRad;
    while (scene.gapToM(this.at(this.angleRad)) < PLACES.leastGapM);
  }

  private moveOn(): void {
    const { pose } = this.scene.state;
    const stepRad = (MOVING_MPS * PERSON_STEP_MS) / 1000 / CIRCLE_M;
    const [here, next] = [this.at(this.angleRad), this.at(this.angleRad + this.way * stepRad)];
    if (this.scene.gapToM(next) < CLEARANCE_M && distanceM(pose, next) < distanceM(pose, here)) this.way *= -1;
    else this.angleRad += this.way * stepRad;
  }

  private at(angleRad: number): Thing {
    return { ...this.scene.thing, ...polar(CIRCLE_M, angleRad) };
  }
}
