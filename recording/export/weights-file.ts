/** A projection's weights over time, as NumPy's .npz: a zip of .npy files. */
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { Zip, ZipPassThrough } from 'fflate';
import type { Bundle } from '../../brain/weights.js';
import { InputError } from '../../common/errors.js';
import type { Entry } from '../journal.js';
import { npyHeader } from './npy-file.js';

/** Of one file's rows: what the default interval keeps within, and the most that any may give. */
const USUAL_BYTES = 50e6;
const MOST_BYTES = 2e9;
/** The same export must give the same bytes. A zip's dates are local, and begin in 1980. */
const DATE = new Date(2000, 0, 1);

export interface WeightSeries {
  /** Of the brain that is being replayed. */
  readonly bundle: Bundle;
  readonly every: number;
  /** The first is the count before the recording's first cycle. */
  readonly cycles: Uint32Array;
}

/** Chooses the cycles to keep: `first`, the multiples of `asked`, and `last`. Weights that cannot change have only the two ends. */
export function seriesOf(bundle: Bundle, first: number, last: number, asked?: number): WeightSeries {
  if (last <= first) return { bundle, every: 1, cycles: Uint32Array.of(first) };
  const rowsAt = (every: number): number => 1 + Math.ceil(last / every) - Math.floor(first / every);
  const bytesAt = (every: number): number => 4 * (1 + bundle.pre.length) * rowsAt(every);
  const shortestWithin = (bytes: number): number => {
    for (let power = 1; ; power *= 10) {
      const every = [power, 2 * power, 5 * power].find((each) => bytesAt(each) <= bytes || each >= last);
      if (every !== undefined) return every;
    }
  };
  const every = bundle.learns ? (asked ?? shortestWithin(USUAL_BYTES)) : last;
  if (bytesAt(every) > MOST_BYTES) {
    throw new InputError(
      `The weights of ${bundle.from} → ${bundle.to} would take ${(bytesAt(every) / 1e9).toFixed(1)} GB, and a file holds at most ${MOST_BYTES / 1e9}. Raise --weights-every to ${shortestWithin(MOST_BYTES)} or more.`,
    );
  }
  const cycles = Uint32Array.from({ length: rowsAt(every) }, (_, row) =>
    row === 0 ? first : Math.min(last, (Math.floor(first / every) + row) * every),
  );
  return { bundle, every, cycles };
}

/**
 * Each row goes straight to the disk. `weight` is float32, with a row for each `cycle` and a column for each synapse. `pre` and
 * `post` give each synapse's units, counted from 0 in rows from the top left, and on through a family's areas. `projection` is its
 * place in `projection_names`. Where one of the seeker's weights serves a whole area, that area's index is 0.
 */
export class WeightsFile {
  private readonly zip: Zip;
  private readonly weight: ZipPassThrough;
  private rows = 0;

  static create(path: string, series: WeightSeries): WeightsFile {
    return new WeightsFile(openSync(path, 'w'), series);
  }

  private constructor(
    private readonly descriptor: number,
    private readonly series: WeightSeries,
  ) {
    this.zip = new Zip((error, bytes) => {
      if (error) throw error;
      writeFileSync(descriptor, bytes);
    });
    const { pre, post, parts } = series.bundle;
    const projection = new Uint32Array(pre.length);
    parts.forEach(({ first, end }, index) => projection.fill(index, first, end));
    for (const [name, values] of Object.entries({ pre, post, cycle: series.cycles, projection }))
      this.begin(name, '<u4', [values.length]).push(bytesIn(values), true);

    // NumPy keeps text as code points, padded with zeros to one width.
    const names = parts.map(({ name }) => Array.from(name, (letter) => letter.codePointAt(0) ?? 0));
    const width = Math.max(...names.map(({ length }) => length));
    const letters = new Uint32Array(names.length * width);
    names.forEach((name, index) => letters.set(name, index * width));
    this.begin('projection_names', `<U${width}`, [names.length]).push(bytesIn(letters), true);
    this.weight = this.begin('weight', '<f4', [series.cycles.length, pre.length]);
  }

  /** Takes each entry before it is replayed, so the first row holds any weights that were set before the first cycle. */
  add({ topic, cycle }: Entry): void {
    const due = this.rows === 0 ? topic === 'senses' : topic === 'cycle' && cycle === this.series.cycles[this.rows];
    if (due) this.addRow();
  }

  close(): void {
    if (this.rows === 0) this.addRow();
    if (this.rows < this.series.cycles.length)
      throw new InputError('The recording lacks some cycles, so its weights cannot be replayed. Use a backup of it.');
    this.weight.push(new Uint8Array(), true);
    this.zip.end();
    closeSync(this.descriptor);
  }

  private addRow(): void {
    this.weight.push(bytesIn(this.series.bundle.read()));
    this.rows++;
  }

  private begin(name: string, type: string, shape: readonly number[]): ZipPassThrough {
    const member = Object.assign(new ZipPassThrough(`${name}.npy`), { mtime: DATE });
    this.zip.add(member);
    member.push(npyHeader(type, shape));
    return member;
  }
}

const bytesIn = (view: ArrayBufferView): Uint8Array => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
