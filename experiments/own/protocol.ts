import * as z from 'zod';
import { areaNamed, type Conditions, type Intent, type Senses } from '../../brain/brain.js';
import { InputError } from '../../common/errors.js';
import { uniform } from '../../common/random.js';
import { conformCode } from '../../common/yaml/conform.js';
import type { Outcome, Protocol } from '../experiment.js';
import { copyOf, type OwnBehaviour } from './behaviour.js';
import { calling } from '../../common/user/code.js';
import type { Context } from './context.js';
import type { Measures, Moment } from './definition.js';
import { notePath } from './floor-plan.js';
import type { ScriptInputs } from './inputs.js';
import { countStage, countValue, USUAL_STAGE, type OwnLog } from './log.js';
import { ownOutcome } from './outcome.js';
import { Exhibits } from './stimulus.js';

const MOST_MEASURES = 100;

const conditionsSchema = z.object({
  conditions: z
    .strictObject({
      inputs: z.record(z.string(), z.unknown(), 'must give its values by name: { reward: 1 }').default({}),
      stage: z
        .string()
        .regex(/^\P{Cc}{1,60}$/u, 'must be one line of up to 60 characters, such as "trial 3"')
        .default(USUAL_STAGE),
      done: z.boolean().default(false),
      plastic: z.boolean().optional(),
      lesioned: z.boolean().default(false),
    })
    .prefault({}),
});

export class OwnProtocol implements Protocol {
  private touch: Senses['touch'] = {};
  private ending = false;
  measured: Protocol['measured'];
  private promised = false;
  private readonly exhibits = new Exhibits();

  constructor(
    readonly state: OwnLog,
    private readonly context: Context,
    private readonly behaviour: OwnBehaviour,
    private readonly scriptInputs: ScriptInputs,
  ) {}

  get usualCycles(): number {
    return this.context.definition.cycles;
  }

  progress(): number {
    return this.state.done ? 1 : this.state.cycle / this.context.definition.cycles;
  }

  stage(): string {
    return this.state.stage;
  }

  briefing(): string {
    return this.context.definition.briefing ?? 'Clear the floor around the robot.';
  }

  conditions(): Conditions {
    const { definition, owner } = this.context;
    const given = calling(`${owner}, conditions`, () => definition.conditions?.(this.moment()));
    // An async one that only arranges or writes notes works even so, and is not refused.
    this.promised ||= given instanceof Promise;
    const conditions = given instanceof Promise ? undefined : given;
    const { inputs, stage, done, plastic, lesioned } = conformCode({ conditions }, conditionsSchema, owner).conditions;
    const { touch, teaching } = this.scriptInputs.take(inputs, plastic);
    [this.touch, this.ending, this.state.stage] = [touch, done, stage];
    return { plastic: plastic ?? true, lesioned, ...teaching };
  }

  inputs(): Senses['touch'] {
    return this.touch;
  }

  observe(_senses: Senses, intent: Intent): undefined {
    if (this.behaviour.failure) throw this.behaviour.failure;
    const { definition, owner, world } = this.context;
    const { state: log } = this;
    if (world) notePath(log, world.state.pose, definition.cycleMs);
    this.note(
      calling(`${owner}, observe`, () => definition.observe?.({ ...this.moment(), drives: copyOf(intent) })) ?? {},
    );
    countStage(log);
    log.done = this.ending;
    log.cycle++;
  }

  outcome(): Outcome {
    const { state, context, exhibits } = this;
    exhibits.note(context.world);
    return ownOutcome(state, context, this.warnings(), exhibits.stimulus(), this.progress() >= 1);
  }

  warnings(): string[] {
    const ignored = `${this.context.owner}, conditions is async, so what it returns is ignored. Take away its \`async\`.`;
    return [...(this.promised ? [ignored] : []), ...(this.state.cycle > 0 ? this.scriptInputs.warnings() : [])];
  }

  private note(measures: Measures): void {
    const { state: log } = this;
    const refusal = (problem: string): InputError => new InputError(`${this.context.owner}, observe ${problem}.`);
    if (typeof measures !== 'object' || 'then' in measures)
      throw refusal('must return its measures by name, at once: { distanceM: 1.5 }');
    for (const [name, given] of Object.entries(measures)) {
      if (!['number', 'boolean', 'undefined'].includes(typeof given))
        throw refusal(`must give a number for ${name}. Keep other things in notes`);
      let measure = log.measures.find((known) => known.name === name);
      if (!measure) log.measures.push((measure = { name, total: 0, count: 0, last: null, trace: [] }));
      if (log.measures.length > MOST_MEASURES)
        throw refusal(`has given over ${MOST_MEASURES} measures. Keep the rest in notes`);
      const value = Number(given);
      if (!Number.isFinite(value)) continue;
      countValue(measure, log.cycle + 1, value);
    }
    if (!this.context.definition.observe) return;
    this.measured = Object.fromEntries(
      Object.entries(measures).map(([name, given]) => [name, Number.isFinite(Number(given)) ? Number(given) : null]),
    );
  }

  private moment(): Moment<Context['options']> {
    const { options, areas, world } = this.context;
    const { cycle, notes, random } = this.state;
    return {
      ...{ options, cycle, notes },
      pose: world && { ...world.state.pose },
      headingRad: this.behaviour.state.headingRad,
      random: () => uniform(random),
      area: (name) => areaNamed(areas, name),
      weights: this.context.weightAccess.weights,
      setWeights: this.context.weightAccess.setWeights,
      arrange: (arena) => {
        this.exhibits.note(world);
        world?.arrange(arena);
      },
      inZone: (name) => world?.inZone(name),
      // Any sooner, and a script would take the food away before the brain had tasted it.
      tasting: this.behaviour.state.tasted && structuredClone(world?.tasted()),
    };
  }
}
