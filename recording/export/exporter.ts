import { writeFileSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { replaceFiles } from '../../common/folders.js';
import type { Area } from '../../brain/brain.js';
import type { Entry, Topics } from '../journal.js';
import type { Manifest } from '../manifest.js';
import { CsvFile } from './csv-file.js';
import { NpyFile } from './npy-file.js';
import { WeightsFile, type WeightSeries } from './weights-file.js';

const TABLES = { reading: 'readings', commands: 'commands', events: 'events', status: 'status' };
/** The name of any file of an export. A folder may hold the user's own files too. */
const EXPORTED = new RegExp(
  `^(manifest\\.json|(cycles|measures|${Object.values(TABLES).join('|')})\\.csv|((camera|sound)(-cycles)?|.+-(rates|phases))(-\\d+)?\\.npy|weights-[\\w-]+-[\\w-]+\\.npz)$`,
);

export interface Exported {
  readonly cycles: number;
  readonly files: readonly string[];
  /** Where an earlier export was moved to. */
  readonly shelf?: string;
}

/** Writes into a folder that has been claimed. After an error, or once `signal` aborts, the folder is as it was. */
export async function exportTables(
  folder: string,
  manifest: Manifest | undefined,
  entries: AsyncIterable<Entry>,
  signal?: AbortSignal,
  weights: readonly WeightSeries[] = [],
): Promise<Exported> {
  let exported: Exported = { cycles: 0, files: [] };
  const write = async (draft: string): Promise<string[]> => {
    const exporter = new Exporter(draft);
    if (manifest) exporter.describe(manifest);
    for (const series of weights) exporter.follow(series);
    for await (const entry of entries) {
      signal?.throwIfAborted();
      exporter.add(entry);
    }
    exporter.close();
    exported = exporter;
    return exporter.files;
  };
  const earlier = (await readdir(folder)).filter((name) => EXPORTED.test(name));
  const shelf = await replaceFiles(folder, write, earlier);
  return { cycles: exported.cycles, files: exported.files, shelf };
}

/**
 * Sorts a recording's entries into the tables and arrays that docs/extend/data.md lists. Cycles count from 1, and times from the
 * start of the recording. Pictures are uint8, sound is float32 with the left channel first, rates are float32, and phases uint8.
 */
export class Exporter implements Exported {
  readonly files: string[] = [];
  cycles = 0;
  private readonly tables = new Map<string, CsvFile>();
  private readonly arrays = new Map<string, NpyFile>();
  private readonly weights: WeightsFile[] = [];
  /** The entries of the cycle under way. One that the recording does not finish is left out. */
  private pending: Entry[] = [];

  constructor(private readonly folder: string) {}

  describe(manifest: Manifest): void {
    writeFileSync(this.newFile('manifest', 'json'), `${JSON.stringify(manifest, null, 2)}\n`);
  }

  /** Keeps the weights of a brain that replays each entry once it has been added here. */
  follow(series: WeightSeries): void {
    const { from, to } = series.bundle;
    this.weights.push(WeightsFile.create(this.newFile(`weights-${from}-${to}`, 'npz'), series));
  }

  add(entry: Entry): void {
    const { topic, cycle, timeMs, data } = entry;
    for (const file of this.weights) file.add(entry);
    if (topic === 'reading' || topic === 'commands' || topic === 'events' || topic === 'status') {
      const always = topic === 'reading' ? { cutBy: null } : {};
      this.table(TABLES[topic]).add(Object.assign({ cycle, timeMs }, { ...always, ...data }, { timeMs }));
    } else if (topic === 'cycle') {
      const parts = this.pending.splice(0).filter((part) => part.cycle === cycle);
      this.table('cycles').add(
        parts.reduce((row, part) => ({ ...row, ...this.take(part) }), { cycle, timeMs, ...data }),
      );
      // The stage in which the cycle ran. That of `cycle` may be the next.
      const { stage } = parts.find((part) => part.topic === 'senses')?.data ?? data;
      for (const part of parts) if (part.topic === 'measures') this.takeMeasures({ cycle, timeMs, stage }, part.data);
      this.cycles++;
    } else {
      this.pending.push(entry);
    }
  }

  close(): void {
    for (const file of [...this.tables.values(), ...this.arrays.values(), ...this.weights]) file.close();
  }

  /** Stores an entry's arrays, and returns its columns of cycles.csv. */
  private take({ topic, cycle, data }: Entry): object {
    if (topic === 'senses') return data;
    if (topic === 'intent' || topic === 'pose') return { [topic]: data };
    if (topic === 'areas') this.takeArea(data);
    // A sense may miss a cycle, so each says which cycles its rows are of.
    if (topic === 'camera' || topic === 'sound') this.array(`${topic}-cycles`, []).add(Uint32Array.of(cycle));
    if (topic === 'camera') this.array(topic, [data.height, data.width, 3]).add(data.rgb);
    if (topic === 'sound') this.array(topic, [2, data.left.length]).add(data.left, data.right);
    return {};
  }

  /** A measure with the name of one of the first columns becomes `measures.cycle`, say. */
  private takeMeasures(first: object, measures: Topics['measures']): void {
    const cells = Object.entries(measures).map(([name, value]) => ({
      [Object.hasOwn(first, name) ? `measures.${name}` : name]: value,
    }));
    this.table('measures').add(first, ...cells);
  }

  private takeArea({ name, rows, columns, rates, phases }: Area): void {
    this.array(`${name}-rates`, [rows, columns]).add(rates);
    if (phases) this.array(`${name}-phases`, [rows, columns]).add(phases);
  }

  private table(name: string): CsvFile {
    const table = this.tables.get(name) ?? CsvFile.create(this.newFile(name, 'csv'));
    this.tables.set(name, table);
    return table;
  }

  private array(name: string, rowShape: number[]): NpyFile {
    const key = `${name} ${rowShape.join()}`;
    const array = this.arrays.get(key) ?? NpyFile.create(this.newFile(name, 'npy'), rowShape);
    this.arrays.set(key, array);
    return array;
  }

  /** Area names come from the recording, so they are kept from naming a path. */
  private newFile(name: string, extension: string): string {
    const stem = name.replace(/[^\w-]/g, '_');
    let file = `${stem}.${extension}`;
    for (let copy = 2; this.files.includes(file); copy++) file = `${stem}-${copy}.${extension}`;
    this.files.push(file);
    return join(this.folder, file);
  }
}
