/** Makes a user's definition into an experiment like any other. */
import type { Anatomy } from '../../brain/anatomy.js';
import type { Model } from '../../brain/brain.js';
import { compile, described, modelOf } from '../../brain/description/compile.js';
import { BUILT_IN_BRAINS } from '../../brain/models.js';
import { InputError } from '../../common/errors.js';
import { randomStream, uniform } from '../../common/random.js';
import type { Arena } from '../../simulator/arena/arena.js';
import type { EmbodiedExperiment, Listing } from '../experiment.js';
import { choice, defaultsOf, number, roomOptions, toggle, type Option, type Options } from '../options.js';
import { headed } from '../wording.js';
import { OwnBehaviour } from './behaviour.js';
import { calling } from '../../common/user/code.js';
import { checkDefinition, LARGEST_OPTION } from './check.js';
import type { ExperimentDefinition, OptionDefaults, OptionValues } from './definition.js';
import { checkFeeling, ScriptInputs } from './inputs.js';
import { freshLog } from './log.js';
import { OwnProtocol } from './protocol.js';
import { polledSensors, touchOf } from './sensors.js';
import { checkStart, OwnWorld, type Start } from './world.js';

type Values = OptionValues<OptionDefaults>;

/**
 * Checks the definition, and the brain that it gives with the options at their defaults. `owner` starts each message.
 * `locate` gives the path of a file that the script names.
 */
export function listingOf(unchecked: unknown, owner: string, locate = (path: string): string => path): Listing {
  const definition = checkDefinition(unchecked, owner);
  const { name, summary = name, title = headed(name), question = definition.summary ?? '', labels = {} } = definition;
  const options = Object.fromEntries(
    Object.entries(definition.options ?? {}).map(([key, value]) => [key, optionOf(key, value)]),
  );
  const wording = { title, question, main: Object.keys({ ...labels, ...options }), options: labels };
  const experiment = experimentOf(definition, defaultsOf(options), owner, locate);
  // An option of the user's own may have either name, and then keeps it.
  if ('room' in options || 'noise' in options)
    return { name, summary, options, wording, load: () => Promise.resolve(experiment) };
  const inRooms = { ...options, ...roomOptions(definition.room ?? 'ideal') };
  return { name, summary, options: inRooms, wording, load: () => Promise.resolve({ ...experiment, hasRooms: true }) };
}

/** A script may spread its options into a strict description, so it is told of its room only if that is not the default. */
function valuesOf(options: Options): Values {
  const { room, noise, ...own } = options;
  return (room === 'ideal' && noise === null ? own : options) as Values;
}

function optionOf(name: string, fallback: OptionDefaults[string]): Option {
  if (typeof fallback === 'boolean') return toggle(fallback, name);
  if (typeof fallback === 'number') return number(fallback, { min: -LARGEST_OPTION, max: LARGEST_OPTION }, name);
  return choice(fallback, name);
}

function experimentOf(
  definition: ExperimentDefinition,
  defaults: Options,
  owner: string,
  locate: (path: string) => string,
): EmbodiedExperiment<Options, Arena> {
  const { model } = brainOf(definition, defaults, owner);
  function anatomy(options: Options, inIdealRoom = false): Anatomy {
    const brain = brainOf(definition, options, owner, inIdealRoom);
    if (brain.model === model) return brain.anatomy;
    throw new InputError(
      `${owner}, the options turn a ${model.name} brain into a ${brain.model.name} one. Make that a second experiment.`,
    );
  }
  function startOf(options: Options, seed: number): Start {
    const { arena = {} } = definition;
    const stream = randomStream(seed, 'arena');
    const layOut = (): unknown =>
      typeof arena === 'function' ? arena(valuesOf(options), () => uniform(stream)) : arena;
    return checkStart(calling(`${owner}, arena`, layOut), definition, owner);
  }
  return {
    kind: 'embodied',
    model: { ...model, cycleMs: definition.cycleMs ?? model.cycleMs },
    anatomy,
    needs: () => (BUILT_IN_BRAINS.some((name) => name === model.name) ? ['camera'] : []),
    sensors: () => polledSensors(definition, owner),
    scriptPictures: (options, seed) =>
      Object.fromEntries(startOf(options, seed).pictures.map((name) => [name, locate(name)])),
    world: (options, seed, scenery, pictures) =>
      new OwnWorld(startOf(options, seed), { seed, body: definition.body ?? 'full', scenery, pictures }, owner, locate),
    begin(setting) {
      const context = { ...setting, definition, owner, options: valuesOf(setting.options) };
      const [tables, log] = [anatomy(setting.options), freshLog(setting.seed)];
      const behaviour = new OwnBehaviour(context, touchOf(context, tables, log));
      const inputs = new ScriptInputs(context, model, tables, log);
      return { behaviour, protocol: Object.assign(new OwnProtocol(log, context, behaviour, inputs), inputs.button) };
    },
  };
}

function brainOf(
  definition: ExperimentDefinition,
  options: Options,
  owner: string,
  ideal = false,
): { readonly model: Model; readonly anatomy: Anatomy } {
  const { brain } = definition;
  const description = typeof brain === 'function' ? calling(`${owner}, brain`, () => brain(valuesOf(options))) : brain;
  const source = described(description, `${owner}'s brain`);
  checkFeeling(definition, source);
  // Experiments written for the ideal room count on its brain: on the loudness at which a tone is heard, say.
  return compile(source, ideal ? modelOf(source).forIdealRoom : undefined);
}
