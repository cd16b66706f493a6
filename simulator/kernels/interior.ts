import { inLowerHalves, loadPair, storePair } from './pairs';

/** As in simulator/room/surfaces.ts. West and south follow east and north. */
const EAST: f64 = 0;
const NORTH: f64 = 2;
const FLOOR: f64 = 4;
const EDGE_BYTES: usize = 24;

function along(from: v128, steps: v128, way: v128): v128 {
  return f64x2.add(from, f64x2.mul(steps, way));
}

function signedAs(size: v128, sign: v128): v128 {
  return v128.bitselect(sign, size, i64x2.splat(i64.MIN_VALUE));
}

function rising(a: v128, b: v128, c: v128): bool {
  return i64x2.all_true(v128.and(f64x2.lt(a, b), f64x2.lt(b, c)));
}

/** Gives a pixel its texel's colour, and notes which that was. */
function show(texel: u32, texels: usize, seen: usize, light: usize): void {
  const colour = v128.load(texels + texel * 12);
  store<u32>(seen, texel);
  v128.store64_lane(light, colour, 0);
  v128.store32_lane(light + 8, colour, 2);
}

/**
 * Draws the walls and the floor two rows at a time, so `seen` and `light` need a spare row. `rays` has twelve doubles: the eye,
 * in texels from the floor's south-west corner, and then `corner`, `right` and `down`. Walls go on above their row `top`.
 */
export function castRays(
  rays: usize,
  texels: usize,
  seen: usize,
  light: usize,
  width: usize,
  height: usize,
  side: f64,
  length: f64,
  breadth: f64,
  top: f64,
): void {
  const x = v128.load64_splat(rays);
  const y = v128.load64_splat(rays, 8);
  const z = v128.load64_splat(rays, 16);
  const zero = f64x2.splat(0);
  const one = f64x2.splat(1);
  const sides = f64x2.splat(side);
  const faceTexels = f64x2.splat(side * side);
  const floorStart = inLowerHalves(f64x2.splat(FLOOR * side * side));
  // An eye outside the room may look past all the texels.
  const lastTexel = i32x4.splat(<i32>((FLOOR + 1) * side * side) - 1);
  for (let row: usize = 0; row < height; row += 2, seen += width << 2, light += width * 12) {
    const rows = f64x2(<f64>row, <f64>(row + 1));
    let dx = along(v128.load64_splat(rays, 24), rows, v128.load64_splat(rays, 72));
    let dy = along(v128.load64_splat(rays, 32), rows, v128.load64_splat(rays, 80));
    let dz = along(v128.load64_splat(rays, 40), rows, v128.load64_splat(rays, 88));
    for (const end = seen + (width << 2); seen < end;) {
      const eastward = f64x2.gt(dx, zero);
      const northward = f64x2.gt(dy, zero);
      const gapX = f64x2.abs(v128.bitselect(f64x2.sub(f64x2.splat(length), x), x, eastward));
      const gapY = f64x2.abs(v128.bitselect(f64x2.sub(f64x2.splat(breadth), y), y, northward));
      const endFirst = f64x2.lt(f64x2.abs(f64x2.mul(gapX, dy)), f64x2.abs(f64x2.mul(gapY, dx)));
      const backward = v128.andnot(one, v128.bitselect(eastward, northward, endFirst));
      const face = f64x2.add(v128.bitselect(f64x2.splat(EAST), f64x2.splat(NORTH), endFirst), backward);
      const wallStart = inLowerHalves(f64x2.mul(face, faceTexels));

      // The pixels that follow face the same half of that wall. For them, p runs toward it and q along it.
      const p = v128.bitselect(x, y, endFirst);
      const q = v128.bitselect(y, x, endFirst);
      let dp = v128.bitselect(dx, dy, endFirst);
      let dq = v128.bitselect(dy, dx, endFirst);
      const rightP = v128.bitselect(v128.load64_splat(rays, 48), v128.load64_splat(rays, 56), endFirst);
      const rightQ = v128.bitselect(v128.load64_splat(rays, 56), v128.load64_splat(rays, 48), endFirst);
      const strideP = v128.bitselect(one, sides, endFirst);
      const strideQ = v128.bitselect(sides, one, endFirst);
      const gap = signedAs(v128.bitselect(gapX, gapY, endFirst), dp);
      const gapByQ = signedAs(gap, dq);
      const nextGap = signedAs(v128.bitselect(gapY, gapX, endFirst), dp);
      do {
        const steps = f64x2.div(gap, dp);
        const up = along(z, steps, dz);
        const onWall = f64x2.ge(up, zero);
        let texel = zero;
        if (v128.any_true(onWall)) {
          const rowStart = along(wallStart, f64x2.trunc(f64x2.pmin(f64x2.splat(top), up)), sides);
          texel = f64x2.add(rowStart, f64x2.trunc(along(q, steps, dq)));
        }
        if (!i64x2.all_true(onWall)) {
          const toFloor = f64x2.div(f64x2.neg(z), dz);
          const lineStart = along(floorStart, f64x2.trunc(along(p, toFloor, dp)), strideP);
          texel = v128.bitselect(texel, along(lineStart, f64x2.trunc(along(q, toFloor, dq)), strideQ), onWall);
        }
        texel = i32x4.min_u(texel, lastTexel);
        inline.always(show(i32x4.extract_lane(texel, 0), texels, seen, light));
        inline.always(show(i32x4.extract_lane(texel, 2), texels, seen + (width << 2), light + width * 12));
        dp = f64x2.add(dp, rightP);
        dq = f64x2.add(dq, rightQ);
        dz = f64x2.add(dz, v128.load64_splat(rays, 64));
        seen += 4;
        light += 12;
      } while (seen < end && rising(zero, f64x2.mul(gapByQ, dq), f64x2.mul(nextGap, dp)));
      dx = v128.bitselect(dp, dq, endFirst);
      dy = v128.bitselect(dq, dp, endFirst);
    }
  }
}

function blend(at: usize, lit: usize, share: f64, redAndGreen: v128, blue: f64, stopped: f64): void {
  const before = loadPair(at);
  const change = f64x2.sub(f64x2.mul(redAndGreen, loadPair(lit)), f64x2.mul(f64x2.splat(stopped), before));
  const blueBefore = <f64>load<f32>(at, 8);
  storePair(at, along(before, f64x2.splat(share), change));
  store<f32>(at, <f32>(blueBefore + share * (blue * load<f32>(lit, 8) - stopped * blueBefore)), 8);
}

/**
 * Draws a convex figure, lit as the texels behind it are. It stops a share of their light. Each edge is three doubles:
 * how many pixels inside it the picture's corner lies, and the growth of that with each column and each row.
 */
export function coverFigure(
  edges: usize,
  seen: usize,
  lighting: usize,
  light: usize,
  width: usize,
  height: usize,
  edgeCount: usize,
  red: f64,
  green: f64,
  blue: f64,
  stopped: f64,
): void {
  const edgesEnd = edges + EDGE_BYTES * edgeCount;
  const redAndGreen = f64x2(red, green);
  for (let row: usize = 0; row < height; row++, seen += width << 2, light += width * 12) {
    let first: f64 = 0;
    let last = <f64>(width - 1);
    for (let edge = edges; edge < edgesEnd && first <= last; edge += EDGE_BYTES) {
      const perColumn = load<f64>(edge, 8);
      const crossing = -(load<f64>(edge) + <f64>row * load<f64>(edge, 16) + 0.5) / perColumn;
      if (perColumn >= 0) first = max(first, ceil(crossing));
      else last = min(last, floor(crossing));
    }
    if (!(first <= last)) continue;
    const rows = f64x2.splat(<f64>row);
    let columns = f64x2(first, first + 1);
    for (let column = <usize>first, end = <usize>last; column <= end; column += 2) {
      let shares = f64x2.splat(1);
      for (let edge = edges; edge < edgesEnd; edge += EDGE_BYTES) {
        const inFirstRow = along(v128.load64_splat(edge), columns, v128.load64_splat(edge, 8));
        const inside = along(inFirstRow, rows, v128.load64_splat(edge, 16));
        shares = f64x2.add(shares, f64x2.pmin(f64x2.splat(0), f64x2.sub(inside, f64x2.splat(0.5))));
      }
      const at = light + column * 12;
      const texels = seen + (column << 2);
      const left = f64x2.extract_lane(shares, 0);
      const right = column < end ? f64x2.extract_lane(shares, 1) : 0;
      if (left > 0) inline.always(blend(at, lighting + load<u32>(texels) * 12, left, redAndGreen, blue, stopped));
      if (right > 0)
        inline.always(blend(at + 12, lighting + load<u32>(texels, 4) * 12, right, redAndGreen, blue, stopped));
      columns = f64x2.add(columns, f64x2.splat(2));
    }
  }
}
