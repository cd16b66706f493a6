import type { DebianPackage } from './programs.js';
import type { Table } from './table.js';
import type { Target } from './targets.js';
import type { Workload } from './workload.js';

/** Contestants take turns this many times, so that a slow spell of the machine falls on all alike. */
export const ROUNDS = 5;

export interface Darwins {
  readonly darwinViii: () => Promise<Workload>;
  readonly darwinVii: () => Promise<Workload>;
}

export interface Workloads {
  /** For scratch files. */
  readonly folder: string;
  /** The default brains, in ordinary rooms. */
  readonly defaults: Darwins;
  /** As with `--senses fixed --room ideal`, which also takes Darwin VIII's network back to nearly the paper's. */
  readonly fixedSenses: Darwins;
  /** The same, but Darwin VII is `ungated`, as in its paper. */
  readonly papers: Darwins;
}

export interface Findings extends Table {
  /** They are judged together at the end of the run, so no table has a column for them. */
  readonly targets?: readonly Target[];
  /** An earlier build's figures, which are printed and never written down. */
  readonly earlier?: Table;
}

export interface Section {
  /** In bench/speed/tables.md. */
  readonly heading: string;
  readonly needs: readonly DebianPackage[];
  measure(workloads: Workloads): Promise<Findings>;
}

/** The rows of both Darwins, one after the other. */
export async function forBoth(
  workloads: Darwins,
  rowsOf: (workload: Workload) => string[][] | Promise<string[][]>,
): Promise<string[][]> {
  return [...(await rowsOf(await workloads.darwinViii())), ...(await rowsOf(await workloads.darwinVii()))];
}
