import type { BrainSize, Snapshot } from '../../brain/brain.js';
import {
  INPUT,
  Oscillators,
  PERIOD,
  randomPhases,
  thresholded,
  TIME_STEP,
  type Coupling,
} from '../../brain/contours/oscillators.js';
import { mean, share, sum } from '../../common/numbers.js';
import { between, randomStream, uniform } from '../../common/random.js';
import type { ContoursOptions } from './options.js';

/** A run lasts this many periods of a lone unit, and is scored from `SETTLED` on. */
export const PERIODS = 10;
const SETTLED = 5;
/** A cycle is half a unit of the model's time. */
const STEPS_PER_CYCLE = 10;
export const CYCLES = Math.round((PERIODS * PERIOD) / (STEPS_PER_CYCLE * TIME_STEP));
/** A spike is X rising through this. */
const SPIKE_LEVEL = 0.6;
export const IN_SYNCHRONY = 0.9;

type Settings = Pick<ContoursOptions, 'start' | 'inputSpread' | 'noise' | 'threshold'>;

/** About the peaks of a lone unit's two potentials. */
const BRIGHTEST = { x: 10, y: 1.2 };

/** Oscillators, and the course of every X. Times are in periods of a lone unit. */
export class Recording {
  readonly oscillators: Oscillators;
  readonly size: BrainSize;
  /** The units with the contour's input, and the rest. */
  readonly driven: number[] = [];
  readonly undriven: number[] = [];
  private readonly traces: Float32Array[];
  private readonly drawInputs: () => void;
  private readonly coupled: boolean;
  private samples = 0;

  /** `stride` is the steps from one sample to the next, and divides a cycle's. */
  constructor(
    onContour: readonly boolean[],
    coupling: Coupling,
    { start, inputSpread, noise, threshold }: Settings,
    seed: number,
    private readonly stride = 1,
  ) {
    const [spread, jitter, random] = ['inputs', 'noise', 'start'].map((name) => randomStream(seed, name));
    const steady = Float64Array.from(onContour, (on) =>
      on ? INPUT.contour + between(spread, -inputSpread, inputSpread) : INPUT.background,
    );
    const inputs = steady.slice();
    this.drawInputs = () => {
      if (noise > 0) steady.forEach((input, unit) => (inputs[unit] = input * (1 + between(jitter, -noise, noise))));
    };
    this.oscillators = new Oscillators(inputs, thresholded(coupling, threshold));
    onContour.forEach((on, unit) => (on ? this.driven : this.undriven).push(unit));
    const draw = start === 'phase' ? randomPhases(random) : () => [uniform(random), uniform(random)] as const;
    for (const unit of this.driven) this.oscillators.place(unit, draw());
    this.traces = onContour.map(() => new Float32Array((CYCLES * STEPS_PER_CYCLE) / stride));
    this.coupled = coupling.strength > 0;
    this.size = { areas: 1, units: inputs.length, synapses: coupling.synapses };
  }

  get finished(): boolean {
    return this.samples === this.traces[0].length;
  }

  /** With the units in this many rows. */
  snapshot(rows: number): Snapshot {
    const { x, y } = this.oscillators;
    const area = (name: string, rateOf: (unit: number) => number): Snapshot['areas'][number] => {
      return {
        name,
        rows,
        columns: x.length / rows,
        rates: Float32Array.from(x, (_, unit) => Math.max(0, rateOf(unit))),
      };
    };
    const driven = new Set(this.driven);
    return {
      areas: [
        area('Contour', (unit) => Number(driven.has(unit))),
        area('Fast', (unit) => x[unit] / BRIGHTEST.x),
        area('Slow', (unit) => y[unit] / BRIGHTEST.y),
      ],
      links: [
        { from: 'Contour', to: 'Fast' },
        { from: 'Fast', to: 'Fast', cut: !this.coupled },
        { from: 'Fast', to: 'Slow' },
        { from: 'Slow', to: 'Fast', inhibits: true },
      ],
    };
  }

  /** How many periods have been recorded. */
  get periods(): number {
    return this.samples / this.samplesPerPeriod;
  }

  private get samplesPerPeriod(): number {
    return PERIOD / (this.stride * TIME_STEP);
  }

  /** One cycle. */
  step(): void {
    const { oscillators, traces } = this;
    this.drawInputs();
    for (let step = 0; step < STEPS_PER_CYCLE; step++) {
      if (step % this.stride === 0) {
        for (let unit = 0; unit < traces.length; unit++) traces[unit][this.samples] = oscillators.x[unit];
        this.samples++;
      }
      oscillators.step();
    }
  }

  trace(unit: number, from = SETTLED, to = PERIODS): Float32Array {
    const [first, last] = [from, to].map((time) => Math.min(this.samples, Math.round(time * this.samplesPerPeriod)));
    return this.traces[unit].subarray(first, last);
  }

  spikes(unit: number, from = SETTLED): number[] {
    const trace = this.trace(unit, 0);
    const times: number[] = [];
    for (let i = 1; i < trace.length; i++) {
      if (trace[i - 1] >= SPIKE_LEVEL || trace[i] < SPIKE_LEVEL) continue;
      times.push((i - (trace[i] - SPIKE_LEVEL) / (trace[i] - trace[i - 1])) / this.samplesPerPeriod);
    }
    return times.filter((time) => time >= from);
  }

  /** Whether a unit spikes at least twice once settled. */
  fires(unit: number): boolean {
    return this.spikes(unit).length >= 2;
  }

  /** The share of these units that fire. */
  firing(units: readonly number[]): number | null {
    return share(units.filter((unit) => this.fires(unit)).length, units.length);
  }

  /** χ: 1 for identical traces, and about 1/√units for unrelated ones. */
  synchrony(units: readonly number[], from = SETTLED, to = PERIODS): number | null {
    const traces = units.map((unit) => this.trace(unit, from, to));
    if (traces.length === 0) return null;
    const average = Float64Array.from(traces[0], (_, i) => mean(traces.map((trace) => trace[i])));
    return Math.sqrt(share(variance(average), mean(traces.map(variance))) ?? 0);
  }

  /** About what χ the driven units would have if they were unrelated. */
  get chanceSynchrony(): number {
    return 1 / Math.sqrt(this.driven.length);
  }

  /** χ of the driven units in each whole period so far. */
  synchronyByPeriod(): number[] {
    const whole = this.finished ? PERIODS : Math.floor(this.periods);
    return Array.from({ length: whole }, (_, period) => this.synchrony(this.driven, period, period + 1) ?? 0);
  }

  /** The periods that pass before χ stays above 0.9 in each one. Null if it never does. */
  cyclesToSynchrony(): number | null {
    const history = this.synchronyByPeriod();
    const elapsed = history.reduce((last, chi, period) => (chi > IN_SYNCHRONY ? last : period + 1), 0);
    return elapsed < history.length ? elapsed : null;
  }

  /** The driven units' mean time from spike to spike, in the model's own time. */
  period(): number | null {
    const trains = this.driven.map((unit) => this.spikes(unit)).filter((times) => times.length > 1);
    const spans = trains.map((times) => PERIOD * (times[times.length - 1] - times[0]));
    return share(sum(spans), sum(trains.map((times) => times.length - 1)));
  }
}

function variance(values: ArrayLike<number>): number {
  const average = mean(values);
  return mean(Float64Array.from(values, (value) => (value - average) ** 2));
}
