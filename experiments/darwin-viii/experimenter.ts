/** The experimenter's work, done by the simulator or asked of an operator. */
import { TONE_HZ } from '../../brain/darwin-viii/hearing.js';
import { uniform } from '../../common/random.js';
import { SHAPE_OFFSET_M, type ShapeArena } from '../../simulator/arenas/shape-arena.js';
import type { Approach, BindingLog } from './log.js';
import type { BindingOptions } from './options.js';
import { distracterFor, likenessOn, spoken, stageAt } from './schedule.js';

export interface Experimenter {
  /** Before each cycle: opens the next approach when one begins. May return an instruction for the operator. */
  prepare(log: BindingLog): string | undefined;
  /** Whether the target is the shape nearer the camera's axis. Undefined with no shape in view. */
  tracked(byCamera: boolean | undefined): boolean | undefined;
}

export const TONE_CYCLES = 150;
/** Loud enough that both ears pass their gate while the robot faces the speaker. */
export const TONE_AMPLITUDE = 1.1;
const PATH_EVERY_CYCLES = 15;
/** The cosine of the heading at which the robot has left one wall for the other, while it sees neither. */
const TURNED_AWAY = -0.2;
/** An odd number, so that the walls take turns. */
const SWAP_EVERY_APPROACHES = 3;
const SWAP_BOTH_EVERY_APPROACHES = 6;

function openApproach(log: BindingLog, options: BindingOptions, targetYM: number | null): Approach {
  const wall = log.approaches.length % 2 === 0 ? 1 : -1;
  const approach: Approach = {
    firstCycle: log.cycle,
    wall,
    likeness: likenessOn(wall, stageAt(log.cycle, options)),
    training: { seen: 0, tracked: 0 },
    test: { seen: 0, tracked: 0 },
    beamCycle: null,
    toneEndCycle: -1,
    path: [],
    targetYM,
  };
  log.approaches.push(approach);
  return approach;
}

export class SimulatedExperimenter implements Experimenter {
  constructor(
    private readonly options: BindingOptions,
    private readonly arena: ShapeArena,
  ) {}

  prepare(log: BindingLog): undefined {
    const { arena, options } = this;
    const { pose } = arena.state;
    let approach = log.approaches.at(-1);
    if (!approach || approach.wall * Math.cos(pose.yawRad) < TURNED_AWAY) {
      // A robot that starts off-centre already faces one shape, so the target's side is drawn every time.
      const side = uniform(log.random) < 0.5 ? 1 : -1;
      approach = openApproach(log, options, side * SHAPE_OFFSET_M);
      arena.hang(approach.wall, side, options.target, distracterFor(options.target, approach.likeness));
    }
    if (approach.beamCycle === null && approach.wall * pose.xM > 0) {
      approach.beamCycle = log.cycle;
      if (options.tone) approach.toneEndCycle = Math.min(log.cycle + TONE_CYCLES, options.trainCycles) - 1;
    }
    const [{ xM, yM }] = arena.state.shapes.slice(-2);
    const sounding = log.cycle <= approach.toneEndCycle;
    const tone = { xM, yM, frequencyHz: TONE_HZ, amplitude: TONE_AMPLITUDE };
    const pulsed = options.beacon === 'pulsed' && options.senses === 'adaptive';
    arena.state.tones = sounding ? [pulsed ? { ...tone, pulsed } : tone] : [];
    if (log.cycle % PATH_EVERY_CYCLES === 0) approach.path.push([toCentimetre(pose.xM), toCentimetre(pose.yM)]);
  }

  tracked(): boolean | undefined {
    const [target, distracter] = this.arena.state.shapes.slice(-2).map((shape) => this.arena.offAxisRad(shape));
    return Math.min(target, distracter) < this.arena.halfViewRad ? target < distracter : undefined;
  }
}

const toCentimetre = (metres: number): number => Math.round(100 * metres) / 100;

export class RealExperimenter implements Experimenter {
  constructor(
    private readonly options: BindingOptions,
    private readonly behaviour: { readonly state: { readonly aboutTurns: number } },
  ) {}

  prepare(log: BindingLog): string | undefined {
    const { options } = this;
    const { aboutTurns } = this.behaviour.state;
    if (log.cycle > 0 && log.cycle === options.trainCycles) return 'Training is over. Switch the speakers off.';
    if (aboutTurns < log.approaches.length) return undefined;

    const before = log.approaches.at(-1)?.likeness;
    const { likeness } = openApproach(log, options, null);
    const replace =
      before && before !== 'neither' && likeness === 'neither'
        ? `Replace the distracter on both walls with a ${spoken(distracterFor(options.target, likeness))}.`
        : undefined;
    const due = (every: number): boolean => aboutTurns > 0 && aboutTurns % every === 0;
    const under = `speaker under the ${spoken(options.target)}.`;
    // A run that was stored without `senses` keeps the schedule that it began with.
    if (!Object.hasOwn(options, 'senses')) {
      const swap = `Swap the two shapes on each wall, and keep each ${under}`;
      return replace ?? (due(SWAP_BOTH_EVERY_APPROACHES) ? swap : undefined);
    }
    if (!due(SWAP_EVERY_APPROACHES)) return replace;
    // Swapping both walls would leave targets that face each other facing each other. The robot would then begin
    // nearly every approach in front of one, and score by driving straight on.
    const swap = `Swap the two shapes on the wall that the robot has just reached, and keep its ${under}`;
    return replace ? `${replace} ${swap}` : swap;
  }

  tracked(byCamera: boolean | undefined): boolean | undefined {
    return byCamera;
  }
}
