/** What a service's page offers: only what this robot can do, and for the rest, why not. */
import type { Robot } from '../../controller/robot/robot.js';
import { lackOf, partsNeeded } from '../../controller/run/needs.js';
import { resolveRun } from '../../controller/run/resolve.js';
import type { Listing } from '../../experiments/experiment.js';
import { flagName, type Options } from '../../experiments/options.js';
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
  async function lackWith(options: Options): Promise<string | undefined> {
    const { plan, experiment } = await resolveRun({ listing, options, simulated: false });
    return experiment.kind === 'isolated' ? undefined : lackOf(partsNeeded(experiment, plan, robot), robot);
  }
  // A value that is refused for another cause may suit other options, and its refusal says which.
  const suits = (options: Options, otherwise: boolean): Promise<boolean> =>
    lackWith(options).then(
      (lack) => lack === undefined,
      () => otherwise,
    );
  const choices = Object.entries(offer.options).flatMap(([key, option]) =>
    option.kind === 'choice' ? option.choices.map((value) => ({ key, value })) : [],
  );
  const suitable = async (preset: Options, otherwise: boolean): Promise<typeof choices> => {
    const verdicts = await Promise.all(choices.map(({ key, value }) => suits({ ...preset, [key]: value }, otherwise)));
    return choices.filter((_, i) => verdicts[i]);
  };

  const lack = await lackWith({}).catch(() => undefined);
  const mend = lack === undefined ? undefined : (await suitable({}, false)).at(0);
  if (lack !== undefined && !mend) return { name: offer.name, why: `It ${lack}` };
  const preset = mend ? { [mend.key]: mend.value } : {};
  const left = await suitable(preset, true);
  const options = Object.entries(offer.options).map(([key, option]) => {
    if (option.kind !== 'choice') return [key, option] as const;
    const values = left.filter((one) => one.key === key).map(({ value }) => value);
    return [key, { ...option, choices: values, fallback: preset[key] ?? option.fallback }] as const;
  });
  const words = mend && [flagName(mend.key, offer.options[mend.key]), mend.value];
  return { ...offer, options: Object.fromEntries(options), words };
}
