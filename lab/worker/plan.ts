/** From what the page, a link or a brain file asks for, to a plan that the controller can run. */
import { nameIn } from '../../brain/description/schema.js';
import { tableIn, tableSchema } from '../../brain/description/table.js';
import { toBase64 } from '../../common/base64.js';
import { InputError } from '../../common/errors.js';
import { conformCode } from '../../common/yaml/conform.js';
import { decodeYaml } from '../../common/yaml/decode.js';
import { decodeText } from '../../common/yaml/text.js';
import { resolveRun, type ResolvedRun } from '../../controller/run/resolve.js';
import type { Plan } from '../../controller/run/run.js';
import type { SavedBrain } from '../../controller/run/saved-run.js';
import { CATALOG, findExperiment } from '../../experiments/catalog.js';
import type { Listing } from '../../experiments/experiment.js';
import { IN_SIMULATOR, requestFrom, startable, type Startable } from '../../experiments/startable.js';
import { keyed, valueOf } from '../../experiments/option-schema.js';
import { isRoomName } from '../../experiments/options.js';
import { withTable } from '../../experiments/own/with-table.js';
import { optionsFor } from '../../experiments/seeker/teaching/footage.js';
import type { Cutout } from '../../simulator/arena/cutout.js';
import { LONGEST_TABLE_CHARACTERS, type Recipe, type Start } from '../messages.js';

/** What messages, and a saved brain, call the page's table. */
const TABLE_NAME = 'brain.yaml';
/** And the picture of the user's thing. */
const THING_NAME = './thing.png';

/** The lab keeps no runs, so it has no last brain to go on with. */
export const startableInLab = (listing: Listing): Startable =>
  startable({ ...listing, keepsBrain: undefined }, IN_SIMULATOR);

/** `listings` are the built-in experiments, and the examples. */
export async function planFor(
  listings: readonly Listing[],
  { recipe, photograph, footage, withWebcam }: Start,
  saved?: SavedBrain,
  thing?: Cutout,
): Promise<ResolvedRun> {
  const usual = findExperiment(recipe.experiment, listings);
  const listing = recipe.table === undefined || saved ? usual : await withText(usual, recipe.table);
  const schema = keyed(startable({ ...listing, keepsBrain: undefined }).options, (option) => valueOf(option, String));
  const given = conformCode(recipe.options, schema, `In the options of ${listing.name}`);
  if (photograph && !('room' in listing.options))
    throw new InputError(`${listing.name} has no room. Choose another experiment.`);

  const options = {
    ...(footage && optionsFor(footage)),
    ...given,
    ...(photograph && { room: `./${photograph.name}` }),
    ...(thing && { thing: THING_NAME, lesson: true }),
  };
  const kept = {
    ...(photograph && { photograph: { ...photograph.picture, rgb: toBase64(photograph.picture.rgb) } }),
    ...(thing && { pictures: { [THING_NAME]: { ...thing, rgba: toBase64(thing.rgba) } } }),
  };
  const simulated = !withWebcam && !footage;
  return resolveRun({ listing, ...requestFrom(options), kept, simulated, saved, savedAs: 'The lab' });
}

function withText(listing: Listing, text: string): Promise<Listing> {
  if (!CATALOG.includes(listing)) {
    throw new InputError(
      `${listing.name} builds its brain from nothing, so a table has none to extend. Cut its parts in Play, or edit its script in examples/${listing.name}.`,
    );
  }
  if (text.length > LONGEST_TABLE_CHARACTERS) {
    throw new InputError(
      `The table has over ${LONGEST_TABLE_CHARACTERS} characters. Shorten it, or use reentry run --brain FILE.`,
    );
  }
  const schema = tableSchema(CATALOG.map(({ name }) => name));
  const file = decodeYaml(decodeText(new TextEncoder().encode(text)), TABLE_NAME, schema, nameIn);
  return withTable(listing, tableIn(file), TABLE_NAME);
}

/** The run goes on from where it stood. */
export function planToResume(listings: readonly Listing[], saved: SavedBrain): Promise<ResolvedRun> {
  return resolveRun({ listing: findExperiment(saved.run.experiment, listings), saved, resumeFrom: 'the lab' });
}

/** Those of a plan's options that a form or a link can hold. */
export function recipeOf(
  listings: readonly Listing[],
  { experiment, options, seed, cycleLimit }: Omit<Plan, 'anatomy'>,
): Recipe {
  const offered = startable(findExperiment(experiment, listings)).options;
  const entries = Object.entries({ ...options, seed, cycles: cycleLimit }).filter(
    ([name, value]) => Object.hasOwn(offered, name) && value !== null && (name !== 'room' || isRoomName(value)),
  );
  return { experiment, options: Object.fromEntries(entries) };
}

/** A brain goes back to its own experiment. One that was taught by hand goes straight to its arena, with no more teaching. */
export function recipeFor(listings: readonly Listing[], { model, run }: SavedBrain): Recipe {
  const own = listings.some(({ name }) => name === run.experiment);
  if (!own)
    throw new InputError(
      `That ${model} brain is from a script that the lab does not hold. Use reentry run FILE --brain.`,
    );
  // The brain itself says what network and senses it has.
  const { experiment, options } = recipeOf(listings, {
    ...run,
    options: { ...run.options, network: null, senses: null },
    cycleLimit: null,
  });
  if (experiment === 'lesson') return { experiment: 'follow', options: { seed: options.seed } };
  if (experiment === 'follow') return { experiment, options: { ...options, lesson: false } };
  if (experiment !== 'teaching') return { experiment, options };
  return { experiment: 'binding', options: { target: options.target, seed: options.seed, trainCycles: 0 } };
}
