import type { Anatomy } from '../../brain/anatomy.js';
import { compile, modelOf, type Described } from '../../brain/description/compile.js';
import { InputError } from '../../common/errors.js';
import type { Part } from '../../drivers/devices.js';
import type { EmbodiedExperiment, Listing } from '../experiment.js';
import { defaultsOf, type Options } from '../options.js';

/** The experiment with its brain altered. What can be refused without knowing the options is refused now. */
export async function withTable(listing: Listing, table: Described, fileName: string): Promise<Listing> {
  const { description, refuse } = table;
  const experiment = await listing.load();
  if (experiment.kind === 'isolated') {
    throw new InputError(
      `${listing.name} runs a fixed network, which a brain table cannot alter. Choose an experiment with a body.`,
    );
  }
  const { name } = experiment.model;
  if (modelOf(table).model.name !== name) refuse(['extends'], `must be ${name}, the brain of ${listing.name}`);
  const feeling = Object.entries(description.areas ?? {}).find(([, area]) => area.feels !== undefined);
  if (feeling)
    refuse(['areas', feeling[0], 'feels'], 'needs a sensor, which a table cannot add. Write an experiment of your own');

  const anatomy = (options: Options): Anatomy => compile(table, experiment.anatomy(options) as Anatomy).anatomy;
  const needs = (options: Options): Part[] => [
    ...new Set([...experiment.needs(options), ...partsFor(anatomy(options))]),
  ];
  anatomy(defaultsOf(listing.options));
  const altered: EmbodiedExperiment = { ...experiment, anatomy, needs };
  return { ...listing, variant: { experiment: listing.name, table: fileName }, load: () => Promise.resolve(altered) };
}

/** What the body must have for an anatomy's ports. */
export function partsFor({ ports = {} }: Anatomy): Part[] {
  return Object.values(ports).flatMap(({ sees, hears, feels }): Part | [] => {
    if (sees) return 'camera';
    if (hears) return 'microphones';
    if (feels === 'beam') return 'gripper beam';
    return feels === 'conductivity' ? 'conductivity sensor' : [];
  });
}
