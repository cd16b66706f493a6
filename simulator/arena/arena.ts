/** The simulated world: any arena, with any body, in any room. Only the simulator and scoring may know any of this. */
import { InputError } from '../../common/errors.js';
import { Renderer } from './drawing/renderer.js';
import type { Lens } from '../room/lens.js';
import type { Scenery } from '../scenery.js';
import { RANGER_HEIGHT_M } from '../sensors.js';
import { gapM, hindered } from '../solids.js';
import { ahead, bearingRad, distanceM, inside, roomOf } from '../world.js';
import type { Landmark, Point, Pose, Rearranged, Room, SizeM, Solid, Tone, Viewpoint, World } from '../world.js';
import { CONDUCTIVITY } from './block.js';
import { BODIES, cameraOf, type Build, type Mount } from './bodies.js';
import type { ArenaSetting, BuiltArena } from './built.js';
import type { Cutouts } from './cutout.js';
import { checkArena, type CheckedArena, type Thing, type Wall, type Zone } from './description.js';
import { solidOfWall, solidsOf } from './extents.js';
import { beepsOf, breaksBeam, halfGapOf, shove, tastedOf, tonesOf } from './gripper.js';
import { BOUNDARY_WIDTH_M, descriptionOf, USUAL_CARDS, type Boundary, type Cards, type Layout } from './layout.js';
import { drawLooks, type Looks } from './looks.js';
import { landmarkNamesOf, landmarksOf } from './plan.js';
import { halfHeightM, shapeOf, type HungShape, type ShapeKind } from './shapes.js';

/** In the infrared. */
const DARK_FLOOR = [0.06, 0.06] as const;
/** Touches that follow each other sooner are one. */
const TOUCH_MS = 1000;

interface State {
  pose: Pose;
  walls: Wall[];
  things: Thing[];
  zones: Record<string, Zone>;
  shapes: HungShape[];
  tones: Tone[];
  /** Of the jaws: from 0, open, to 1. */
  closure: number;
  timeMs: number;
  touches: number;
  touchedMs: number;
  unsensed?: Rearranged;
  /** The names of those that a script has taken away. */
  formerZones?: string[];
  /** Where a script wants the robot, until another simulator has put it there. */
  movingTo?: Partial<Pose>;
}

export class Arena implements World, BuiltArena {
  readonly state: State = {
    pose: { xM: 0, yM: 0, yawRad: 0 },
    walls: [],
    things: [],
    zones: {},
    shapes: [],
    tones: [],
    closure: 0,
    timeMs: 0,
    touches: 0,
    touchedMs: -TOUCH_MS,
  };
  readonly room: Room;
  readonly cards: Cards;
  /** If this seed has the layout's. */
  readonly boundary: Boundary | undefined;
  readonly looks: Looks;
  readonly scenery: Scenery | undefined;
  readonly pictures: Cutouts;
  readonly build: Build;
  readonly kit: World['kit'];
  readonly acoustics: World['acoustics'];
  readonly view: World['view'];
  readonly lens: Lens;
  readonly mount: Mount;
  /** It is built when it is first needed, since a replay draws nothing. */
  private renderer: Renderer | undefined;
  /** Where the body stood before this tick. */
  private before: Pose = { ...this.state.pose };
  /** By a wall's x: where its two shapes hang, at +y and at −y, once one of them has been moved. */
  private readonly pegsM = new Map<number, number[]>();

  constructor(
    readonly layout: Layout,
    readonly setting: ArenaSetting,
  ) {
    const { seed, body, scenery, pictures = {}, extraLagMs } = setting;
    const looks = (this.looks = drawLooks(seed));
    this.scenery = scenery;
    this.pictures = pictures;
    this.cards = layout.cards ?? USUAL_CARDS;
    this.boundary = looks.lots.boundary < (layout.boundary?.chance ?? 1) ? layout.boundary : undefined;
    this.build = BODIES[body];
    this.kit = body === 'kit' ? { floorSensor: this.boundary !== undefined } : undefined;
    this.acoustics = { earHeightM: this.build.earHeightM, ...layout.speakers };
    this.view = { ...(setting.view ?? this.build.view), extraLagMs };
    [this.lens, this.mount] = cameraOf(body, this.view, scenery && !layout.backdrop ? { seed, looks } : undefined);
    const description = this.check(descriptionOf(layout));
    this.room = roomOf(description.sizeM);
    this.put(description);
  }

  /** Replaces the parts that a description gives. */
  arrange(description: unknown): void {
    this.put(this.checkChange(description));
  }

  /** Replaces the pair of shapes on the wall at +x or −x, which then come last. `side` puts the first at +y or −y. */
  hang(wall: 1 | -1, side: 1 | -1, first: ShapeKind, second: ShapeKind): void {
    const xM = wall * this.room.halfLengthM;
    const pegsM = this.pegsM.get(xM) ?? [this.cards.offsetM, -this.cards.offsetM];
    const [firstYM, secondYM] = side > 0 ? pegsM : pegsM.toReversed();
    const others = this.state.shapes.filter((shape) => shape.xM !== xM);
    this.state.shapes = [...others, { kind: first, xM, yM: firstYM }, { kind: second, xM, yM: secondYM }];
  }

  inZone(name: string): boolean {
    const { zones, pose } = this.state;
    if (Object.hasOwn(zones, name)) return distanceM(pose, zones[name]) <= zones[name].radiusM;
    throw new InputError(`The arena has no zone "${name}". It has ${Object.keys(zones).join(', ') || 'none'}.`);
  }

  /** The space that is left between the body and a thing. */
  gapToM(thing: Thing): number {
    const solids = solidsOf(thing, this.pictures);
    return Math.min(...solids.map((solid) => gapM(this.build.footprint, this.state.pose, solid)));
  }

  /** Where the camera is, with the body's heading. A kit's is rounded, so that processors' differing sines cannot sway a score. */
  camera(pose: Pose = this.state.pose): Pose {
    const { xM, yM } = ahead(pose, this.mount.aheadM);
    const { yawRad } = pose;
    return this.kit ? { xM: Math.fround(xM), yM: Math.fround(yM), yawRad } : { xM, yM, yawRad };
  }

  offAxisRad(point: Point): number {
    return Math.abs(bearingRad(this.camera(), point));
  }

  /** Whether the camera's axis meets a shape. */
  facing({ kind, xM, yM }: HungShape): boolean {
    const camera = this.camera();
    const aheadM = (xM - camera.xM) / Math.cos(camera.yawRad);
    const asideM = Math.abs(camera.yM + aheadM * Math.sin(camera.yawRad) - yM);
    return aheadM > 0 && halfHeightM(shapeOf(kind).form, this.cards.sideM, asideM) > 0;
  }

  render(viewpoint: Viewpoint, light: Float32Array): void {
    (this.renderer ??= new Renderer(this)).draw(viewpoint, light);
  }

  /** A loose thing that is as low as a block passes under the rangers. */
  solids(): Solid[] {
    return this.solidsAmong(({ loose, sizeM, heightM = sizeM }) => !loose || heightM > RANGER_HEIGHT_M);
  }

  tones(): readonly Tone[] {
    const { tones, things, pose } = this.state;
    return [...tones, ...tonesOf(things, pose), ...beepsOf(things, pose, this.scenery && this.setting.seed)];
  }

  /** In the ideal room, all the floor beyond the boundary reflects as the boundary does. */
  floorReflectance({ xM, yM }: Point): number {
    const { boundary, scenery, layout, looks } = this;
    if (boundary) {
      const beyondM = Math.max(Math.abs(xM) - boundary.sizeM[0] / 2, Math.abs(yM) - boundary.sizeM[1] / 2);
      if (beyondM >= 0 && (!scenery || beyondM < BOUNDARY_WIDTH_M)) return boundary.reflectance;
    }
    const [darkest, palest] = layout.floorReflectance ?? DARK_FLOOR;
    return scenery && scenery.look !== 'black' ? darkest + (palest - darkest) * looks.lots.floor : darkest;
  }

  betweenJaws(): { conductivity: number } | undefined {
    const { state } = this;
    const thing = state.things.find((each) => breaksBeam(state, each));
    if (thing) return { conductivity: halfGapOf(state) > thing.sizeM / 2 ? 0 : (thing.conductivity ?? 0) };
    const taste = this.tasted()?.taste;
    return taste && { conductivity: CONDUCTIVITY[taste] };
  }

  tasted(): Thing | undefined {
    return tastedOf(this.state, (thing) => this.gapToM(thing));
  }

  landmarks(): Landmark[] {
    return landmarksOf(this);
  }

  /** One for each of the `landmarks`. It is undefined for one whose looks say what it is. */
  landmarkNames(): (string | undefined)[] {
    return landmarkNamesOf(this, (thing) => this.nameOf(thing));
  }

  protected nameOf({ name, colour, form, picture }: Thing): string | undefined {
    const plainColour = colour !== undefined && /^[a-z]+$/i.test(colour) ? `${colour} ` : '';
    return name ?? picture?.replace(/^.*[/\\]/, '') ?? (form && `${plainColour}${form}`);
  }

  /** A thing goes anywhere, and a shape slides along its wall. Nothing else moves. */
  moveLandmark(index: number, to: Point): void {
    const { shapes, things } = this.state;
    const moved = [...(this.layout.boundary ? [undefined] : []), ...shapes, ...things].at(index);
    if (!moved) return;
    if ('sizeM' in moved) {
      Object.assign(moved, inside(this.room, to, moved.sizeM / 2));
      return;
    }
    moved.yM = inside(this.room, to, this.cards.sideM / 2).yM;
    const placesM = shapes.filter(({ xM }) => xM === moved.xM).map(({ yM }) => yM);
    placesM.sort((a, b) => b - a);
    this.pegsM.set(moved.xM, placesM);
  }

  advance(tickMs: number): void {
    this.state.timeMs += tickMs;
    this.before = { ...this.state.pose };
  }

  bump(): void {
    const { state } = this;
    if (state.timeMs - state.touchedMs >= TOUCH_MS) state.touches++;
    state.touchedMs = state.timeMs;
  }

  /** Loose things give way to the body, and all else stops it. */
  yieldTo(closure: number): void {
    const { before, room, state, kit } = this;
    const { pose } = state;
    const { footprint } = this.build;
    state.closure = closure;
    if (pose.xM !== before.xM || pose.yM !== before.yM || pose.yawRad !== before.yawRad) {
      const fixed = this.solidsAmong(({ loose }) => !loose);
      const stopped = fixed.length > 0 ? hindered(footprint, before, pose, fixed) : undefined;
      if (stopped || (!kit && distanceM(pose, inside(room, pose, footprint.radiusM + 1e-6)) > 0)) this.bump();
      // A slide along a slanting wall must not lead through the room's own.
      const outM = stopped ? distanceM(stopped, inside(room, stopped, footprint.halfWidthM + footprint.radiusM)) : 0;
      if (stopped) Object.assign(pose, outM > 1e-6 ? before : stopped);
    }
    shove(state.things, room, pose, footprint.halfLengthM + footprint.radiusM, kit ? undefined : state);
  }

  /** The walls, and some of the things. */
  private solidsAmong(counts: (thing: Thing) => boolean): Solid[] {
    const solids = this.state.walls.map(solidOfWall);
    for (const thing of this.state.things) if (counts(thing)) solids.push(...solidsOf(thing, this.pictures));
    return solids;
  }

  protected checkChange(description: unknown): CheckedArena {
    return this.check(description, [2 * this.room.halfLengthM, 2 * this.room.halfWidthM]);
  }

  private check(description: unknown, sizeM?: SizeM): CheckedArena {
    const { halfLengthM, radiusM } = this.build.footprint;
    const own = { robotRadiusM: halfLengthM + radiusM, pictures: Object.keys(this.pictures) };
    return checkArena(description, { sizeM, ...own }, this.setting.script ?? 'In the experiment');
  }

  protected put({ robot, shapes, ...given }: CheckedArena): void {
    const { state, room } = this;
    const { walls = state.walls, things = state.things, zones = state.zones, tones = state.tones } = given;
    const { xM = state.pose.xM, yM = state.pose.yM, yawRad = state.pose.yawRad } = robot ?? {};
    Object.assign(state, { walls, things, zones, tones });
    Object.assign(state.pose, { xM, yM, yawRad });
    const wallsM = { east: room.halfLengthM, west: -room.halfLengthM };
    state.shapes = shapes?.map(({ kind, wall, yM }) => ({ kind, xM: wallsM[wall], yM })) ?? state.shapes;
  }
}
