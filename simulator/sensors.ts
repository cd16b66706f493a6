/** Turns the world into the raw, noisy samples that real sensors give. */
import { clamp } from '../common/numbers.js';
import { below, normal, randomStream, uniform, type Random } from '../common/random.js';
import type { Frame, Reading, Sound } from '../drivers/devices.js';
import { RADIUS_M } from './chassis.js';
import { rangeM } from './solids.js';
import { ahead, bearingRad, distanceM, stepsToWall, type Pose, type Viewpoint, type World } from './world.js';

/** Drawing a number for every pixel would take longer than the brain does, so noise is read from a random place in this. */
export const NOISE = ((random) => Float32Array.from({ length: 1 << 16 }, () => normal(random)))(
  randomStream(0, 'noise'),
);

const PIXEL_NOISE = 3; // of 255

export class ImageSensor {
  private readonly light: Float32Array;
  private readonly pixels: Uint8ClampedArray;
  private readonly rgb: Uint8Array;

  constructor(private readonly world: World) {
    this.light = new Float32Array(3 * world.view.width * world.view.height);
    this.pixels = new Uint8ClampedArray(this.light.length);
    this.rgb = new Uint8Array(this.pixels.buffer);
  }

  /** `gains` scale red, green and blue. */
  capture(viewpoint: Viewpoint, gains: readonly number[], random: Random, timeMs: number): Frame {
    const { light, pixels, world } = this;
    world.render(viewpoint, light);
    const start = below(random, NOISE.length - light.length);
    for (let channel = 0; channel < 3; channel++) {
      const gain = 255 * gains[channel];
      for (let i = channel; i < light.length; i += 3)
        pixels[i] = (gain * light[i] + PIXEL_NOISE * NOISE[start + i] + 0.5) | 0;
    }
    return { timeMs, width: world.view.width, height: world.view.height, rgb: this.rgb };
  }
}

const SAMPLE_RATE_HZ = 16_000;
const SAMPLES = 512;
const HISS = 0.01;
/** Indoors most of the sound at an ear has come off the walls, and that part does not fade with distance. */
const REVERBERANT_SHARE = 0.75;
const NEAREST_M = 0.25;

/** Two cardioid microphones that face sideways from the head. */
export class SoundSensor {
  private readonly left = new Float32Array(SAMPLES);
  private readonly right = new Float32Array(SAMPLES);

  constructor(private readonly world: World) {}

  capture(head: Pose, random: Random, timeMs: number): Sound {
    this.record(this.left, head, 1, random);
    this.record(this.right, head, -1, random);
    return { timeMs, sampleRateHz: SAMPLE_RATE_HZ, left: this.left, right: this.right };
  }

  private record(samples: Float32Array, head: Pose, leftward: 1 | -1, random: Random): void {
    const start = below(random, NOISE.length - SAMPLES);
    for (let i = 0; i < SAMPLES; i++) samples[i] = HISS * NOISE[start + i];
    for (const tone of this.world.tones()) {
      const facing = (1 + leftward * Math.sin(bearingRad(head, tone))) / 2;
      const nearness = REVERBERANT_SHARE + (1 - REVERBERANT_SHARE) / Math.max(NEAREST_M, distanceM(head, tone));
      const amplitude = tone.amplitude * facing * nearness;
      const phaseRad = 2 * Math.PI * uniform(random);
      const stepRad = (2 * Math.PI * tone.frequencyHz) / SAMPLE_RATE_HZ;
      for (let i = 0; i < SAMPLES; i++)
        samples[i] = clamp(samples[i] + amplitude * Math.sin(phaseRad + stepRad * i), -1, 1);
    }
  }
}

const RANGERS = 8;
/** A triangulating IR ranger's voltage falls as the inverse of distance. The ordinary one is Sharp's GP2Y0A41SK0F. */
const RANGER = { voltMetres: { ordinary: 0.13, ideal: 0.27 }, topVolts: 3.1 };
export const RANGER_HEIGHT_M = 0.06;
const SUPPLY_VOLTS = 5;
const NOISE_VOLTS = 0.02;

function noisy(volts: number, random: Random): number {
  return clamp(volts + NOISE_VOLTS * NOISE[below(random, NOISE.length)], 0, SUPPLY_VOLTS);
}

function readRing(world: World, random: Random): number[] {
  const { pose } = world.state;
  const voltMetres = world.scenery ? RANGER.voltMetres.ordinary : RANGER.voltMetres.ideal;
  const solids = world.solids();
  const ringVolts: number[] = [];
  for (let ranger = 0; ranger < RANGERS; ranger++) {
    const yawRad = pose.yawRad + (ranger * Math.PI) / 4;
    const wallM = stepsToWall(world.room, pose, Math.cos(yawRad), Math.sin(yawRad));
    const solidM = solids.length > 0 ? rangeM(solids, { xM: pose.xM, yM: pose.yM, yawRad }, RANGER_HEIGHT_M) : Infinity;
    const gapM = Math.min(wallM, solidM) - RADIUS_M;
    ringVolts.push(noisy(voltMetres / Math.max(gapM, voltMetres / RANGER.topVolts), random));
  }
  return ringVolts;
}

export function readBoard(world: World, buttonDown: boolean, random: Random, timeMs: number): Reading {
  const ringVolts = readRing(world, random);
  const floorVolts = noisy(SUPPLY_VOLTS * world.floorReflectance(ahead(world.state.pose, RADIUS_M)), random);
  const block = world.betweenJaws();
  const conductivityVolts = block ? noisy(SUPPLY_VOLTS * block.conductivity, random) : 0;
  const beamVolts = block ? noisy(SUPPLY_VOLTS, random) : 0;
  return { timeMs, ringVolts, floorVolts, conductivityVolts, batteryVolts: null, beamVolts, buttonDown };
}
