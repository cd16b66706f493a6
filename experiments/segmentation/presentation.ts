import type { BrainSize, Snapshot } from '../../brain/brain.js';
import { SIDE } from '../../brain/segmentation/anatomy.js';
import { CHOLINERGIC_UNITS, CholinergicPopulation, LASTING_STEPS } from '../../brain/segmentation/cholinergic.js';
import { LOOPS, type Loop } from '../../brain/segmentation/loops.js';
import { CorticalModule } from '../../brain/segmentation/module.js';
import type { ModuleWiring } from '../../brain/segmentation/wiring.js';
import { mean, share, sum } from '../../common/numbers.js';
import { between, randomBits, randomStream, type Random } from '../../common/random.js';
import type { SegmentationOptions } from './options.js';

/** A scene is shown for `STEPS`, of which the first `SETTLING_STEPS` are left out of the scores. */
export const SETTLING_STEPS = 200;
export const STEPS = 4200;
/** Stimulated units start anywhere from here to rest, so that nothing but the network brings them into step. */
const LOWEST_START = -3;

/** An excitatory unit that is stimulated and recorded. */
export interface Site {
  readonly module: number;
  readonly column: number;
  readonly row: number;
  readonly input: number;
}

export interface Train {
  /** 1 in each step with a spike. */
  readonly fired: Uint8Array;
}

export interface Setup<S extends Site> {
  readonly sites: readonly S[];
  /** Each module's acetylcholine, unless a loop sets it. */
  readonly levels: readonly number[];
  readonly loop: SegmentationOptions['loop'];
  readonly release: SegmentationOptions['release'];
  readonly linked: boolean;
  readonly steps: number;
  /** How much of a site's receptive field the stimulus covers in a step, if not always all of it. */
  readonly cover?: (site: S, step: number) => number;
}

/** As a page names them, where a hyphen would make one family of the two kinds of GABA. */
const POPULATIONS: Partial<Record<string, string>> = { glutamate: 'Glutamate', 'GABA-A': 'GABA A', 'GABA-B': 'GABA B' };
const BELOW_THRESHOLD = 0.25;

const unitOf = ({ row, column }: Site): number => row * SIDE + column;

export function sizeOf(
  { size }: ModuleWiring,
  { levels, release, linked }: Pick<Setup<Site>, 'levels' | 'release' | 'linked'>,
): BrainSize {
  const count = levels.length;
  const populations = release === 'level' ? 0 : 1;
  const links = linked ? count * (count - 1) * SIDE ** 3 : 0;
  return {
    areas: count * (size.areas + populations),
    units: count * (size.units + populations * CHOLINERGIC_UNITS),
    synapses: count * (size.synapses + 2 * populations * CHOLINERGIC_UNITS) + links,
  };
}

/** One stimulus shown to fresh modules. */
export class Presentation<S extends Site = Site> {
  readonly trains: readonly (S & Train)[];
  readonly size: BrainSize;
  /** The first module's level in each step so far. */
  readonly acetylcholine: number[] = [];
  private readonly modules: CorticalModule[];
  private readonly loops: Loop[];
  private readonly trainAt: (Train | undefined)[][];
  private spikes = 0;
  private straySpikes = 0;

  constructor(
    private readonly wiring: ModuleWiring,
    private readonly setup: Setup<S>,
    private readonly random: Random,
  ) {
    const { sites, levels, loop, release, steps } = setup;
    this.loops = loop === 'none' ? [] : levels.map(() => LOOPS[loop]());
    this.modules = levels.map((fixed, i) => {
      const level = this.loops.at(i)?.startingLevel ?? fixed;
      if (release === 'level') return new CorticalModule(wiring, level);
      const own = randomStream(randomBits(random), 'acetylcholine');
      return new CorticalModule(wiring, level, new CholinergicPopulation(wiring, LASTING_STEPS[release], level, own));
    });
    this.trains = sites.map((site) => ({ ...site, fired: new Uint8Array(steps) }));
    this.trainAt = levels.map(() => new Array<Train | undefined>(SIDE * SIDE).fill(undefined));
    for (const train of this.trains) {
      this.trainAt[train.module][unitOf(train)] = train;
      this.modules[train.module].potentials[unitOf(train)] = between(random, LOWEST_START, 0);
    }
    this.size = sizeOf(wiring, setup);
  }

  get steps(): number {
    return this.acetylcholine.length;
  }

  get finished(): boolean {
    return this.steps === this.setup.steps;
  }

  step(): void {
    const { modules, steps: now } = this;
    const { sites, linked, cover } = this.setup;
    const { inputNoise } = this.wiring.anatomy;
    this.acetylcholine.push(modules[0].acetylcholine);
    for (const module of modules) module.step();
    if (linked) for (const to of modules) for (const from of modules) if (from !== to) to.hear(from);
    for (const site of sites) {
      const noise = inputNoise(site.input);
      const input = (cover?.(site, now) ?? 1) * (site.input + between(this.random, -noise, noise));
      modules[site.module].potentials[unitOf(site)] += input;
    }
    this.loops.forEach((loop, i) => (modules[i].acetylcholine = loop.next(modules[i])));
    modules.forEach((module, i) => this.record(module, this.trainAt[i], now));
  }

  /** A unit that is about to spike has a rate of 1, and any other a faint one that follows its potential. */
  snapshot(): Snapshot {
    const { modules, wiring, setup } = this;
    const named = (population: string, module: number): string =>
      `${POPULATIONS[population] ?? population}${modules.length > 1 ? `-${module + 1}` : ''}`;
    const areas = modules.flatMap(({ potentials }, module) =>
      wiring.layers.map(({ cells: { name, rows, columns, threshold }, first }) => {
        const own = potentials.subarray(first, first + rows * columns);
        const rates = Float32Array.from(own, (potential) =>
          potential > threshold ? 1 : Math.max(0, (BELOW_THRESHOLD * potential) / threshold),
        );
        return { name: named(name, module), rows, columns, rates };
      }),
    );
    const links = wiring.anatomy.projections.map(({ from, to, weight }) => {
      return { from: named(from, 0), to: named(to, 0), inhibits: weight[0] < 0 };
    });
    return { areas, links: setup.linked ? [...links, { from: areas[0].name, to: named('glutamate', 1) }] : links };
  }

  finish(): this {
    while (!this.finished) this.step();
    return this;
  }

  /** Means over the scored steps, or nulls before the end. */
  activity(): Record<'acetylcholine' | 'rate' | 'strayFiring', number | null> {
    if (!this.finished) return { acetylcholine: null, rate: null, strayFiring: null };
    const rates = this.trains.map(({ fired }) => mean(fired.subarray(SETTLING_STEPS)));
    return {
      acetylcholine: Number(mean(this.acetylcholine.slice(SETTLING_STEPS)).toFixed(6)),
      rate: share(sum(rates), rates.length),
      strayFiring: share(this.straySpikes, this.spikes),
    };
  }

  private record({ spikes, spikeCount }: CorticalModule, trainAt: (Train | undefined)[], now: number): void {
    for (let i = 0; i < spikeCount; i++) {
      const train = trainAt[spikes[i]];
      if (train) train.fired[now] = 1;
      else if (now >= SETTLING_STEPS) this.straySpikes++;
    }
    if (now >= SETTLING_STEPS) this.spikes += spikeCount;
  }
}
