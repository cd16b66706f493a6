/** What a user gives a brain by name: through `conditions` in an experiment, or through `step`. */
import { distance } from 'fastest-levenshtein';
import type { Anatomy } from '../../brain/anatomy.js';
import type { Area, Model, Senses } from '../../brain/brain.js';
import type { Described } from '../../brain/description/compile.js';
import { MODELS } from '../../brain/models.js';
import { HEADING, touchName } from '../../brain/ports.js';
import { InputError } from '../../common/errors.js';
import { nearest } from '../../common/yaml/shapes.js';
import type { Protocol } from '../experiment.js';
import type { Guidance } from '../guidance.js';
import { BODY_SENSORS } from './check.js';
import type { Context } from './context.js';
import type { ExperimentDefinition } from './definition.js';
import type { OwnLog } from './log.js';
import { checkFit, numbersIn } from './sensors.js';

const REWARD = 'reward';
/** A held button repeats well within this. So the reward ends by itself if the page is lost. */
const PRESS_MS = 1000;
const FEWEST_RING_UNITS = 4;

type Values = ReadonlyMap<string, readonly number[]>;

/** What a built-in brain takes without any port: as touch, and as conditions. */
export interface BuiltInInputs {
  readonly tastes: readonly string[];
  readonly taughtBy: readonly string[];
}

export function builtInInputs(modelName: string): BuiltInInputs {
  const entry = Object.values(MODELS).find(({ model }) => model.name === modelName);
  return { tastes: entry?.tastes ?? [], taughtBy: entry?.taughtBy ?? [] };
}

/** Areas feel the names in `felt`, and those in `single` take one number. `owner` starts each message, if there is one. */
export function inputValues(
  inputs: Readonly<Record<string, unknown>>,
  felt: readonly string[],
  single: readonly string[],
  owner?: string,
): Map<string, number[]> {
  const values = new Map<string, number[]>();
  for (const [name, value] of Object.entries(inputs)) {
    if (!felt.includes(name) && !single.includes(name)) {
      const known = [...new Set([...felt, ...single])];
      const meant = nearest(name, known);
      const problem = owner ? `${owner}, conditions gives "${name}", which no area feels` : `No area feels "${name}"`;
      const advice = meant ? `Did you mean ${meant}?` : `Add an area with feels: '${name}', or leave it out.`;
      throw new InputError(`${problem}. The brain's inputs are ${known.join(', ') || 'none'}. ${advice}`);
    }
    if (value === undefined) continue;
    const what = owner ? `${owner}, the input ${name}` : `The input ${name}`;
    const numbers = numbersIn(typeof value === 'boolean' ? Number(value) : value, what);
    if (numbers.length > 1 && !felt.includes(name))
      throw new InputError(`${what} has ${numbers.length} numbers. Give one.`);
    values.set(name, numbers);
  }
  return values;
}

/** The conditions that teach a built-in brain. `plastic` is as the user gave it. */
export function teachingIn(values: Values, { taughtBy }: BuiltInInputs, plastic?: boolean): Record<string, number> {
  // To the seeker, a reward of 0 says that the thing is out of sight, which a user who only asks where it is does not mean.
  if (plastic !== true && !taughtBy.some((name) => values.has(name))) return {};
  return Object.fromEntries(taughtBy.map((name) => [name, values.get(name)?.[0] ?? 0]));
}

/** The names that get their values without `conditions`, but for the operator's reward. */
const sensesOf = ({ sensors = {} }: ExperimentDefinition): string[] => [
  ...new Set([...Object.keys(sensors), ...BODY_SENSORS, HEADING]),
];

/** All that can be known of each `feels` before a run. */
export function checkFeeling(definition: ExperimentDefinition, { description, refuse }: Described): void {
  const known = [...new Set([...sensesOf(definition), REWARD])];
  const hasRings = !Object.hasOwn(definition.sensors ?? {}, HEADING);
  for (const [name, { feels, rows = 1, columns = 1 }] of Object.entries(description.areas ?? {})) {
    if (feels === HEADING && hasRings && rows * columns < FEWEST_RING_UNITS)
      refuse(['areas', name], `feels the heading, and needs ${FEWEST_RING_UNITS} units or more. Give it columns: 16`);
    if (feels === undefined || known.includes(feels) || definition.conditions) continue;
    const meant = nearest(feels, known);
    const advice = meant ? `Did you mean ${meant}?` : 'For an input, add `conditions`';
    refuse(['areas', name, 'feels'], `must be one of the sensors: ${known.join(', ')}. ${advice}`);
  }
}

/** The inputs of one run of a user's experiment. A sensor of the user's outranks an input of its name. */
export class ScriptInputs {
  /** Only if an area feels the reward. */
  readonly button: Pick<Protocol, 'reward' | 'guidance'> | undefined;
  private readonly senses: readonly string[];
  /** By the name of each input, the areas that feel it. */
  private readonly feeling = new Map<string, Area[]>();
  private readonly builtIn: BuiltInInputs;
  /** The names of each input's values in `touch`. Each cycle has them all, since a recording's schema describes its first. */
  private readonly touchNames = new Map<string, readonly string[]>();
  private rewarded = false;

  constructor(
    private readonly context: Context,
    model: Model,
    { ports = {} }: Anatomy,
    private readonly log: OwnLog,
  ) {
    const { definition, areas } = context;
    this.senses = sensesOf(definition);
    const isInput = (name: string): boolean => !this.senses.includes(name);
    for (const [area, { feels }] of Object.entries(ports)) {
      if (feels === undefined || !isInput(feels)) continue;
      this.feeling.set(feels, [...(this.feeling.get(feels) ?? []), ...areas.filter(({ name }) => name === area)]);
    }
    const { tastes, taughtBy } = builtInInputs(model.name);
    this.builtIn = { tastes: tastes.filter(isInput), taughtBy: taughtBy.filter(isInput) };
    for (const name of [...this.feeling.keys(), ...(definition.conditions ? this.builtIn.tastes : [])]) {
      const sizes = new Set(this.feeling.get(name)?.map(({ rates }) => rates.length));
      const length = sizes.size === 1 && !this.builtIn.tastes.includes(name) ? [...sizes][0] : 1;
      this.touchNames.set(name, length === 1 ? [name] : Array.from({ length }, (_, unit) => touchName(name, unit)));
    }
    const pressCycles = Math.ceil(PRESS_MS / (definition.cycleMs ?? model.cycleMs));
    this.button = this.feeling.has(REWARD)
      ? { reward: () => void (log.rewardCyclesLeft = pressCycles), guidance: () => this.guidance() }
      : undefined;
  }

  /** Once a cycle, with what `conditions` returned. */
  take(
    inputs: Readonly<Record<string, unknown>>,
    plastic?: boolean,
  ): { readonly touch: Senses['touch']; readonly teaching: Record<string, number> } {
    const { context, log, builtIn, feeling } = this;
    const { owner } = context;
    const names = Object.keys(inputs);
    const sensed = names.find((name) => this.senses.includes(name));
    if (sensed !== undefined)
      throw new InputError(`${owner}, conditions gives "${sensed}", which the robot senses. Choose another name.`);
    const values = inputValues(inputs, [...feeling.keys()], [...builtIn.tastes, ...builtIn.taughtBy], owner);
    log.given.push(...names.filter((name) => !log.given.includes(name)));
    if (log.cycle === 0) this.refuseSlips();
    if (log.rewardCyclesLeft > 0) {
      log.rewardCyclesLeft--;
      const pressed = (values.get(REWARD) ?? [0]).map((value) => Math.max(1, value));
      values.set(REWARD, pressed);
    }
    this.rewarded = values.get(REWARD)?.some((value) => value > 0) ?? false;

    const touch: Record<string, number> = {};
    for (const [name, keys] of this.touchNames) {
      const given = values.get(name) ?? [0];
      for (const area of feeling.get(name) ?? []) checkFit(given, area, `${owner}, the input ${name}`);
      keys.forEach((key, unit) => (touch[key] = given.at(unit) ?? given[0]));
    }
    return { touch, teaching: teachingIn(values, builtIn, plastic) };
  }

  /** A name that is never given may be a slip, or a control that goes without it. So the run is kept. */
  warnings(): string[] {
    return this.ungiven().map(
      (name) =>
        `${this.areasFeeling(name)} feels "${name}", which is no sensor, and which conditions has never given. Check its spelling, or give it as 0.`,
    );
  }

  private ungiven(): string[] {
    const { given } = this.log;
    return [...this.feeling.keys()].filter((name) => name !== REWARD && !given.includes(name));
  }

  /** A name that is all but a sensor's is taken for a slip, unless the first cycle shows it to be an input. */
  private refuseSlips(): void {
    for (const name of this.ungiven()) {
      const meant = [...this.senses, REWARD].find(
        (sense) => distance(name.toLowerCase(), sense.toLowerCase()) <= (sense.length < 6 ? 1 : 2),
      );
      if (meant === undefined) continue;
      throw new InputError(
        `${this.context.owner}, ${this.areasFeeling(name)} feels "${name}", which is no sensor. Did you mean ${meant}? If it is an input, let conditions give it in the first cycle too, as 0.`,
      );
    }
  }

  private areasFeeling(input: string): string {
    return (this.feeling.get(input) ?? []).map(({ name }) => name).join(' and ');
  }

  private guidance(): Guidance {
    return {
      instruction: `Reward the robot whenever you like. It feels that in ${this.areasFeeling(REWARD)}.`,
      ...{ sight: '', zone: null, cards: [], pointer: null },
      reward: 'not due',
      rewarded: this.rewarded,
      buttonOnly: true,
    };
  }
}
