/** Darwin VII's stimuli: 6 cm metal cubes, black but for a pattern on top (Krichmar and Edelman 2002). */
import { between, type Random } from '../../common/random.js';
import type { Pose } from '../world.js';

export const HALF_BLOCK_M = 0.03;
export const STRIPE_M = 0.006;
const BLOB_RADIUS_M = { least: 0.01, most: 0.015 };
/** Enough to draw the colliculus, and too even to excite VAp. */
export const GREY = 0.2;
const BLOB_JITTER_M = 0.002;
export const PITCH_TOLERANCE = 0.01;

export interface BlockDesign {
  /** Stripes run along the block's own x axis. */
  readonly top: 'stripes' | 'blobs' | 'grey';
  /** It beeps while the robot's torch shines on it. Null if it is silent. */
  readonly toneHz: number | null;
  readonly conductive: boolean;
}

export interface Block extends Pose {
  readonly design: BlockDesign;
  /** The share of the design's pitch that it sounds. */
  readonly detuning: number;
  readonly blobs: readonly { readonly xM: number; readonly yM: number; readonly radiusM: number }[];
}

/** No two are quite alike. */
export function makeBlock(design: BlockDesign, pose: Pose, random: Random): Block {
  const near = (side: number): number => (side * HALF_BLOCK_M) / 2 + between(random, -BLOB_JITTER_M, BLOB_JITTER_M);
  const blobs = (design.top === 'blobs' ? [-1, 1] : []).flatMap((x) =>
    [-1, 1].map((y) => ({
      xM: near(x),
      yM: near(y),
      radiusM: between(random, BLOB_RADIUS_M.least, BLOB_RADIUS_M.most),
    })),
  );
  return { ...pose, design, blobs, detuning: 1 + between(random, -PITCH_TOLERANCE, PITCH_TOLERANCE) };
}

/** From 0 to 1, at a point in the block's own frame. */
export function whiteness({ design, blobs }: Block, xM: number, yM: number): number {
  if (Math.abs(xM) > HALF_BLOCK_M || Math.abs(yM) > HALF_BLOCK_M) return 0;
  if (design.top === 'grey') return GREY;
  if (design.top === 'stripes') return Math.floor((yM + HALF_BLOCK_M) / STRIPE_M) & 1;
  for (const blob of blobs) {
    const dx = xM - blob.xM;
    const dy = yM - blob.yM;
    if (dx * dx + dy * dy < blob.radiusM * blob.radiusM) return 1;
  }
  return 0;
}
