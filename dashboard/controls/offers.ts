/** What a service's page offers: only what this robot can do, and for the rest, why not. */
import type { Robot } from '../../controller/robot/robot.js';
import { lackOf, partsNeeded } from '../../controller/run/needs.js';
import { resolveRun } from '../../controller/run/resolve.js';
import type { Listing } from '../../experiments/experiment.js';
import { wordsFor, type Option, type Options } from '../../experiments/options.js';
import type { Startable } from '../../experiments/startable.js';
import type { Service } from '../../service/service.js';
import type { Past } from '../server/archive.js';
import type { Offer, ServiceView, Setup } from '../wire.js';

const NO_ROBOT = 'The simulator has a robot only during a run. To drive your own, start reentry serve with --robot.';
const UNTAUGHT = 'No brain has been taught a thing here yet. Choose Teach first.';
const NOT_READ_YET: Past = { runs: [], unlisted: 0, taughtIn: null };

export interface Abilities extends Pick<ServiceView, 'withheld'> {
  readonly offers: readonly Offer[];
}

export async function abilitiesOf(service: Service): Promise<Abilities> {
  const { robot } = service.provider;
  const all = service.list();
  if (!robot) return { offers: all, withheld: [] };
  const judged = await Promise.all(all.map((offer, i) => fitted(offer, service.listings[i], robot)));
  return { offers: judged.filter((one) => 'options' in one), withheld: judged.filter((one) => 'why' in one) };
}

export function setupOf(service: Service, { offers, withheld }: Abilities, past = NOT_READ_YET): Setup {
  const whyNot = (experiment: string): string | undefined => withheld.find(({ name }) => name === experiment)?.why;
  const drivable = service.hand !== undefined;
  return {
    place: service.provider.robot ? 'robot' : 'simulator',
    offers,
    drivable,
    service: {
      ...past,
      withheld,
      folder: service.folder,
      whyNot: {
        drive: drivable ? undefined : NO_ROBOT,
        teach: whyNot('lesson'),
        follow: whyNot('follow') ?? (past.taughtIn === null ? UNTAUGHT : undefined),
      },
    },
  };
}

/**
 * The experiment with only those choices that the robot has the parts for. If it cannot run as it stands, the first
 * choice that mends that is made for it, as a robot with no microphones is given the small arena.
 */
async function fitted(
  offer: Startable,
  listing: Listing,
  robot: Robot,
): Promise<Offer | Abilities['withheld'][number]> {
  const choices = Object.entries(offer.options).flatMap(([key, option]) =>
    option.kind === 'choice' ? option.choices.map((value): Options => ({ [key]: value })) : [],
  );
  let preset: Options = {};
  /** Null if the options are refused for another cause. They may suit yet others, and a start would say which. */
  const lackWith = (choice: Options, deaf = false): Promise<string | undefined | null> =>
    resolveRun({ listing, options: { ...preset, ...choice }, simulated: false })
      .then(({ plan, experiment }) =>
        experiment.kind === 'isolated' ? undefined : lackOf(partsNeeded(experiment, plan, deaf), robot),
      )
      .catch(() => null);

  // An experiment may make do without microphones unasked. The form must then show the choice that it stands in for.
  for (const deaf of [!robot.has('microphones'), false]) {
    const lack = await lackWith({}, deaf);
    if (!lack) continue;
    const lacks = await Promise.all(choices.map((choice) => lackWith(choice, deaf)));
    if (!lacks.includes(undefined)) return { name: offer.name, why: `It ${lack}` };
    preset = { ...preset, ...choices[lacks.indexOf(undefined)] };
  }
  const lacks = await Promise.all(choices.map((choice) => lackWith(choice)));
  const options = Object.entries(offer.options).map(([key, option]): [string, Option] => {
    if (option.kind !== 'choice') return [key, option];
    const values = choices.flatMap((choice, i) => (key in choice && !lacks[i] ? String(choice[key]) : []));
    return [key, { ...option, choices: values, fallback: String(preset[key] ?? option.fallback) }];
  });
  return { ...offer, options: Object.fromEntries(options), words: wordsFor(offer.options, preset) };
}
