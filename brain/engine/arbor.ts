type Sides = 'rows' | 'columns';

/** Where a unit's axon reaches, counted in the target area's grid from the unit's own place in that grid. */
export type Arbor =
  | { readonly shape: 'box'; readonly halfRows: number; readonly halfColumns: number }
  /** Two opposite sides of a box: its first and last row, or its first and last column. */
  | { readonly shape: 'flanks'; readonly halfRows: number; readonly halfColumns: number; readonly sides: Sides }
  | { readonly shape: 'ring'; readonly inner: number; readonly outer: number }
  | { readonly shape: 'everywhere' | 'left' | 'right' }
  /** One set of weights serves every place in the picture. The model applies it, and no engine wires it. */
  | { readonly shape: 'shared' }
  | PickArbor;

/** Each target unit draws `count` of the areas in `among`, and then `inputs` units from each of those. */
export interface PickArbor {
  readonly shape: 'pick';
  readonly count: number;
  readonly among: readonly string[];
  readonly inputs: number;
  /** The share of a source's rows, about its middle, that they are drawn from. */
  readonly band: number;
  /**
   * A unit that is drawn twice has two synapses, which both `add`. Some stored brains have `drop`: on the phase engine,
   * the second is then lost if the two lie in one SIMD vector.
   */
  readonly repeats: 'add' | 'drop';
}

/** The papers' "[] h×w" gives half-extents: box(3, 3) covers 7×7 units. */
export const box = (halfRows: number, halfColumns: number): Arbor => ({ shape: 'box', halfRows, halfColumns });
export const flanks = (halfRows: number, halfColumns: number, sides: Sides): Arbor => ({
  shape: 'flanks',
  halfRows,
  halfColumns,
  sides,
});
/** Its radii are Euclidean distances. */
export const ring = (inner: number, outer: number): Arbor => ({ shape: 'ring', inner, outer });
export function pick(count: number, among: readonly string[]): PickArbor {
  return { shape: 'pick', count, among, inputs: 1, band: 1, repeats: 'add' };
}
export const EVERYWHERE: Arbor = { shape: 'everywhere' };
export const SHARED: Arbor = { shape: 'shared' };
