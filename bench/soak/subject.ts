/** What the soak needs of a robot, and the mishaps that can befall any that has a board. */
import { setTimeout } from 'node:timers/promises';
import type { Rig } from '../../test/rig/rig.js';
import type { Device, RiggedRobot } from '../../test/rig/rigged-robot.js';

export const OUTAGE_MS = 700;
export const ENDLESS_CYCLES = '1000000';

/** `pid` is the process that runs the robot. */
export type Mishap = (pid: number) => unknown;

export interface Subject {
  readonly robot: Pick<RiggedRobot, 'rig' | 'folder' | 'file' | 'env' | 'stop'>;
  /** The experiment and its options. */
  readonly words: readonly string[];
  readonly mishaps: Readonly<Record<string, Mishap>>;
}

export async function during(begin: () => unknown, end: () => unknown, durationMs = OUTAGE_MS): Promise<void> {
  await begin();
  await setTimeout(durationMs);
  await end();
}

export function outage(robot: RiggedRobot, device: Device): Mishap {
  return (pid) =>
    during(
      () => robot.unplug(device, pid),
      () => robot.plug(device),
    );
}

export function commonMishaps(rig: Rig): Record<string, Mishap> {
  return {
    'board unplugged': () =>
      during(
        () => rig.unplug(),
        () => rig.plug(),
      ),
    'board reset': () => rig.reset(),
    'firmware hung': () => rig.hang(),
    'commands lost': async () => {
      await rig.mute({ toChip: true });
      await rig.wait(OUTAGE_MS);
      await rig.mute({});
    },
    'process suspended': (pid) =>
      during(
        () => process.kill(pid, 'SIGSTOP'),
        () => process.kill(pid, 'SIGCONT'),
      ),
  };
}
