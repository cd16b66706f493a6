import type { DebianPackage } from './programs.js';
import type { Table } from './table.js';
import type { Target } from './targets.js';
import type { Workload } from './workload.js';

/** Contestants take turns this many times, so that a slow spell of the machine falls on all alike. */
export const ROUNDS = 5;

export interface Workloads {
  /** For scratch files. */
  readonly folder: string;
  /** With the fixed senses, in the ideal room, which is what the peers compute. */
  readonly darwinViii: () => Promise<Workload>;
  readonly darwinVii: () => Promise<Workload>;
  /** The default brains, in ordinary rooms. */
  readonly defaults: Pick<Workloads, 'darwinViii' | 'darwinVii'>;
}

export interface Findings extends Table {
  /** They are judged together at the end of the run, so no table has a column for them. */
  readonly targets?: readonly Target[];
  /** An earlier build's figures, which are printed and never written down. */
  readonly earlier?: Table;
}

export interface Section {
  /** In docs/measure/performance.md. */
  readonly heading: string;
  readonly needs: readonly DebianPackage[];
  measure(workloads: Workloads): Promise<Findings>;
}

/** The rows of both Darwins, one after the other. */
export async function forBoth(
  workloads: Workloads['defaults'],
  rowsOf: (workload: Workload) => string[][] | Promise<string[][]>,
): Promise<string[][]> {
  return [...(await rowsOf(await workloads.darwinViii())), ...(await rowsOf(await workloads.darwinVii()))];
}
