/** Draws home-made blocks, the robot's jaws and their shadows, on a floor that is seen from close by. */
import { GREY, HALF_BLOCK_M, STRIPE_M, type Block } from '../block.js';
import { GRIPPER } from '../gripper.js';
import type { Looks } from '../looks.js';
import type { CloseFloor } from '../../room/close-floor.js';
import { grey, mixed, scaled, srgb, type Colour } from '../../room/colour.js';
import type { Interior } from '../../room/interior.js';
import type { Rays } from '../../room/lens.js';
import { band, facing, raised, rectangle, shadowOf, sidesOf } from '../../room/prism.js';
import { distanceM, placedFrom, relativeTo, type Point, type Pose, type Viewpoint } from '../../world.js';

const BLOCK_M = 2 * HALF_BLOCK_M;
const COPPER = srgb(200, 120, 70);
const COPPER_BAND_M = { low: 0.015, high: 0.045 };
/** Of the light on the floor: what an upright face gets with its back to the lamp, and what facing it adds. */
const SHADING = { least: 0.35, facing: 0.45, glint: 1.2 };
/** Matt paper mirrors this share of what a glossy floor does. */
const SHEEN = 0.04;
const JAW = { backM: 0.09, thicknessM: 0.01, lowM: 0.02, highM: 0.04 };
const CHASSIS = { halfM: 0.085, heightM: 0.12 };
/** Beyond this, a block is above the picture. */
const SIGHT_M = 0.75;
const BLOB_CORNERS = Array.from({ length: 10 }, (_, i) => ({
  xM: Math.fround(Math.cos((Math.PI * i) / 5)),
  yM: Math.fround(Math.sin((Math.PI * i) / 5)),
}));
const NO_LIGHT = grey(0);

export class BlockPainter {
  constructor(
    private readonly interior: Interior,
    private readonly floor: CloseFloor,
    private readonly looks: Looks,
  ) {}

  /** `halfGapM` is from the robot's axis to each jaw. */
  draw(rays: Rays, robot: Viewpoint, all: readonly Block[], halfGapM: number): void {
    const { interior, floor, looks } = this;
    const { eye } = rays;
    const gaze = { ...eye, yawRad: robot.yawRad + robot.panRad };
    const blocks = all
      .filter((block) => distanceM(eye, block) < SIGHT_M && isBefore(gaze, block))
      .sort((a, b) => distanceM(eye, b) - distanceM(eye, a));
    const shadows = [
      shadowOf(square(robot, CHASSIS.halfM), CHASSIS.heightM, interior.lamps[0]),
      ...blocks.map((block) => shadowOf(square(block, HALF_BLOCK_M), BLOCK_M, interior.lamps[0])),
    ];
    for (const corners of shadows) interior.cover(rays, corners, NO_LIGHT, looks.shadow);
    floor.glare(rays, 1 - SHEEN);
    for (const rightM of [halfGapM, -halfGapM - JAW.thicknessM]) {
      const outline = rectangle(robot, JAW.backM, GRIPPER.tipsM, rightM, rightM + JAW.thicknessM);
      this.drawBox(rays, outline, [JAW.lowM, JAW.highM], looks.blocks.jaw, looks.blocks.jaw);
    }
    for (const block of blocks) this.drawBlock(rays, block);
    floor.glare(rays, SHEEN);
  }

  /** Every block has copper tape, so its sides do not give its taste away. A bad one's lies under clear tape. */
  private drawBlock(rays: Rays, block: Block): void {
    const { ink, paper, cube } = this.looks.blocks;
    const top = block.top === 'grey' ? mixed(ink, paper, GREY) : ink;
    this.drawBox(rays, square(block, HALF_BLOCK_M), [0, BLOCK_M], cube, top);
    for (const mark of whiteMarks(block)) this.interior.cover(rays, raised(mark, BLOCK_M), paper);
  }

  private drawBox(rays: Rays, outline: Point[], [lowM, highM]: number[], sides: Colour, top: Colour): void {
    const { interior } = this;
    for (const side of sidesOf(outline)) {
      if (facing(side, rays.eye) <= 0) continue;
      const lit = Math.max(0, facing(side, interior.lamps[0]));
      const shading = SHADING.least + SHADING.facing * lit;
      const copper = scaled(COPPER, shading + SHADING.glint * lit * lit * lit * lit);
      interior.cover(rays, band(side, lowM, highM), scaled(sides, shading));
      interior.cover(rays, band(side, Math.max(lowM, COPPER_BAND_M.low), Math.min(highM, COPPER_BAND_M.high)), copper);
    }
    interior.cover(rays, raised(outline, highM), top);
  }
}

const square = (pose: Pose, halfM: number): Point[] => rectangle(pose, -halfM, halfM, -halfM, halfM);

/** With room for its shadow. */
function isBefore(gaze: Pose, block: Block): boolean {
  const { xM, yM } = relativeTo(gaze, block);
  return xM > -BLOCK_M && Math.abs(yM) < xM + 3 * BLOCK_M;
}

function whiteMarks(block: Block): Point[][] {
  const stripes = block.top === 'stripes' ? Math.round(HALF_BLOCK_M / STRIPE_M) : 0;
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
