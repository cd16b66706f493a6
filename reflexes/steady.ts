/**
 * What the senses have been saying lately, so that no single sample starts a manoeuvre. Counting readings would not do
 * for a slow sensor: one ping, scan or picture stands for many readings, until the next comes.
 */
import { median } from '../common/numbers.js';
import type { Echo, Reading } from '../drivers/devices.js';
import type { AnyDrives, Drives } from './behaviour.js';

/** A range finder's newest samples, oldest first, and the readings for which the last has stood. */
interface Samples<T> {
  values: T[];
  stood: number;
}

export interface Recent {
  sonar?: Samples<Echo>;
  readonly ranges: Samples<number | null>[];
  cycles: { readonly drives: AnyDrives; ageMs: number }[];
  /** The medians of those cycles' drives. */
  drives?: Drives;
}

export const nothingRecent = (): Recent => ({ ranges: [], cycles: [] });

/** No one sample stands for this many readings: a ping lasts up to 270 ms, and a body's own ranges up to 450 ms. */
const LONGEST_SAMPLE = { sonar: 15, ranges: 25 };
/** One picture or sound may serve the brain for 400 ms, so it is a minority of the cycles in this window. */
const WINDOW = { longestMs: 850, fullMs: 700, fewestCycles: 3 };

const farness = (value: Echo | null): number =>
  typeof value === 'number' ? value : value === 'stuck' ? -1 : Number.MAX_VALUE;

/** The reading with each distance replaced by the median of its latest samples, of which `toAgree` are a majority. */
export function steadyReading(recent: Recent, reading: Reading, toAgree: number): Reading {
  const { sonar, rangesM } = reading;
  if (sonar === undefined && !rangesM) return reading;
  const before = <T>(nothing: T): Samples<T> => ({ values: Array<T>(2 * toAgree - 1).fill(nothing), stood: 0 });
  const longest = reading.anew ? { sonar: 0, ranges: 0 } : LONGEST_SAMPLE;
  return {
    ...reading,
    ...(sonar !== undefined && {
      sonar: steadied((recent.sonar ??= before<Echo>('no echo')), sonar, longest.sonar),
    }),
    ...(rangesM && {
      rangesM: rangesM.map((rangeM, i) => steadied((recent.ranges[i] ??= before(null)), rangeM, longest.ranges)),
    }),
  };
}

/** A new sample shows as a new value. One that never changes is believed once it has outlasted any one sample. */
function steadied<T extends Echo | null>(samples: Samples<T>, value: T, longest: number): T {
  if (value !== samples.values.at(-1))
    Object.assign(samples, { values: [...samples.values.slice(1), value], stood: 1 });
  else samples.stood++;
  if (samples.stood > longest) samples.values.fill(value);
  return samples.values.toSorted((a, b) => farness(a) - farness(b))[samples.values.length >> 1];
}

export function age({ cycles }: Recent, elapsedMs: number): void {
  for (const cycle of cycles) cycle.ageMs += elapsedMs;
}

const numberIn = (drive: AnyDrives[string], unit: number): number => (typeof drive === 'object' ? drive[unit] : drive);

/** Takes in a cycle's drives, and renews their medians. A whole area's are taken unit by unit. */
export function noteDrives(recent: Recent, drives: AnyDrives): void {
  const cycles = [...recent.cycles, { drives, ageMs: 0 }];
  recent.cycles = cycles.filter(({ ageMs }, i) => ageMs < WINDOW.longestMs || i >= cycles.length - WINDOW.fewestCycles);
  // Until the window has filled, it is padded with zeros: nothing was seen or heard before the start.
  const unseen = Array<number>(cycles[0].ageMs < WINDOW.fullMs ? cycles.length + 1 : 0).fill(0);
  const middle = (name: string, unit = 0): number =>
    median(unseen.concat(recent.cycles.map((cycle) => numberIn(cycle.drives[name], unit))));
  const medians: Record<string, number | number[]> = {};
  for (const name of Object.keys(drives)) {
    const drive = drives[name];
    medians[name] = typeof drive === 'object' ? drive.map((_, unit) => middle(name, unit)) : middle(name);
  }
  recent.drives = medians as Drives;
}
