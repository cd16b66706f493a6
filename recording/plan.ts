/** Requests that name files: those of `reentry run`, and of the library. */
import { join } from 'node:path';
import { InputError } from '../common/errors.js';
import { resolveRun, type ResolvedRun, type RunRequest } from '../controller/run/resolve.js';
import type { BodyPlan, SavedBrain } from '../controller/run/saved-run.js';
import { CATALOG, findExperiment } from '../experiments/catalog.js';
import type { Listing } from '../experiments/experiment.js';
import { readBrain } from './brain-file.js';
import {
  isExperimentFile,
  isTableFile,
  listingOfFile,
  storedExperiment,
  withTableFile,
} from './inputs/experiment-file.js';
import { parseFlags } from './inputs/flags.js';
import { isScriptFolder, refuseIfExample } from './inputs/script-folder.js';
import type { RecordingChoice } from './options.js';
import { RUN_FILES } from './run-folder.js';

export interface RunFlags extends RecordingChoice {
  readonly robot: string;
  readonly seed?: number;
  readonly cycles?: number;
  readonly out?: string;
  readonly brain?: string;
  readonly resume?: string;
  readonly flaws?: number;
  readonly calibration?: string;
  readonly json?: boolean;
  /** The command that was typed, if not `run`. */
  readonly command?: string;
}

/** `words` are the experiment's name and its own options. `again` is what to type for the experiment when resuming. */
export async function planRun(
  words: readonly string[],
  flags: RunFlags,
): Promise<ResolvedRun & { again: string; request: RunRequest }> {
  const { seed, cycles, resume: resumeFrom } = flags;
  const savedAs = resumeFrom === undefined ? undefined : join(resumeFrom, RUN_FILES.brain);
  const saved = savedAs === undefined ? undefined : await readBrain(savedAs);
  const nameAt = words[0]?.startsWith('-') ? words.findIndex(namesExperiment) : 0;
  const listing = await listingFor(nameAt >= 0 ? words.at(nameAt) : undefined, saved);
  const optionWords = words.filter((_, i) => i !== nameAt);
  const besides = `, besides those of \`reentry ${flags.command ?? 'run'} --help\``;
  const options = parseFlags(listing.name, listing.options, optionWords, besides);
  const [simulated, body] = [flags.robot === 'sim', await bodyOf(flags)];
  const request = { listing, options, seed, cycles, simulated, body, saved, savedAs, resumeFrom };
  const { plan, experiment } = await resolveWithBrain(request, flags.brain);
  const builtIn = CATALOG.some(({ name }) => name === plan.experiment);
  return { plan, experiment, request, again: builtIn ? plan.experiment : words[nameAt] };
}

/** `brain` is the path of a brain table or of a brain.bin. */
export async function resolveWithBrain(request: RunRequest, brain?: string): Promise<ResolvedRun> {
  const { listing, simulated = true } = request;
  if (!simulated) await refuseScenery(request);
  if (brain === undefined) return resolveRun(request);
  if (listing.variant) {
    const { table, experiment } = listing.variant;
    throw new InputError(`${table} and --brain each give a brain. Run ${experiment} with one of them.`);
  }
  if (isTableFile(brain)) return resolveRun({ ...request, listing: await withTableFile(listing, brain) });
  return resolveRun({ ...request, saved: await readBrain(brain), savedAs: brain });
}

async function refuseScenery({ listing, options = {} }: RunRequest): Promise<void> {
  const experiment = await listing.load();
  if (experiment.kind === 'isolated') return;
  if (experiment.hasRooms && ('room' in options || 'noise' in options))
    throw new InputError(
      'The options room and noise are for the simulator, and a robot has its own room. Leave them out.',
    );
  if (experiment.pictures?.(options).length) {
    throw new InputError(
      'Pictures of things are for the simulator. Leave them out, and show the robot the thing itself.',
    );
  }
}

/** Among flags, a word with a slash may be an option's path, so only a file's ending or a script's folder counts. */
function namesExperiment(word: string): boolean {
  if (isExperimentFile(word) && isScriptFolder(word)) return true;
  return CATALOG.some(({ name }) => name === word) || /^[^-].*\.([cm]?[jt]s|ya?ml)$/i.test(word);
}

async function listingFor(typed: string | undefined, resumed: SavedBrain | undefined): Promise<Listing> {
  if (typed !== undefined) {
    if (isExperimentFile(typed)) return listingOfFile(typed);
    refuseIfExample(typed.toLowerCase(), `${typed} is not built in`);
    return findExperiment(typed);
  }
  if (resumed) return storedExperiment(resumed.run.experiment, 'Name its file: reentry run FILE --resume DIR');
  throw new InputError(`Name an experiment: ${CATALOG.map((entry) => entry.name).join(', ')}, or a file of your own.`);
}

async function bodyOf({ flaws, calibration }: RunFlags): Promise<BodyPlan | undefined> {
  if (calibration === undefined) return flaws === undefined ? undefined : { flaws };
  const { loadCalibration } = await import('../calibration/calibration-file.js');
  return { flaws, calibration: await loadCalibration(calibration) };
}
