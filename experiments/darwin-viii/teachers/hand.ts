/** A person rewards the robot from the dashboard. The brain hears that as a tone from the shape that it is heading for. */
import { clamp } from '../../../common/numbers.js';
import { pointerFor, REWARD_CYCLES, type Guidance } from '../../guidance.js';
import type { SmallRoutine } from '../arenas/small.js';
import type { SeenShape } from '../camera-judge.js';
import type { BindingOptions } from '../options.js';
import type { Stage, Teacher } from '../parts.js';
import type { BindingLog } from '../scoring/log.js';
import { spoken } from '../shapes.js';

/** A reward is heard wholly on one side beyond this share of the picture's width from its middle. */
const FULLY_ASIDE = 0.1;

export function handTeacher(
  { target, tone, trainCycles }: BindingOptions,
  bindingLog: BindingLog,
  routine: SmallRoutine,
  stage: Stage,
): Teacher {
  const log = Object.assign(bindingLog, { rewardUntilCycle: 0, rewardLeftward: 0 });
  const reflexes = routine.behaviour.state;
  let ahead: SeenShape | undefined;
  let pointer: number | null = null;

  const rewarded = (): boolean => reflexes.underWay && log.cycle < Math.min(log.rewardUntilCycle, trainCycles);
  function reward(): void {
    log.rewardUntilCycle = log.cycle + REWARD_CYCLES;
  }
  function guidance(): Guidance {
    const heading = reflexes.underWay ? ahead?.kind : undefined;
    const training = log.cycle < trainCycles;
    return {
      instruction: training
        ? `Reward the robot for as long as it heads for the ${spoken(target)}.`
        : 'This is the test. Give no reward.',
      sight: heading ? `It is heading for a ${spoken(heading)}.` : 'It is turning, or sees no shape.',
      zone: null,
      cards: [target],
      pointer,
      reward: training ? (heading === target ? 'due' : 'not due') : 'closed',
      rewarded: rewarded(),
    };
  }
  return {
    hasRewarded: () => log.rewardUntilCycle > 0,
    controls: { guidance, reward },
    briefing: () =>
      tone && log.cycle < trainCycles
        ? `Reward the robot on the dashboard whenever it heads for the ${spoken(target)}.`
        : undefined,
    stepsIn: () => routine.silenceEnds(),
    prepare(shapes, turn): undefined {
      [ahead, pointer] = [shapes.at(0), pointerFor(turn)];
      log.rewardLeftward = ahead ? clamp((0.5 - ahead.place) / FULLY_ASIDE, -1, 1) : 0;
      // In the simulator, a teacher who sees the truth does the pressing.
      if (routine.teachable() && stage.gaze?.()?.tracked) reward();
    },
    conditions: () => (rewarded() ? { rewarded: true, rewardLeftward: log.rewardLeftward } : {}),
  };
}
