import { inLowerHalves, loadPair, storePair } from './pairs';

/** As in simulator/room/surfaces.ts. West and south follow east and north. */
const EAST: f64 = 0;
const NORTH: f64 = 2;
const FLOOR: f64 = 4;
const EDGE_BYTES: usize = 24;

function along(from: v128, steps: v128, way: v128): v128 {
  return f64x2.add(from, f64x2.mul(steps, way));
}

/**
 * Finds the texel that each pixel looks at, in two rows at a time, so `seen` needs a spare one. `rays` has twelve doubles: the
 * eye, in texels from the floor's south-west corner, and then `corner`, `right` and `down`. Walls go on above the row `top`.
 */
export function castRays(
  rays: usize,
  seen: usize,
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
  const sides = f64x2.splat(side);
  const toEast = f64x2.sub(f64x2.splat(length), x);
  const toNorth = f64x2.sub(f64x2.splat(breadth), y);
  const rowBytes = width << 2;
  for (let row: usize = 0; row < height; row += 2, seen += rowBytes) {
    const rows = f64x2(<f64>row, <f64>(row + 1));
    let dx = along(v128.load64_splat(rays, 24), rows, v128.load64_splat(rays, 72));
    let dy = along(v128.load64_splat(rays, 32), rows, v128.load64_splat(rays, 80));
    let dz = along(v128.load64_splat(rays, 40), rows, v128.load64_splat(rays, 88));
    for (const end = seen + rowBytes; seen < end; seen += 4) {
      const eastward = f64x2.gt(dx, zero);
      const northward = f64x2.gt(dy, zero);
      const gapX = v128.bitselect(toEast, f64x2.neg(x), eastward);
      const gapY = v128.bitselect(toNorth, f64x2.neg(y), northward);
      const endFirst = f64x2.lt(f64x2.abs(f64x2.mul(gapX, dy)), f64x2.abs(f64x2.mul(gapY, dx)));
      const steps = f64x2.abs(f64x2.div(v128.bitselect(gapX, gapY, endFirst), v128.bitselect(dx, dy, endFirst)));
      const up = along(z, steps, dz);
      const onWall = f64x2.ge(up, zero);
      const backward = v128.andnot(f64x2.splat(1), v128.bitselect(eastward, northward, endFirst));
      let face = f64x2.add(v128.bitselect(f64x2.splat(EAST), f64x2.splat(NORTH), endFirst), backward);
      let v = f64x2.pmin(f64x2.splat(top), up);
      let u = v128.bitselect(along(y, steps, dy), along(x, steps, dx), endFirst);
      if (!i64x2.all_true(onWall)) {
        const toFloor = f64x2.div(f64x2.neg(z), dz);
        face = v128.bitselect(face, f64x2.splat(FLOOR), onWall);
        v = v128.bitselect(v, along(y, toFloor, dy), onWall);
        u = v128.bitselect(u, along(x, toFloor, dx), onWall);
      }
      const texels = inLowerHalves(along(f64x2.trunc(u), along(f64x2.trunc(v), face, sides), sides));
      v128.store32_lane(seen, texels, 0);
      v128.store32_lane(seen + rowBytes, texels, 2);
      dx = f64x2.add(dx, v128.load64_splat(rays, 48));
      dy = f64x2.add(dy, v128.load64_splat(rays, 56));
      dz = f64x2.add(dz, v128.load64_splat(rays, 64));
    }
  }
}

/** Gives each pixel its texel's colour. An eye outside the room may look past all the texels, and then sees the last. */
export function lookUpTexels(seen: usize, texels: usize, lastTexel: u32, light: usize, pixels: usize): void {
  for (const end = seen + (pixels << 2); seen < end; seen += 4, light += 12) {
    const texel = min(load<u32>(seen), lastTexel);
    store<u32>(seen, texel);
    v128.store(light, v128.load(texels + texel * 12));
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
