/** A user's own study. docs/extend/data.md has an example. */
import { resolve, basename, dirname } from 'node:path';
import { z } from 'zod';
import { readYamlFile } from '../common/yaml/file.js';
import { nearest } from '../common/yaml/shapes.js';
import { CATALOG, findExperiment } from '../experiments/catalog.js';
import { comparisonStudy } from './comparison.js';
import { SUBJECT_COUNT, type Study } from './study.js';
import { SEEDS } from '../experiments/startable.js';
import { keyed, numberWithin, valueOf } from '../experiments/option-schema.js';
import { jobOptions, resolveJob } from './job.js';
import { withFormerDefaults } from './migrate.js';
import type { Script } from './script.js';

const VERSION = 2;
const MOST_CONDITIONS = 1000;
const DEFAULT_SUBJECTS = 6;

/** A list, or its only item. */
function listOf<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z.union([z.array(item).min(1), item.transform((only) => [only])]);
}

/** A study file may come from anyone, so it can name a script's experiment only if the user has named the script. */
function experimentSchema(script?: Script): z.ZodType<string> {
  if (script) {
    const { name } = script.listing;
    const error = `must be ${name}, the \`name\` in ${script.path}. Change it, or else --experiment`;
    return z.enum([name], { error });
  }
  const names = CATALOG.map(({ name }) => name);
  const error = ({ input }: { readonly input?: unknown }): string | undefined => {
    if (typeof input !== 'string') return undefined;
    const meant = nearest(input, names);
    const builtIn = meant === undefined ? `Choose from ${names.join(', ')}.` : `Did you mean ${meant}?`;
    return `is not built in. ${builtIn} For your own, write its \`name\` here and add --experiment SCRIPT, since a study file cannot start code by itself`;
  };
  return z.enum(names, { error });
}

/** A file that an option names is looked for beside the study file. */
export async function readStudyFile(path: string, script?: Script): Promise<Study> {
  const head = {
    version: z.number().int().min(1).max(VERSION, { error: 'is newer than this reentry reads. Upgrade' }).optional(),
    experiment: experimentSchema(script),
  };
  // The experiment decides which options the rest may have.
  const { experiment } = (await readYamlFile(path, 'study file', z.looseObject(head))).value;
  const listing = script?.listing ?? findExperiment(experiment);
  const specs = jobOptions(listing);
  const locate = (name: string): string => resolve(dirname(path), name);
  const options = keyed(specs, (option) => valueOf(option, locate));
  const lists = keyed(specs, (option) => listOf(valueOf(option, locate)));
  const schema = z.strictObject({
    ...head,
    title: z.string().default(script?.listing.summary ?? basename(path)),
    subjects: numberWithin(SUBJECT_COUNT).default(DEFAULT_SUBJECTS),
    seed: numberWithin(SEEDS).optional(),
    options: options.default({}),
    conditions: z.record(z.string(), options.nullable()).default({}),
    sweep: lists.default({}),
    balance: lists.default({}),
    measures: listOf(z.string()).optional(),
    ranges: z
      .record(z.string(), z.strictObject({ min: z.number().optional(), max: z.number().optional() }))
      .default({}),
  });
  const { value: design, keysAt, refuse } = await readYamlFile(path, 'study file', schema);

  for (const [key, { min = -Infinity, max = Infinity }] of Object.entries(design.ranges))
    if (min >= max) refuse(['ranges', key], 'must have a min that is under its max');
  const named = Object.values(design.conditions);
  for (const section of ['sweep', 'balance'] as const) {
    const others = [design.options, ...named, section === 'sweep' ? design.balance : {}];
    for (const [option, values] of Object.entries(design[section])) {
      if (others.some((other) => other && option in other))
        refuse([section, option], 'is also set elsewhere. Keep one');
      if (new Set(values).size < values.length) refuse([section, option], 'lists a value twice. Keep one');
    }
    const groups = section === 'sweep' ? Math.max(1, named.length) : 1;
    const count = Object.values(design[section]).reduce((product, values) => product * values.length, groups);
    if (count > MOST_CONDITIONS) refuse([section], `makes ${count} combinations. The most is ${MOST_CONDITIONS}`);
  }
  const conditions = new Map(keysAt(['conditions']).map((name) => [name, design.conditions[name]]));
  const study = comparisonStudy({ ...design, conditions, script });
  // Subjects are grouped by their condition's name, which holds a swept file's name without its folder.
  const twice = study.conditions.find(({ name }, i, all) => all.findIndex((other) => other.name === name) < i);
  if (twice) refuse(['sweep'], `makes two conditions called "${twice.name}". Rename a file or a condition`);
  const asRun = design.version === 1 && !script ? withFormerDefaults(study) : study;
  await checkTables(asRun);
  return asRun;
}

/** A table that does not fit a condition's brain is refused before any subject runs. */
async function checkTables({ conditions, script }: Study): Promise<void> {
  for (const { experiment, options: own, balance = [{}] } of conditions) {
    const tables = new Map(balance.map((turn) => [turn.brain, { ...own, ...turn }]));
    for (const options of tables.values())
      if ('brain' in options) await resolveJob({ experiment, options, seed: 0 }, script);
  }
}
