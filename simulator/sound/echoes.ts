/**
 * The paths from a source to the head in a shoebox room. The early ones are image sources (Allen and Berkley 1979). The
 * late ones are plane waves from fixed random directions, so they too make standing waves that stay where they are.
 */
import { clamp } from '../../common/numbers.js';
import { between, uniform, type Random } from '../../common/random.js';
import type { Pose, Room, Tone } from '../world.js';
import type { Acoustics } from './acoustics.js';
import { cosine, sine, SOUND_SPEED_MPS } from './waves.js';

type Vector = readonly [number, number, number];

const NEAREST_M = 0.05;
/** Images are exact up to about this length of path. */
const EARLY_M = 9;
const LATE_WAVES = 160;
/** 60 dB, as a natural logarithm of energy. */
const SIXTY_DB = 13.82;
/** A source this near an end of the arena is a loudspeaker that faces into it. Any other sounds alike all round. */
const AT_WALL_M = 0.1;
/** A small loudspeaker's amplitude is 1 ahead, and this much less at its sides. */
const BEAMING = 0.4;

interface Image {
  /** Along each axis, the image lies at `offset + mirror × source`. */
  readonly offset: Vector;
  readonly mirror: Vector;
  readonly gain: number;
}

interface LateWave {
  readonly leaves: Vector;
  readonly comesFrom: Vector;
  readonly lengthM: number;
}

export class Echoes {
  /** For each path, after `trace`. */
  readonly lengthsM: Float64Array;
  readonly gains: Float64Array;
  /** The cosine of the angle between where it comes from and the head's left. */
  readonly leftward: Float64Array;
  private readonly images: Image[] = [];
  private readonly late: LateWave[] = [];
  private lateGain = 0;

  constructor(
    private readonly arena: Room,
    private readonly acoustics: Acoustics,
    random: Random,
  ) {
    if (acoustics.rt60S > 0) this.reflect(random);
    else this.images.push({ offset: [0, 0, 0], mirror: [1, 1, 1], gain: 1 });
    const paths = this.images.length + this.late.length;
    [this.lengthsM, this.gains, this.leftward] = [0, 1, 2].map(() => new Float64Array(paths));
  }

  trace(source: Tone, head: Pose): void {
    const { lengthsM, gains, leftward, images, late, arena } = this;
    const { xM, yM } = source;
    const { earHeightM, speakerHeightM } = this.acoustics;
    const zM = source.raised ? earHeightM : speakerHeightM;
    const facing = Math.abs(xM) > arena.halfLengthM - AT_WALL_M ? -Math.sign(xM) : 0;
    const allRound = 1 - BEAMING * Math.abs(facing);
    const leftX = -Math.fround(Math.sin(head.yawRad));
    const leftY = Math.fround(Math.cos(head.yawRad));
    for (let path = 0; path < images.length; path++) {
      const { offset, mirror, gain } = images[path];
      const dx = offset[0] + mirror[0] * xM - head.xM;
      const dy = offset[1] + mirror[1] * yM - head.yM;
      const dz = offset[2] + mirror[2] * zM - earHeightM;
      const lengthM = Math.max(NEAREST_M, Math.sqrt(dx * dx + dy * dy + dz * dz));
      lengthsM[path] = lengthM;
      gains[path] = (gain * (allRound - (BEAMING * facing * mirror[0] * dx) / lengthM)) / lengthM;
      leftward[path] = (dx * leftX + dy * leftY) / lengthM;
    }
    for (let wave = 0, path = images.length; wave < late.length; wave++, path++) {
      const { leaves, comesFrom, lengthM } = late[wave];
      lengthsM[path] = lengthM - leaves[0] * xM - leaves[1] * yM - comesFrom[0] * head.xM - comesFrom[1] * head.yM;
      gains[path] = this.lateGain * (allRound + BEAMING * facing * leaves[0]);
      leftward[path] = comesFrom[0] * leftX + comesFrom[1] * leftY;
    }
  }

  private reflect(random: Random): void {
    const { rt60S, marginsM, ceilingM, floorReflection } = this.acoustics;
    const { halfLengthM, halfWidthM } = this.arena;
    const low = [-halfLengthM - marginsM[0], -halfWidthM - marginsM[2], 0];
    const size = [halfLengthM + marginsM[1] - low[0], halfWidthM + marginsM[3] - low[1], ceilingM];
    const volume = size[0] * size[1] * size[2];
    const surface = 2 * (size[0] * size[1] + size[1] * size[2] + size[0] * size[2]);
    const fadePerM = SIXTY_DB / (SOUND_SPEED_MPS * rt60S);
    // Eyring (1930): a path meets a wall every 4V/S metres.
    const reflection = Math.fround(Math.exp((-fadePerM * 2 * volume) / surface));

    const [xs, ys, zs] = size.map((sizeM, axis) => {
      const reach = Math.floor(EARLY_M / sizeM);
      return Array.from({ length: 2 * reach + 1 }, (_, i) => {
        const n = i - reach;
        const gain = axis === 2 && n === -1 ? floorReflection : Math.fround(reflection ** Math.abs(n));
        const offset = n & 1 ? (n + 1) * sizeM + 2 * low[axis] : n * sizeM;
        return { awayM: n * sizeM, offset, mirror: n & 1 ? -1 : 1, gain };
      });
    });
    for (const x of xs)
      for (const y of ys)
        for (const z of zs) {
          if (x.awayM * x.awayM + y.awayM * y.awayM + z.awayM * z.awayM > EARLY_M * EARLY_M) continue;
          const gain = x.gain * y.gain * z.gain;
          this.images.push({ offset: [x.offset, y.offset, z.offset], mirror: [x.mirror, y.mirror, z.mirror], gain });
        }

    // Images lie one to a room's volume, so those beyond the early ones bring (4π/V) ∫ exp(−fade × r) dr of energy.
    const energy = ((4 * Math.PI) / volume / fadePerM) * Math.fround(Math.exp(-fadePerM * EARLY_M));
    this.lateGain = Math.sqrt(energy / LATE_WAVES);
    for (let wave = 0; wave < LATE_WAVES; wave++) {
      const remaining = clamp((wave + uniform(random)) / LATE_WAVES, 1e-6, 1);
      const lengthM = EARLY_M - Math.fround(Math.log(remaining)) / fadePerM;
      this.late.push({ leaves: anyDirection(random), comesFrom: anyDirection(random), lengthM });
    }
  }
}

function anyDirection(random: Random): Vector {
  const z = between(random, -1, 1);
  const turns = uniform(random);
  const flat = Math.sqrt(1 - z * z);
  return [flat * cosine(turns), flat * sine(turns), z];
}
