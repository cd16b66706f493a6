/** What the page tells a newcomer about each model. A brain that is not listed is shown with its areas' names alone. */
import { familyOf } from '../../brain/families.js';
import type { AreaShape, RunView } from '../wire.js';

interface Guide {
  /** A title, what the areas do, and their names up to any hyphen. */
  readonly groups: readonly (readonly [title: string, role: string, ...families: string[]])[];
  /** A word or two for each area whose name says little. */
  readonly labels?: Readonly<Record<string, string>>;
  /** The areas that are traced at first. */
  readonly traced: readonly string[];
  /** Families that the senses drive, in which no phase is ever set. */
  readonly inputs?: readonly string[];
  /** How to read the picture of each area or family, in the order in which a picture passes through them. */
  readonly readings?: Readonly<Record<string, string>>;
}

const GUIDES: Partial<Record<string, Guide>> = {
  'three-units': {
    groups: [
      ['Drive', 'a steady push, with no beat of its own', 'drive'],
      ['n1', 'orange in the charts', 'n1'],
      ['n2', 'green in the charts', 'n2'],
      ['n3', 'blue in the charts', 'n3'],
    ],
    labels: { drive: 'not one of the three' },
    traced: [],
  },
  contours: {
    groups: [
      ['Contour', 'bright where the picture has a line', 'Contour'],
      ['Fast part', 'it flashes, and excites its neighbours', 'Fast'],
      ['Slow part', 'it builds up, and puts the flash out', 'Slow'],
    ],
    labels: { Contour: 'the input', Fast: 'of each unit', Slow: 'of each unit' },
    traced: [],
  },
  segmentation: {
    groups: [
      ['Glutamate', 'excitatory units: a column for each place, a row for each colour', 'Glutamate'],
      ['GABA A', 'they inhibit other colours', 'GABA A'],
      ['GABA B', 'they inhibit after a spike', 'GABA B'],
    ],
    traced: [],
  },
  'darwin-viii': {
    groups: [
      ['V1', 'filters for colour and edges', 'V1'],
      ['V2', 'the parts of one shape fall into phase', 'V2'],
      ['V4', 'a colour is bound to its outline', 'V4'],
      ['IT', 'whole shapes', 'IT'],
      ['C', 'where to turn', 'C'],
      ['S', 'value', 'S'],
      ['Hearing', 'the tone', 'Mic', 'A'],
    ],
    // Those of Figure 9 in Seth et al. (2004), and green for the other targets.
    traced: ['V4-red', 'V4-green', 'V4-horizontal', 'V4-diagonalRight', 'IT', 'C', 'S'],
    inputs: ['V1', 'Mic'],
    labels: { 'Mic-left': 'left ear', 'Mic-right': 'right ear', 'A-left': 'left area', 'A-right': 'right area' },
  },
  seeker: {
    groups: [
      ['Hues', 'the colours in view', 'Hues'],
      ['LIP', 'where its colours are', 'LIP'],
      ['C', 'where it is', 'C'],
      ['V1', 'the colours and edges at that place', 'V1'],
      ['V2', 'the same, pooled', 'V2'],
      ['IT', 'looks that it has learnt', 'IT'],
      ['Value', 'what the teacher says, and what it seeks', 'Teacher', 'S', 'Goal'],
    ],
    traced: ['LIP', 'IT', 'C', 'S'],
    readings: {
      Hues: 'A unit for each colour, in six blocks from dark to light. It fires as that colour fills the picture.',
      LIP: "A map of the picture. A place is bright if it has the thing's colours, and the brain attends to such places first.",
      V1: 'The colours, and the edges at four angles, in a window on the likeliest place.',
      V2: 'The same, summed over regions of the window, so that a small shift changes little. "Blank" fires where there are few edges.',
      IT: 'Each unit answers to one look, of the thing or of something that was mistaken for it. Units are taken into use from the top, as they are needed.',
      C: "The colliculus, a map of the picture. IT's units for the thing excite it, and the others inhibit it. Its peak is the marker, and the peak's height is how sure it is.",
      Teacher: 'The left unit is a reward or "Yes", and the right one is "Not that".',
      S: 'The value system, good on the left and bad on the right. Only while its left unit fires is anything learnt as the thing.',
      Goal: "Always on. One unit's synapses onto Hues hold the thing's colours, and the other's hold the room's.",
    },
  },
  'darwin-vii': {
    groups: [
      ['Vision', 'the retina, and filters for blobs and stripes', 'R', 'VAp'],
      ['C', 'turning', 'C'],
      ['IT', 'kinds of block', 'IT', 'ITi'],
      ['Hearing', 'a map of pitch', 'A1', 'A1i'],
      ['Cochleae', 'pitch, from low to high', 'LCoch', 'RCoch'],
      ['Taste', 'good or bad', 'Tapp', 'Tave'],
      ['Motor', 'take or leave', 'Mapp', 'Mave'],
      ['Value', 'speeds learning', 'So', 'Si', 'S'],
    ],
    // prettier-ignore
    labels: {
      R: 'retina', 'VAp-B': 'blobs', 'VAp-H': 'level stripes', 'VAp-V': 'upright stripes', ITi: 'ITi inhibits', A1i: 'A1i inhibits',
      LCoch: 'left', RCoch: 'right', Tapp: 'Tapp good', Tave: 'Tave bad', Mapp: 'Mapp take', Mave: 'Mave leave',
    },
    traced: ['IT', 'A1', 'Tapp', 'Tave', 'Mapp', 'Mave', 'S'],
  },
};

const TRACED_WITHOUT_GUIDE = 6;

export interface Group {
  readonly title: string;
  readonly role: string;
  readonly areas: readonly AreaShape[];
}

/** A network that runs alone has no model, and is known by its first area. */
export function guideFor({ model, areas }: RunView): string {
  const first = familyOf(areas.at(0)?.name ?? '');
  const starts = ([, guide]: [string, Guide | undefined]): boolean => guide?.groups[0][2] === first;
  return model?.name ?? Object.entries(GUIDES).find(starts)?.[0] ?? '';
}

/** The brain's areas under their headings. Every area is in exactly one group. */
export function groupsOf(subject: RunView): Group[] {
  const { areas } = subject;
  const known = GUIDES[guideFor(subject)]?.groups ?? [];
  const others = new Set(
    areas.map(({ name }) => familyOf(name)).filter((family) => !known.some((row) => row.includes(family, 2))),
  );
  return [...known, ...[...others].map((family) => [family, '', family])]
    .map(([title, role, ...families]) => ({
      title,
      role,
      areas: families.flatMap((family) => areas.filter((area) => familyOf(area.name) === family)),
    }))
    .filter((group) => group.areas.length > 0);
}

/** What stands under an area's picture, in the box of its group. */
export function labelOf(subject: RunView, { name, rows, columns }: AreaShape, { title, areas }: Group): string {
  const labels = GUIDES[guideFor(subject)]?.labels ?? {};
  if (Object.hasOwn(labels, name)) return labels[name];
  if (name !== title || areas.length > 1) return spaced(name.replace(`${title}-`, ''));
  return `${(rows * columns).toLocaleString('en')} unit${rows * columns > 1 ? 's' : ''}`;
}

export const readingsOf = ({ model }: RunView): [family: string, reading: string][] =>
  Object.entries(GUIDES[model?.name ?? '']?.readings ?? {});

export function showsPhase(subject: RunView, area: AreaShape): boolean {
  return area.phased && !GUIDES[guideFor(subject)]?.inputs?.includes(familyOf(area.name));
}

export function tracedAtFirst({ model, areas }: RunView): readonly string[] {
  return GUIDES[model?.name ?? '']?.traced ?? areas.slice(-TRACED_WITHOUT_GUIDE).map(({ name }) => name);
}

/** `diagonalRight` as `diagonal right`. */
export const spaced = (name: string): string =>
  name.replace(/([a-z])([A-Z])(?=[a-z])/g, (_, lower: string, capital: string) => `${lower} ${capital.toLowerCase()}`);
