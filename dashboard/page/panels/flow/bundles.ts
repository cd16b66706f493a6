/** All the projections from one group of areas to another make one arrow. This says what each arrow shows, also in words. */
import { familyOf } from '../../../../brain/families.js';
import { mean } from '../../../../common/numbers.js';
import type { ProjectionView } from '../../../wire.js';
import type { Group } from '../../guide.js';
import { indexer } from './rows.js';

/** Fewer changed synapses than this are no news. */
const LEAST_SHARE = 0.002;
/** An arrow shows both ways unless one has this many times the other's synapses. */
const OUTWEIGHS = 4;
const MOST_NAMED = 4;

export type Learning = 'fixed' | 'unlearnt' | 'stronger' | 'weaker' | 'both';

export interface Bundle {
  /** The numbers of the two groups, which may be the same. */
  readonly from: number;
  readonly to: number;
  readonly name: string;
  readonly cut: 'none' | 'part' | 'all';
  /** Those other than 0 and 1. */
  readonly gains: readonly number[];
  readonly learning: Learning;
  /** The share of its learning synapses that have changed. */
  readonly changed: number;
  readonly words: string;
}

export function bundlesOf(groups: readonly Group[], projections: readonly ProjectionView[]): Bundle[] {
  const indexOf = indexer(groups);
  const shown = projections.filter(({ from, to }) => indexOf(from) >= 0 && indexOf(to) >= 0);
  return gathered(shown, ({ from, to }) => `${indexOf(from)} ${indexOf(to)}`).map(([, all]) => {
    const [from, to] = [indexOf(all[0].from), indexOf(all[0].to)];
    const cuts = all.filter(({ gain }) => gain === 0).length;
    const cut = cuts === 0 ? 'none' : cuts === all.length ? 'all' : 'part';
    const gains = [...new Set(all.map(({ gain }) => gain).filter((gain) => gain !== 0 && gain !== 1))];
    const learners = all.filter(({ learns }) => learns);
    const { learning, changed } = changeIn(learners);
    const pairs = gathered(learners, (each) => `${familyOf(each.from)} → ${familyOf(each.to)}`);
    const changes = pairs.map(([, some]) => changeIn(some).words);
    const facts = [
      cut === 'all' && 'cut',
      cut === 'part' && `${cuts} of its ${all.length} projections are cut`,
      gains.length > 0 && `gain ${gains.map(timesOf).join(' and ')}`,
      all.every(({ inhibits }) => inhibits) && 'inhibits',
      learners.length === 0 && cut !== 'all' && 'does not learn',
      ...(new Set(changes).size > 1 ? pairs.map(([pair], i) => `${pair} ${changes[i]}`) : changes.slice(0, 1)),
    ];
    const name = from === to ? `within ${groups[from].title}` : `${groups[from].title} → ${groups[to].title}`;
    return { from, to, name, cut, gains, learning, changed, words: `${name}: ${facts.filter(Boolean).join('; ')}.` };
  });
}

/** What is cut, and what has been learnt, in a line. */
export function summaryOf(bundles: readonly Bundle[]): string {
  const list = (label: string, fits: (bundle: Bundle) => boolean): string[] => {
    const names = bundles.filter(fits).map(({ name }) => name);
    const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
    return names.length === 0 ? [] : [`${label}: ${names.slice(0, MOST_NAMED).join(', ')}${more}.`];
  };
  const learnt = [
    ...list('Grown stronger', ({ learning }) => learning === 'stronger'),
    ...list('Grown weaker', ({ learning }) => learning === 'weaker'),
    ...list('Changed both ways', ({ learning }) => learning === 'both'),
  ];
  const learners = bundles.filter(({ learning }) => learning !== 'fixed');
  const between = learners.filter(({ from, to }) => from !== to);
  // An area's own synapses change from the first cycles, with no reward, and that is not yet the lesson.
  const waiting = between.length > 0 && between.every(({ learning }) => learning === 'unlearnt');
  const within = learners.filter(({ learning }) => learning !== 'unlearnt').map(({ name }) => name);
  const news =
    learnt.length === 0
      ? [learners.length > 0 ? 'Nothing has been learnt yet.' : 'This network does not learn.']
      : waiting
        ? [`No arrow between areas has learnt yet. Synapses have changed only ${within.join(' and ')}.`]
        : learnt;
  return [
    ...list('Cut', ({ cut }) => cut === 'all'),
    ...list('Partly cut', ({ cut }) => cut === 'part'),
    ...list('Gain changed', ({ gains }) => gains.length > 0),
    ...news,
  ].join(' ');
}

export const timesOf = (gain: number): string => `×${Number(gain.toPrecision(2))}`;

function changeIn(learners: readonly ProjectionView[]): Pick<Bundle, 'learning' | 'changed' | 'words'> {
  if (learners.length === 0) return { learning: 'fixed', changed: 0, words: '' };
  const [stronger, weaker] = (['stronger', 'weaker'] as const).map((way) => mean(learners.map((each) => each[way])));
  const changed = stronger + weaker;
  if (changed < LEAST_SHARE) return { learning: 'unlearnt', changed, words: 'can learn, and is still as at birth' };
  const learning = stronger > OUTWEIGHS * weaker ? 'stronger' : weaker > OUTWEIGHS * stronger ? 'weaker' : 'both';
  const percent = (share: number): string => `${Number((100 * share).toFixed(share < 0.01 ? 1 : 0))}%`;
  const words = `has ${percent(stronger)} of its synapses stronger than at birth, and ${percent(weaker)} weaker`;
  return { learning, changed, words };
}

function gathered<T>(all: readonly T[], keyOf: (item: T) => string): [string, T[]][] {
  const sets = new Map<string, T[]>();
  for (const item of all) sets.set(keyOf(item), [...(sets.get(keyOf(item)) ?? []), item]);
  return [...sets];
}
