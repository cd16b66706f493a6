/** Ties the areas of a user's brain to the senses and the drives. */
import { clamp, wrapAngle } from '../common/numbers.js';
import type { Port } from './anatomy.js';
import { areaNamed, type Area, type Brain, type Intent, type Senses } from './brain.js';
import { meanRate, populationRise, populationVector } from './engine/population.js';
import { Ears } from './senses/ear.js';
import { sight } from './senses/sight.js';

type Sense = (senses: Senses) => void;

type Drive = number | readonly number[];

/** Each list is new, so whoever is given it may keep it. */
const READINGS = {
  mean: meanRate,
  left: populationVector,
  up: populationRise,
  rates: ({ rates }: Area): Drive => Array.from(rates),
};

/** An area that `feels` the first is a ring, and `Senses.touch` carries its angle under the second. */
export const HEADING = 'heading';
export const HEADING_RAD = 'headingRad';

/** The name under which `Senses.touch` carries one of a sensor's several numbers. */
export const touchName = (sensor: string, index: number): string => `${sensor}.${index}`;

export function withPorts(brain: Brain, ports: Readonly<Record<string, Port>>): Brain {
  const senses: Sense[] = [];
  const drives: { readonly area: Area; readonly read: (area: Area) => Drive }[] = [];
  for (const [name, { sees, hears, feels, drive }] of Object.entries(ports)) {
    const area = areaNamed(brain.areas, name);
    if (sees) senses.push(sight(area, sees, brain.inputOf(name)));
    if (hears) senses.push(hearing(hears, brain.inputOf(name)));
    if (feels === HEADING) senses.push(ring(brain.inputOf(name)));
    if (feels !== undefined) senses.push(feeling(feels, brain.inputOf(name)));
    if (drive) drives.push({ area, read: READINGS[drive] });
  }
  const intent: Record<string, Drive> = { turn: 0 };
  return {
    ...brain,
    step(sensed, conditions) {
      for (const sense of senses) sense(sensed);
      Object.assign(intent, brain.step(sensed, conditions));
      for (const { area, read } of drives) intent[area.name] = read(area);
      return intent as Intent;
    },
  };
}

/** A full-scale sine wave gives 1. */
function hearing(side: NonNullable<Port['hears']>, input: Float32Array): Sense {
  const ears = new Ears();
  return ({ sound }) => {
    if (sound) ears.hear(sound);
    input.fill(sound ? clamp(Math.SQRT2 * ears[side].rms, 0, 1) : 0);
  };
}

/**
 * Unit i of n is tuned to 2πi/n. The bump is at half height one unit from its peak, and ends two from it. It is a cubic,
 * whose bits all processors agree on, and its sum is the same wherever it lies.
 */
function ring(input: Float32Array): Sense {
  const stepRad = (2 * Math.PI) / input.length;
  return ({ touch }) => {
    if (!Object.hasOwn(touch, HEADING_RAD)) return;
    for (let unit = 0; unit < input.length; unit++) {
      const nearness = Math.max(0, 1 - Math.abs(wrapAngle(touch[HEADING_RAD] - unit * stepRad)) / (2 * stepRad));
      input[unit] = nearness * nearness * (3 - 2 * nearness);
    }
  };
}

/** Leaves the input alone if the sensor says nothing, so that a caller may have written it. */
function feeling(sensor: string, input: Float32Array): Sense {
  const names = Array.from(input, (_, unit) => touchName(sensor, unit));
  return ({ touch }) => {
    if (Object.hasOwn(touch, sensor)) input.fill(touch[sensor]);
    else if (names[0] in touch) for (let unit = 0; unit < input.length; unit++) input[unit] = touch[names[unit]] || 0;
  };
}
