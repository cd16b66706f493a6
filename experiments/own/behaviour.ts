import { STILL } from '../../common/body.js';
import type { Senses } from '../../brain/brain.js';
import { InputError } from '../../common/errors.js';
import { host } from '../../common/host.js';
import { wrapAngle } from '../../common/numbers.js';
import { randomStream, uniform, type Random } from '../../common/random.js';
import type { Action, AnyDrives, Behaviour, Drives, Surroundings } from '../../reflexes/behaviour.js';
import { calling } from '../../common/user/code.js';
import type { Context } from './context.js';
import type { Notes } from './definition.js';
import type { Touch } from './sensors.js';

const SERVOS = ['gripper', 'pan', 'tilt'];

export class OwnBehaviour implements Behaviour {
  /** A replay calls `act` and no sensor, so the two draw from streams of their own. */
  readonly state: {
    readonly memory: Notes;
    readonly noise: Random;
    readonly random: Random;
    headingRad: number;
    /** The brain was given a taste in the newest cycle. */
    tasted?: true;
  };
  /** `act` runs inside the board's stream, where nothing may throw. It stands still, and the protocol ends the run. */
  failure: Error | undefined;

  constructor(
    private readonly context: Context,
    private readonly feel: Touch,
  ) {
    const [noise, random] = ['own sensors', 'own act'].map((name) => randomStream(context.seed, name));
    this.state = { memory: {}, noise, random, headingRad: 0 };
  }

  reckon(turnedRad: number): void {
    this.state.headingRad = wrapAngle(this.state.headingRad + turnedRad);
  }

  act(elapsedMs: number, surroundings: Surroundings, drives: Drives): Action {
    if (this.failure) return STILL;
    const { definition, options, owner } = this.context;
    const { memory, headingRad } = this.state;
    const random = (): number => uniform(this.state.random);
    try {
      // The user's code gets copies, since the stop rules still need the surroundings, and the recording needs the drives.
      const obstacles = [...surroundings.obstacles];
      const situation = { options, elapsedMs, memory, headingRad, random, ...surroundings, obstacles };
      return checked(
        calling(`${owner}, act`, () => definition.act(copyOf(drives), situation)),
        drives,
        owner,
      );
    } catch (error) {
      this.failure = error as Error;
      return STILL;
    }
  }

  touch(surroundings: Surroundings): Senses['touch'] {
    if (surroundings.blockInGripper) this.state.tasted = true;
    else delete this.state.tasted;
    return this.feel(surroundings, this.state.headingRad, () => uniform(this.state.noise));
  }
}

export function copyOf(drives: AnyDrives): Drives {
  const copies = Object.entries(drives).map(([name, drive]) => [name, typeof drive === 'object' ? [...drive] : drive]);
  return Object.fromEntries(copies) as Drives;
}

function checked(action: Action | undefined, drives: Drives, owner: string): Action {
  const { forwardMps = NaN, turnRadPerS = NaN, servosRad } = action ?? {};
  const servosFit = Object.entries(servosRad ?? {}).every(
    ([servo, angleRad]) => SERVOS.includes(servo) && Number.isFinite(angleRad),
  );
  if (Number.isFinite(forwardMps) && Number.isFinite(turnRadPerS) && servosFit)
    return { forwardMps, turnRadPerS, servosRad };
  const wanted = servosFit ? 'numbers for forwardMps and turnRadPerS' : `numbers for ${SERVOS.join(', ')} in servosRad`;
  throw new InputError(
    `${owner}, act returned ${host.show(action)}. Return ${wanted}. The drives are ${Object.keys(drives).join(', ')}.`,
  );
}
