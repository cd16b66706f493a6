/** Which parts a run needs, and whether a robot has them. */
import type { Anatomy } from '../../brain/anatomy.js';
import type { Part } from '../../drivers/devices.js';
import type { EmbodiedExperiment } from '../../experiments/experiment.js';
import type { Robot } from '../robot/robot.js';
import type { Plan } from './run.js';

export function partsNeeded(experiment: EmbodiedExperiment, { options, anatomy }: Plan, deaf: boolean): Part[] {
  return [...new Set([...experiment.needs(options, deaf), ...partsFor(anatomy as Anatomy)])];
}

/** If any of `needs` is missing, the words that follow the name of what needs them. */
export function lackOf(needs: readonly Part[], robot: Robot): string | undefined {
  const lacking = needs.filter((part) => !robot.has(part));
  if (lacking.length === 0) return undefined;
  const why = robot.givesMetres ? 'this body lacks' : 'the robot file leaves out';
  return `needs the ${lacking.join(' and the ')}, which ${why}. ${lacking.length > 1 ? 'Add them' : 'Add it'}.`;
}

/** What the body must have for an anatomy's ports. */
function partsFor({ ports = {} }: Anatomy): Part[] {
  return Object.values(ports).flatMap(({ sees, hears, feels }): Part | [] => {
    if (sees) return 'camera';
    if (hears) return 'microphones';
    if (feels === 'beam') return 'gripper beam';
    return feels === 'conductivity' ? 'conductivity sensor' : [];
  });
}
