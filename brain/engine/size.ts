/** How large a brain would be, worked out from its tables without wiring it. */
import { host } from '../../common/host.js';
import { sum } from '../../common/numbers.js';
import { areaNamed } from '../brain.js';
import type { Plasticity } from './plasticity.js';
import { unitsOf, type Connectivity, type Grid } from './wiring.js';

/** A synapse names its target in 16 bits. */
const MOST_UNITS_IN_AREA = 2 ** 16;
/** The kernels' addresses have 32 bits. */
const MOST_KERNEL_BYTES = 2 ** 31;
/** The rest is for the system, the camera and the recording. */
const SHARE_OF_MEMORY = 0.75;

/** What the kernels hold. Wiring holds a second copy of the synapses, and saving makes three of what changes. */
const BYTES = { unit: 32, histograms: 256, synapse: 6, plastic: 6, trace: 4, saved: 12 };
/** The most that wiring one projection takes for a while: its targets, which `pick` lists on JavaScript's own heap, and the places along each axis. */
const WIRING_BYTES = { synapse: 20, place: 50 };
/** V8 cannot grow a list much further. */
const MOST_SYNAPSES_IN_PROJECTION = 100e6;

export interface Tables {
  readonly areas: readonly Grid[];
  readonly projections: readonly (Connectivity & { readonly plasticity?: object })[];
}

export interface Forecast {
  readonly units: number;
  readonly synapses: number;
  /** The most that building and saving it take. */
  readonly bytes: number;
  /** Of those, what stays in the kernels' memory. */
  readonly kernelBytes: number;
  /** The most that the kernels' memory and JavaScript's would allow, as a share of what it needs. Under 1 is too little. */
  readonly headroom: number;
  /** The projection that costs most. */
  readonly largest: Connectivity | undefined;
}

export function forecast({ areas, projections }: Tables): Forecast {
  const rows = projections.map((projection) => {
    const [source, target] = [areaNamed(areas, projection.from), areaNamed(areas, projection.to)];
    const synapses = synapsesOf(projection, source, target);
    const wiringBytes = WIRING_BYTES.synapse * synapses + WIRING_BYTES.place * placesOf(projection, source, target);
    const plastic = projection.plasticity ? synapses : 0;
    const traces = hasTraces(projection.plasticity) ? synapses : 0;
    return {
      projection,
      synapses,
      plastic,
      traces,
      wiringBytes,
      synapseBytes: 4 * unitsOf(source) + BYTES.synapse * synapses,
    };
  });
  const total = (key: 'synapses' | 'plastic' | 'traces' | 'synapseBytes'): number => sum(rows.map((row) => row[key]));
  const largest = rows.toSorted((a, b) => b.wiringBytes - a.wiringBytes).at(0);
  const wiringBytes = largest?.wiringBytes ?? 0;
  const units = sum(areas.map(unitsOf));
  const unitBytes = BYTES.unit * units + BYTES.histograms * Math.max(0, ...areas.map(unitsOf));
  const kernelBytes =
    unitBytes + total('synapseBytes') + BYTES.plastic * total('plastic') + BYTES.trace * total('traces');
  return {
    units,
    synapses: total('synapses'),
    bytes: kernelBytes + total('synapseBytes') + BYTES.saved * (total('plastic') + total('traces')) + wiringBytes,
    kernelBytes,
    headroom: Math.min(
      MOST_KERNEL_BYTES / kernelBytes,
      Math.min(host.memoryBytes().heap, WIRING_BYTES.synapse * MOST_SYNAPSES_IN_PROJECTION) / wiringBytes,
    ),
    largest: largest?.projection,
  };
}

/** How many times as many areas and projections this computer's memory would hold. */
export function roomToGrow(tables: Tables): number {
  const { bytes, kernelBytes } = forecast(tables);
  return Math.min((SHARE_OF_MEMORY * host.memoryBytes().total) / bytes, MOST_KERNEL_BYTES / kernelBytes);
}

/** Why these tables cannot be built here, if they cannot: the end of a sentence that starts "The brain". */
export function sizeTrouble(tables: Tables, memoryBytes = host.memoryBytes().total): string | undefined {
  const { units, synapses, bytes, headroom, largest } = forecast(tables);
  const size = `${count(units)} units and about ${count(Number(synapses.toPrecision(2)))} synapses, which need ${gigabytes(bytes)} of memory`;
  const wide = tables.areas.find((area) => unitsOf(area) > MOST_UNITS_IN_AREA);
  if (wide) {
    const limit = `An area holds at most ${count(MOST_UNITS_IN_AREA)} units`;
    return `is too large: ${size}. ${limit}, and ${wide.name} has ${count(unitsOf(wide))}. Lower its rows or columns`;
  }
  const roomBytes = Math.min(SHARE_OF_MEMORY * memoryBytes, headroom * bytes);
  if (bytes <= roomBytes) return undefined;
  const advice = largest ? `Lower the chance or the arbor of ${largest.from} → ${largest.to}, or shrink` : 'Shrink';
  return `is too large: ${size}, and it can have ${gigabytes(roomBytes)} here. ${advice} the areas`;
}

const hasTraces = ({ traceCycles }: Partial<Plasticity> = {}): boolean => traceCycles !== undefined;

function synapsesOf(
  { arbor, chance, band = [0, 1], plasticity }: Tables['projections'][number],
  source: Grid,
  target: Grid,
): number {
  const inBox = (halfRows: number, halfColumns: number): number =>
    within(halfRows, target.rows) * within(halfColumns, target.columns);
  // A disc covers about as many units as a square of the same area.
  const inDisc = (radius: number): number =>
    inBox((radius * Math.sqrt(Math.PI) - 1) / 2, (radius * Math.sqrt(Math.PI) - 1) / 2);
  const drawn = chance * unitsOf(source) * (band[1] - band[0]);
  switch (arbor.shape) {
    case 'pick':
      return (unitsOf(target) * arbor.count * arbor.inputs) / arbor.among.length;
    case 'everywhere':
      return drawn * unitsOf(target);
    case 'shared':
      return plasticity ? drawn * unitsOf(target) : 1;
    case 'left':
    case 'right':
      return (drawn * unitsOf(target)) / 2;
    case 'ring':
      return drawn * Math.max(1, inDisc(arbor.outer) - inDisc(arbor.inner));
    case 'box':
      return drawn * inBox(arbor.halfRows, arbor.halfColumns);
    case 'flanks':
      return drawn * 2 * (arbor.sides === 'rows' ? inBox(0, arbor.halfColumns) : inBox(arbor.halfRows, 0));
  }
}

function placesOf({ arbor }: Connectivity, source: Grid, target: Grid): number {
  const radius = arbor.shape === 'ring' ? arbor.outer : arbor.shape === 'pick' ? 0 : Infinity;
  const [halfRows, halfColumns] = 'halfRows' in arbor ? [arbor.halfRows, arbor.halfColumns] : [radius, radius];
  return source.rows * within(halfRows, target.rows) + source.columns * within(halfColumns, target.columns);
}

/** How many of an axis's places lie within reach of one of them, on average. The ends cut some off. */
function within(reach: number, places: number): number {
  const half = Math.min(reach, places - 1);
  return Math.max(0, 2 * half + 1 - (half * (half + 1)) / places);
}

const count = (value: number): string => value.toLocaleString('en');
const gigabytes = (bytes: number): string => `${count(Number((bytes / 1e9).toPrecision(2)))} GB`;
