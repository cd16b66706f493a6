/** Puts a brain's groups of areas in rows, so that activity flows down the page. */
import { familyOf } from '../../../../brain/families.js';
import type { ProjectionView, RunView } from '../../../wire.js';
import { groupsOf, guideFor, type Group } from '../../guide.js';

/** Each group is named by one of its families. Groups that are joined lie side by side, or in rows that touch. */
const ROWS: Partial<Record<string, readonly (readonly string[])[]>> = {
  'darwin-viii': [['V1'], ['V2'], ['V4'], ['IT', 'C'], ['S', 'Mic']],
  'darwin-vii': [['R'], ['C', 'IT'], ['Mapp', 'Tapp', 'So'], ['A1', 'LCoch']],
  'three-units': [['drive'], ['n1', 'n2'], ['n3']],
  contours: [['Contour'], ['Fast'], ['Slow']],
  segmentation: [['Glutamate'], ['GABA A', 'GABA B']],
  seeker: [['Goal', 'V1'], ['Hues', 'V2'], ['LIP', 'IT'], ['C']],
};
const MOST_IN_A_ROW = 3;
const MOST_JOINED = 6;

type Link = Pick<ProjectionView, 'from' | 'to' | 'modulators'>;

/** `name` is an area's or a family's. */
const holds = ({ areas }: Group, name: string): boolean => areas.some((area) => familyOf(area.name) === familyOf(name));

/** Every area is in exactly one group of one row. Those that a user has added come below the model's own. */
export function rowsOf(subject: RunView, links: readonly Link[]): Group[][] {
  const groups = groupsOf(subject);
  const known = (ROWS[guideFor(subject)] ?? []).map((families) => [
    ...new Set(families.flatMap((family) => groups.filter((group) => holds(group, family)))),
  ]);
  const modulators = [...new Set(links.flatMap((link) => link.modulators ?? []))];
  const others = groups
    .filter((group) => !known.flat().includes(group))
    .map((group) => (modulators.some((name) => holds(group, name)) ? { ...group, role: 'governs learning' } : group));
  return [...known, ...layered(joined(others, links), links)].filter((row) => row.length > 0);
}

/** Lone areas that have the same sources and targets share a box, and so share their arrows. */
function joined(groups: readonly Group[], links: readonly Link[]): Group[] {
  const sets = new Map<string, Group[]>();
  for (const group of groups) {
    const ends = links.flatMap(({ from, to }) => [
      ...(holds(group, from) ? [`to ${to}`] : []),
      ...(holds(group, to) ? [`from ${from}`] : []),
    ]);
    const alone = group.areas.length > 1 || group.role !== '' || ends.length === 0;
    const key = alone ? `only ${group.title}` : [...new Set(ends)].sort().join();
    sets.set(key, [...(sets.get(key) ?? []), group]);
  }
  return [...sets.values()]
    .flatMap((set) => inPieces(set, MOST_JOINED))
    .map((set) => ({
      ...set[0],
      title: set.map(({ title }) => title).join(', '),
      areas: set.flatMap(({ areas }) => areas),
    }));
}

/** Each lies below all that feed it, but for those that close a circle. One that nothing feeds lies just above its first target. */
function layered(groups: readonly Group[], links: readonly Link[]): Group[][] {
  const indexOf = indexer(groups);
  const pairs = links
    .map(({ from, to }) => [indexOf(from), indexOf(to)])
    .filter(([a, b]) => a !== b && a >= 0 && b >= 0);
  const sources = groups.map((_, i) => [...new Set(pairs.filter(([, to]) => to === i).map(([from]) => from))]);
  const depths: (number | undefined)[] = [];
  const depthOf = (i: number): number => {
    const known = depths[i];
    if (known !== undefined) return known;
    depths[i] = -1;
    return (depths[i] = 1 + Math.max(-1, ...sources[i].map(depthOf)));
  };
  // From the last, since a table lists its areas from the senses onward.
  for (let i = groups.length - 1; i >= 0; i--) depthOf(i);
  const levels = groups.map((_, i) => {
    const below = pairs.filter(([from]) => from === i).map(([, to]) => depthOf(to));
    return sources[i].length === 0 && below.length > 0 ? Math.min(...below) - 1 : depthOf(i);
  });
  return [...new Set(levels)]
    .sort((a, b) => a - b)
    .flatMap((level) =>
      inPieces(
        groups.filter((_, i) => levels[i] === level),
        MOST_IN_A_ROW,
      ),
    );
}

/** Gives the number of the group that holds an area or a family, or −1. */
export function indexer(groups: readonly Group[]): (name: string) => number {
  const byFamily = new Map(groups.flatMap(({ areas }, i) => areas.map(({ name }) => [familyOf(name), i] as const)));
  return (name) => byFamily.get(familyOf(name)) ?? -1;
}

function inPieces<T>(all: readonly T[], most: number): T[][] {
  return Array.from({ length: Math.ceil(all.length / most) }, (_, i) => all.slice(i * most, (i + 1) * most));
}
