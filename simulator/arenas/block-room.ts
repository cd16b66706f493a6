/** Darwin VII's arena as people would set it up: home-made blocks on the floor of a room of their own. */
import { between, randomStream } from '../../common/random.js';
import { CloseFloor } from '../room/close-floor.js';
import { grey, mixed, scaled, srgb, type Colour } from '../room/colour.js';
import { pick, woodColour } from '../room/finishes.js';
import { Interior } from '../room/interior.js';
import { drawLens, raysOf, type Lens, type Rays } from '../room/lens.js';
import { band, facing, raised, rectangle, shadowOf, sidesOf } from '../room/prism.js';
import type { Scenery } from '../scenery.js';
import { amplitudeOf } from '../sound/waves.js';
import {
  ahead,
  distanceM,
  placedFrom,
  relativeTo,
  type Point,
  type Pose,
  type Tone,
  type Viewpoint,
} from '../world.js';
import { BlockArena, GRIPPER, ROOM } from './block-arena.js';
import { CAMERA, FOCAL_PIXELS, VIEW } from './block-camera.js';
import { GREY, HALF_BLOCK_M, PITCH_TOLERANCE, STRIPE_M, type Block } from './block.js';

const BLOCK_M = 2 * HALF_BLOCK_M;
/** The retina takes the middle square of a 4:3 picture. */
const HEIGHT_OVER_WIDTH = 3 / 4;
/** The manual has the camera moved along its axis until a gripped block is half as wide as the picture is high. */
const MOUNTING_ERROR = 0.08;
const INK = { darkest: 0.035, palest: 0.07 };
const PAPER = { darkest: 0.75, palest: 0.88 };
const COPPER = srgb(200, 120, 70);
const TAPE_M = { low: 0.015, high: 0.045 };
/** Of the light on the floor: what an upright face gets with its back to the lamp, and what facing it adds. */
const SHADING = { least: 0.35, facing: 0.45, glint: 1.2 };
/** The share of the light that is left in a shadow. */
const SHADOW = { least: 0.3, most: 0.75 };
/** Matt paper mirrors this share of what a glossy floor does. */
const SHEEN = 0.04;
const JAW = { backM: 0.09, thicknessM: 0.01, lowM: 0.02, highM: 0.04, darkest: 0.03, palest: 0.12 };
const CHASSIS = { halfM: 0.085, heightM: 0.12 };
/** Beyond this, a block is above the picture. */
const SIGHT_M = 0.75;
/** At the gripper, a beeper is about as loud as Darwin VIII's tone is from a metre. No two are alike. */
const BEEPER = { amplitude: 0.15, spreadDb: 10, pitchTolerance: 0.03 };
const BLOB_CORNERS = Array.from({ length: 10 }, (_, i) => ({
  xM: Math.fround(Math.cos((Math.PI * i) / 5)),
  yM: Math.fround(Math.sin((Math.PI * i) / 5)),
}));
const NO_LIGHT = grey(0);

export class BlockRoom extends BlockArena {
  /** The microphones are on the head, and each beeper has a pitch of its own. */
  readonly acoustics = { earHeightM: 0.16, speakerHeightM: HALF_BLOCK_M, detuning: 1 };
  private readonly lens: Lens;
  private readonly mount: { readonly aheadM: number; readonly heightM: number };
  private readonly interior: Interior;
  private readonly floor: CloseFloor;
  private readonly colours: Record<'ink' | 'paper' | 'cube' | 'jaw', Colour>;
  private readonly shadow: number;

  /** A `view` that is wider than the retina's adds to its sides. */
  constructor(
    readonly scenery: Scenery,
    private readonly seed: number,
    override readonly view = VIEW,
  ) {
    super();
    const random = randomStream(seed, 'props');
    const { halfViewRad, rollRad, pitchRad } = drawLens(seed);
    const halfHeight = Math.fround(HEIGHT_OVER_WIDTH * Math.tan(halfViewRad));
    this.lens = {
      halfViewRad: Math.fround(Math.atan((halfHeight * view.width) / view.height)),
      rollRad,
      pitchRad: pitchRad - CAMERA.pitchRad,
    };
    const distance = (VIEW.height / 2 / FOCAL_PIXELS / halfHeight) * (1 + between(random, -1, 1) * MOUNTING_ERROR);
    const reachM = Math.fround(CAMERA.heightM / Math.tan(CAMERA.pitchRad));
    this.mount = { aheadM: CAMERA.aheadM + (1 - distance) * reachM, heightM: BLOCK_M + distance * CAMERA.heightM };
    this.interior = new Interior(scenery.look, ROOM, ROOM, seed, view);
    this.floor = new CloseFloor(scenery.look, ROOM, this.interior, seed, view);
    const shade = ({ darkest, palest }: typeof INK): Colour => grey(between(random, darkest, palest));
    const [ink, paper] = [shade(INK), shade(PAPER)];
    this.colours = { ink, paper, cube: pick(random, [ink, paper, woodColour(random)]), jaw: shade(JAW) };
    this.shadow = between(random, SHADOW.least, SHADOW.most);
  }

  override render(viewpoint: Viewpoint, light: Float32Array): void {
    const { interior, floor, mount, colours, state } = this;
    const eye = { ...viewpoint, ...ahead(viewpoint, mount.aheadM) };
    const rays = raysOf(this.lens, eye, mount.heightM, this.view);
    const gaze = { ...eye, yawRad: eye.yawRad + eye.panRad };
    const blocks = state.blocks
      .filter((block) => distanceM(eye, block) < SIGHT_M && isBefore(gaze, block))
      .sort((a, b) => distanceM(eye, b) - distanceM(eye, a));
    interior.draw(rays, light);
    floor.draw(rays, light);
    const shadows = [
      shadowOf(square(viewpoint, CHASSIS.halfM), CHASSIS.heightM, interior.lamps[0]),
      ...blocks.map((block) => shadowOf(square(block, HALF_BLOCK_M), BLOCK_M, interior.lamps[0])),
    ];
    for (const corners of shadows) interior.cover(rays, corners, NO_LIGHT, light, this.shadow);
    floor.glare(rays, 1 - SHEEN, light);
    const gapM = Math.max(state.halfGapM, this.betweenJaws() ? HALF_BLOCK_M : 0);
    for (const rightM of [gapM, -gapM - JAW.thicknessM]) {
      const outline = rectangle(viewpoint, JAW.backM, GRIPPER.tipsM, rightM, rightM + JAW.thicknessM);
      this.drawBox(rays, outline, JAW.lowM, JAW.highM, colours.jaw, colours.jaw, light);
    }
    for (const block of blocks) this.drawBlock(rays, block, light);
    floor.glare(rays, SHEEN, light);
  }

  protected override toneOf({ xM, yM, detuning }: Block, toneHz: number): Tone {
    // A block's detuning is all that is its own, and so seeds its loudness too.
    const decibels = between(randomStream(this.seed, `beeper ${detuning}`), -1, 1) * BEEPER.spreadDb;
    const frequencyHz = toneHz * (1 + ((detuning - 1) * BEEPER.pitchTolerance) / PITCH_TOLERANCE);
    return { xM, yM, frequencyHz, amplitude: BEEPER.amplitude * amplitudeOf(decibels) };
  }

  /** Every block has copper tape, so its sides do not give its taste away. A bad one's lies under clear tape. */
  private drawBlock(rays: Rays, block: Block, light: Float32Array): void {
    const { ink, paper, cube } = this.colours;
    const { top } = block.design;
    this.drawBox(
      rays,
      square(block, HALF_BLOCK_M),
      0,
      BLOCK_M,
      cube,
      top === 'grey' ? mixed(ink, paper, GREY) : ink,
      light,
    );
    for (const mark of whiteMarks(block)) this.interior.cover(rays, raised(mark, BLOCK_M), paper, light);
  }

  private drawBox(
    rays: Rays,
    outline: Point[],
    lowM: number,
    highM: number,
    sides: Colour,
    top: Colour,
    light: Float32Array,
  ): void {
    const { interior } = this;
    for (const side of sidesOf(outline)) {
      if (facing(side, rays.eye) <= 0) continue;
      const lit = Math.max(0, facing(side, interior.lamps[0]));
      const shading = SHADING.least + SHADING.facing * lit;
      const copper = scaled(COPPER, shading + SHADING.glint * lit * lit * lit * lit);
      interior.cover(rays, band(side, lowM, highM), scaled(sides, shading), light);
      interior.cover(rays, band(side, Math.max(lowM, TAPE_M.low), Math.min(highM, TAPE_M.high)), copper, light);
    }
    interior.cover(rays, raised(outline, highM), top, light);
  }
}

const square = (pose: Pose, halfM: number): Point[] => rectangle(pose, -halfM, halfM, -halfM, halfM);

/** With room for its shadow. */
function isBefore(gaze: Pose, block: Block): boolean {
  const { xM, yM } = relativeTo(gaze, block);
  return xM > -BLOCK_M && Math.abs(yM) < xM + 3 * BLOCK_M;
}

function whiteMarks(block: Block): Point[][] {
  const stripes = block.design.top === 'stripes' ? Math.round(HALF_BLOCK_M / STRIPE_M) : 0;
  return [
    ...Array.from({ length: stripes }, (_, i) => {
      const rightM = (2 * i + 1) * STRIPE_M - HALF_BLOCK_M;
      return rectangle(block, -HALF_BLOCK_M, HALF_BLOCK_M, rightM, rightM + STRIPE_M);
    }),
    ...block.blobs.map(({ radiusM, ...place }) => {
      const { xM, yM } = placedFrom(block, place);
      return BLOB_CORNERS.map((corner) => ({ xM: xM + radiusM * corner.xM, yM: yM + radiusM * corner.yM }));
    }),
  ];
}
