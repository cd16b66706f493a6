import type { Conditions, Intent, Senses } from '../../brain/brain.js';
import type { SetWeights } from '../../brain/weights.js';
import { host } from '../../common/host.js';
import type { Protocol } from '../../experiments/experiment.js';
import type { World } from '../../simulator/world.js';
import type { Robot } from '../robot/robot.js';
import type { Conditioner } from './acuity.js';
import type { BrainRunner } from './brain-runner.js';
import type { Pilot } from './pilot.js';

/** How long a cycle may be overdue before the wheels wait for it. */
const GRACE_MS = 200;

export interface Cycle {
  /** The next cycle reuses the memory of its picture and sound. */
  readonly senses: Senses;
  readonly conditions: Conditions;
  /** The weights that were set since the last step, and before this one. */
  readonly set: readonly SetWeights[];
  readonly stage: string;
  readonly intent: Intent;
  /** From sensor samples to motor command, in wall time. */
  readonly workMs: number;
  /** Whether it ran into the next one's time. */
  readonly late: boolean;
  /** What the protocol asks of the operator. */
  readonly instruction: string | undefined;
}

export interface LoopParts {
  readonly robot: Robot;
  readonly brain: BrainRunner;
  readonly pilot: Pilot;
  readonly protocol: Protocol;
  readonly world?: World;
  readonly corrector: Conditioner;
  readonly cycleMs: number;
}

/** The one loop for every body. It yields after each cycle, waits out pauses, and ends with the robot's task. */
export async function* cycles(parts: LoopParts): AsyncGenerator<Cycle> {
  const { robot, brain, pilot, protocol, world, corrector, cycleMs } = parts;
  const { clock } = robot.body;
  const reflexArc = robot.board.samples$.subscribe((reading) => pilot.feel(reading));
  try {
    while (await robot.untilMoving()) {
      const statusAtStart = robot.status;
      let dueMs = clock.nowMs() + cycleMs;
      robot.feedWatchdog(cycleMs + GRACE_MS);
      pilot.takeOver();

      while (robot.status === statusAtStart) {
        await clock.sleepUntil(dueMs);
        if (robot.status !== statusAtStart) break;
        const beganMs = performance.now();
        const conditions = protocol.conditions();
        // If the protocol has just rearranged the arena, the newest samples are of what is no more.
        if (world?.state.unsensed) await clock.sleepUntil(clock.nowMs());
        const senses = sense(robot, corrector, { ...protocol.inputs?.(), ...pilot.touch() });
        const set = brain.weightAccess.takeChanges();
        const intent = await brain.step(senses, conditions);
        robot.feedWatchdog(cycleMs + GRACE_MS);
        pilot.follow(intent, conditions);
        const workMs = performance.now() - beganMs;

        // After a late cycle the next starts at once, and none is made up for.
        const late = clock.nowMs() > dueMs + cycleMs;
        dueMs = late ? clock.nowMs() : dueMs + cycleMs;
        const stage = protocol.stage();
        yield { senses, conditions, set, stage, intent, workMs, late, instruction: protocol.observe(senses, intent) };
        await host.nextTurn(); // virtual time never waits, so signals and orders get their turn here
      }
    }
  } finally {
    reflexArc.unsubscribe();
  }
}

function sense(robot: Robot, corrector: Conditioner, touch: Senses['touch']): Senses {
  const nowMs = robot.body.clock.nowMs();
  const frame = robot.camera?.fresh(nowMs);
  const sound = robot.microphones?.fresh(nowMs);
  return { picture: frame && corrector.picture(frame), sound: sound && corrector.sound(sound), touch };
}
