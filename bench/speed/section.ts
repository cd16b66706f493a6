import type { DebianPackage } from './programs.js';
import type { Table } from './table.js';
import type { Tape } from './tape.js';

/** Contestants take turns this many times, so that a slow spell of the machine falls on all alike. */
export const ROUNDS = 5;

export interface Workbench {
  /** For scratch files. */
  readonly folder: string;
  /** With the fixed senses, in the ideal room, which is what the peers compute. */
  readonly darwinViii: () => Promise<Tape>;
  readonly darwinVii: () => Promise<Tape>;
  /** The default brains, in ordinary rooms. */
  readonly defaults: Pick<Workbench, 'darwinViii' | 'darwinVii'>;
}

export interface Section {
  /** In docs/measure/performance.md. */
  readonly heading: string;
  readonly needs: readonly DebianPackage[];
  measure(bench: Workbench): Promise<Table>;
}

/** The rows of both Darwins, one after the other. */
export async function forBoth(
  bench: Workbench['defaults'],
  rowsOf: (tape: Tape) => string[][] | Promise<string[][]>,
): Promise<string[][]> {
  return [...(await rowsOf(await bench.darwinViii())), ...(await rowsOf(await bench.darwinVii()))];
}
