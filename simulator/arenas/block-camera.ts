/** What Darwin VII's camera sees: a pinhole above the jaws that looks down at the tops of the blocks. */
import { ahead, relativeTo, type Point, type Viewpoint } from '../world.js';
import { HALF_BLOCK_M, whiteness, type Block } from './block.js';

/** A pixel for each unit of the retina, which would only average more of them away. */
export const VIEW = { width: 64, height: 64 };
/** `aheadM` is from the middle of the robot, and `heightM` above the tops of the blocks. */
export const CAMERA = { aheadM: 0.09, heightM: 0.1, pitchRad: (50 * Math.PI) / 180 };
/** 59° from edge to edge. A gripped block is then 31 pixels wide. */
export const FOCAL_PIXELS = 56.2;
const PAINT = { black: 0.05, white: 0.9 };
const RAYS_PER_SIDE = 3;
const RAYS = RAYS_PER_SIDE * VIEW.width;
const MIDDLE_RAY = (RAYS - 1) / 2;
const FOCAL_RAYS = RAYS_PER_SIDE * FOCAL_PIXELS;
const LIGHT_PER_RAY = (PAINT.white - PAINT.black) / RAYS_PER_SIDE ** 2;
const BLOCK_REACH_M = HALF_BLOCK_M * Math.SQRT2;

export function renderBlocks(viewpoint: Viewpoint, blocks: readonly Block[], light: Float32Array): void {
  const lens = { ...ahead(viewpoint, CAMERA.aheadM), yawRad: viewpoint.yawRad + viewpoint.panRad };
  const pitchRad = CAMERA.pitchRad - viewpoint.tiltRad;
  light.fill(PAINT.black);
  for (const block of blocks) {
    const place = relativeTo(lens, block);
    // Nothing behind the lens is in view, nor anything more than 45° to its side.
    const inView = place.xM > -BLOCK_REACH_M && Math.abs(place.yM) < place.xM + CAMERA.heightM + BLOCK_REACH_M;
    if (inView) paint(light, block, place, block.yawRad - lens.yawRad, pitchRad);
  }
}

/** Each row of rays meets the plane of the blocks' tops at one distance, so only the rays near the block are cast. */
function paint(light: Float32Array, block: Block, place: Point, turnRad: number, pitchRad: number): void {
  const { heightM } = CAMERA;
  const pitchSin = Math.fround(Math.sin(pitchRad));
  const pitchCos = Math.fround(Math.cos(pitchRad));
  const rowAt = (aheadM: number): number =>
    MIDDLE_RAY + (FOCAL_RAYS * (heightM * pitchCos - aheadM * pitchSin)) / (aheadM * pitchCos + heightM * pitchSin);
  const top = Math.max(0, Math.ceil(rowAt(place.xM + BLOCK_REACH_M)));
  const bottom = Math.min(RAYS - 1, rowAt(Math.max(-BLOCK_REACH_M, place.xM - BLOCK_REACH_M)));
  const turnSin = Math.fround(Math.sin(turnRad));
  const turnCos = Math.fround(Math.cos(turnRad));

  for (let row = top; row <= bottom; row++) {
    const down = (row - MIDDLE_RAY) / FOCAL_RAYS;
    const depthM = heightM / (pitchSin + down * pitchCos);
    const dx = depthM * (pitchCos - down * pitchSin) - place.xM;
    const spacingM = depthM / FOCAL_RAYS;
    const first = Math.max(0, Math.ceil(MIDDLE_RAY - (place.yM + BLOCK_REACH_M) / spacingM));
    const last = Math.min(RAYS - 1, MIDDLE_RAY - (place.yM - BLOCK_REACH_M) / spacingM);
    const rowStart = Math.floor(row / RAYS_PER_SIDE) * VIEW.width;
    for (let ray = first; ray <= last; ray++) {
      const dy = (MIDDLE_RAY - ray) * spacingM - place.yM;
      const white = whiteness(block, turnCos * dx + turnSin * dy, turnCos * dy - turnSin * dx);
      if (white === 0) continue;
      const pixel = 3 * (rowStart + Math.floor(ray / RAYS_PER_SIDE));
      light[pixel] = light[pixel + 1] = light[pixel + 2] += LIGHT_PER_RAY * white;
    }
  }
}
