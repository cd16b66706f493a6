import { Fault } from '../../common/errors.js';
import { host } from '../../common/host.js';

/** brain/kernels documents each one's arguments. */
type KernelName =
  | 'shrink'
  | 'splitColours'
  | 'grey'
  | 'tuneToHue'
  | 'tuneToGrey'
  | 'opponency'
  | 'colourRatios'
  | 'opponentColours'
  | 'findGround'
  | 'findCores'
  | 'fillFigures'
  | 'suppressCrossed'
  | 'brightness'
  | 'localContrast'
  | 'edges'
  | 'greyAndPale'
  | 'darkerThan'
  | 'pool'
  | 'raiseGround'
  | 'toBytes'
  | 'toLevels'
  | 'raiseBytes'
  | 'stretch'
  | 'keepCrowded'
  | 'filterBand'
  | 'blockVariance'
  | 'measureLevels'
  | 'transformReal'
  | 'transformBand'
  | 'addPowers'
  | 'strongestBins'
  | 'listActive'
  | 'deliver'
  | 'deliverPooled'
  | 'fillFrame'
  | 'deliverByStencil'
  | 'fire'
  | 'fireAndList'
  | 'decay'
  | 'decayMoved'
  | 'markRows'
  | 'markChanged'
  | 'tabulateChanges'
  | 'tabulateLinear'
  | 'learnByRate'
  | 'learnByOja'
  | 'fade'
  | 'applyTraces'
  | 'deliverByPhase'
  | 'wake'
  | 'integratePhases'
  | 'tabulateBcm'
  | 'learnByPhase'
  | 'findWhite'
  | 'tuneHues'
  | 'countHues'
  | 'sumUp'
  | 'standOut'
  | 'mapMiddle'
  | 'findPeaks'
  | 'sampleWindow'
  | 'colourUnits'
  | 'edgeUnits'
  | 'poolUnits'
  | 'normalise'
  | 'matchCategories';

type Kernels = Record<string, (...args: number[]) => number>;

/** A kernel with all its arguments, but for any last ones that change from call to call. */
export type Call = (...rest: number[]) => number;

const PAGE_BYTES = 65_536;
const CACHE_LINE_BYTES = 64;
/** The first page belongs to the kernels' own data. The last lets them read a whole vector at an array's end. */
const RESERVED_PAGES = 2;

/** For private memory, and for memory that threads share. */
const compiled = new Map<boolean, WebAssembly.Module>();

/** The kernels and the memory that they work in. It never grows, since that would detach the arrays it gave out. */
export class Heap<Name extends string = KernelName> {
  readonly memory: WebAssembly.Memory;
  private readonly kernels: Kernels;
  private readonly buffer: ArrayBuffer;
  private usedBytes = PAGE_BYTES;

  /** Capacity that is never written costs no memory. Given another thread's memory, it only binds kernels to that. */
  constructor(capacity: number | WebAssembly.Memory, shared = typeof capacity !== 'number') {
    try {
      this.memory = typeof capacity === 'number' ? memoryOf(capacity, shared) : capacity;
      const module = compiled.get(shared) ?? new WebAssembly.Module(host.kernels(shared));
      compiled.set(shared, module);
      this.kernels = new WebAssembly.Instance(module, { env: { memory: this.memory } }).exports as Kernels;
      this.buffer = this.memory.buffer;
    } catch (error) {
      throw new Fault(`Cannot start the brain: ${host.explain(error)}.`, { cause: error });
    }
  }

  /** Fixes the arguments once, so that a cycle looks up no addresses and boxes no numbers. Arrays must be this heap's. */
  bind(kernel: Name, ...args: (number | ArrayBufferView)[]): Call {
    return this.kernels[kernel].bind(null, ...args.map((arg) => (typeof arg === 'number' ? arg : arg.byteOffset)));
  }

  floats(length: number): Float32Array {
    return new Float32Array(this.buffer, this.reserve(4 * length), length);
  }

  doubles(length: number): Float64Array {
    return new Float64Array(this.buffer, this.reserve(8 * length), length);
  }

  indices(length: number): Uint32Array {
    return new Uint32Array(this.buffer, this.reserve(4 * length), length);
  }

  /** Room for a list of units: how many they are, and then their numbers. */
  list(units: number): Uint32Array {
    return this.indices(1 + units);
  }

  shorts(length: number): Uint16Array {
    return new Uint16Array(this.buffer, this.reserve(2 * length), length);
  }

  bytes(length: number): Uint8Array {
    return new Uint8Array(this.buffer, this.reserve(length), length);
  }

  private reserve(bytes: number): number {
    const address = this.usedBytes;
    this.usedBytes += Math.ceil(bytes / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    return address;
  }
}

function memoryOf(bytes: number, shared: boolean): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE_BYTES) + RESERVED_PAGES;
  // Without a maximum, V8 reserves all the address space that it can, of which a 32-bit system has 3 GB.
  return new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
}

/** Throws a `Fault` if no brain can run on this computer. */
export function checkKernels(): void {
  new Heap(0);
}
