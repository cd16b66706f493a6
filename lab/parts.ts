/** The parts of a brain that can be cut or scaled by hand. Links hold their labels, which must therefore never change. */
import { familyOf } from '../brain/families.js';
import type { PartGains, TractLabel } from './messages.js';

export const LARGEST_GAIN = 3;

/** Some of the brain's tracts, which are altered together. */
export interface Part {
  readonly label: string;
  readonly scales: (tract: TractLabel) => boolean;
  /** If a cut takes more than a gain reaches. */
  readonly cuts?: (tract: TractLabel) => boolean;
}

const unique = (names: readonly string[]): string[] => [...new Set(names)];

/** Families, such as V4, and then single areas, such as V4-red. */
export function areasOf(tracts: readonly TractLabel[]): string[] {
  const areas = tracts.flatMap(({ from, to }) => [from, to]);
  return unique([...areas.map(familyOf), ...areas]);
}

/** The whole area or family, then its input from each family, and for a single area each projection by itself. */
export function partsOf(name: string, tracts: readonly TractLabel[]): Part[] {
  const means = (area: string): boolean => area === name || familyOf(area) === name;
  const inputs = tracts.filter(({ to }) => means(to));
  const whole: Part = {
    label: `all of ${name}`,
    scales: ({ from, to }) => means(inputs.length > 0 ? to : from),
    cuts: ({ from, to }) => means(from) || means(to),
  };
  const families = unique(inputs.map(({ from }) => familyOf(from))).map((family): Part => ({
    label: `${family} → ${name}`,
    scales: ({ from, to }) => familyOf(from) === family && means(to),
  }));
  const single = inputs.filter(
    ({ to, from }) => to === name && inputs.filter((other) => familyOf(other.from) === familyOf(from)).length > 1,
  );
  return [
    whole,
    ...families,
    ...unique(single.map((tract) => tract.name)).map((label): Part => ({
      label,
      scales: (tract) => tract.name === label,
    })),
  ];
}

/** By label. */
export function allParts(tracts: readonly TractLabel[]): Map<string, Part> {
  return new Map(areasOf(tracts).flatMap((area) => partsOf(area, tracts).map((part) => [part.label, part] as const)));
}

/** The product over every part that the tract belongs to. */
export function gainOf(tract: TractLabel, gains: PartGains, parts: ReadonlyMap<string, Part>): number {
  return Object.entries(gains).reduce((product, [label, gain]) => {
    const part = parts.get(label);
    const reaches = (gain === 0 ? part?.cuts : undefined) ?? part?.scales;
    return reaches?.(tract) ? product * gain : product;
  }, 1);
}

export const gainIn = (gains: PartGains, part: string): number => (Object.hasOwn(gains, part) ? gains[part] : 1);

export const gainInWords = (gain: number): string => (gain === 0 ? 'cut' : `× ${gain.toFixed(2)}`);

/** Such as "all of IT cut". */
export const gainsInWords = (gains: PartGains = {}): string[] =>
  Object.entries(gains).map(([part, gain]) => `${part} ${gainInWords(gain)}`);
