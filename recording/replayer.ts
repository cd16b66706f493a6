/** Feeds a recording's samples through a brain and reflexes built afresh, and compares what they command. */
import type { Area, BrainState, Conditions, Intent, Picture, Senses, Snapshot } from '../brain/brain.js';
import type { SetWeights, WeightAccess } from '../brain/weights.js';
import { InputError } from '../common/errors.js';
import type { Reading } from '../drivers/devices.js';
import type { EmbodiedExperiment, Trial } from '../experiments/experiment.js';
import { fitting, withDefaults } from '../experiments/options.js';
import { listingOfFile, storedExperiment } from './inputs/experiment-file.js';
import { decodeBrain } from './brain-file.js';
import { localBrain, type LocalBrain } from '../controller/run/brain-runner.js';
import { Pilot, type Command, type Controls } from '../controller/run/pilot.js';
import type { World } from '../simulator/world.js';
import type { Entry, Topics } from './journal.js';
import type { Manifest, Opening } from './manifest.js';
import { CATALOG } from '../experiments/catalog.js';

/** When the reentrant connections are cut, as in `run --lesion`. */
export type Lesion = 'none' | 'test' | 'both';

export interface Replayer {
  /** They show the cycle last replayed. */
  readonly areas: readonly Area[];
  /** Likewise. A network that runs alone has none. */
  readonly weightAccess?: WeightAccess;
  readonly weights?: BrainState['weights'];
  readonly pilot?: Pilot;
  /** As it was before the run began, since a replay moves nothing. */
  readonly world?: World;
  /** Only of a network that runs alone, once it has had an entry. */
  readonly snapshot?: () => Snapshot | undefined;
  /** Takes every entry, in order. For conditions, an intent, a command or a result it returns its own; for others, the same entry. */
  redo(entry: Entry): Entry;
}

/** `file` is the user's own experiment, as named on the command line. */
export async function replayerFor(opening: Opening, path: string, lesion?: Lesion, file?: string): Promise<Replayer> {
  const { experiment: name, brainSeed, version, body } = opening.manifest;
  const advice = `If it is your own, add --experiment FILE. If not, use reentry ${version}`;
  const listing = file === undefined ? storedExperiment(name, advice) : await listingOfFile(file);
  if ((listing.variant?.experiment ?? listing.name) !== name) {
    throw new InputError(`${path} holds a run of "${name}", not of ${listing.name}. Check --experiment.`);
  }
  if (lesion && !('lesion' in listing.options)) throw new InputError(`${name} has no lesion. Leave out --lesion.`);
  const options = withDefaults(listing.options, opening.manifest.options); // a script may have gained an option since
  const experiment = await listing.load();
  if (experiment.kind === 'isolated') {
    if (lesion === 'test') throw new InputError(`${name} has no test stage. Use --lesion none or both.`);
    return trialReplayer((picture) => experiment.begin({ ...options, ...(lesion && { lesion }) }, brainSeed, picture));
  }
  if (!body) throw new InputError(`${path} holds no robot, which ${name} needs. Use reentry ${version}.`);

  const saved = opening.brainFile && decodeBrain(opening.brainFile, `The brain in ${path}`);
  const activity = body.loaded === 'weights and activity' ? saved?.activity : undefined;
  const brain = localBrain(experiment.model, {
    anatomy: body.anatomy,
    seed: brainSeed,
    weights: saved?.weights,
    activity,
  });
  // A built-in experiment is told of the lesion, so that it can refuse one that this brain cannot have.
  const told = {
    ...options,
    ...(CATALOG.some((entry) => entry.name === name) && fitting(listing.options, { lesion })),
  };
  return new BodyReplayer(experiment, { ...opening.manifest, options: told, body }, brain, lesion);
}

/** If the network looked at a picture, that is the first entry. */
function trialReplayer(begin: (picture?: Picture) => Trial): Replayer {
  let trial: Trial | undefined;
  let steps = 0;
  return {
    areas: [],
    snapshot: () => trial?.snapshot?.(),
    redo(entry) {
      trial ??= begin(entry.topic === 'camera' ? entry.data : undefined);
      for (; steps < entry.cycle; steps++) trial.step();
      return entry.topic === 'result' ? { ...entry, data: trial.outcome().result } : entry;
    },
  };
}

class BodyReplayer implements Replayer {
  readonly areas: readonly Area[];
  readonly weightAccess: WeightAccess;
  readonly weights: BrainState['weights'];
  readonly pilot: Pilot;
  readonly world: World | undefined;
  private readonly controls: Controls & { free: boolean };
  private nowMs = 0;
  private samples: Omit<Senses, 'touch'> = {};
  private intent: Intent = { turn: 0 };
  private conditions: Conditions | undefined;
  private reading: Reading | undefined;
  private command: Command | undefined;

  constructor(
    experiment: EmbodiedExperiment,
    { options, seed, body }: Manifest & { body: object },
    private readonly brain: LocalBrain,
    private readonly lesion: Lesion | undefined,
  ) {
    const { areas, weightAccess } = brain;
    this.areas = areas;
    this.weightAccess = weightAccess;
    this.weights = brain.state.weights;
    const world = (this.world = body.simulated ? experiment.world(options, seed) : undefined);
    const { behaviour } = experiment.begin({ options, seed, areas, weightAccess, world });
    this.controls = {
      body: { clock: { nowMs: () => this.nowMs } },
      calibration: body.calibration,
      free: false,
      drive: () => undefined,
      turnServo: () => undefined,
    };
    this.pilot = new Pilot(this.controls, behaviour, body.pilot);
    this.pilot.steps$.subscribe(({ command }) => (this.command = command));
    Object.assign(behaviour.state, structuredClone(body.behaviour));
  }

  redo(entry: Entry): Entry {
    if (entry.topic === 'intent') return { ...entry, data: { ...this.intent } };
    if (entry.topic === 'commands') return { ...entry, data: this.steer(entry.data) };
    if (entry.topic === 'camera') this.samples = { ...this.samples, picture: entry.data };
    if (entry.topic === 'sound') this.samples = { ...this.samples, sound: entry.data };
    if (entry.topic === 'reading') this.reading = entry.data;
    if (entry.topic === 'weights') this.set(entry.data);
    if (entry.topic === 'senses') return { ...entry, data: { ...entry.data, conditions: this.think(entry.data) } };
    return entry;
  }

  private set({ projection, weights }: SetWeights): void {
    const tract = this.brain.tracts.find(({ name, learns }) => learns && name === projection);
    if (tract?.weights.length !== weights.length)
      throw new InputError(
        `The recording sets weights of ${projection} that do not fit its brain. Use a backup of it.`,
      );
    tract.weights.set(weights);
    tract.afterWrite?.();
  }

  /** Returns the conditions that the brain was given. */
  private think({ touch, conditions, stage }: Topics['senses']): Conditions {
    const lesioned = this.lesion ? this.lesion === 'both' || this.lesion === stage : conditions.lesioned;
    this.intent = this.brain.step({ ...this.samples, touch }, { ...conditions, lesioned });
    this.conditions = conditions;
    this.samples = {};
    return { ...conditions, lesioned };
  }

  /** Only the occasion is taken from the recorded command: its cause, its time, and whether the wheels were free. */
  private steer({ cause, timeMs, free }: Command): Command {
    this.nowMs = timeMs;
    this.controls.free = free;
    if (cause === 'start') this.pilot.takeOver();
    else if (cause === 'intent') this.pilot.follow(this.intent, this.conditions);
    else if (this.reading) this.pilot.feel(this.reading);
    if (!this.command) throw new InputError('The recording has a command without its reading. Use a backup of it.');
    return this.command;
  }
}
