/** Moves things in the arena, and sounds the tone, by pointer or by keys. */
import { COLOUR } from '../../../dashboard/page/colours.js';
import { box, byId, make } from '../../../dashboard/page/dom.js';
import { metresPerPixel } from '../../../dashboard/page/panels/arena.js';
import type { View } from '../../../dashboard/wire.js';
import { distanceM, type Point } from '../../../simulator/world.js';
import { attempt, type LabClient } from '../client.js';
import { showNotice } from '../notice.js';

type Thing = 'robot' | number;

/** About a fingertip. */
const GRASP_PIXELS = 22;
/** A press that moves less than this is a click. */
const SLIP_PIXELS = 5;
const STEP_M = 0.05;
const KEYS: Readonly<Partial<Record<string, readonly [x: number, y: number, turnRad: number]>>> = {
  ArrowLeft: [-1, 0, 0],
  ArrowRight: [1, 0, 0],
  ArrowUp: [0, 1, 0],
  ArrowDown: [0, -1, 0],
  ',': [0, 0, Math.PI / 12],
  '.': [0, 0, -Math.PI / 12],
};

export class ArenaHand {
  private readonly canvas = byId('arena', HTMLCanvasElement);
  private readonly choice = byId('thing', HTMLSelectElement);
  private readonly pitch = byId('pitch', HTMLSelectElement);
  private things = new Map<Thing, Point>();
  private pixelM = 0;
  private press: { readonly at: Point; readonly thing: Thing | undefined; dragged: boolean } | undefined;

  constructor(
    private readonly client: LabClient,
    redraw: () => void,
  ) {
    const { canvas, pitch } = this;
    Object.assign(canvas, { tabIndex: 0, role: 'application' });
    canvas.setAttribute('aria-describedby', 'arena-help');
    canvas.onpointerdown = (event) => this.grasp(event);
    canvas.onpointermove = (event) => this.drag(event);
    canvas.onpointerup = () => this.letGo();
    canvas.onpointercancel = () => (this.press = undefined);
    canvas.onkeydown = (event) => this.obey(event);
    canvas.onfocus = canvas.onblur = this.choice.onchange = redraw;
    client.onStart(({ tonesHz }) => {
      pitch.replaceChildren(...tonesHz.map((hz) => make('option', { value: String(hz) }, `${hz} Hz`)));
      box('pitch-choice').hidden = tonesHz.length < 2;
    });
  }

  /** Call it each time that the arena has been drawn. */
  follow({ arena, pose, legend }: View): void {
    const { choice, canvas } = this;
    const movable =
      arena?.landmarks.flatMap((landmark, i) => (landmark.fill === 'outline' ? [] : [[i, landmark] as const])) ?? [];
    this.things = new Map<Thing, Point>(pose ? [['robot', pose], ...movable] : []);
    const names = [...this.things.keys()].map((thing, i) =>
      thing === 'robot' ? 'the robot' : `${i}. ${legend?.names[thing] ?? 'object'}`,
    );
    if (choice.textContent !== names.join('')) {
      const { value } = choice;
      const options = [...this.things.keys()].map((thing, i) =>
        make('option', { value: String(thing), selected: String(thing) === value }, names[i]),
      );
      choice.replaceChildren(...options);
    }
    if (!arena) return;
    this.pixelM = metresPerPixel(arena, canvas);
    const [context, place] = [canvas.getContext('2d'), this.things.get(this.chosen())];
    if (!context || !place || (document.activeElement !== canvas && document.activeElement !== choice)) return;
    context.beginPath();
    context.arc(place.xM, place.yM, GRASP_PIXELS * this.pixelM, 0, 2 * Math.PI);
    Object.assign(context, { strokeStyle: COLOUR.text, lineWidth: this.pixelM });
    context.stroke();
  }

  private chosen(): Thing {
    return this.choice.value === 'robot' ? 'robot' : Number(this.choice.value);
  }

  private placeOf({ offsetX, offsetY }: PointerEvent): Point {
    const { canvas, pixelM } = this;
    return { xM: (offsetX - canvas.clientWidth / 2) * pixelM, yM: (canvas.clientHeight / 2 - offsetY) * pixelM };
  }

  private grasp(event: PointerEvent): void {
    const at = this.placeOf(event);
    const near = [...this.things].filter(([, place]) => distanceM(at, place) < GRASP_PIXELS * this.pixelM);
    const thing = near.sort(([, a], [, b]) => distanceM(at, a) - distanceM(at, b)).at(0)?.[0];
    this.press = { at, thing, dragged: false };
    if (thing !== undefined) this.choice.value = String(thing);
    this.canvas.setPointerCapture(event.pointerId);
  }

  private drag(event: PointerEvent): void {
    const { press } = this;
    if (!press) return;
    const to = this.placeOf(event);
    press.dragged ||= distanceM(press.at, to) > SLIP_PIXELS * this.pixelM;
    const { thing } = press;
    if (press.dragged && thing !== undefined) attempt(() => this.client.change('move', { thing, to }));
  }

  private letGo(): void {
    if (this.press?.dragged === false) this.sound(this.press.at);
    this.press = undefined;
  }

  private obey(event: KeyboardEvent): void {
    const [thing, step] = [this.chosen(), KEYS[event.key]];
    const place = this.things.get(thing);
    if (!place || !(step ?? event.key === 'Enter')) return;
    event.preventDefault();
    if (!step) {
      this.sound(place);
      return;
    }
    // The page's idea of the place may be an update behind, so the worker is told only the step.
    const by = { xM: STEP_M * step[0], yM: STEP_M * step[1], yawRad: step[2] };
    attempt(() => this.client.change('nudge', { thing, by }));
  }

  private sound({ xM, yM }: Point): void {
    const act = (): Promise<unknown> => this.client.change('sound', { xM, yM, frequencyHz: Number(this.pitch.value) });
    // A stray tap must not take the answer off the page.
    if (this.client.shown?.ended)
      showNotice(['The run has ended, so the robot hears no tone.'], { label: 'Run it again', act });
    else attempt(act);
  }
}
