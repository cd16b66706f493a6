/** An ordinary camera: from the light at its lens to the bytes that it sends. It has no distortion and no compression. */
import type { Call } from '../../brain/engine/heap.js';
import { clamp, wrapAngle } from '../../common/numbers.js';
import { below, between, randomStream, type Random } from '../../common/random.js';
import type { Frame } from '../../drivers/devices.js';
import { SimulatorHeap } from '../heap.js';
import { NOISE } from '../sensors.js';
import type { Viewpoint, World } from '../world.js';
import { encode, luminance } from './colour.js';

/** The steps from black to the level at which a pixel clips. */
const LEVELS = 4095;
const CURVE = Float32Array.from({ length: LEVELS + 1 }, (_, level) => 255 * encode(level / LEVELS));
/** Automatic exposure aims for a mean of mid-grey. */
const MID_GREY = 0.18;
const EXPOSURE = { least: 0.05, most: 8 };
const MOST_BALANCE = 5;
/** The shutter stays open longer in dim light, but for no more than two frames of thirty a second. */
const SHUTTER_S = { atUnitExposure: 0.025, longest: 0.066 };
/** It has been switched on for this long when the run begins. */
const WARM_UP = { frames: 30, frameMs: 100 };
/** In a picture that is 80 pixels wide. */
const RAD_PER_PIXEL = 1 / 57;

interface WebcamState {
  exposure: number;
  /** For red, green and blue. */
  readonly balance: number[];
  /** Where it pointed for the last frame. Null before the first. */
  headingRad: number | null;
}

/** How one camera differs from another. */
interface Make {
  readonly exposureLagMs: number;
  readonly balanceLagMs: number;
  /** Grey-world white balance takes out this share of the picture's mean colour. */
  readonly balanceShare: number;
  /** The share of the light that is lost in the picture's corners. */
  readonly vignette: number;
  /** The share of the mean light that the lens scatters over the whole picture. */
  readonly flare: number;
  /** The share of a pixel's light that falls on each neighbour. */
  readonly softness: number;
  /** Of 255. */
  readonly noise: number;
}

/** The ranges are estimates. */
function drawMake(random: Random): Make {
  return {
    exposureLagMs: between(random, 200, 800),
    balanceLagMs: between(random, 600, 3000),
    balanceShare: between(random, 0.6, 1),
    vignette: between(random, 0.1, 0.45),
    flare: between(random, 0.005, 0.04),
    softness: between(random, 0.04, 0.14),
    noise: between(random, 1.5, 4),
  };
}

export class Webcam {
  readonly state: WebcamState = { exposure: 1, balance: [1, 1, 1], headingRad: null };
  private readonly make: Make;
  private readonly light: Float32Array;
  /** With its first and last row twice, as their own neighbours. */
  private readonly smeared: Float32Array;
  private readonly totals: Uint32Array;
  private readonly pixels: Uint8Array;
  private readonly kernels: Record<'smear' | 'expose' | 'meter' | 'develop', Call>;
  private readonly rgb: Uint8Array;

  constructor(
    private readonly world: World,
    seed: number,
  ) {
    const { width, height } = world.view;
    const { vignette, noise, softness, flare } = (this.make = drawMake(randomStream(seed, 'webcam')));
    const count = 3 * width * height;
    const heap = new SimulatorHeap(20 * count + NOISE.byteLength + 2 * CURVE.byteLength);
    this.light = heap.floats(count);
    this.smeared = heap.floats(count + 6 * width);
    this.totals = heap.indices(4);
    this.pixels = heap.bytes(count);
    this.rgb = new Uint8Array(count);
    const [falloff, levels, curve] = [heap.floats(count), heap.indices(count), heap.doubles(CURVE.length)];
    curve.set(CURVE);
    for (let pixel = 0; pixel < width * height; pixel++) {
      const [x, y] = [2 * (pixel % width) + 1 - width, 2 * Math.floor(pixel / width) + 1 - height];
      falloff.fill(1 - (vignette * (x * x + y * y)) / (width * width + height * height), 3 * pixel, 3 * pixel + 3);
    }
    const smeared = this.smeared.subarray(3 * width);
    const veil = LEVELS * MID_GREY * flare;
    this.kernels = {
      smear: heap.bind('smearRows', this.light, smeared, width, height),
      expose: heap.bind('expose', smeared, falloff, levels, width, count, softness, veil, LEVELS),
      meter: heap.bind('sumChannels', levels, count, this.totals),
      develop: heap.bind('develop', levels, curve, heap.copyOf(NOISE), this.pixels, count, noise),
    };
  }

  /** `elapsedMs` is the time since the last frame. `gains` scale red, green and blue after the white balance. */
  capture(viewpoint: Viewpoint, gains: readonly number[], random: Random, timeMs: number, elapsedMs: number): Frame {
    const { state, world } = this;
    const { radPerPixel = RAD_PER_PIXEL } = world.view;
    const headingRad = viewpoint.yawRad + viewpoint.panRad;
    const turnedRad = Math.abs(wrapAngle(headingRad - (state.headingRad ?? headingRad)));
    const shutterS = Math.min(SHUTTER_S.longest, SHUTTER_S.atUnitExposure * state.exposure);
    world.render(viewpoint, this.light);
    this.smear(elapsedMs > 0 ? (1000 * shutterS * turnedRad) / elapsedMs / radPerPixel : 0);
    for (let frame = 0; state.headingRad === null && frame < WARM_UP.frames; frame++) {
      this.expose(gains, random, WARM_UP.frameMs);
    }
    this.expose(gains, random, elapsedMs);
    state.headingRad = headingRad;
    this.rgb.set(this.pixels);
    return { timeMs, width: world.view.width, height: world.view.height, rgb: this.rgb };
  }

  /** Blurs each row, with three taps that spread light as widely as the lens and the camera's turning do. */
  private smear(movedPixels: number): void {
    const { smeared } = this;
    const rowLength = 3 * this.world.view.width;
    const variance = 2 * this.make.softness + (movedPixels * movedPixels) / 12;
    const reach = Math.ceil(Math.sqrt(1.5 * variance));
    this.kernels.smear(reach, variance / (2 * reach * reach));
    smeared.copyWithin(0, rowLength, 2 * rowLength);
    smeared.copyWithin(-rowLength, -2 * rowLength, -rowLength);
  }

  /** Meters the picture for the next one. */
  private expose(gains: readonly number[], random: Random, elapsedMs: number): void {
    const { state, kernels, totals, pixels } = this;
    const gainOf = (channel: number): number => LEVELS * state.exposure * state.balance[channel] * gains[channel];
    const meanOf = (channel: number): number => totals[channel] / (LEVELS * (pixels.length / 3) * gains[channel]);
    kernels.expose(gainOf(0), gainOf(1), gainOf(2));
    kernels.develop(below(random, NOISE.length - pixels.length));
    kernels.meter();
    this.adapt(meanOf(0), meanOf(1), meanOf(2), elapsedMs);
  }

  private adapt(red: number, green: number, blue: number, elapsedMs: number): void {
    const { state } = this;
    const { exposureLagMs, balanceLagMs, balanceShare } = this.make;
    const eased = (from: number, to: number, lagMs: number): number =>
      Math.fround(from * (to / from) ** (elapsedMs / (lagMs + elapsedMs)));
    const wanted = (state.exposure * MID_GREY) / luminance([red, green, blue]);
    state.exposure = eased(state.exposure, clamp(wanted, EXPOSURE.least, EXPOSURE.most), exposureLagMs);
    [red, green, blue].forEach((mean, channel) => {
      const greying = Math.fround(((state.balance[channel] * green) / mean) ** balanceShare);
      state.balance[channel] = eased(
        state.balance[channel],
        clamp(greying, 1 / MOST_BALANCE, MOST_BALANCE),
        balanceLagMs,
      );
    });
  }
}
