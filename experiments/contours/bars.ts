import { RING_COUPLINGS, RING_UNITS } from '../../brain/contours/ring.js';
import { mean } from '../../common/numbers.js';
import type { Outcome } from '../experiment.js';
import { decimal, INK, percent } from '../report/report.js';
import { overlaidTraces, synchronyOverTime, tracesByPosition, tracesInPerspective, type Region } from './figures.js';
import type { ContoursOptions } from './options.js';
import { Recording } from './recording.js';
import { ringInWords } from './words.js';

/** The paper counts positions from 1. */
const positions = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, i) => first - 1 + i);

/** The stimuli of Grossberg and Somers (1991, Section 6). */
const STIMULI: Record<ContoursOptions['stimulus'], { bars: number[][]; gap: number[] }> = {
  'single-bar': { bars: [positions(19, 46)], gap: [] },
  'double-bar': { bars: [positions(19, 30), positions(35, 46)], gap: positions(31, 34) },
};
const BACKGROUND = [...positions(1, 18), ...positions(47, 64)];
const RING = positions(1, RING_UNITS);

type Score = 'synchrony' | 'gapFilled' | 'backgroundFiring' | 'barSynchrony' | 'cyclesToSynchrony' | 'period';
/** docs/models/contours.md explains each. */
export type RingResult = Record<Score | 'gapPeak' | 'backgroundPeak', number | null> & { synchronyByPeriod: number[] };

export function recordRing(options: ContoursOptions, seed: number): Recording {
  const { strength, width, wire } = RING_COUPLINGS[options.coupling];
  const coupling = { ...wire(options.width ?? width, seed), strength: options.strength ?? strength };
  const lit = STIMULI[options.stimulus].bars.flat();
  const onContour = RING.map((unit) => lit.includes(unit));
  return new Recording(onContour, coupling, options, seed);
}

export function ringOutcome(recording: Recording, { coupling, stimulus }: ContoursOptions): Outcome {
  const { bars, gap } = STIMULI[stimulus];
  const reached = <T>(measure: T): T | null => (recording.finished ? measure : null);
  const peak = (units: readonly number[]): number | null =>
    units.length > 0 ? Math.max(...units.map((unit) => Math.max(...recording.trace(unit)))) : null;
  const result: RingResult = {
    synchrony: reached(recording.synchrony(recording.driven)),
    gapFilled: reached(recording.firing(gap) ?? 0),
    backgroundFiring: reached(recording.firing(BACKGROUND)),
    barSynchrony: reached(mean(bars.map((bar) => recording.synchrony(bar) ?? 0))),
    cyclesToSynchrony: reached(recording.cyclesToSynchrony()),
    synchronyByPeriod: recording.synchronyByPeriod(),
    period: reached(recording.period()),
    gapPeak: reached(peak(gap)),
    backgroundPeak: reached(peak(BACKGROUND)),
  };
  const findings = [
    {
      label: 'Synchrony',
      value: decimal(result.synchrony),
      note: `1 is perfect step; chance is ${decimal(recording.chanceSynchrony)}`,
    },
    { label: 'Beats to synchrony', value: String(result.cyclesToSynchrony ?? 'not reached') },
    ...(gap.length > 0 ? [{ label: 'Gap filled', value: percent(result.gapFilled), note: 'of its units fire' }] : []),
    { label: 'Background firing', value: percent(result.backgroundFiring), note: 'of the units beyond the line' },
  ];

  const onBars = bars.map((units, i) => ({ name: `bar ${i + 1}`, colour: [INK.blue, INK.green][i], units }));
  const inGap = { name: 'gap', colour: INK.orange, units: gap };
  const regions: Region[] = [{ name: 'background', colour: INK.grey, units: BACKGROUND }, ...onBars, inGap];
  const rows = regions.flatMap(({ units, colour }) => units.map((unit) => ({ unit, colour })));
  rows.sort((a, b) => a.unit - b.unit);
  const caption = `Each row is a unit, and is bright while that fires. ${gap.length > 0 ? 'The bars are blue and green, and the gap is orange' : 'The bar is blue'}. An upright stripe means that they fire together.`;
  const figures = [
    tracesByPosition(recording, rows, caption, 'place in the row'),
    synchronyOverTime(recording),
    tracesInPerspective(recording, regions),
    overlaidTraces(recording, regions),
  ];
  const title = `A ${stimulus.replace('-', ' ')}, with ${coupling === 'none' ? 'no' : coupling} coupling`;
  const words = ringInWords(onBars, inGap, result, recording.chanceSynchrony, coupling !== 'none');
  return { result, report: { title, ...words, findings, figures } };
}
