import { z } from 'zod';
import type { BuiltInBrain } from '../../brain/models.js';
import { readYamlFile } from '../../common/yaml-file.js';
import type { Described } from '../../brain/description/compile.js';
import type { BrainDescription } from '../../brain/description/description.js';
import { descriptionSchema, nameIn } from '../../brain/description/schema.js';

const tableSchema = descriptionSchema.omit({ engine: true }).extend({
  version: z.literal(1, 'must be 1. A later version needs a newer reentry').optional(),
  extends: descriptionSchema.shape.extends.unwrap(),
});

export interface BrainTable extends Described {
  /** The built-in experiment that it takes part in when it is run by itself. */
  readonly experiment: string | undefined;
  readonly description: BrainDescription & { readonly extends: BuiltInBrain };
}

export async function readBrainTable(path: string, experiments: readonly string[]): Promise<BrainTable> {
  const schema = tableSchema.extend({ experiment: z.enum(experiments).optional() });
  const { value, refuse } = await readYamlFile(path, 'brain table', schema, nameIn);
  return { description: value as BrainTable['description'], refuse, experiment: value.experiment };
}
