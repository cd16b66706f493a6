/** Turns raw samples and commands into what the page shows of the body. */
import type { Picture, StereoSound } from '../brain/brain.js';
import { EAR_WINDOW_S, Ears } from '../brain/senses/ear.js';
import { powerOfTwoWithin } from '../brain/senses/hearing/transform.js';
import type { Eye } from '../brain/senses/eye.js';
import { inspect, INSPECTION_KEY } from '../brain/senses/inspection.js';
import { surroundingsOf, type Calibration } from '../calibration/calibration.js';
import type { Pilot } from '../controller/run/pilot.js';
import type { Reading, WheelDuties } from '../drivers/devices.js';
import type { Surroundings } from '../reflexes/behaviour.js';
import type { BodyView, Heard, Hearing, Sensor } from './wire.js';

/** The newest of each. Picture and sound are as the brain gets them, and the rest is in the board's terms. */
export interface Samples {
  picture?: Picture;
  sound?: StereoSound;
  reading?: Reading;
  duties?: WheelDuties;
  gripperRad?: number;
  panRad?: number;
  heard?: Heard | null;
  /** What the reflexes make of the readings, which may be more than the newest one says. */
  felt?: Surroundings;
}

/** As the pilot has it: a stop does not wait for readings to agree, but its end does, and so does all else. */
export function feltBy({ state: { surroundings, belief } }: Pick<Pilot, 'state'>): Surroundings | undefined {
  if (!surroundings) return undefined;
  const believed = belief?.surroundings ?? surroundings;
  return { ...believed, obstacles: surroundings.obstacles.map((felt, i) => felt || believed.obstacles[i]) };
}

const WAVE = { points: 96, seconds: 0.006 };
const ears = new Ears();

export function bodyView(samples: Samples, calibration: Calibration, eye?: Eye): BodyView {
  const { picture, sound, reading, duties, gripperRad, panRad, heard = null } = samples;
  const felt = reading && (samples.felt ?? surroundingsOf(reading, calibration));
  const wheels = trueWheels(duties ?? { left: 0, right: 0 }, calibration);
  const [panFrom, panTo] = calibration.servos.pan;
  const [openRad, closedRad] = calibration.servos.gripper;
  return {
    // A Buffer would turn itself into JSON.
    camera: picture ? { width: picture.width, height: picture.height, rgb: new Uint8Array(picture.rgb) } : null,
    eye: picture && eye ? keptBy(eye, picture) : null,
    ears: sound ? { left: hear(sound.left, sound.sampleRateHz), right: hear(sound.right, sound.sampleRateHz) } : null,
    heard,
    blocked: felt?.obstacles ?? [],
    ring: reading?.ringVolts.map((volts, ranger) => sensor(volts, felt?.obstacles[ranger])) ?? [],
    ranges:
      reading?.rangesM?.map((metres, i) =>
        metres === null ? null : { metres, tripped: felt?.obstacles[i] ?? false },
      ) ?? [],
    sonar: reading?.sonar ?? null,
    floor: sensor(reading?.floorVolts, felt?.onBoundary),
    beam: sensor(reading?.beamVolts, felt?.blockInGripper),
    conductivity: sensor(reading?.conductivityVolts, felt?.conductive),
    wheels,
    speeds: speedsOf(wheels, calibration),
    panRad: panRad === undefined ? 0 : Math.sign(panTo - panFrom) * (panRad - (panFrom + panTo) / 2),
    closure: gripperRad === undefined ? null : (gripperRad - openRad) / (closedRad - openRad),
  };
}

function keptBy(eye: Eye, seen: Picture): BodyView['eye'] {
  const { picture, warnings } = inspect(seen, eye);
  return { picture, caption: [INSPECTION_KEY, ...warnings].join(' ') };
}

/** It measures round the loudest moment, since a pulsed tone sounds for only 3 ms in every 100. */
function hear(samples: Float32Array, sampleRateHz: number): Hearing {
  const stride = Math.max(1, Math.round((WAVE.seconds * sampleRateHz) / WAVE.points));
  const loudest = loudestOf(samples, (stride * WAVE.points) / 2);
  const around = (length: number): Float32Array => {
    const first = Math.max(0, Math.min(samples.length - length, Math.round(loudest - length / 2)));
    return samples.subarray(first, first + length);
  };
  const ear = ears.hearOne(around(powerOfTwoWithin(EAR_WINDOW_S * sampleRateHz)), sampleRateHz);
  const wave = around(stride * WAVE.points).filter((_, i) => i % stride === 0);
  return {
    rms: ear.rms,
    frequencyHz: ear.frequencyHz,
    wave: Array.from(wave, (value) => Math.round(1e3 * value) / 1e3),
  };
}

/** The middle of the stretch of this length that changes most. Hum hardly changes from one sample to the next. */
function loudestOf(samples: Float32Array, length: number): number {
  let [place, most] = [samples.length, 0];
  for (let first = 0; first < samples.length; first += length) {
    let energy = 0;
    for (let i = first + 1; i < Math.min(first + length, samples.length); i++)
      energy += (samples[i] - samples[i - 1]) ** 2;
    if (energy > most) [place, most] = [first + length / 2, energy];
  }
  return place;
}

function sensor(volts: number | null | undefined, tripped = false): Sensor | null {
  return typeof volts === 'number' ? { volts, tripped } : null;
}

function trueWheels(duties: WheelDuties, { wheels }: Calibration): WheelDuties {
  const [left, right] = wheels.swapped ? [duties.right, duties.left] : [duties.left, duties.right];
  return { left: wheels.left.reversed ? -left : left, right: wheels.right.reversed ? -right : right };
}

/** Undoes what calibration adds for each motor. Bursts go either straight or on the spot, whatever their duties. */
function speedsOf(duties: WheelDuties, { wheels }: Calibration): BodyView['speeds'] {
  const speedOf = (side: keyof WheelDuties): number => {
    const { deadBand, trim } = wheels[side];
    const power = wheels.bursts ? (Math.abs(duties.left) + Math.abs(duties.right)) / 2 : Math.abs(duties[side]);
    return Math.sign(duties[side]) * (wheels.bursts ? power : Math.max(0, power - deadBand) / ((1 - deadBand) * trim));
  };
  return { left: speedOf('left'), right: speedOf('right') };
}
